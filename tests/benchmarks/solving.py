"""Cases that solve published boards, whose lengths are checked."""

from functools import partial

from bench import Bench, published_boards
from building import FIFTEEN, TWENTY_FOUR
from programs import Board, Run

EIGHT_BOARDS = {1, 25, 28, 32, 37, 38, 40, 44}
TWENTY_BOARDS = EIGHT_BOARDS | {4, 5, 13, 16, 22, 27, 29, 30, 31, 36, 46, 47}


def report_nodes(bench: Bench, run: Run) -> None:
    bench.report("nodes expanded", sum(row["expanded"] for row in run.records()) / 1e6, "M")


def race(bench: Bench, instances: list[tuple[Board, int]], goal: str, options: str,
         most: float) -> None:
    path = bench.ours.database(options)
    boards = [board for board, _ in instances]
    run = bench.beside_spike(lambda: bench.solve(instances, goal, "--db", path, "--threads", 1),
                             lambda spike: spike.search(boards, goal), most)
    report_nodes(bench, run)


def korf_100(bench: Bench) -> None:
    """Korf's 100 boards with 7-8."""
    race(bench, published_boards("korf-100.txt"), "first", FIFTEEN, most=2)


def moves_70(bench: Bench) -> None:
    """A 4x4 board that is hard for its 70 moves, with 7-8."""
    board = [0, 15, 8, 3, 12, 11, 7, 4, 14, 10, 6, 5, 9, 13, 2, 1]
    race(bench, [(board, 70)], "last", FIFTEEN, most=0.5)


def moves_80(bench: Bench) -> None:
    """The 17 farthest 4x4 boards, with 7-8."""
    race(bench, published_boards("fifteen-80-moves.txt"), "last", FIFTEEN, most=0.5)


def eight_5x5(bench: Bench) -> None:
    """Eight of Korf and Felner's boards with the default 5x5 preset."""
    race(bench, published_boards("korf-felner-50.txt", EIGHT_BOARDS), "first", TWENTY_FOUR, 0.5)


def two_threads(bench: Bench) -> None:
    """Korf and Felner's board 31, the slowest of the twenty, on one thread and on two."""
    instance = published_boards("korf-felner-50.txt", {31})
    path = bench.ours.database(TWENTY_FOUR)
    solve = partial(bench.solve, instance, "first", "--db", path, "--threads")
    runs = bench.fastest_of_each(partial(solve, 1), partial(solve, 2))
    for name, run in zip(["one thread", "two threads"], runs):
        bench.report(name, run.seconds, "s")
        report_nodes(bench, run)
    bench.report("speed-up", runs[0].seconds / runs[1].seconds, "times", least=1.7)


def twenty_5x5(bench: Bench) -> None:
    """Twenty of Korf and Felner's boards, on all cores."""
    instances = published_boards("korf-felner-50.txt", TWENTY_BOARDS)
    run = bench.solve(instances, "first", "--db", bench.ours.database(TWENTY_FOUR))
    bench.report("all cores", run.seconds, "s")
    report_nodes(bench, run)


def quick(bench: Bench) -> None:
    """Twenty random 16x16 boards with --quick, each in a process of its own."""
    text = bench.ours.run("pdb-lab", "generate", "--size", "16x16", "--count", 20,
                          "--seed", 1).output
    boards = [line for line in text.splitlines() if not line.startswith("#")]
    runs = [bench.ours.run("pdb-solve", "--quick", "--json", board) for board in boards]
    bench.report("slowest process", max(run.seconds for run in runs), "s", most=0.1)
    moves = sum(run.records()[0]["length"] for run in runs)
    bench.report("mean length", moves / len(runs), "moves")
