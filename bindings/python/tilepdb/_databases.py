"""Building, opening, inspecting, verifying and packing databases."""

import functools
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

from tilepdb import _native
from tilepdb._boards import Board, BoardLike, SizeLike, goal_of, size_of, wrapped
from tilepdb._errors import (
    InputError,
    PathLike,
    byte_count,
    duration,
    file_name,
    optional_text,
    text,
    thread_count,
    whole_number,
)
from tilepdb._jobs import OnProgress, Stop, run


@dataclass(frozen=True)
class TableInfo:
    """One stored table. It also serves every pattern that is its mirror image."""

    tiles: list[int]
    entries: int
    bytes: int
    #: The number of entries at distance 0, 1, 2 and so on.
    histogram: list[int] = field(repr=False)


@dataclass(frozen=True)
class DatabaseInfo:
    """What a database says of itself."""

    #: It depends on the file's content alone.
    id: str
    format_version: int
    bytes: int
    goal: Board
    metric: str
    kind: str
    classic: bool
    encoding: str
    partitions: list[list[list[int]]]
    tables: list[TableInfo]


def _info(fields: dict[str, Any]) -> DatabaseInfo:
    fields["goal"] = wrapped(fields["goal"])
    fields["tables"] = [TableInfo(*table) for table in fields["tables"]]
    return DatabaseInfo(**fields)


class Database:
    """An open database, plain or packed. Threads may share it, and a pickle of it is its path.

    `verify` says when to compare the checksums: "always", "first" (when the file is new or has
    changed) or "never". Raises DatabaseError.
    """

    def __init__(
        self,
        path: PathLike,
        *,
        verify: str = "first",
        progress: OnProgress = None,
        stop: Stop = None,
    ) -> None:
        self.path: Path = Path(os.fsdecode(file_name("path", path))).absolute()
        job = _native.open_database(os.fsencode(self.path), text("verify", verify))
        self._native = run(job, progress, stop)
        self.info: DatabaseInfo = _info(self._native.info())

    def verify(
        self,
        *,
        deep: bool = False,
        threads: int | None = None,
        progress: OnProgress = None,
        stop: Stop = None,
    ) -> None:
        """Checks every byte, and with `deep` proves every entry. Raises DatabaseError."""
        run(self._native.verify(bool(deep), thread_count(threads)), progress, stop)

    def __reduce__(self) -> tuple[Any, ...]:
        return opened, (self.path,)

    def __repr__(self) -> str:
        info = self.info
        size = f"{info.goal.width}x{info.goal.height}"
        return f"<Database {str(self.path)!r}: {size}, {info.kind}, {info.bytes:,} bytes>"


DatabaseLike: TypeAlias = Database | PathLike | Sequence[Database | PathLike]


@functools.lru_cache(maxsize=8)
def _kept(path: bytes, version: object) -> list[Database]:
    """Where this version of a file is kept once it is open."""
    return []


def opened(path: PathLike, stop: Stop = None) -> Database:
    """The database at `path`, which is opened again only if the file has changed."""
    name = file_name("database", path)
    try:
        status = os.stat(name)
    except OSError:
        return Database(path, stop=stop)
    version = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    kept = _kept(name, version)
    if not kept:
        kept.append(Database(path, stop=stop))
    return kept[0]


def databases_of(database: DatabaseLike | None, stop: Stop) -> tuple[Database, ...]:
    if database is None:
        return ()
    is_one = isinstance(database, str | bytes) or not isinstance(database, Iterable)
    several: Any = [database] if is_one else database
    return tuple(one if isinstance(one, Database) else opened(one, stop) for one in several)


def inspect_database(path: PathLike) -> DatabaseInfo:
    """What a plain or packed database says of itself. Only its head is read."""
    return _info(_native.describe(file_name("path", path)))


def build_database(
    path: PathLike,
    size: SizeLike,
    *,
    goal: BoardLike = "last",
    preset: PathLike | None = None,
    partitions: Sequence[Sequence[Sequence[int]]] = (),
    kind: str | None = None,
    classic: bool = False,
    encoding: str | None = None,
    metric: str = "single",
    memory: float | None = None,
    checkpoint: PathLike | None = None,
    checkpoint_every: float | None = None,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> Database:
    """Builds a database as pdb-build does, and opens it. A path that ends in .zst is packed.

    `preset` is a built-in one's name or a file. `partitions` lists the tiles of each pattern of
    each partition, as in [[[1, 2, 3, 4], [5, 6, 7, 8]]]. With neither, the size's default is built.
    `kind` is "disjoint", "non-additive" or "full", `metric` is "single" or "multi", and `memory`
    is in bytes. With `checkpoint`, the work so far is saved to that file when the call is stopped,
    and about once a minute or after `checkpoint_every` seconds. The same call goes on from it.
    """
    try:
        tiles = [
            [[whole_number("a tile", tile) for tile in pattern] for pattern in partition]
            for partition in partitions
        ]
    except TypeError:
        raise TypeError("partitions is a list of lists of patterns: [[[1, 2], [3, 4]]]") from None
    if not checkpoint and (checkpoint, checkpoint_every) != (None, None):
        raise InputError("a checkpoint needs the name of a file. Try checkpoint=...")
    job = _native.build(
        file_name("path", path),
        goal_of(goal, size_of(size)),
        None if preset is None else file_name("preset", preset),
        tiles,
        optional_text("kind", kind),
        bool(classic),
        optional_text("encoding", encoding),
        text("metric", metric),
        byte_count(memory),
        b"" if checkpoint is None else file_name("checkpoint", checkpoint),
        duration("checkpoint_every", checkpoint_every),
        thread_count(threads),
    )
    run(job, progress, stop)
    return Database(path, stop=stop)


def tune_preset(
    size: SizeLike,
    *,
    goal: BoardLike = "last",
    memory: float = 1e9,
    seed: int = 1,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> str:
    """Searches for good partitions for a database of `memory` bytes, and gives a preset's text."""
    job = _native.tune(
        goal_of(goal, size_of(size)),
        byte_count(memory),
        whole_number("seed", seed, 0, 2**64 - 1),
        thread_count(threads),
    )
    return run(job, progress, stop)


def pack_database(
    source: PathLike,
    target: PathLike,
    *,
    level: int = 9,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> None:
    """Checks a database and packs it with zstd, at a `level` from 1 to 22."""
    job = _native.pack(
        file_name("source", source),
        file_name("target", target),
        whole_number("level", level, 1, 22),
        thread_count(threads),
    )
    run(job, progress, stop)


def unpack_database(
    source: PathLike,
    target: PathLike,
    *,
    threads: int | None = None,
    progress: OnProgress = None,
    stop: Stop = None,
) -> None:
    """Unpacks a database, and checks it before it takes its name."""
    names = file_name("source", source), file_name("target", target)
    run(_native.unpack(*names, thread_count(threads)), progress, stop)


def guard_against_truncation() -> None:
    """Handles SIGBUS, so that cutting a database in the middle of a call raises DatabaseError."""
    _native.guard_against_truncation()
