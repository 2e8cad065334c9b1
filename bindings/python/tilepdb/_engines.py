"""The library's engines: choosing one, giving it a batch, and reading its outcomes."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tilepdb import _native
from tilepdb._answers import Answer, LimitError, SearchTimeout, StoppedError, Verdict
from tilepdb._boards import Board, BoardLike, Reading, as_tiles, raw, wrapped
from tilepdb._databases import Database
from tilepdb._errors import (
    InputError,
    UnsolvableError,
    duration,
    number,
    optional_text,
    text,
    thread_count,
    whole_number,
)
from tilepdb._jobs import OnProgress, Progress, Stop, check_call, deliver, run


class Search(NamedTuple):
    """One way to search. Make it with `search_of`."""

    metric: str
    databases: tuple[Database, ...]
    preset: str | None
    algorithm: str
    heuristic: str | None
    lookups: tuple[str, ...] | None
    weight: float
    cost_weight: int
    tie_break: str
    automaton: bool

    def native(self) -> _native.Search:
        return _native.Search(self.metric, [one._native for one in self.databases], *self[2:])

    def goal(self) -> Board | None:
        """That of its first database."""
        return self.databases[0].info.goal if self.databases else None


def search_of(
    metric: str,
    databases: tuple[Database, ...],
    preset: str | None = None,
    algorithm: str = "ida-star",
    heuristic: str | None = None,
    lookups: str | Iterable[str] | None = None,
    weight: float = 1,
    cost_weight: int = 1,
    tie_break: str = "newest",
    automaton: bool = True,
) -> Search:
    if databases and preset:
        raise InputError("give a database or a preset, not both")
    if isinstance(lookups, str):
        lookups = lookups.split(",")
    if not (lookups is None or isinstance(lookups, Iterable)):
        raise TypeError(f"lookups must be a list of names, not {lookups!r}")
    return Search(
        text("metric", metric),
        databases,
        optional_text("preset", preset),
        text("algorithm", algorithm),
        optional_text("heuristic", heuristic),
        None if lookups is None else tuple(text("a lookup", name).strip() for name in lookups),
        number("weight", weight),
        whole_number("cost_weight", cost_weight),
        text("tie_break", tie_break),
        bool(automaton),
    )


@functools.lru_cache(maxsize=16)
def _kept_engine(task: str, search: Search, budget: float | None, threads: int) -> _native.Engine:
    if task == "quick" and search != search_of(search.metric, search.databases):
        raise InputError("quick makes no search. Leave out quick, or the keywords that choose one")
    return _native.Engine(task, search.native(), budget, threads)


# Another thread may have held an engine's lock at the moment of a fork.
os.register_at_fork(after_in_child=_kept_engine.cache_clear)


def engine_for(
    task: str, search: Search, threads: int | None, budget: float | None = None
) -> _native.Engine:
    """An engine that keeps its databases open from one call to the next.

    `task` is "solve", "all" for every optimal solution, "estimate" or "quick".
    """
    return _kept_engine(task, search, duration("budget", budget), thread_count(threads))


def answer_of(
    board: Board, outcome: _native._Outcome, metric: str, index: int | None = None
) -> Answer:
    """Raises unless the board was solved."""
    status, goal, verdict = outcome[:3]
    answer = Answer(board, wrapped(goal), *outcome[3:], metric, verdict and Verdict(*verdict))
    if status == "solved":
        return answer
    name = f"the board {board}" if index is None else f"the board at index {index}, {board},"
    error: UnsolvableError | LimitError
    if status == "unsolvable":
        goals = _native.reachable_goals(raw(board))
        advice = (
            f"It reaches another: try goal={goals[0]!r}"
            if goals
            else "Check whether two tiles are swapped"
        )
        error = UnsolvableError(
            f"{name} is unsolvable: it cannot reach the goal {answer.goal}. {advice}"
        )
        error.reachable_goals = tuple(goals)
    elif status == "stopped" and not answer.moves:
        error = StoppedError(f"the call was stopped before {name} had a solution")
    else:
        known = f"{name} needs between {answer.lower_bound} and {answer.length} moves"
        if status == "timeout":
            error = SearchTimeout(
                f"the time is up, and {known}. For a good solution, try solve(..., budget=10)"
            )
        elif status == "stopped":
            error = StoppedError(f"the call was stopped, and {known}")
        else:
            error = LimitError(f"the search ran out of memory, and {known}. IDA* needs almost none")
        error.answer = answer
    error.index = index
    raise error


class Batch:
    """Boards that are solved side by side. Its calls raise for the first that is not solved."""

    def __init__(
        self,
        boards: Iterable[BoardLike],
        reading: Reading,
        check: Sequence[str] | None = None,
        shorten: Sequence[str] | None = None,
        notation: str = "blank",
    ) -> None:
        self._metric = reading.metric
        self._boards: Sequence[Board] | NDArray[np.int16]
        is_plain = check is None and shorten is None and not reading.scramble
        if (
            is_plain
            and isinstance(boards, np.ndarray)
            and boards.dtype.kind in "iuf"
            and boards.size
        ):
            if boards.ndim not in (2, 3):
                raise InputError(
                    f"give boards as n x height x width or n x cells, not {boards.shape}"
                )
            size = reading.size_for(boards.shape[1:])
            self._boards = as_tiles(boards, reading.blank).reshape(-1, size[1], size[0])
            self._problems = _native.Problems(self._boards.tobytes(), size, reading.goal_for(size))
            return
        problems = reading.problems(boards)
        for name, moves in ("check", check), ("shorten", shorten):
            if moves is not None and len(moves) != len(problems):
                raise InputError(f"{name} has moves for {len(moves)} of {len(problems)} boards")
        self._boards = [board for board, _ in problems]
        listed = [(raw(board), goal) for board, goal in problems]
        self._problems = _native.Problems(listed, check or (), shorten or (), notation)

    def labels(
        self, engine: _native.Engine, timeout: float | None, progress: OnProgress, stop: Stop
    ) -> NDArray[np.float64]:
        return np.frombuffer(self._run(engine, False, timeout, progress, stop)[0], np.float64)

    def answers(
        self, engine: _native.Engine, timeout: float | None, progress: OnProgress, stop: Stop
    ) -> list[Answer]:
        outcomes = self._run(engine, True, timeout, progress, stop)[1]
        return [self._answer(index, outcome) for index, outcome in enumerate(outcomes)]

    def _answer(self, index: int, outcome: _native._Outcome) -> Answer:
        board: Any = self._boards[index]
        if not isinstance(board, Board):
            board = wrapped((board.shape[1], board.ravel().tolist()))
        return answer_of(board, outcome, self._metric, index)

    def _run(
        self,
        engine: _native.Engine,
        whole: bool,
        timeout: float | None,
        progress: OnProgress,
        stop: Stop,
    ) -> tuple[bytes, list[_native._Outcome]]:
        check_call(progress, stop)
        done = 0.0

        def on_boards(now: Progress) -> None:
            nonlocal done
            done = now.done
            if progress is not None:
                progress(now)

        def on_build(now: Progress) -> None:
            """A bar that counts boards stands still while a database is built."""
            on_boards(Progress(f"{now.activity}: {now.done:.0%}", done, len(self._boards)))

        job = engine.solve_batch(self._problems, whole, duration("timeout", timeout))
        labels, outcomes, failure = run(job, on_boards, stop, lambda: deliver(engine, on_build))
        if failure:
            self._answer(*failure)
        return labels, outcomes
