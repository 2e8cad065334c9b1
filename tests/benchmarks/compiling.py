"""The CPU time that it takes to compile tilepdb."""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import builds
from bench import ROOT, Bench

#: The release that the limit refers to.
RELEASE = "99ac055"
MOST_RATIO = 0.55


def cpu_seconds(command: list[str], folder: Path) -> float:
    """The user and system time of a command and all that it starts, with no compiler cache."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = os.environ | {"CCACHE_DISABLE": "1", "CMAKE_CXX_COMPILER_LAUNCHER": ""}
    subprocess.run(command, cwd=folder, env=environment, stdout=sys.stderr, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def in_setup(function: str) -> list[str]:
    return ["bash", "-c", f"source tools/scripts/setup.sh && {function}"]


def compare_with_release(bench: Bench, what: str, command: Callable[[Path], list[str]]) -> None:
    """Runs the command in a fresh copy of each source. It is given a folder for its results."""
    commit = builds.commit_of(RELEASE)
    if commit is None:
        raise SystemExit(f"this clone lacks commit {RELEASE}: run git fetch --unshallow")
    seconds = []
    for name, source in ("ours", ROOT), (RELEASE, builds.source_of(commit)):
        with tempfile.TemporaryDirectory(prefix="tilepdb-compiling-") as scratch:
            copy = Path(scratch, "source")
            shutil.copytree(source, copy, ignore=shutil.ignore_patterns("build", ".git"))
            subprocess.run(in_setup("install_build_packages"), cwd=copy, check=True)
            seconds.append(cpu_seconds(command(Path(scratch, "results")), copy))
        bench.report(f"{what}, {name}", seconds[-1], "CPU s")
    bench.report("ratio", seconds[0] / seconds[1], "", MOST_RATIO)


def programs(bench: Bench) -> None:
    """quick-start's compiling, beside commit 99ac055's"""
    compare_with_release(bench, "programs", lambda _: in_setup("build_programs"))


def python_package(bench: Bench) -> None:
    """pip install, beside commit 99ac055's"""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "."]
    compare_with_release(bench, "pip install", lambda results: [*pip, f"--target={results}"])
