"""Random closed loops that try to break the filter."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

from ._arrays import count, number
from ._calls import (
    FilePath,
    absolute,
    calls_java,
    file_kinds,
    java_map,
    java_path,
    numbers_by_name,
    reworded,
)
from ._check import table_or_problem
from ._document import Overrides
from ._errors import InvalidInputError, StateError
from ._job import Job
from ._jvm import java_class
from ._problem import Problem, ProblemLike
from ._progress import ProgressOption
from ._scenario import is_scenario, read_scenario
from ._table import Table


@dataclass(frozen=True)
class Tolerance:
    """An estimate, from a few runs, of how much of one error in its plant a loop withstands."""

    kind: str
    """`smaller` or `larger`, by a share of a constant; `delay`, in periods; or `noise`, as a share
    of each state's range."""
    name: str
    """A constant's, or else `delay` or `noise`."""
    withstood: float
    """The largest size that was tried and held, as did all smaller ones; or else 0."""
    runs: int
    """How many runs held at that size."""
    broken: float
    """The least size at which a run broke; NaN if none did."""


class Verification:
    """What `verify` found. It prints as on the command line, and is true if it `holds`."""

    runs: int
    refused: int
    """The runs whose first step was not safe. They go no further."""
    broken: int
    """The runs that broke the constraint after a safe first step."""
    exact_accepted: int | None
    """The starts that the filter accepts without the declared bounds, if there are any."""
    given_up_share: float
    """The share of those that were refused; NaN if there are none."""
    given_up_anywhere_share: float
    """The same, among the starts that were not moved to the safe set's edge."""
    beyond_bounds: int
    """The runs in which the filter saw its plant leave the declared bounds."""
    tolerances: tuple[Tolerance, ...]
    """Empty if uncertainty is declared, a run broke, or the filter was tuned."""
    holds: bool
    """Whether no run broke, some were accepted, and few well inside the safe set were refused."""
    min_clearance: float
    worst_start: dict[str, float]
    changed_share: float
    """The share of the accepted runs' steps with an input changed by over 2 % of its range."""
    jolt_share: float
    """The share in which an input moved by over a quarter of its range more than the baseline."""
    fallback_share: float
    """The share in which the fallback acted."""
    period: float
    slope: float
    margin: float

    def __init__(self, java: Any, has_file: bool) -> None:
        self._java = java
        self._has_file = has_file
        self._text = str(java).rstrip()
        self.runs, self.refused = int(java.runs()), int(java.refused())
        self.broken, self.holds = int(java.broken()), bool(java.holds())
        exact = java.exactAccepted()
        self.exact_accepted = int(exact.getAsInt()) if exact.isPresent() else None
        self.given_up_share = float(java.givenUpShare())
        self.given_up_anywhere_share = float(java.givenUpAnywhereShare())
        self.beyond_bounds = int(java.beyondBounds())
        self.tolerances = tuple(
            Tolerance(
                str(each.kind().label()),
                str(each.name()),
                float(each.withstood()),
                int(each.runs()),
                float(each.broken()),
            )
            for each in java.tolerances()
        )
        self.min_clearance = float(java.minClearance())
        self.worst_start = numbers_by_name(java.worstStart())
        self.changed_share = float(java.changedShare())
        self.jolt_share = float(java.joltShare())
        self.fallback_share = float(java.fallbackShare())
        self.period = float(java.period())
        self.slope, self.margin = float(java.slope()), float(java.margin())

    @calls_java
    def save_failure(self, path: FilePath) -> None:
        """Writes the worst broken run as a scenario, which `simulate` replays."""
        if not self.broken:
            raise InvalidInputError("no run broke, so there is no failure; look at broken first")
        if self._java is None:
            raise StateError("a result that was pickled has only its numbers; verify again")
        if not self._has_file:
            raise InvalidInputError(
                "a scenario must name its table's or problem's file; save that, and verify the file"
            )
        file_kinds().requireScenarioOutput(java_path(path))
        self._java.saveFailure(java_path(path))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_java": None}

    def __bool__(self) -> bool:
        return self.holds

    def __repr__(self) -> str:
        return self._text


@calls_java
def verify(
    subject: Table | ProblemLike,
    *,
    set: Overrides | None = None,
    runs: int = 200,
    seed: int = 0,
    period: float | None = None,
    disturbances: Literal["worst", "random"] | None = None,
    tolerances: bool = True,
    tune: bool = False,
    threads: int | None = None,
    progress: ProgressOption = None,
) -> Verification:
    """Runs many closed loops from random safe starts, under baselines that seek the constraint.

    Args:
        subject: A table, a problem or a scenario, in any form that `check` or `simulate` takes.
        set: Overrides of the problem's keys.
        runs: How many. They are seeded, so the result repeats.
        seed: Picks another series of runs.
        period: The control period; by default the scenario's, or the filter's own.
        disturbances: How to play them; by default as the scenario says, or at their worst.
        tolerances: Whether to estimate how much error the loop withstands, if none is declared.
        tune: Whether to find the least cautious slope and margin that hold.
        threads: All cores by default.
        progress: As for `synthesize`.
    """
    if disturbances not in (None, "worst", "random"):
        raise InvalidInputError(f"disturbances is {disturbances!r}; give 'worst' or 'random'")
    job = Job(threads, progress)
    with _verification(subject, set, job) as (task, has_file):
        task = job.watched(job.synthesizing(task), "runs").runs(count("runs", runs))
        task = task.seed(count("seed", seed)).tolerances(bool(tolerances))
        if period is not None:
            task = task.period(number("the period", period))
        if disturbances is not None:
            task = task.randomDisturbances(disturbances == "random")
        return Verification(job.run(task.tune if tune else task.run), has_file)


@contextmanager
def _verification(
    subject: Table | ProblemLike, set: Overrides | None, job: Job
) -> Iterator[tuple[Any, bool]]:
    """Gives Java's `Verification`, and whether its table or problem is in a file."""
    if is_scenario(subject):
        scenario = read_scenario(subject, set)
        with reworded(scenario.name_keys):
            simulation = java_class("foreguard.simulation.Simulation").of(scenario.java)
            has_file = absolute(str(scenario.java.source())).exists()
            yield job.stoppable(simulation).verification(), has_file
        return
    with table_or_problem(subject, set) as loaded:
        task = java_class("foreguard.check.Verification").of(loaded._java)
        if loaded._file is not None:
            settings = loaded._overrides if isinstance(loaded, Problem) else {}
            task = task.source(java_path(loaded._file), java_map(settings))
        yield task, loaded._file is not None
