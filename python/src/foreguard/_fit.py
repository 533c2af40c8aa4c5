"""Fitting a model to a log."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ._arrays import Named, rows, to_java
from ._calls import (
    FilePath,
    apart_from,
    calls_java,
    file_kinds,
    is_path,
    numbers_by_name,
    readable,
    strings,
)
from ._document import Overrides
from ._errors import warn
from ._figure import Figure
from ._job import Job
from ._jvm import java_class
from ._problem import Problem, ProblemLike, as_problem


class Bounded(NamedTuple):
    """A fitted number, and bounds that hold the true one."""

    value: float
    min: float
    max: float


class Fit:
    """What `fit` found. It prints as on the command line."""

    explains_log: bool
    """Whether the model's motions follow the log about as closely as its noise allows."""
    constants: dict[str, Bounded]
    held: dict[str, str]
    """Why each other constant of the dynamics keeps its value."""
    delay: Bounded
    noise: dict[str, float]
    """A bound on the error of each state's measurement."""
    indistinguishable: tuple[tuple[str, ...], ...]
    """The groups of constants that the log cannot tell apart."""
    notes: tuple[str, ...]

    def __init__(self, java: Any, inputs: Sequence[Any]) -> None:
        self._java = java
        self._inputs = inputs
        self.explains_log = bool(java.explainsLog())
        self.constants = {str(name): _bounded(c) for name, c in java.constants().items()}
        self.held = {str(name): str(reason) for name, reason in java.held().items()}
        self.delay = _bounded(java.delay())
        self.noise = numbers_by_name(java.noise())
        self.indistinguishable = tuple(map(strings, java.indistinguishable()))
        self.notes = strings(java.notes())
        self._text = str(java)

    @property
    @calls_java
    def problem(self) -> Problem:
        """The problem with the fitted constants and their `uncertainty`."""
        problem = Problem.parse(str(self._java.problem().text()))
        problem._inputs = self._inputs
        return problem

    @calls_java
    def save(self, path: FilePath) -> None:
        """Writes that problem's file, with the comments and layout of the given one."""
        output = apart_from(self._inputs, path)
        file_kinds().requireProblemOutput(output)
        self._java.save(output)

    @calls_java
    def plot(self) -> Figure:
        """Draws each state's log under the fitted model, and its errors within their bound."""
        return Figure(java_class("foreguard.plot.FitPlot").of(self._java), False, self._inputs)

    def __repr__(self) -> str:
        return self._text


@calls_java
def fit(
    problem: ProblemLike,
    log: FilePath | Named,
    *,
    hold: str | Sequence[str] = (),
    only: str | Sequence[str] = (),
    set: Overrides | None = None,
) -> Fit:
    """Fits the constants of the dynamics and the delay to a log, and bounds them and the noise.

    Args:
        problem: Its constants are where the fit starts.
        log: A CSV file; or columns by name, as in a dict or a data frame; or an array of rows.
            A row has the time `t`, the states measured then, and the inputs sent then.
        hold: Constants to keep as they are stated.
        only: The constants to fit. By default they are all that only the dynamics use, but gravity.
        set: Overrides of the problem's keys.
    """
    stated = as_problem(problem, set)
    job = Job(None)
    fitting = java_class("foreguard.simulation.Fit").of(stated._java)
    fitting = job.stoppable(fitting.hold(*_names(hold)).only(*_names(only)))
    if is_path(log):
        source = readable(log)
        inputs = [*stated._inputs, source]
    else:
        source, inputs = (
            to_java("the log", _table(log, strings(fitting.columns())), 2),
            [*stated._inputs],
        )
    result = Fit(job.run(lambda: fitting.run(source)), inputs)
    if not result.explains_log:
        warn(result.notes[0])
    return result


def _table(log: Any, columns: Sequence[str]) -> Any:
    """A log may have other columns too."""
    if isinstance(log, Mapping):
        log = {name: log[name] for name in columns if name in log}
    return rows("the log", log, columns)


def _names(given: str | Sequence[str]) -> Sequence[str]:
    return [given] if isinstance(given, str) else given


def _bounded(java: Any) -> Bounded:
    return Bounded(float(java.value()), float(java.min()), float(java.max()))
