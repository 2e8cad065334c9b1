"""Waiting for long calls: their progress, stopping them, and what becomes of them at exit.

A job works on a thread of the library's, which never touches Python. The calling thread waits here,
where Python can run its signal handlers and the caller's callback.
"""

from __future__ import annotations

import atexit
import logging
import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias, TypeVar

from tilepdb import _native
from tilepdb._answers import LimitError, StoppedError

_Result = TypeVar("_Result")
_SECONDS_BETWEEN_LOOKS = 0.05
_logger = logging.getLogger("tilepdb")


@dataclass(frozen=True)
class Progress:
    """How far a call has come. It arrives on the calling thread, up to twenty times a second.

    A batch counts boards. A job on a file counts from 0 to 1. One board's search counts its proven
    lower bound, out of the length of its best solution so far, which is 0 until there is one.
    """

    activity: str
    done: float
    total: float


OnProgress: TypeAlias = Callable[[Progress], object] | None


class _Event(Protocol):
    def is_set(self) -> bool: ...


#: A threading.Event or a multiprocessing.Event.
Stop: TypeAlias = _Event | None

#: The jobs that may be at work, and the threads that may be in native code without the GIL.
_jobs: set[_native.Job[Any]] = set()
_released: set[int] = set()
#: The thread that is ending Python, once one is.
_exiting: int | None = None


def without_gil(function: Callable[..., _Result], *arguments: object) -> _Result:
    """Calls a native function that gives up the GIL for a moment, or starts a thread."""
    thread = threading.get_ident()
    try:
        _released.add(thread)
        if _exiting not in (None, thread):
            raise SystemExit  # This ends a thread in silence.
        return function(*arguments)
    finally:
        _released.discard(thread)


@atexit.register
def _end_calls() -> None:
    """Stops the calls of daemon threads, and waits for them.

    Python is about to end any such thread that asks for the GIL, which aborts the process if that
    thread is in native code. A job must not outlive the library's static data either.
    """
    global _exiting
    _exiting = threading.get_ident()
    while _released:
        time.sleep(0.001)
    for job in list(_jobs):
        _end(job)


def _end(job: _native.Job[Any]) -> None:
    job.stop()
    while not without_gil(job.wait, _SECONDS_BETWEEN_LOOKS):
        pass
    _jobs.discard(job)


# A child has none of its parent's other threads.
os.register_at_fork(after_in_child=_jobs.clear)
os.register_at_fork(after_in_child=_released.clear)


def check_call(progress: OnProgress, stop: Stop) -> None:
    """Raises if either is of the wrong type, or `stop` is already set."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function that takes a Progress, not {progress!r}")
    if stop is not None and not hasattr(stop, "is_set"):
        raise TypeError(f"stop must be a threading.Event, not {stop!r}")
    if stop is not None and stop.is_set():
        raise StoppedError("the call was stopped before it began")


def deliver(source: _native.Job[Any] | _native.Engine, progress: OnProgress) -> None:
    """Logs the notices of `source`, and gives its latest news to `progress`."""
    news, notices = source.news()
    for notice in notices:
        _logger.info("%s", notice)
    if news and progress is not None:
        progress(Progress(*news))


def run(
    job: _native.Job[_Result],
    progress: OnProgress,
    stop: Stop,
    on_look: Callable[[], None] = lambda: None,
) -> _Result:
    """Does `job`, and calls `on_look` now and then. An exception meanwhile stops the job."""
    check_call(progress, stop)
    has_ended = is_stopped = False
    try:
        _jobs.add(job)
        without_gil(job.start)
        while not has_ended:
            has_ended = without_gil(job.wait, _SECONDS_BETWEEN_LOOKS)
            on_look()
            deliver(job, progress)
            if not has_ended and stop is not None and stop.is_set():
                is_stopped = True
                job.stop()
    finally:
        _end(job)
    try:
        return job.result()
    except LimitError as error:
        if is_stopped:
            raise StoppedError(str(error)) from None
        raise
