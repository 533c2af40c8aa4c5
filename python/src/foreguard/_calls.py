"""What crosses to Java and back: paths, collections and exceptions."""

import errno
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec, TypeAlias, TypeGuard, TypeVar, cast

from ._errors import ForeguardError, InvalidInputError, SetupError, StateError, rewording
from ._jvm import calls_under_way, java_class, require_live_jvm

FilePath: TypeAlias = str | os.PathLike[str]

P = ParamSpec("P")
T = TypeVar("T")


def calls_java(function: Callable[P, T]) -> Callable[P, T]:
    """Marks a function that calls Java, whose exceptions then become Python's."""

    @wraps(function)
    def translating(*arguments: P.args, **keywords: P.kwargs) -> T:
        calls_under_way.append(None)
        try:
            require_live_jvm()
            return function(*arguments, **keywords)
        except ForeguardError as failure:
            translated: Exception = failure.with_traceback(None)  # Our frames explain nothing.
        except Exception as failure:
            if not _is_javas(failure):
                raise
            translated = _translate(failure)
        finally:
            calls_under_way.pop()
        raise translated

    return translating


def java_property(convert: Callable[[Any], T], method: str, doc: str) -> T:
    """Returns a property that calls a method of `self._java`, under `self._lock` if it has one."""

    def read(self: Any) -> T:
        with getattr(self, "_lock", nullcontext()):
            return convert(getattr(self._java, method)())

    return cast(T, property(calls_java(read), doc=doc))


@contextmanager
def reworded(reword: Callable[[str], str]) -> Iterator[None]:
    """Rewrites the messages of bad input, and warnings."""
    outer = rewording.get()
    token = rewording.set(lambda message: outer(reword(message)))
    try:
        yield
    except Exception as failure:
        translated = _translate(failure) if _is_javas(failure) else failure
        if not isinstance(translated, InvalidInputError):
            raise
        in_other_words = InvalidInputError(reword(str(translated)))
        try:
            raise in_other_words from None
        finally:
            in_other_words.__context__ = None  # Raising set it to the same error in Java's words.
    finally:
        rewording.reset(token)


def _is_javas(failure: Exception) -> bool:
    jpype = sys.modules.get("jpype")
    return bool(jpype and isinstance(failure, jpype.JException))


def _translate(failure: Any) -> Exception:
    def is_a(name: str) -> bool:
        return isinstance(failure, java_class(name))

    message = str(failure.getMessage())
    if is_a("foreguard.runtime.InvalidInputException"):
        return InvalidInputError(message)
    if is_a("java.nio.file.InvalidPathException"):
        return InvalidInputError(f"{message}. Rename the file, or set LC_ALL=C.UTF-8.")
    if is_a("java.nio.file.NoSuchFileException"):
        return FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(failure.getFile()))
    if is_a("java.nio.file.AccessDeniedException"):
        return PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(failure.getFile()))
    if is_a("java.io.IOException") or is_a("java.io.UncheckedIOException"):
        return OSError(message)
    if is_a("java.lang.OutOfMemoryError"):
        limit = java_class("java.lang.Runtime").getRuntime().maxMemory() >> 20
        return MemoryError(
            f"this needs more than Java's memory limit of {limit} MB. Raise it before Python"
            " starts, as with FOREGUARD_OPTS=-Xmx8g."
        )
    if is_a("java.awt.AWTError"):
        return SetupError(f"{message} Start the JVM with -Djava.awt.headless=true.")
    if is_a("java.lang.LinkageError"):
        return SetupError(message if failure.getMessage() else str(failure.getCause()))
    if is_a("java.lang.IllegalStateException"):
        return StateError(message)
    return ForeguardError(
        f"this is a bug in Foreguard. Please report it with this trace:\n{failure.stacktrace()}"
    )


def is_path(given: object) -> TypeGuard[FilePath]:
    return isinstance(given, str | os.PathLike)


def absolute(path: FilePath) -> Path:
    """Returns a path that means the same to Java, which does not follow `os.chdir`."""
    if not is_path(path):
        raise TypeError(f"expected the path of a file, not a {type(path).__name__}")
    return Path(path).expanduser().absolute()


def java_path(path: FilePath) -> Any:
    return java_class("java.io.File")(str(absolute(path))).toPath()


def readable(path: FilePath) -> Any:
    """Returns an input's Java path, or raises the `OSError` that Python's users expect."""
    file = absolute(path)
    if file.is_dir() or not os.access(file, os.R_OK):
        file.open().close()
    return java_path(file)


def apart_from(inputs: Sequence[Any], path: FilePath) -> Any:
    """Returns an output's Java path, once it is known to be none of these Java paths."""
    read = java_class("java.util.ArrayList")(inputs)
    java_class("foreguard.internal.disk.InputFiles").requireUnread(java_path(path), read)
    return java_path(path)


def writable(path: FilePath, inputs: Sequence[Any] = ()) -> Any:
    """The same, and it is known to be writable."""
    java_class("foreguard.internal.disk.OutputFile").requireWritable(apart_from(inputs, path))
    return java_path(path)


def file_kinds() -> Any:
    """Returns the command line's rules for the kinds of files and their names."""
    return java_class("foreguard.cli.input.FileKinds")


def java_map(entries: Mapping[str, str]) -> Any:
    ordered = java_class("java.util.LinkedHashMap")()
    for key, value in entries.items():
        ordered.put(key, value)
    return ordered


def strings(items: Any) -> tuple[str, ...]:
    return tuple(str(item) for item in items)


def numbers_by_name(entries: Any) -> dict[str, float]:
    return {str(name): float(entries.get(name)) for name in entries.keySet()}
