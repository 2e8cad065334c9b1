"""Cases that build or open a database."""

import statistics

from bench import Bench, published_rows

FIFTEEN = "--size 4x4 --goal first --preset 7-8"
TWENTY_FOUR = "--size 5x5 --goal first"


def report_sizes(bench: Bench, options: str, most_megabytes: float) -> None:
    bench.report("file", bench.ours.path(options).stat().st_size / 1e6, "MB", most=most_megabytes)


def build_7_8(bench: Bench) -> None:
    """The 4x4 7-8 database, on one thread and on two."""
    halves = "1,2,3,4,5,6,7", "8,9,10,11,12,13,14,15"
    bench.beside_spike(lambda: bench.ours.build(FIFTEEN, 1),
                       lambda spike: spike.build(4, 4, *halves), most=2)
    one, two = bench.fastest_of_each(lambda: bench.ours.build(FIFTEEN, 1),
                                     lambda: bench.ours.build(FIFTEEN, 2))
    bench.report("ours, two threads", two.seconds, "s")
    bench.report("speed-up", one.seconds / two.seconds, "times", least=1.6)
    bench.report("peak memory", max(one.peak_bytes, two.peak_bytes) / 1e6, "MB", most=600)
    report_sizes(bench, FIFTEEN, 215)


def build_7_tiles(bench: Bench) -> None:
    """One 7-tile 5x5 table."""
    tiles = "1,2,5,6,7,10,11"
    options = f"{TWENTY_FOUR} --pattern {tiles}"
    run = bench.beside_spike(lambda: bench.ours.build(options, 1),
                             lambda spike: spike.build(5, 5, tiles), most=1.3)
    bench.ours.path(options).unlink()
    bench.report("peak memory", run.peak_bytes / 1e6, "MB")


def growth(bench: Bench) -> None:
    """5x5 tables of 5, 6 and 7 tiles, on two threads."""
    for tiles in "1,2,5,6,7", "1,2,5,6,7,10", "1,2,5,6,7,10,11":
        options = f"{TWENTY_FOUR} --pattern {tiles}"
        run = bench.fastest(lambda: bench.ours.build(options, 2))
        bench.report(tiles, run.seconds, "s")
        bench.report("peak memory", run.peak_bytes / 1e6, "MB")
        bench.report("file", bench.ours.path(options).stat().st_size / 1e6, "MB")
        bench.ours.path(options).unlink()


def build_full_4x3(bench: Bench) -> None:
    """The exact distance of every 4x3 board."""
    options = "--size 4x3 --kind full"
    bench.report("two threads", bench.fastest(lambda: bench.ours.build(options, 2)).seconds, "s",
                 most=5)
    report_sizes(bench, options, 35)


def build_default_5x5(bench: Bench) -> None:
    """The default 5x5 preset."""
    run = bench.fastest(lambda: bench.ours.build(TWENTY_FOUR, 2))
    bench.report("two threads", run.seconds, "s", most=30)
    report_sizes(bench, TWENTY_FOUR, 1000)


def build_8_tiles(bench: Bench) -> None:
    """One 8-tile 5x5 table, checked against its published histogram. Needs 12 GB of disk."""
    tiles = "1,2,5,6,7,10,11,12"
    options = f"{TWENTY_FOUR} --pattern {tiles} --memory 14GB"
    run = bench.ours.build(options, 2)
    histogram = bench.ours.inspect(bench.ours.path(options))["tables"][0]["histogram"]
    bench.ours.path(options).unlink()
    rows = published_rows("tests/data/table-histograms.txt")
    if ["5x5", "first", "zero-aware", tiles, *map(str, histogram)] not in rows:
        raise SystemExit(f"not the published histogram: {histogram}")
    bench.report("two threads", run.seconds, "s", most=300)
    bench.report("peak memory", run.peak_bytes / 1e9, "GB", most=14)


def open_database(bench: Bench) -> None:
    """What a verified database adds to solving a one-move board: medians of 100 runs."""
    def milliseconds(cells: int, *options: object) -> float:
        board = [1, 0, *range(2, cells)]
        runs = [bench.ours.solve([board], "first", "--threads", 1, *options) for _ in range(100)]
        return 1000 * statistics.median(run.seconds for run in runs)

    for cells, options in (16, FIFTEEN), (25, TWENTY_FOUR):
        path = bench.ours.database(options)
        added = milliseconds(cells, "--db", path) - milliseconds(cells, "--heuristic", "manhattan")
        bench.report(f"{options.split()[1]}, {path.stat().st_size / 1e6:.0f} MB", added, "ms",
                     most=5)
