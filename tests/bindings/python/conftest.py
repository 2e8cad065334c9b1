import collections
import os
import signal
import subprocess
import sys

import pytest

import tilepdb

# Nothing that the caller has set may steer the package, tqdm or the programs that the tests start.
SETTINGS = ("TILEPDB_", "TQDM_", "PYTHON", "OMPI_", "PMI_", "MV2_", "SLURM_")
for name in list(os.environ):
    if name.startswith(SETTINGS) and name != "PYTHONPATH":
        del os.environ[name]
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def empty_cache(tmp_path_factory):
    os.environ["TILEPDB_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def run_python(tmp_path):
    """Runs a program in a new interpreter with an empty cache, and gives what it printed."""

    def run(program):
        environment = {**os.environ, "TILEPDB_CACHE": str(tmp_path / "cache")}
        command = [sys.executable, "-c", program]
        ended = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert (ended.returncode, ended.stderr) == (0, "")
        return ended.stdout

    return run


@pytest.fixture(scope="session")
def small_database(tmp_path_factory):
    return tilepdb.build_database(
        tmp_path_factory.mktemp("built") / "15.tpdb", "4x4", preset="6-6-3"
    )


def children(tiles, width):
    """Each of the blank's moves, with the tiles after it."""
    blank = tiles.index(0)
    for move, cell in zip(
        "ULRD", (blank - width, blank - 1, blank + 1, blank + width), strict=True
    ):
        if 0 <= cell < len(tiles) and (move in "UD" or cell // width == blank // width):
            child = list(tiles)
            child[blank], child[cell] = child[cell], 0
            yield move, tuple(child)


@pytest.fixture(scope="session")
def oracle():
    """The distance and the optimal first moves of every 4x2 board, by a plain search."""
    goal = (1, 2, 3, 4, 5, 6, 7, 0)
    distance = {goal: 0}
    queue = collections.deque([goal])
    while queue:
        tiles = queue.popleft()
        for _, child in children(tiles, 4):
            if child not in distance:
                distance[child] = distance[tiles] + 1
                queue.append(child)
    return {
        tiles: (here, {move for move, child in children(tiles, 4) if distance[child] < here})
        for tiles, here in distance.items()
    }
