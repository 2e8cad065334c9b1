"""What a benchmark case works with: the programs, published values and a score sheet."""

from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Container, Optional

from programs import Board, Ours, Run, Spike

ROOT = Path(__file__).resolve().parents[2]


def published_rows(relative: str) -> list[list[str]]:
    lines = (ROOT / relative).read_text().splitlines()
    return [line.split() for line in lines if line and not line.startswith("#")]


def published_boards(name: str, ids: Optional[Container[int]] = None) -> list[tuple[Board, int]]:
    """Boards from data/boards, each with its optimal length."""
    rows = [[int(word) for word in row] for row in published_rows(f"data/boards/{name}")]
    return [(row[1:-1], row[-1]) for row in rows if ids is None or row[0] in ids]


@dataclass
class Bench:
    ours: Ours
    spike: Optional[Spike]
    repeats: int
    misses: int = 0

    def fastest(self, job: Callable[[], Run]) -> Run:
        """The best of several runs, or the only one if it is long enough to be steady."""
        first = job()
        others = [job() for _ in range(self.repeats - 1)] if first.seconds < 10 else []
        return min([first, *others], key=lambda run: run.seconds)

    def report(self, what: str, value: float, unit: str, most: Optional[float] = None,
               least: Optional[float] = None) -> None:
        line = f"  {what:<44}{value:>10.{3 if value < 10 else 1}f} {unit:<6}"
        if most is not None or least is not None:
            met = (most is None or value <= most) and (least is None or value >= least)
            target = f"at most {most:g}" if least is None else f"at least {least:g}"
            line += f"{target:<14}{'met' if met else 'MISSED'}"
            self.misses += not met
        print(line.rstrip(), flush=True)

    def beside_spike(self, ours: Run, theirs: Callable[[Spike], float], most: float) -> None:
        self.report("ours, one thread", ours.seconds, "s")
        if self.spike:
            seconds = theirs(self.spike)
            if seconds < 3:
                seconds = min([seconds, *(theirs(self.spike) for _ in range(self.repeats - 1))])
            self.report("the spike", seconds, "s")
            self.report("ours / the spike", ours.seconds / seconds, "times", most=most)

    def solve(self, instances: list[tuple[Board, int]], goal: str, *options: object) -> Run:
        """Solves the boards, and ends the benchmark unless each gets its known length."""
        boards = [board for board, _ in instances]
        run = self.fastest(lambda: self.ours.solve(boards, goal, *options))
        found = [record.get("length") if record["optimal"] else None for record in run.records()]
        if found != [length for _, length in instances]:
            raise SystemExit(f"wrong lengths: {found}")
        return run
