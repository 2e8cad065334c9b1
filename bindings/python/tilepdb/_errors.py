"""The exceptions for bad requests, and the checks on arguments that raise them.

The native module is given only values that have passed these, so it never has to refuse a type.
"""

import operator
import os
import re
import sys
import warnings
from collections.abc import Sequence
from types import FrameType
from typing import TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]


class Error(Exception):
    """The base of every exception of tilepdb's own."""


class InputError(Error, ValueError):
    """The request makes no sense: correct it."""


class UnsolvableError(Error, ValueError):
    """No moves lead from the board to the goal."""

    #: The standard goals that it does reach.
    reachable_goals: tuple[str, ...] = ()
    #: The board's place in a batch.
    index: int | None = None


class DatabaseError(Error):
    """A database is missing, damaged, too new or made for another board."""


class InputWarning(UserWarning):
    """Some text looks like a board or a goal, but was not used as one."""


def warn(messages: Sequence[str]) -> None:
    """Gives each as an InputWarning about the line that called the package."""
    for message in messages:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, InputWarning, stacklevel=level)


def text(name: str, value: str) -> str:
    """Returns `value` if it is a string, with a mark in place of what UTF-8 cannot hold."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {value!r}")
    return value if value.isascii() else re.sub("[\ud800-\udfff]", "\ufffd", value)


def optional_text(name: str, value: str | None) -> str | None:
    return None if value is None else text(name, value)


def file_name(name: str, value: PathLike) -> bytes:
    """A path as the system takes it."""
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{name} must be a path, not {value!r}")
    try:
        encoded = os.fsencode(value)
    except UnicodeError:
        encoded = b"\0"
    if b"\0" in encoded:
        raise InputError(f"no file can have the name {os.fspath(value)!r}")
    return encoded


def whole_number(name: str, value: int, least: int = 0, most: int = 2**31 - 1) -> int:
    """Returns `value` if it is in range."""
    try:
        value = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= value <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return value


def number(name: str, value: float) -> float:
    if isinstance(value, str) or not hasattr(value, "__float__"):
        raise TypeError(f"{name} must be a number, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        raise InputError(f"{name} is too large") from None


def duration(name: str, value: float | None) -> float | None:
    """Returns `value` if it is None or a time that a clock can hold."""
    seconds = None if value is None else number(name, value)
    if seconds is not None and not 0 < seconds < 1e9:
        raise InputError(f"{name} must be a number of seconds above zero, not {value}")
    return seconds


def thread_count(threads: int | None) -> int:
    """As the library takes it, where 0 is one for each core."""
    return 0 if threads is None else whole_number("threads", threads, 1, 4096)


def byte_count(memory: float | None) -> int:
    """As the library takes it, where 0 is what is free."""
    if memory is not None and not 1 <= number("memory", memory) < 2**63:
        raise InputError(f"memory must be a number of bytes above zero, not {memory}")
    return int(memory or 0)
