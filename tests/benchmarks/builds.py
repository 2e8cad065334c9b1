"""Builds the programs of the checkout or of a git ref, under build/benchmark."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

from bench import ROOT

FOLDER = ROOT / "build/benchmark"
#: Highway's name for each, and the flag in /proc/cpuinfo that it takes.
INSTRUCTION_SETS = {
    "avx512": ("HWY_AVX3", "avx512bw"),
    "avx2": ("HWY_AVX2", "avx2"),
    "sse4": ("HWY_SSE4", "sse4_2"),
    "portable": ("HWY_EMU128", None),
}


def machine_has(instruction_set: str) -> bool:
    flag = INSTRUCTION_SETS[instruction_set][1]
    return flag is None or flag in Path("/proc/cpuinfo").read_text().split()


def commit_of(ref: str) -> str | None:
    command = ["git", "rev-parse", "--verify", "--quiet", "--end-of-options", ref + "^{commit}"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.strip() or None


def source_of(commit: str) -> Path:
    source = FOLDER / commit / "source"
    if not source.exists():
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        unfinished = source.with_name("unfinished")
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(unfinished)
        unfinished.rename(source)
    return source


def build_programs(commit: str | None, instruction_set: str | None) -> Path:
    """Brings a build up to date, and returns its programs' folder. No commit means the checkout."""
    source = source_of(commit) if commit else ROOT
    folder = FOLDER / (commit or "checkout") / (instruction_set or "best")
    options = ["-DBUILD_TESTING=OFF", "--log-level=WARNING"]
    if instruction_set:
        # Each of Highway's targets is a bit, and the lower bits are the better targets.
        better = f"{INSTRUCTION_SETS[instruction_set][0]}-1"
        options.append(f"-DCMAKE_CXX_FLAGS=-DHWY_DISABLED_TARGETS={better}")
    steps = [
        # Its own script, since a ref may need a library that the checkout does not.
        ["bash", "-c", "source tools/scripts/setup.sh && install_build_packages"],
        ["cmake", "--preset", "release", "-B", str(folder), *options],
        ["cmake", "--build", str(folder)],
    ]
    for step in steps:
        if subprocess.run(step, cwd=source, stdout=sys.stderr).returncode != 0:
            raise SystemExit(f"{commit or 'the checkout'} does not build here")
    return folder / "bin"
