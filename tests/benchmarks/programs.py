"""Runs whole processes, ours and the spike's, and measures them."""

import json
import os
import re
import subprocess
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Sequence

Board = list[int]


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    output: str

    def records(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.output.splitlines()]


def measure(command: Sequence[object], environment: dict[str, str], text: str = "") -> Run:
    """Runs a command on a short input. Its progress and errors go to our standard error."""
    words = [str(word) for word in command]
    start = time.perf_counter()
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                          env=os.environ | environment) as process:
        assert process.stdin and process.stdout
        process.stdin.write(text)
        process.stdin.close()
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"exit code {process.returncode} from: {' '.join(words)}")
    return Run(seconds, usage.ru_maxrss * 1024, output)


class Ours:
    """The project's programs, with their databases and cache in one folder."""

    def __init__(self, programs: Path, folder: Path) -> None:
        self.programs = programs
        self.folder = folder

    def run(self, program: str, *arguments: object) -> Run:
        return measure([self.programs / program, *arguments],
                       {"TILEPDB_CACHE": str(self.folder / "cache")})

    def path(self, options: str) -> Path:
        return self.folder / (re.sub(r"\W+", "-", options).strip("-") + ".tpdb")

    def build(self, options: str, threads: int) -> Run:
        self.path(options).unlink(missing_ok=True)
        return self.run("pdb-build", *options.split(), "--threads", threads,
                        "-o", self.path(options))

    def database(self, options: str) -> Path:
        """A database that is built, read once and on record as verified, as in daily use."""
        path = self.path(options)
        if not path.exists():
            self.build(options, len(os.sched_getaffinity(0)))
        goal = self.inspect(path)["goal"]
        self.run("pdb-solve", "--db", path, "--verify", "always", " ".join(map(str, goal)))
        return path

    def inspect(self, path: Path) -> dict[str, Any]:
        return self.run("pdb-file", "inspect", "--json", path).records()[0]

    def solve(self, boards: Sequence[Board], goal: str, *options: object) -> Run:
        path = self.folder / "boards.txt"
        path.write_text("".join(" ".join(map(str, board)) + "\n" for board in boards))
        return self.run("pdb-solve", path, "--goal", goal, "--json", *options)


class Spike:
    """The prototype that the speed targets are set against. It always runs on one thread."""

    FLAGS = "-std=c++20 -O3 -march=native -fopenmp -fno-strict-aliasing -w".split()
    ONE_THREAD = {"OMP_NUM_THREADS": "1"}
    AUTOMATON_DEPTH = 14

    def __init__(self, sources: Path, folder: Path) -> None:
        self.sources = sources
        self.folder = folder

    def program(self, name: str, views: int) -> Path:
        path = self.folder / f"spike-{name}-{views}"
        if not path.exists():
            measure(["g++", *self.FLAGS, f"-DVIEWS={views}", self.sources / f"{name}.cpp",
                     "-o", path], {})
        return path

    def build(self, width: int, height: int, *patterns: str) -> Run:
        """Builds the tables in memory, one after another; the spike writes no file."""
        command = [self.program("build", 8), width, height]
        runs = [measure([*command, tiles], self.ONE_THREAD) for tiles in patterns]
        return Run(sum(run.seconds for run in runs), max(run.peak_bytes for run in runs), "")

    def search(self, boards: Sequence[Board], goal: str) -> Run:
        """Its time is the bare search's, without building the tables or the automaton."""
        cells = len(boards[0])
        if goal == "last":  # Half a turn and new names give the same problem with the blank first.
            boards = [[(cells - tile) % cells for tile in reversed(board)] for board in boards]
        if cells == 16:
            side, views, partitions = 4, 8, ["1,2,3,4,5,6,7+8,9,10,11,12,13,14,15"]
        else:
            lines = (self.sources / "partitions-5x5.txt").read_text().splitlines()
            side, views, partitions = 5, 28, [line for line in lines if not line.startswith("#")]
        text = "".join(",".join(map(str, board)) + "\n" for board in boards)
        command = [self.program("solve", views), side, self.AUTOMATON_DEPTH, *partitions]
        run = measure(command, self.ONE_THREAD, text)
        totals = run.output.splitlines()[-1].split()
        return replace(run, seconds=float(totals[totals.index("s") - 1]))
