#!/usr/bin/env python3
"""Measures whole processes against the speed targets. Exits with 1 if one is missed."""

import argparse
import sys
import tempfile
from pathlib import Path
from typing import Callable

import building
import classics
import machine
import presets
import solving
from bench import ROOT, Bench
from programs import Ours, Spike

Cases = dict[str, Callable[[Bench], None]]
SHORT_CASES: Cases = {
    "build-7-8": building.build_7_8,
    "build-7-tiles": building.build_7_tiles,
    "build-full-4x3": building.build_full_4x3,
    "build-default-5x5": building.build_default_5x5,
    "growth": building.growth,
    "random-reads": machine.random_reads,
    "open": building.open_database,
    "korf-100": solving.korf_100,
    "70-moves": solving.moves_70,
    "80-moves": solving.moves_80,
    "two-threads": solving.two_threads,
    "quick": solving.quick,
    "manhattan": classics.manhattan,
    "course": classics.course,
    "weighted-5x5": classics.weighted_5x5,
}
LONG_CASES: Cases = {
    "presets": presets.compare_presets,
    "eight-5x5": solving.eight_5x5,
    "twenty-5x5": solving.twenty_5x5,
    "build-8-tiles": building.build_8_tiles,
}
CASES = SHORT_CASES | LONG_CASES


def read_arguments() -> argparse.Namespace:
    def listing(title: str, cases: Cases) -> str:
        return title + "".join(f"\n  {name:<19}{case.__doc__}" for name, case in cases.items())

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog=listing("cases run by default:", SHORT_CASES)
        + listing("\n\nlong cases, run only by name:", LONG_CASES))
    parser.add_argument("cases", nargs="*", metavar="CASE", default=list(SHORT_CASES))
    parser.add_argument("--spike", type=Path, metavar="FOLDER",
                        help="the prototype's sources, to build and run beside ours")
    parser.add_argument("--programs", type=Path, metavar="FOLDER",
                        default=ROOT / "build/release/bin", help="where our programs are")
    parser.add_argument("--keep", type=Path, metavar="FOLDER",
                        help="keep the databases there and reuse them, instead of a temporary one")
    parser.add_argument("--repeats", type=int, default=3, metavar="N",
                        help="take the best of N for runs of under 10 s (default 3)")
    arguments = parser.parse_args()
    for name in set(arguments.cases) - set(CASES):
        parser.error(f"there is no case {name}: choose from {', '.join(CASES)}")
    if not (arguments.programs / "pdb-solve").exists():
        parser.error(f"no programs in {arguments.programs}: run tools/scripts/benchmark instead")
    if arguments.spike and not (arguments.spike / "solve.cpp").exists():
        parser.error(f"{arguments.spike} does not hold the spike's solve.cpp")
    return arguments


def main() -> int:
    arguments = read_arguments()
    with tempfile.TemporaryDirectory(prefix="tilepdb-benchmark-") as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        spike = Spike(arguments.spike, folder) if arguments.spike else None
        bench = Bench(Ours(arguments.programs, folder), spike, arguments.repeats)
        for name in arguments.cases:
            print(f"{name}: {CASES[name].__doc__}", flush=True)
            CASES[name](bench)
    return 1 if bench.misses else 0


if __name__ == "__main__":
    sys.exit(main())
