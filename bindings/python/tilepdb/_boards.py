"""Boards: the class, and the forms in which they are given."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, Union

import numpy as np
from numpy.typing import DTypeLike, NDArray

from tilepdb import _native
from tilepdb._drawing import board_svg
from tilepdb._errors import InputError, text, warn, whole_number

RawBoard: TypeAlias = tuple[int, Sequence[int]]
#: Text in any notation that pdb-solve reads, or the moves one by one.
MovesLike: TypeAlias = str | Iterable[str | int]
#: "4x3" or (4, 3) for four wide and three high, or 4 for 4x4.
SizeLike: TypeAlias = str | int | tuple[int, int]
#: Text in any layout that pdb-solve reads, rows of tiles, or all the tiles in one list.
BoardLike: TypeAlias = Union[
    "Board", "Record", str, Sequence[int], Sequence[Sequence[int]], NDArray[Any]
]


@dataclass(frozen=True, repr=False)
class Board:
    """An arrangement of tiles in reading order, with 0 for the blank. See `parse_board`."""

    width: int
    tiles: tuple[int, ...]

    def __post_init__(self) -> None:
        width, tiles = whole_number("a width", self.width, 1, 999), as_tiles(self.tiles)
        if tiles.ndim != 1 or len(tiles) % width:
            raise InputError(f"give the tiles as one flat list that fills rows of {width}")
        vars(self).update(width=width, tiles=tuple(tiles.tolist()))
        _native.check_board(raw(self))

    @property
    def height(self) -> int:
        return len(self.tiles) // self.width

    def rows(self) -> list[list[int]]:
        """The tiles, row by row."""
        return [
            list(self.tiles[at : at + self.width]) for at in range(0, len(self.tiles), self.width)
        ]

    def is_solvable(self, goal: BoardLike = "last") -> bool:
        """Whether some moves lead to `goal`. It takes no search."""
        return _native.can_reach(raw(self), goal_of(goal, (self.width, self.height)))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.rows(), dtype=dtype)

    def __str__(self) -> str:
        return "/".join(" ".join(map(str, row)) for row in self.rows())

    def __repr__(self) -> str:
        return f"<Board {self}>"

    def _repr_svg_(self) -> str:
        return board_svg(self.tiles, self.width, 40)


@dataclass(frozen=True)
class Record:
    """A board of a file. Wherever it is given as a board, its goal goes with it."""

    board: Board
    #: None if the file states none.
    goal: Board | None = None
    id: str = ""
    line: int = 0


def raw(board: Board) -> RawBoard:
    return board.width, board.tiles


def wrapped(board: RawBoard) -> Board:
    """A board that the library has made or checked, and that is not checked again."""
    result = object.__new__(Board)
    vars(result).update(width=board[0], tiles=tuple(board[1]))
    return result


def size_of(size: SizeLike) -> tuple[int, int]:
    """The width and the height."""
    given: Any = size
    if isinstance(size, str):
        match = re.fullmatch(r"([0-9]{1,6})[xX]([0-9]{1,6})", size)
        given = [int(side) for side in match.groups()] if match else []
    sides = given if isinstance(given, Sequence) else (given, given)
    if len(sides) != 2:
        raise InputError(f"{size!r} is not a size: give width by height, as in '4x3' or (4, 3)")
    return whole_number("a width", sides[0], 1, 999), whole_number("a height", sides[1], 1, 999)


def as_tiles(numbers: object, blank: int | None = None) -> NDArray[np.int16]:
    """An array of the same shape, with 0 in place of `blank`. Nothing is rounded or wraps round."""
    try:
        array = np.asarray(numbers)
    except (ValueError, UserWarning):  # NumPy 1.23 only warns.
        raise InputError("the rows are not all of one length") from None
    if array.dtype.kind not in "iuf":
        raise InputError("a board is text, or whole numbers in rows of one length")
    # Comparing a strided array with a number that its type cannot hold crashes NumPy 2.1 and 2.2.
    most = 9999 if array.itemsize > 1 else np.iinfo(array.dtype).max
    is_tile = (array >= 0) & (array <= most)
    if array.dtype.kind == "f":
        is_tile &= array == np.floor(array)
    if not is_tile.all():
        raise InputError(f"{array[~is_tile][0]} is no tile: they count from 0, which is the blank")
    tiles = array.astype(np.int16, order="C")
    if blank:
        if not tiles.all():
            raise InputError(f"the blank is said to be {blank}, but there is a 0. Leave out blank")
        tiles[tiles == blank] = 0
    return tiles


def shape_of(
    shape: tuple[int, ...], size: tuple[int, int] | None, likely: tuple[int, int] | None
) -> tuple[int, int]:
    """The width and height of a board that is an array of `shape`."""
    if len(shape) not in (1, 2):
        raise InputError(f"a board has one or two dimensions, not the shape {shape}")
    cells = math.prod(shape)
    side = math.isqrt(cells)
    found = (shape[1], shape[0]) if len(shape) == 2 else size
    if found is None:
        found = likely if likely and math.prod(likely) == cells else (side, side)
    if size and (found != size or math.prod(size) != cells):
        raise InputError(
            f"the size is {size[0]} wide and {size[1]} high, but the board has the shape {shape}"
        )
    if math.prod(found) != cells:
        raise InputError(f"{cells} tiles make no square. Give them in rows, or try size='WxH'")
    return found


def moves_text(moves: MovesLike) -> str:
    if isinstance(moves, bytes) or not isinstance(moves, Iterable):
        raise TypeError(f"moves are a string or a list, not {moves!r}")
    return text("moves", moves if isinstance(moves, str) else " ".join(map(str, moves)))


def goal_text(goal: BoardLike) -> str:
    """A goal's name, or its tiles as text."""
    if isinstance(goal, str):
        return text("goal", goal)
    if isinstance(goal, Record):
        return str(goal.board)
    rows = as_tiles(goal)
    if rows.ndim != 1:
        shape_of(rows.shape, None, None)
    return "/".join(" ".join(map(str, row)) for row in np.atleast_2d(rows).tolist())


