"""Optimal solutions and labels for sliding-tile puzzles, from pattern databases.

>>> import tilepdb
>>> tilepdb.solve("4 1 3/7 2 6/0 5 8").moves
'UURDDR'

A database is built into the cache when one is first needed. Long calls release the GIL and take a
`progress` callback. Ctrl-C ends one on the main thread, and its `stop` event on any thread. Notices
go to the logger "tilepdb", at the level INFO.
"""

from tilepdb import _native
from tilepdb._answers import Answer, LimitError, SearchTimeout, StoppedError, Verdict
from tilepdb._boards import Board, Record
from tilepdb._comparing import Run, compare
from tilepdb._databases import (
    Database,
    DatabaseInfo,
    TableInfo,
    build_database,
    guard_against_truncation,
    inspect_database,
    pack_database,
    tune_preset,
    unpack_database,
)
from tilepdb._errors import DatabaseError, Error, InputError, InputWarning, UnsolvableError
from tilepdb._jobs import Progress
from tilepdb._labelling import MOVES, distances, estimates, first_moves
from tilepdb._solving import check_moves, shorten, solve, solve_batch
from tilepdb._sources import parse_board, random_boards, read_boards

__version__: str = _native.version
__all__ = [
    "MOVES",
    "Answer",
    "Board",
    "Database",
    "DatabaseError",
    "DatabaseInfo",
    "Error",
    "InputError",
    "InputWarning",
    "LimitError",
    "Progress",
    "Record",
    "Run",
    "SearchTimeout",
    "StoppedError",
    "TableInfo",
    "UnsolvableError",
    "Verdict",
    "build_database",
    "check_moves",
    "compare",
    "distances",
    "estimates",
    "first_moves",
    "guard_against_truncation",
    "inspect_database",
    "pack_database",
    "parse_board",
    "random_boards",
    "read_boards",
    "shorten",
    "solve",
    "solve_batch",
    "tune_preset",
    "unpack_database",
]

# Tracebacks and pickles then use the public names.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
