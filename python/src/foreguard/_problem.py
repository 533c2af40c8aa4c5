"""Problems, from files and dicts."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, TypeAlias

from ._calls import (
    FilePath,
    absolute,
    calls_java,
    is_path,
    java_map,
    numbers_by_name,
    readable,
    strings,
)
from ._document import Document, Overrides, overrides
from ._errors import InvalidInputError
from ._jvm import java_class


class Problem:
    """A system, its constraint h, a terminal set and a horizon. It is immutable.

    Every function that takes a problem also takes what this constructor does. Making one first
    saves reading it, and for `solve` compiling it, at each call.

    Args:
        source: The path of a problem file, a dict of the same keys, or another problem.
        set: Overrides by dotted key or by a constant's name, such as `{"states.x.points": 21}`.
            `None` removes a key.
    """

    state_names: tuple[str, ...]
    input_names: tuple[str, ...]
    _inputs: tuple[str, ...] = ()

    @calls_java
    def __init__(self, source: "ProblemLike", *, set: Overrides | None = None) -> None:
        self._file: Path | None = None
        self._document: Document | None = None
        self._overrides = overrides(set)
        problems, settings = java_class("foreguard.Problem"), java_map(self._overrides)
        if isinstance(source, Problem):
            self._java = problems.parse(source.text, settings)
        elif isinstance(source, Mapping):
            self._document = Document("problem", "problem text", _with_absolute_maps(source))
            with self._naming_keys():
                self._java = calls_java(problems.parse)(self._document.text, settings)
        elif not is_path(source):
            raise TypeError(f"a problem is a path or a dict, not a {type(source).__name__}")
        elif "\n" in str(source):
            raise InvalidInputError("this is a problem's text; read it with Problem.parse()")
        elif is_table_file(source):
            raise InvalidInputError(f"{source}: is a table, not a problem. Read it with load().")
        else:
            self._file = absolute(source)
            with java_class("foreguard.internal.disk.InputFiles").watch() as files:
                self._java = problems.load(readable(source), settings)
            self._inputs = strings(files.paths())
        self._describe()

    @classmethod
    @calls_java
    def parse(cls, text: str, *, set: Overrides | None = None) -> "Problem":
        """Reads the text of a problem file."""
        problem = cls.__new__(cls)
        problem._file, problem._document, problem._overrides = None, None, {}
        problem._java = java_class("foreguard.Problem").parse(text, java_map(overrides(set)))
        problem._describe()
        return problem

    def _describe(self) -> None:
        self.state_names = strings(self._java.model().stateNames())
        self.input_names = strings(self._java.model().inputNames())
        self._synthesis = java_class("foreguard.Synthesis").of(self._java)

    def _naming_keys(self) -> AbstractContextManager[None]:
        return self._document.naming_keys() if self._document else nullcontext()

    @property
    @calls_java
    def name(self) -> str:
        """The label."""
        return str(self._java.name())

    @property
    @calls_java
    def text(self) -> str:
        """A self-contained problem file that reads as this problem."""
        return str(self._java.text())

    @property
    @calls_java
    def constants(self) -> dict[str, float]:
        """The constants' values."""
        return numbers_by_name(self._java.constants())

    @property
    @calls_java
    def parameters(self) -> dict[str, float]:
        """The values with which an online filter's parameters start."""
        return numbers_by_name(self._java.model().parameters())

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem.parse, (self.text,)

    def __repr__(self) -> str:
        return f"<Problem {self.name}: states {self.state_names}, inputs {self.input_names}>"


ProblemLike: TypeAlias = Problem | FilePath | Mapping[str, Any]


def as_problem(source: ProblemLike, set: Overrides | None) -> Problem:
    return source if isinstance(source, Problem) and not set else Problem(source, set=set)


def is_table_file(path: FilePath) -> bool:
    """A table is a ZIP archive under any name. A pipe is not looked into, since that drains it."""
    file = absolute(path)
    if file.suffix.lower() == ".npz" or not file.is_file():
        return file.suffix.lower() == ".npz"
    with file.open("rb") as content:
        return content.read(3) == b"PK\3"


def _with_absolute_maps(entries: Mapping[str, Any]) -> Mapping[str, Any]:
    maps = entries.get("maps")
    if not isinstance(maps, Mapping):
        return entries
    files = {key: absolute(m) if is_path(m) else m for key, m in maps.items()}
    return {**entries, "maps": files}
