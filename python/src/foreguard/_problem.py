"""Problems, from files and dicts."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from ._arrays import Named, number
from ._calls import (
    FilePath,
    absolute,
    calls_java,
    file_kinds,
    is_path,
    java_map,
    java_path,
    java_property,
    numbers_by_name,
    readable,
    reworded,
    strings,
)
from ._casadi import casadi_entries
from ._document import Document, Overrides, overrides, without_lines
from ._errors import InvalidInputError
from ._figure import Figure
from ._footprint import Footprint, footprint
from ._jvm import java_class
from ._robot import Robot

TEXT = "problem text"
"""What Java's messages call a problem that is in no file."""


class Problem:
    """A system, its constraint h, and settings that are derived if absent. It is immutable.

    Every function that takes a problem also takes what this constructor does. Making one first
    saves reading it, and for `solve` compiling it, at each call.

    Args:
        source: The path of a problem file, a dict of the same keys, or another problem.
        set: Overrides by dotted key or by a constant's name, such as `{"states.x.points": 21}`.
            `None` removes a key.
    """

    state_names: tuple[str, ...]
    input_names: tuple[str, ...]
    _file: Path | None = None
    _document: Document | None = None
    _is_derived = False
    """Whether it was read from another problem's text, whose lines the user has not seen."""
    _inputs: Sequence[Any] = ()
    """The Java paths of the files that it was read from, down to the images of maps."""

    @calls_java
    def __init__(self, source: "ProblemLike", *, set: Overrides | None = None) -> None:
        self._overrides = overrides(set)
        problems, settings = java_class("foreguard.Problem"), java_map(self._overrides)
        if isinstance(source, Problem):
            self._inputs = source._inputs
            self._is_derived = True
            writer = java_class("foreguard.internal.problemfile.ProblemWriter")
            with self._naming_keys():
                self._read(problems.parse, writer.givenText(source._java.definition()), settings)
        elif isinstance(source, Mapping):
            self._document = Document("problem", TEXT, _with_absolute_paths(source))
            with self._naming_keys():
                self._read(problems.parse, self._document.text, settings)
        elif not is_path(source):
            raise TypeError(f"a problem is a path or a dict, not a {type(source).__name__}")
        elif "\n" in str(source):
            raise InvalidInputError("this is a problem's text; read it with Problem.parse()")
        elif is_table_file(source):
            raise InvalidInputError(f"{source}: is a table, not a problem. Read it with load().")
        else:
            self._file = absolute(source)
            self._read(problems.load, readable(source), settings)

    @classmethod
    @calls_java
    def parse(cls, text: str, *, set: Overrides | None = None) -> "Problem":
        """Reads the text of a problem file."""
        problem = cls.__new__(cls)
        problem._read(java_class("foreguard.Problem").parse, text, java_map(overrides(set)))
        return problem

    @classmethod
    def from_casadi(
        cls, f: Any, h: Any, *, states: Mapping[str, Any], inputs: Mapping[str, Any], **keys: Any
    ) -> "Problem":
        """Makes a problem from CasADi's `Function`s, of SX or MX.

        Args:
            f: The states' rates, from x and u. Each may be split over several arguments.
            h: The constraint, from x. Allowed states have every entry at least 0.
            states: As in a problem file, in the order of x.
            inputs: The same for u.
            keys: Other keys of a problem file. f takes any `disturbances` after u, and f and h
                may end with all the `parameters` and then all the `constants`.
        """
        return cls(casadi_entries(f, h, {"states": states, "inputs": inputs, **keys}))

    @calls_java
    def _read(self, reader: Any, source: Any, settings: Any) -> None:
        with java_class("foreguard.internal.disk.InputFiles").watch() as files:
            self._java = reader(source, settings)
        self._inputs = [*self._inputs, *files.paths()]
        self.state_names = strings(self._java.model().stateNames())
        self.input_names = strings(self._java.model().inputNames())
        self._synthesis = java_class("foreguard.Synthesis").of(self._java)

    def _naming_keys(self) -> AbstractContextManager[None]:
        if self._is_derived:
            return reworded(lambda message: without_lines(message, TEXT, "problem"))
        return reworded(self._document.name_keys if self._document else str)

    name = java_property(str, "name", "The label.")
    text = java_property(str, "text", "A self-contained problem file that reads as this problem.")
    explanation = java_property(strings, "explanation", "What was derived and why, line by line.")
    constants = java_property(numbers_by_name, "constants", "The constants' values.")

    @property
    @calls_java
    def parameters(self) -> dict[str, float]:
        """The values with which an online filter's parameters start."""
        return numbers_by_name(self._java.model().parameters())

    @cached_property
    @calls_java
    def robot(self) -> Robot:
        """The robot that the key `robot` describes."""
        found = java_class("foreguard.robot.Robot").of(self._java)
        if found.isEmpty():
            raise InvalidInputError(f"{self.name}: has no robot. Name a URDF under the key robot.")
        return Robot.__new__(Robot)._attach(found.get(), self._inputs)

    @calls_java
    def plot(self, positions: Named | None = None) -> Figure:
        """Draws as `Robot.plot` does, among the constraint's boxes and spheres at t = 0."""
        return self.robot._draw(self._java, positions)

    @calls_java
    def export(self, path: FilePath, *, period: float | None = None) -> Footprint:
        """Writes the filter without a table or a solver as C, as `foreguard export` does.

        Args:
            path: Ends in `.c`. A header is written beside it.
            period: The period that the filter will have. The C takes any other too.

        Returns:
            The memory that it needs.
        """
        timing = [] if period is None else [number("the period", period)]
        with self._naming_keys():
            exports = java_class("foreguard.exchange.Exports")
            return footprint(exports.toC(self._java, java_path(path), *timing))

    def __reduce__(self) -> tuple[Any, ...]:
        return Problem.parse, (self.text,)

    def __repr__(self) -> str:
        return f"<Problem {self.name}: states {self.state_names}, inputs {self.input_names}>"


ProblemLike: TypeAlias = Problem | FilePath | Mapping[str, Any]


def as_problem(source: ProblemLike, set: Overrides | None) -> Problem:
    return source if isinstance(source, Problem) and not set else Problem(source, set=set)


def is_table_file(path: FilePath) -> bool:
    return bool(file_kinds().isTable(readable(path)))


def _with_absolute_paths(entries: Mapping[str, Any]) -> Mapping[str, Any]:
    placed = dict(entries)
    maps, robot = entries.get("maps"), entries.get("robot")
    if isinstance(maps, Mapping):
        placed["maps"] = {key: _placed(value) for key, value in maps.items()}
    if isinstance(robot, Mapping):
        paths = {key: _placed(robot[key]) for key in ("urdf", "srdf", "packages") if key in robot}
        placed["robot"] = {**robot, **paths}
    return placed


def _placed(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_placed(item) for item in value]
    return absolute(value) if is_path(value) else value
