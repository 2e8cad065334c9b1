"""Cases for the classic searches, run through pdb-lab."""

from bench import ROOT, Bench, published_boards


def manhattan(bench: Bench) -> None:
    """Plain IDA* with Manhattan distance on five of Korf's boards."""
    instances = published_boards("korf-100.txt", {2, 4, 5, 6, 8})
    options = ["--size", "4x4", "--heuristic", "manhattan", "--threads", 1]
    run = bench.fastest(lambda: bench.solve(instances, "first", *options))
    generated = sum(record["generated"] for record in run.records())
    bench.report("nodes generated a second", generated / run.seconds / 1e6, "M", least=100)


def course(bench: Bench) -> None:
    """DFS, BFS, and A* with Manhattan and Euclidean distance on 1,000 3x3 boards."""
    runs = ["dfs", "bfs", "a-star:manhattan:tie-break=oldest", "a-star:euclidean:tie-break=oldest"]
    run = bench.ours.run("pdb-lab", "compare", "--size", "3x3", "--count", 1000,
                         *(f"--run={name}" for name in runs))
    bench.report("one thread", run.seconds, "s", most=30)


def weighted_5x5(bench: Bench) -> None:
    """Korf and Felner's 50 boards with weight 1.5 and the default database."""
    name = "korf-felner-50.txt"
    report = bench.ours.run("pdb-lab", "compare", ROOT / "data/boards" / name, "--timeout", 2,
                            "--run", "ida-star:pdb:weight=1.5", "--json", "-").records()[0]
    summary = report["configurations"][0]
    bench.report("slowest board", summary["seconds"]["max"], "s", most=1)
    bench.report("median board", summary["seconds"]["median"], "s")
    ratios = [(board["runs"][0]["length"] or float("inf")) / length
              for board, (_, length) in zip(report["boards"], published_boards(name))]
    bench.report("worst length / optimal", max(ratios), "times", most=1.5)
    bench.report("mean length / optimal", sum(ratios) / len(ratios), "times")