def goal_of(goal: BoardLike, size: tuple[int, int]) -> RawBoard:
    return _native.parse_goal(goal_text(goal), size)


def scramble_notation(scramble: bool, notation: str) -> str | None:
    """The notation of scrambles, for a call that has no other use for one."""
    if not scramble and notation != "blank":
        raise InputError(
            "notation is for scrambles here. Try scramble=True, or Answer.written for a solution"
        )
    return text("notation", notation) if scramble else None


class Reading:
    """What the caller has said about the boards that it gives.

    `scramble` is the notation of boards that are given as moves. `likely` is the goal of the
    caller's database. Where nothing else does, it shapes a flat list and starts a scramble.
    """

    def __init__(
        self,
        goal: BoardLike | None,
        size: SizeLike | None,
        blank: int | None,
        scramble: str | None,
        metric: str,
        likely: Board | None = None,
    ) -> None:
        self.goal = None if goal is None else goal_text(goal)
        self.size = None if size is None else size_of(size)
        self.blank = None if blank is None else whole_number("blank", blank, 0, 256)
        self.scramble, self.metric, self.likely = scramble, text("metric", metric), likely
        if self.goal and self.blank and not re.search(r"\b0\b", self.goal):
            self.goal = re.sub(rf"\b{self.blank}\b", "0", self.goal)

    def options(self, pairs: bool = False, skip_columns: int | None = None) -> _native.ReadOptions:
        likely = raw(self.likely) if self.likely else None
        said = self.size, self.goal, likely, self.blank, self.scramble, self.metric
        return _native.ReadOptions(*said, pairs, skip_columns)

    def size_for(self, shape: tuple[int, ...]) -> tuple[int, int]:
        """The width and height of a board that is an array of `shape`."""
        shown = _native.goal_size(self.goal) if self.goal and len(shape) == 1 else None
        likely = (self.likely.width, self.likely.height) if self.likely else None
        size = shape_of(shape, self.size, shown or likely)
        if self.blank and self.blank != math.prod(size):
            raise InputError(f"the blank of this board is 0 or {math.prod(size)}, not {self.blank}")
        return size

    def goal_for(self, size: tuple[int, int]) -> RawBoard | None:
        return None if self.goal is None else _native.parse_goal(self.goal, size)

    def problem(self, given: Any) -> tuple[Board, RawBoard | None]:
        """The board, and the caller's goal or else the one that comes with the board."""
        is_record = isinstance(given, Record)
        board, goal = (given.board, given.goal) if is_record else (given, None)
        if isinstance(board, Board):
            shape_of((board.height, board.width), self.size, None)
        elif not is_record and (isinstance(board, str) or self.scramble):
            return self._read(moves_text(board))
        else:
            tiles = as_tiles(board, self.blank)
            board = wrapped((self.size_for(tiles.shape)[0], tiles.ravel().tolist()))
            _native.check_board(raw(board))
        return board, self.goal_for((board.width, board.height)) or (raw(goal) if goal else None)

    def _read(self, written: str) -> tuple[Board, RawBoard | None]:
        records, messages = _native.read_text(written, self.options())
        if len(records) != 1:
            raise InputError(f"the text holds {len(records)} boards. Give one, or try read_boards")
        warn(messages)
        return wrapped(records[0][0]), records[0][1]

    def problems(self, boards: Iterable[BoardLike]) -> list[tuple[Board, RawBoard | None]]:
        if isinstance(boards, np.ndarray) and boards.ndim == 0:
            raise InputError("give a list or an array of boards, not an array of the shape ()")
        if isinstance(boards, str | bytes) or not isinstance(boards, Iterable):
            raise TypeError("give a list or an array of boards. For a file, try read_boards")
        problems = []
        for index, board in enumerate(boards):
            try:
                problems.append(self.problem(board))
            except InputError as error:
                raise InputError(f"the board at index {index}: {error}") from None
        return problems
