from collections.abc import Sequence
from typing import Any, Generic, TypeAlias, TypeVar, overload

_Result = TypeVar("_Result")
_Size: TypeAlias = tuple[int, int]
_Board: TypeAlias = tuple[int, Sequence[int]]
_Problem: TypeAlias = tuple[_Board, _Board | None]
_Reading: TypeAlias = tuple[list[tuple[_Board, _Board | None, str, int]], list[str]]
_Verdict: TypeAlias = tuple[bool, str, int, str]
_Outcome: TypeAlias = tuple[
    str, _Board, _Verdict | None, str, int, bool, int, float, int, int, float, list[str]
]
_Run: TypeAlias = tuple[int, int, str, int | None, bool, int, dict[str, float | None]]
_News: TypeAlias = tuple[tuple[str, float, float] | None, list[str]]

version: str

class Job(Generic[_Result]):
    def start(self) -> None: ...
    def wait(self, seconds: float) -> bool: ...
    def stop(self) -> None: ...
    def news(self) -> _News: ...
    def result(self) -> _Result: ...

class ReadOptions:
    def __init__(
        self,
        size: _Size | None,
        goal: str | None,
        likely_goal: _Board | None,
        blank: int | None,
        scramble: str | None,
        metric: str,
        pairs: bool,
        skip_columns: int | None,
    ) -> None: ...

class Database:
    def info(self) -> dict[str, Any]: ...
    def verify(self, deep: bool, threads: int) -> Job[None]: ...

class Search:
    def __init__(
        self,
        metric: str,
        databases: Sequence[Database],
        preset: str | None,
        algorithm: str,
        heuristic: str | None,
        lookups: Sequence[str] | None,
        weight: float,
        cost_weight: int,
        tie_break: str,
        automaton: bool,
    ) -> None: ...

class Problems:
    @overload
    def __init__(self, tiles: bytes, size: _Size, goal: _Board | None) -> None: ...
    @overload
    def __init__(
        self,
        listed: Sequence[_Problem],
        check: Sequence[str],
        shorten: Sequence[str],
        notation: str,
    ) -> None: ...

class Engine:
    def __init__(self, task: str, search: Search, budget: float | None, threads: int) -> None: ...
    def news(self) -> _News: ...
    def solve_at_once(self, problem: _Problem) -> _Outcome | None: ...
    def solve(
        self,
        problem: _Problem,
        shorten: str | None,
        notation: str,
        timeout: float | None,
        memory: int,
    ) -> Job[_Outcome]: ...
    def solve_batch(
        self, problems: Problems, whole: bool, timeout: float | None
    ) -> Job[tuple[bytes, list[_Outcome], tuple[int, _Outcome] | None]]: ...

def raise_as(other: type, input: type, database: type, limit: type) -> None: ...
def check_board(board: _Board) -> None: ...
def parse_goal(text: str, size: _Size) -> _Board: ...
def goal_size(text: str) -> _Size | None: ...
def reachable_goals(board: _Board) -> list[str]: ...
def can_reach(board: _Board, goal: _Board) -> bool: ...
def read_text(text: str, options: ReadOptions) -> _Reading: ...
def read_file(path: bytes, options: ReadOptions) -> Job[_Reading]: ...
def generate(
    count: int,
    goal: _Board,
    seed: int,
    walk: int | None,
    depth: int | None,
    unique: bool,
    metric: str,
    scramble: str | None,
) -> Job[bytearray]: ...
def check_moves(
    board: _Board, goal: _Board, moves: str, notation: str, metric: str
) -> _Verdict: ...
def replay(board: _Board, moves: str, metric: str) -> list[_Board]: ...
def write_moves(board: _Board, moves: str, notation: str, metric: str) -> str: ...
def compare(
    problems: Sequence[_Problem],
    searches: Sequence[Search],
    timeout: float | None,
    memory: int,
    threads: int,
) -> Job[list[_Run]]: ...
def open_database(path: bytes, verify: str) -> Job[Database]: ...
def describe(path: bytes) -> dict[str, Any]: ...
def build(
    path: bytes,
    goal: _Board,
    preset: bytes | None,
    partitions: Sequence[Sequence[Sequence[int]]],
    kind: str | None,
    classic: bool,
    encoding: str | None,
    metric: str,
    memory: int,
    checkpoint: bytes,
    checkpoint_every: float | None,
    threads: int,
) -> Job[None]: ...
def tune(goal: _Board, memory: int, seed: int, threads: int) -> Job[str]: ...
def pack(source: bytes, target: bytes, level: int, threads: int) -> Job[None]: ...
def unpack(source: bytes, target: bytes, threads: int) -> Job[None]: ...
def guard_against_truncation() -> None: ...
