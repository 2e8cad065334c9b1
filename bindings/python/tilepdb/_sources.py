"""Where boards come from: text, files and random draws."""

from typing import Literal, overload

import numpy as np
from numpy.typing import NDArray

from tilepdb import _native
from tilepdb._boards import (
    Board,
    BoardLike,
    MovesLike,
    Reading,
    Record,
    SizeLike,
    goal_of,
    scramble_notation,
    size_of,
    wrapped,
)
from tilepdb._errors import PathLike, file_name, text, warn, whole_number
from tilepdb._jobs import OnProgress, Stop, run


def parse_board(
    board: BoardLike | MovesLike,
    *,
    size: SizeLike | None = None,
    goal: BoardLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
) -> Board:
    """The board that text, a nested list or an array stands for. Raises InputError.

    The keywords are as for `solve`; `goal` is where a scramble starts. Text that states a goal of
    its own gives a warning, since a Board has none.
    """
    reading = Reading(goal, size, blank, scramble_notation(scramble, notation), metric)
    result, stated = reading.problem(board)
    is_usual = scramble and stated == goal_of("last", (result.width, result.height))
    if stated and goal is None and isinstance(board, str) and not is_usual:
        warn([f"the text states the goal {wrapped(stated)}, which a Board does not keep"])
    return result


def read_boards(
    path: PathLike,
    *,
    size: SizeLike | None = None,
    goal: BoardLike | None = None,
    pairs: bool = False,
    skip_columns: int | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    stop: Stop = None,
) -> list[Record]:
    """Reads any file that pdb-solve reads: text, CSV, JSON or .npy, which may be compressed.

    `goal` overrides those that the file states. With `pairs`, each board is followed by its goal.
    `skip_columns` says how many columns stand before the tiles, where that is in doubt. The other
    keywords are as for `solve`. Raises InputError, with the line, at the first thing that is not a
    board.
    """
    reading = Reading(goal, size, blank, scramble_notation(scramble, notation), metric)
    skipped = None if skip_columns is None else whole_number("skip_columns", skip_columns)
    job = _native.read_file(file_name("path", path), reading.options(bool(pairs), skipped))
    records, messages = run(job, None, stop)
    warn(messages)
    return [
        Record(wrapped(board), own and wrapped(own), id, line) for board, own, id, line in records
    ]


@overload
def random_boards(
    count: int,
    size: SizeLike,
    *,
    seed: int = ...,
    goal: BoardLike = ...,
    walk: int | None = ...,
    depth: int | None = ...,
    unique: bool = ...,
    metric: str = ...,
    scramble: Literal[False] = ...,
    progress: OnProgress = ...,
    stop: Stop = ...,
) -> NDArray[np.uint8]: ...
@overload
def random_boards(
    count: int,
    size: SizeLike,
    *,
    seed: int = ...,
    goal: BoardLike = ...,
    walk: int | None = ...,
    depth: int | None = ...,
    unique: bool = ...,
    metric: str = ...,
    scramble: Literal[True],
    notation: str = ...,
    progress: OnProgress = ...,
    stop: Stop = ...,
) -> list[str]: ...
def random_boards(
    count: int,
    size: SizeLike,
    *,
    seed: int = 1,
    goal: BoardLike = "last",
    walk: int | None = None,
    depth: int | None = None,
    unique: bool = False,
    metric: str = "single",
    scramble: bool = False,
    notation: str = "blank",
    progress: OnProgress = None,
    stop: Stop = None,
) -> NDArray[np.uint8] | list[str]:
    """Solvable boards as an array of count x height x width: those of `pdb-lab generate`.

    Each solvable board is as likely as another, unless it is made by a `walk` of that many random
    moves from the goal, or is to need exactly `depth` moves, both in `metric`. With `unique`,
    none comes twice. With `scramble`, the same boards come as a list of strings, each with moves in
    `notation` that lead from the goal to the board. Raises LimitError if they would not fit in
    memory.
    """
    width, height = size_of(size)
    job = _native.generate(
        whole_number("count", count),
        goal_of(goal, (width, height)),
        whole_number("seed", seed, 0, 2**64 - 1),
        None if walk is None else whole_number("walk", walk, 0, 100_000_000),
        None if depth is None else whole_number("depth", depth, 0, 1000),
        bool(unique),
        text("metric", metric),
        scramble_notation(scramble, notation),
    )
    made = run(job, progress, stop)
    del job  # It holds another copy.
    if scramble:
        return made.decode().splitlines()
    return np.frombuffer(made, dtype=np.uint8).reshape(-1, height, width)
