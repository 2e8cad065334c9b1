"""Solving boards, and checking and shortening moves."""

from collections.abc import Iterable, Sequence

from tilepdb import _native
from tilepdb._answers import Answer, Verdict
from tilepdb._boards import (
    BoardLike,
    MovesLike,
    Reading,
    SizeLike,
    goal_of,
    moves_text,
    raw,
    scramble_notation,
)
from tilepdb._databases import DatabaseLike, databases_of
from tilepdb._engines import Batch, answer_of, engine_for, search_of
from tilepdb._errors import InputError, byte_count, duration, text
from tilepdb._jobs import OnProgress, Stop, check_call, deliver, run, without_gil


def solve(
    board: BoardLike,
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    budget: float | None = None,
    timeout: float | None = None,
    quick: bool = False,
    algorithm: str = "ida-star",
    heuristic: str | None = None,
    database: DatabaseLike | None = None,
    preset: str | None = None,
    lookups: str | Sequence[str] | None = None,
    weight: float = 1,
    cost_weight: int = 1,
    tie_break: str = "newest",
    automaton: bool = True,
    all_solutions: bool = False,
    threads: int | None = None,
    memory: float | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> Answer:
    """Finds a shortest solution for a board given as text, nested lists or an array.

    Args:
        goal: "last" (1 2 ... 0), "first" (0 1 2 ...), "snail" or a board. By default the goal
            that comes with the board, else that of `database`, else "last".
        size: Width by height, where the board does not show it.
        blank: The number that stands for the blank, where that is the largest and not 0.
        scramble: The board is given as moves that lead to it from the goal. It needs a size.
        notation: That of a scramble, as for `check_moves`.
        metric: "single", or "multi" to count a slide of several tiles in a line as one move.
        budget: Give the shortest solution that can be found in this many seconds, on any size.
        timeout: Give up after this many seconds.
        quick: Solve any board at once, row by row, but not optimally.
        algorithm: A name as pdb-solve takes it, such as "a-star". So is `heuristic`, by default
            "pdb", and so are the `lookups`, such as ["regular", "symmetry", "dual"].
        database: A Database, a path or several. By default one is built into the cache when it is
            needed, from the built-in `preset` if that is given.
        weight: Accept a solution of up to this many times the optimum.
        cost_weight: The weight on the moves made so far, in A*.
        tie_break: Which of equal states a best-first search takes: "newest" or "oldest".
        automaton: Let IDA* skip the redundant move sequences that the database lists.
        all_solutions: List every optimal solution in `Answer.solutions`.
        threads: The most to use; by default one for each core.
        memory: The most bytes for stored states; by default what is free.
        stop: A threading.Event that ends the call once it is set.

    Raises:
        UnsolvableError: No moves lead to the goal.
        SearchTimeout, StoppedError: Its `answer` has the best solution so far and a lower bound.
        InputError, DatabaseError, LimitError: As their names say.
    """
    check_call(progress, stop)
    databases = databases_of(database, stop)
    tuning = weight, cost_weight, tie_break, automaton
    search = search_of(metric, databases, preset, algorithm, heuristic, lookups, *tuning)
    written = scramble_notation(scramble, notation)
    start, end = Reading(goal, size, blank, written, metric, search.goal()).problem(board)
    if quick and all_solutions:
        raise InputError("quick gives one solution. Leave out quick or all_solutions")
    task = "quick" if quick else "all" if all_solutions else "solve"
    engine = engine_for(task, search, threads, budget)
    problem, limits = (raw(start), end), (duration("timeout", timeout), byte_count(memory))
    # Starting a thread takes longer than an easy board does.
    outcome = without_gil(engine.solve_at_once, problem) if memory is None else None
    if outcome is None:
        job = engine.solve(problem, None, "blank", *limits)
        outcome = run(job, progress, stop, lambda: deliver(engine, progress))
    return answer_of(start, outcome, metric)


def shorten(
    board: BoardLike,
    moves: MovesLike,
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    metric: str = "single",
    budget: float = 1,
    notation: str = "blank",
    database: DatabaseLike | None = None,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> Answer:
    """Gives a solution that is no longer than `moves`, within `budget` seconds.

    `moves` are as for `check_moves`. Raises InputError if they do not solve the board.
    """
    search, notation = search_of(metric, databases_of(database, stop)), text("notation", notation)
    reading = Reading(goal, size, blank, notation if scramble else None, metric, search.goal())
    start, end = reading.problem(board)
    engine = engine_for("solve", search, threads, budget)
    job = engine.solve((raw(start), end), moves_text(moves), notation, None, 0)
    return answer_of(start, run(job, progress, stop, lambda: deliver(engine, progress)), metric)


def check_moves(
    board: BoardLike,
    moves: MovesLike,
    *,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    metric: str = "single",
    notation: str = "blank",
) -> Verdict:
    """Replays moves, and says whether they solve the board.

    They are the directions of the "blank" or of the "tile"s, as `notation` says, or the "numbers"
    of the tiles that slide. The other keywords are those of `solve`.
    """
    notation = text("notation", notation)
    start, end = Reading(goal, size, blank, notation if scramble else None, metric).problem(board)
    end = end or goal_of("last", (start.width, start.height))
    return Verdict(*_native.check_moves(raw(start), end, moves_text(moves), notation, metric))


def _moves_for_each(name: str, given: Iterable[MovesLike] | None) -> list[str] | None:
    if isinstance(given, str) or not (given is None or isinstance(given, Iterable)):
        raise TypeError(f"{name} must be a list that has the moves for each board")
    return None if given is None else [moves_text(moves) for moves in given]


def solve_batch(
    boards: Iterable[BoardLike],
    *,
    check: Iterable[MovesLike] | None = None,
    shorten: Iterable[MovesLike] | None = None,
    goal: BoardLike | None = None,
    size: SizeLike | None = None,
    blank: int | None = None,
    scramble: bool = False,
    notation: str = "blank",
    metric: str = "single",
    budget: float | None = None,
    timeout: float | None = None,
    database: DatabaseLike | None = None,
    preset: str | None = None,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> list[Answer]:
    """Solves boards side by side, and gives an Answer for each. They are given as to `distances`.

    `check` and `shorten` each list moves for every board, in `notation`. What came of those to
    check is the answer's `verdict`. Those to shorten must solve their board, whose answer is then
    no longer. `budget` and `timeout` are for each board, and shortening gets one second by default.
    """
    search = search_of(metric, databases_of(database, stop), preset)
    given = _moves_for_each("check", check), _moves_for_each("shorten", shorten)
    written = scramble_notation(scramble, notation) if scramble or given == (None, None) else None
    reading = Reading(goal, size, blank, written, metric, search.goal())
    batch = Batch(boards, reading, *given, text("notation", notation))
    return batch.answers(engine_for("solve", search, threads, budget), timeout, progress, stop)
