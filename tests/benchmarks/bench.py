"""What a benchmark case works with: the programs, published values and a score sheet."""

from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Callable, Container, Optional

from programs import Board, Ours, Run, Spike

ROOT = Path(__file__).resolve().parents[2]
STEADY_SECONDS = 10

Job = Callable[[], Run]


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

    def fastest_of_each(self, *jobs: Job) -> list[Run]:
        """Each job's best run. They take turns, so that a slow spell of the machine hits all alike.

        Jobs that are long enough to be steady run once.
        """
        rounds = [[job() for job in jobs]]
        if min(run.seconds for run in rounds[0]) < STEADY_SECONDS:
            rounds += [[job() for job in jobs] for _ in range(self.repeats - 1)]
        return [min(runs, key=attrgetter("seconds")) for runs in zip(*rounds)]

    def fastest(self, job: Job) -> Run:
        return self.fastest_of_each(job)[0]

    def report(self, what: str, value: float, unit: str, most: Optional[float] = None,
               least: Optional[float] = None) -> None:
        line = f"  {what:<44}{value:>10.{3 if value < 10 else 1}f} {unit:<6}"
        if most is not None or least is not None:
            met = (most is None or value <= most) and (least is None or value >= least)
            target = f"at most {most:g}" if least is None else f"at least {least:g}"
            line += f"{target:<14}{'met' if met else 'MISSED'}"
            self.misses += not met
        print(line.rstrip(), flush=True)

    def beside_spike(self, ours: Job, theirs: Callable[[Spike], Run], most: float) -> Run:
        """Reports our time and, if the spike is there, its time too. Returns our best run."""
        jobs = [ours]
        if self.spike:
            jobs.append(partial(theirs, self.spike))
        run, *rivals = self.fastest_of_each(*jobs)
        self.report("ours, one thread", run.seconds, "s")
        for rival in rivals:
            self.report("the spike", rival.seconds, "s")
            self.report("ours / the spike", run.seconds / rival.seconds, "times", most=most)
        return run

    def solve(self, instances: list[tuple[Board, int]], goal: str, *options: object) -> Run:
        """Solves the boards, and ends the benchmark unless each gets its known length."""
        run = self.ours.solve([board for board, _ in instances], goal, *options)
        found = [record.get("length") if record["optimal"] else None for record in run.records()]
        if found != [length for _, length in instances]:
            raise SystemExit(f"wrong lengths: {found}")
        return run
