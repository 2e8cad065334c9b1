"""What the machine itself allows."""

from pathlib import Path

from bench import Bench
from programs import measure


def random_reads(bench: Bench) -> None:
    """Independent random reads from memory, the limit for a table read."""
    program = bench.ours.folder / "random-reads"
    source = Path(__file__).with_name("random_reads.cpp")
    measure(["c++", "-std=c++20", "-O2", source, "-o", program], {})
    bench.report("one read", min(float(measure([program], {}).output) for _ in range(3)), "ns")
