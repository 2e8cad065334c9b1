#!/usr/bin/env python3
"""Measures whole processes, alone or beside another build. Exits with 1 if a limit is missed."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import anytime
import building
import builds
import classics
import compiling
import multi_tile
import presets
import python_package
import random_boards
import solving
from bench import ROOT, Bench
from programs import Programs

Cases = dict[str, Callable[[Bench], None]]
SHORT_CASES: Cases = {
    "build-7-8": building.build_7_8,
    "build-7-tiles": building.build_7_tiles,
    "build-full-4x3": building.build_full_4x3,
    "build-default-5x5": building.build_default_5x5,
    "growth": building.growth,
    "random-reads": solving.random_reads,
    "open": building.open_database,
    "korf-100": solving.korf_100,
    "70-moves": solving.moves_70,
    "80-moves": solving.moves_80,
    "start": random_boards.start,
    "4x4": random_boards.uniform("4x4", 2000),
    "4x4-dual": random_boards.uniform(
        "4x4", 1000, "--encoding nibble", "--lookups regular,symmetry,dual"
    ),
    "4x4-classic": random_boards.uniform("4x4", 1000, "--classic"),
    "4x4-fringe": random_boards.uniform("4x4", 40, "--preset fringe"),
    "4x4-a-star": random_boards.uniform("4x4", 1000, options="--algorithm a-star"),
    "python": python_package.calls,
    "build-multi": multi_tile.build_default,
    "multi-4x4": multi_tile.random_4x4,
    "two-threads": solving.two_threads,
    "quick": anytime.quick,
    "manhattan": classics.manhattan,
    "course": classics.course,
    "weighted-5x5": classics.weighted_5x5,
}
LONG_CASES: Cases = {
    "presets": presets.compare_presets,
    "eight-5x5": solving.eight_5x5,
    "twenty-5x5": solving.twenty_5x5,
    "5x4": random_boards.uniform("5x4", 10),
    "5x5": random_boards.moderate_5x5,
    "fifty-5x5": solving.fifty_5x5,
    "multi-43-moves": multi_tile.farthest,
    "multi-budget": multi_tile.within_a_budget,
    "build-8-tiles": building.build_8_tiles,
    "build-defaults": building.build_defaults,
    "budget-5x5": anytime.against_published(anytime.KORF_FELNER, "the optimum", 1, most=1.015),
    "budget-6x6": anytime.against_published(anytime.DEEPCUBEA[6][0], "DeepCubeA", 10, most=1.01),
    "budget-7x7": anytime.against_published(anytime.DEEPCUBEA[7][0], "DeepCubeA", 10, most=1.06),
    "budget-10x10": anytime.against_quick("10x10", 10, most=0.65),
    "budget-16x16": anytime.against_quick("16x16", 10, most=0.65),
    "budget-plot": anytime.plot,
    "compile": compiling.programs,
    "compile-python": compiling.python_package,
}
CASES = SHORT_CASES | LONG_CASES


def read_arguments() -> argparse.Namespace:
    def listing(title: str, cases: Cases) -> str:
        return title + "".join(f"\n  {name:<21}{case.__doc__}" for name, case in cases.items())

    parser = argparse.ArgumentParser(
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=listing("cases run by default:", SHORT_CASES)
        + listing("\n\nlong cases, run only by name:", LONG_CASES),
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", default=list(SHORT_CASES))
    option = parser.add_argument
    option(
        "--against",
        metavar="REF",
        help="a git ref to build and run in turn with ours, or the folder of its programs",
    )
    option(
        "--instruction-set",
        choices=builds.INSTRUCTION_SETS,
        help="build both without any better instruction set",
    )
    option(
        "--programs", type=Path, metavar="FOLDER", help="our programs (default build/release/bin)"
    )
    option(
        "--keep",
        type=Path,
        metavar="FOLDER",
        help="keep the databases there and reuse them, instead of a temporary one",
    )
    option(
        "--repeats",
        type=int,
        default=3,
        metavar="N",
        help="take the best of N for runs of under 10 s (default 3)",
    )
    option(
        "--boards",
        type=int,
        default=20,
        metavar="N",
        help="at most N boards in quick and the budget cases (default 20)",
    )
    option(
        "--budget",
        type=float,
        metavar="SECONDS",
        help="instead of a budget case's own; the lengths are then not judged",
    )
    option(
        "--plot",
        type=Path,
        metavar="FILE",
        default=ROOT / "docs/length-against-time.svg",
        help="where budget-plot draws (default docs/length-against-time.svg)",
    )
    arguments = parser.parse_args()

    for name in set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {name}: choose from {', '.join(CASES)}")
    for name in "repeats", "boards", "budget":
        value = getattr(arguments, name)
        if value is not None and not value > 0:
            parser.error(f"--{name} must be above 0")
    if not arguments.plot.parent.is_dir():
        parser.error(f"there is no folder {arguments.plot.parent} for the plot")
    against, instruction_set = arguments.against, arguments.instruction_set
    against_is_built = against is not None and holds_programs(Path(against))
    if against is not None and not against_is_built and not builds.commit_of(against):
        parser.error(f"'{against}' is neither a git ref nor a folder that holds pdb-solve")
    if instruction_set and (arguments.programs or against_is_built):
        parser.error("--instruction-set needs to build: leave out --programs, and give a git ref")
    if instruction_set and not builds.machine_has(instruction_set):
        parser.error(f"this machine has no {instruction_set}")
    arguments.programs = arguments.programs or ROOT / "build/release/bin"
    if not instruction_set and not holds_programs(arguments.programs):
        parser.error(f"no programs in {arguments.programs}: run tools/scripts/benchmark instead")
    return arguments


def holds_programs(folder: Path) -> bool:
    return (folder / "pdb-solve").is_file()


def builds_to_run(arguments: argparse.Namespace, folder: Path) -> list[Programs]:
    against, instruction_set = arguments.against, arguments.instruction_set
    ours = builds.build_programs(None, instruction_set) if instruction_set else arguments.programs
    result = [Programs("ours", ours.resolve(), folder / "ours")]
    if against is not None and holds_programs(Path(against)):
        theirs = Path(against).resolve()
        result.append(Programs("the other", theirs, folder / "-".join(theirs.parts[1:])))
    elif against is not None and (commit := builds.commit_of(against)):
        theirs = builds.build_programs(commit, instruction_set)
        result.append(Programs(against, theirs, folder / commit))
    return result


def main() -> int:
    arguments = read_arguments()
    with tempfile.TemporaryDirectory(prefix="tilepdb-benchmark-") as scratch:
        programs = builds_to_run(arguments, arguments.keep or Path(scratch))
        bench = Bench(
            programs, arguments.repeats, arguments.boards, arguments.budget, arguments.plot
        )
        for name in arguments.cases:
            print(f"{name}: {CASES[name].__doc__}", flush=True)
            CASES[name](bench)
    return 1 if bench.misses else 0


if __name__ == "__main__":
    sys.exit(main())
