"""Comparing searches on the same boards."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from tilepdb import _native
from tilepdb._boards import BoardLike, Reading, SizeLike, raw, scramble_notation
from tilepdb._databases import databases_of
from tilepdb._engines import Search, search_of
from tilepdb._errors import InputError, byte_count, duration, thread_count
from tilepdb._jobs import OnProgress, Stop, run

_KEYWORDS = ("database", *Search._fields[2:])


@dataclass(frozen=True)
class Run:
    """One search on one board. A run that met a limit has the effort that it had spent."""

    #: Their places in the lists that `compare` was given.
    board: int
    search: int
    #: "solved", "timeout" or "out-of-memory".
    status: str
    #: The length of the board's shortest solution, if that became known.
    distance: int | None
    #: These two are what the run itself proved.
    optimal: bool
    lower_bound: int
    #: "length", "expanded", "seconds" and the other measures of pdb-lab, or None for one it lacks.
    figures: dict[str, float | None]


def _search(keywords: Mapping[str, Any], metric: str, stop: Stop) -> Search:
    if not isinstance(keywords, Mapping):
        raise TypeError(f"a search is a dict such as {{'algorithm': 'bfs'}}, not {keywords!r}")
    for name in keywords:
        if name not in _KEYWORDS:
            raise InputError(f"{name!r} is no setting of a search: they are {', '.join(_KEYWORDS)}")
    others = dict(keywords)
    return search_of(metric, databases_of(others.pop("database", None), stop), **others)


def compare(
    boards: Iterable[BoardLike],
    searches: Iterable[Mapping[str, Any]],
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    timeout: float | None = 10,
    memory: float = 1e9,
    threads: int | None = 1,
    progress: OnProgress = None,
    stop: Stop = None,
) -> list[Run]:
    """Runs each search on each board, as `pdb-lab compare` does, and lists the runs board by board.

    A search is a dict of those keywords of `solve` that choose one, such as "algorithm",
    "heuristic" and "database". `timeout` and `memory` limit each run, and reaching them is a
    result. `threads` runs are made at once; one gives the fairest times. `goal` is by default the
    one that comes with a board, or else "last". A board that cannot reach it is an InputError.
    """
    ways = [_search(keywords, metric, stop) for keywords in searches]
    reading = Reading(goal, size, blank, scramble_notation(scramble, notation), metric)
    job = _native.compare(
        [(raw(board), end) for board, end in reading.problems(boards)],
        [search.native() for search in ways],
        duration("timeout", timeout),
        byte_count(memory),
        thread_count(threads),
    )
    return [Run(*fields) for fields in run(job, progress, stop)]
