"""Arrays of labels for many boards: distances, optimal first moves and estimates."""

from collections.abc import Iterable, Sequence
from typing import Final

import numpy as np
from numpy.typing import NDArray

from tilepdb._boards import BoardLike, Reading, SizeLike, scramble_notation
from tilepdb._databases import DatabaseLike, databases_of
from tilepdb._engines import Batch, engine_for, search_of
from tilepdb._jobs import OnProgress, Stop

#: The blank's moves, in the order of the columns of `first_moves`.
MOVES: Final = "ULRD"


def distances(
    boards: Iterable[BoardLike],
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    database: DatabaseLike | None = None,
    preset: str | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> NDArray[np.int32]:
    """The length of each board's shortest solution, on all cores.

    `boards` is an array of n x height x width or of n x cells, or a list of boards in any form.
    The keywords are those of `solve`, and `timeout` is for each board. Every length is proven: a
    board that is unsolvable or runs out of time raises, with its place as the error's `index`.
    """
    search = search_of(metric, databases_of(database, stop), preset)
    reading = Reading(
        goal, size, blank, scramble_notation(scramble, notation), metric, search.goal()
    )
    engine = engine_for("solve", search, threads)
    return Batch(boards, reading).labels(engine, timeout, progress, stop).astype(np.int32)


def first_moves(
    boards: Iterable[BoardLike],
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    database: DatabaseLike | None = None,
    preset: str | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> NDArray[np.bool_]:
    """For each board and each of `MOVES`: whether some shortest solution begins with that step.

    The result is n x 4, and the row of a solved board is all False. The rest is as for `distances`.
    """
    search = search_of(metric, databases_of(database, stop), preset)
    reading = Reading(
        goal, size, blank, scramble_notation(scramble, notation), metric, search.goal()
    )
    engine = engine_for("all", search, threads)
    bits = Batch(boards, reading).labels(engine, timeout, progress, stop).astype(np.uint8)
    columns = np.unpackbits(bits[:, np.newaxis], axis=1, count=len(MOVES), bitorder="little")
    return columns.astype(bool)


def estimates(
    boards: Iterable[BoardLike],
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    heuristic: str | None = None,
    database: DatabaseLike | None = None,
    preset: str | None = None,
    lookups: str | Sequence[str] | None = None,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> NDArray[np.float64]:
    """The heuristic's value for each board, with no search. The rest is as for `distances`."""
    databases = databases_of(database, stop)
    search = search_of(metric, databases, preset, heuristic=heuristic, lookups=lookups)
    reading = Reading(
        goal, size, blank, scramble_notation(scramble, notation), metric, search.goal()
    )
    engine = engine_for("estimate", search, threads)
    return Batch(boards, reading).labels(engine, None, progress, stop).copy()
