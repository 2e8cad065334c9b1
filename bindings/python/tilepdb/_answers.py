"""What solving a board and checking moves give, and the errors that can hold an answer."""

from dataclasses import dataclass

from tilepdb import _native
from tilepdb._boards import Board, raw, wrapped
from tilepdb._drawing import board_svg
from tilepdb._errors import DatabaseError, Error, InputError, text

_MOST_DRAWN = 48


@dataclass(frozen=True)
class Verdict:
    """What came of replaying someone's moves. It is true if they solve the board."""

    solves: bool
    #: The blank's steps, up to the first that is not possible.
    moves: str
    length: int
    #: Why they do not solve it; empty if they do.
    fault: str

    def __bool__(self) -> bool:
        return self.solves


@dataclass(repr=False)
class Answer:
    """A solution that has been replayed, and what is known of the shortest."""

    board: Board
    goal: Board
    #: The blank's single steps, as the letters U, L, R and D.
    moves: str
    #: In `metric`: RRD is three single-tile moves, and two multi-tile ones.
    length: int
    #: Whether it is proven that no solution is shorter.
    optimal: bool
    #: No solution is shorter than this.
    lower_bound: int
    #: The heuristic's value for the board.
    estimate: float
    expanded: int
    generated: int
    seconds: float
    #: With `all_solutions`: every optimal one.
    solutions: list[str]
    metric: str
    #: With the `check` of `solve_batch`: what came of those moves.
    verdict: Verdict | None = None

    def boards(self) -> list[Board]:
        """The board before the first move and after each."""
        return [
            wrapped(board) for board in _native.replay(raw(self.board), self.moves, self.metric)
        ]

    def written(self, notation: str) -> str:
        """The moves as the "blank"'s directions, the "tile"s' with counts, or their "numbers"."""
        notation = text("notation", notation)
        return _native.write_moves(raw(self.board), self.moves, notation, self.metric)

    def _summary(self) -> str:
        quality = "optimal" if self.optimal else f"at least {self.lower_bound:d} needed"
        kind = "multi-tile " if self.metric == "multi" else ""
        return f"{self.length:d} {kind}move{'' if self.length == 1 else 's'}, {quality}"

    def __repr__(self) -> str:
        moves = self.moves if len(self.moves) <= 100 else self.moves[:97] + "..."
        return f"<Answer {self._summary()}{': ' if moves else ''}{moves}>"

    def _repr_html_(self) -> str:
        boards = self.boards()
        moves = self.written("blank").split() if self.metric == "multi" else self.moves
        stride = -(-len(boards) // _MOST_DRAWN)
        figures = [
            f'<figure style="margin:0;text-align:center">'
            f"{board_svg(boards[step].tiles, self.board.width, 22, self.goal.tiles)}"
            f"<figcaption>{f'{step}: {moves[step - 1]}' if step else 'start'}</figcaption>"
            "</figure>"
            for step in [*range(0, len(boards) - 1, stride), len(boards) - 1]
        ]
        return (
            f"<p>{self._summary()}</p>"
            f'<div style="display:flex;flex-wrap:wrap;gap:8px">{"".join(figures)}</div>'
        )


class LimitError(Error):
    """Time, memory, disk or threads ran out."""

    #: If a search was cut short: the best solution that it knew, and the proven lower bound.
    answer: Answer | None = None
    #: The board's place in a batch.
    index: int | None = None


class SearchTimeout(LimitError, TimeoutError):
    """A search reached its `timeout`."""


class StoppedError(LimitError):
    """The call's `stop` was set before it had finished."""


_native.raise_as(Error, InputError, DatabaseError, LimitError)
