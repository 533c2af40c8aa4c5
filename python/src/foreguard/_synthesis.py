"""Tables and single values, from problems."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import Floats, Named, matrix, rows, to_java
from ._calls import FilePath, absolute, calls_java, is_path, java_path, strings
from ._document import Overrides
from ._errors import InvalidInputError, rewording
from ._job import Job
from ._jvm import java_class
from ._problem import Problem, ProblemLike, as_problem
from ._progress import ProgressOption
from ._statuses import NodeStatus
from ._table import Summary, Table, table_output


@dataclass(frozen=True)
class Estimate:
    """What a synthesis would cost on this machine, judged from a sample of its nodes."""

    nodes: int
    seconds: float
    memory_bytes: int
    file_bytes: int


@dataclass(frozen=True, eq=False)
class Witness:
    """The best inputs found at one state, and the path that they give."""

    value: float
    """A lower bound on H. Where no inputs were found it is -inf, and the path is empty."""
    status: NodeStatus
    gradient: Floats
    times: Floats
    states: Floats
    """A row for each time."""
    inputs: Floats
    """A row for each time but the last."""

    @property
    def exists(self) -> bool:
        """Whether inputs were found."""
        return len(self.times) > 0


@calls_java
def synthesize(
    problem: ProblemLike,
    output: FilePath | None = None,
    *,
    set: Overrides | None = None,
    threads: int | None = None,
    symmetry: bool = True,
    seconds: float = 10,
    checkpoint: FilePath | None = None,
    progress: ProgressOption = None,
) -> Table:
    """Computes a problem's table. Ctrl-C stops it, and keeps any checkpoint.

    Args:
        problem: A path, a dict of the same keys, or a `Problem`.
        output: A `.npz` file to save to. Until then, finished work is kept in OUTPUT.checkpoint,
            from which the same call resumes.
        set: Overrides of the problem's keys, such as `{"gamma": 1}`.
        threads: All cores by default. The table is the same on any number.
        symmetry: Whether to use the problem's symmetries.
        seconds: The time of one core that the table may take, if any state has no points.
        checkpoint: Another file for finished work. Without `output`, it is yours to delete.
        progress: A function that takes a `Progress`, or whether to show a line on standard error.
            By default it is shown in terminals and notebooks.
    """
    if output is not None and not is_path(output):
        raise TypeError(f"output is {output!r:.80}; give a path, and any overrides as set=")
    loaded, job = as_problem(problem, set), Job(threads, progress)
    synthesis = job.watched(loaded._synthesis).symmetry(bool(symmetry)).seconds(float(seconds))
    if checkpoint is not None:
        synthesis = synthesis.checkpoint(java_path(checkpoint))
    with loaded._naming_keys():
        if output is None:
            result = job.run(synthesis.run)
        else:
            file = table_output(output, loaded._inputs)
            result = job.run(lambda: synthesis.runAndSave(file))
        summary = _summary(result)
    return Table(result.table(), summary, None if output is None else absolute(output))


def _summary(result: Any) -> Summary:
    statuses = java_class("foreguard.runtime.NodeStatus").values()
    counts = {str(status.label()): int(result.count(status)) for status in statuses}
    return Summary(
        nodes=int(result.nodes()),
        solves=int(result.solves()),
        resumed=int(result.resumed()),
        seconds=float(result.seconds()),
        statuses={label: nodes for label, nodes in counts.items() if nodes},
        warnings=tuple(map(rewording.get(), strings(result.warnings()))),
    )


@calls_java
def estimate(
    problem: ProblemLike,
    *,
    set: Overrides | None = None,
    threads: int | None = None,
    symmetry: bool = True,
) -> Estimate:
    """Solves a sample of the grid for a few seconds, and estimates what `synthesize` would cost."""
    loaded, job = as_problem(problem, set), Job(threads)
    with loaded._naming_keys():
        cost = job.run(job.watched(loaded._synthesis).symmetry(bool(symmetry)).estimate)
    return Estimate(
        int(cost.nodes()), float(cost.seconds()), int(cost.memoryBytes()), int(cost.fileBytes())
    )


@calls_java
def solve(problem: ProblemLike, state: Named, *, set: Overrides | None = None) -> Witness:
    """Returns the best witness found at one state. It needs no grid, and the time starts at 0."""
    loaded = as_problem(problem, set)
    given = rows("the state", state, loaded.state_names)
    if given.ndim != 1:
        raise InvalidInputError(f"the state has the shape {given.shape}; for many, use solve_all()")
    return solve_all(loaded, given[np.newaxis], threads=1)[0]


@calls_java
def solve_all(
    problem: ProblemLike,
    states: Named,
    *,
    set: Overrides | None = None,
    threads: int | None = None,
) -> list[Witness]:
    """Returns what `solve` does for each row of an array of the shape (n, states), on all cores."""
    loaded, job = as_problem(problem, set), Job(threads)
    starts = java_class("java.util.ArrayList")()
    for start in to_java("the state", rows("the state", states, loaded.state_names), 2):
        starts.add(start)
    synthesis = job.watched(loaded._synthesis)
    with loaded._naming_keys():
        return [_witness(found, loaded) for found in job.run(lambda: synthesis.solve(starts))]


def _witness(found: Any, problem: Problem) -> Witness:
    return Witness(
        value=float(found.value()),
        status=NodeStatus(int(found.status().code())),
        gradient=np.array(found.gradient(), dtype=float),
        times=np.array(found.times(), dtype=float),
        states=matrix(found.states(), len(problem.state_names)),
        inputs=matrix(found.inputs(), len(problem.input_names)),
    )
