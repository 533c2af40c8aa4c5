"""The package's exceptions and its warning."""

import sys
import warnings
from collections.abc import Callable
from contextvars import ContextVar
from types import FrameType

rewording: ContextVar[Callable[[str], str]] = ContextVar("rewording", default=str)
"""Puts one of Java's messages in the terms of what the user gave to the call under way."""


class ForeguardError(Exception):
    """The base of Foreguard's own exceptions. A file that fails raises an `OSError` instead."""


class InvalidInputError(ForeguardError, ValueError):
    """Bad input. The message gives the place, the cause and the fix."""


class StateError(ForeguardError, RuntimeError):
    """A call that cannot be made now or here, as on a closed filter or in a forked process."""


class SetupError(ForeguardError, RuntimeError):
    """Java, JPype or the native solver is missing or does not load."""


class ForeguardWarning(UserWarning):
    """What the command line prints as `warning:`, such as a broken assumption."""


def missing_package(user: str, requirement: str) -> ImportError:
    """Returns the error for an optional package that is not installed."""
    return ImportError(
        f"{user} needs {requirement}. Install it with `pip install '{requirement}'`."
    )


def warn(message: object) -> None:
    """Issues a warning from the line that called into the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(rewording.get()(str(message)), ForeguardWarning, stacklevel=level)
