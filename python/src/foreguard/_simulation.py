"""Closed loops."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._calls import FilePath, calls_java, reworded, strings, writable
from ._document import Overrides
from ._errors import InvalidInputError, StateError, warn
from ._figure import Figure
from ._filter import PlantEstimate, copy_estimate
from ._job import Job
from ._jvm import java_class
from ._progress import ProgressOption
from ._scenario import Scenario, ScenarioLike, read_scenario
from ._statuses import FILTER_STATUSES

RunKind: TypeAlias = Literal["overview", "path", "signals", "animation"]


class Run:
    """What `simulate` recorded. Each array has a row a period, and one for the final time."""

    state_names: tuple[str, ...]
    input_names: tuple[str, ...]
    times: Floats
    states: Floats
    """The true states. Periodic ones are not wrapped."""
    baselines: Floats
    inputs: Floats
    barriers: Floats
    """A column for each obstacle: NaN where it is inactive, and -inf where H has no value."""
    clearances: Floats
    statuses: NDArray[np.object_]
    """Each step's `FilterStatus`."""
    fallback_acts: NDArray[np.bool_]
    """Whether the fallback acted in each step."""
    min_clearance: float
    """The least clearance, between the steps too; NaN if it was ever undefined."""
    is_safe: bool
    """Whether that is at least 0."""
    changed_share: float
    """The share of steps in which an input was changed by over 2 % of its range."""
    jolt_share: float
    """The share in which an input moved by over a quarter of its range more than the baseline."""
    fallback_share: float
    """The share in which the fallback acted."""
    estimate: PlantEstimate | None
    """The filter's last, if it watched a plant that may not be its model."""
    warnings: tuple[str, ...]

    def __init__(
        self, java: Any, scenario: Scenario, without_filter: Callable[[], Any] | None
    ) -> None:
        self._java = java
        self._files = scenario.files
        self._without_filter = without_filter
        model = java.scenario().problem().model()
        self.state_names = strings(model.stateNames())
        self.input_names = strings(model.inputNames())
        steps = np.array(java_class("foreguard.cli.python.Series").ofRun(java), dtype=float)
        widths = [4, len(self.state_names), len(self.input_names), len(self.input_names)]
        scalars, self.states, self.baselines, self.inputs, self.barriers = np.hsplit(
            steps, np.cumsum(widths)
        )
        self.times, self.clearances, codes, fallbacks = scalars.T
        self.fallback_acts = fallbacks.astype(bool)
        self.statuses = np.array(FILTER_STATUSES, dtype=object)[codes.astype(int)]
        self.min_clearance = float(java.minClearance())
        self.is_safe = bool(java.isSafe())
        summary = java.summary()
        self.changed_share = float(summary.changedShare())
        self.jolt_share = float(summary.joltShare())
        self.fallback_share = float(summary.fallbackShare())
        seen = summary.estimate()
        self.estimate = copy_estimate(seen.get(), self.state_names) if seen.isPresent() else None
        self.warnings = tuple(map(scenario.name_keys, strings(java.warnings())))

    @calls_java
    def points(self, cloud: str, step: int) -> Floats:
        """Returns x, y and z of the newest points that a cloud's sensor had sent by a step."""
        index = range(len(self.times))[step]
        return np.array(self._recorded().points(str(cloud), index), dtype=float).reshape(-1, 3)

    @calls_java
    def save(self, path: FilePath) -> None:
        """Writes the CSV file that `foreguard simulate -o` does."""
        self._recorded().saveCsv(writable(path, self._files))

    @calls_java
    def plot(self, kind: RunKind = "overview") -> Figure:
        """Draws the run beside the same scenario without the filter, as `foreguard plot` does."""
        plots = java_class("foreguard.plot.RunPlot")
        figure = plots.kind(str(kind)).apply(plots.of(self._recorded(), self._unfiltered))
        return Figure(figure, kind == "animation", self._files)

    @cached_property
    def _unfiltered(self) -> Any:
        if self._without_filter is None:
            raise InvalidInputError("plot the run with the filter, which shows this one beside it")
        return self._without_filter()

    def __getstate__(self) -> dict[str, Any]:
        """A pickle keeps the numbers, but cannot be saved or drawn."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def _recorded(self) -> Any:
        if not hasattr(self, "_java"):
            raise StateError("a run that was pickled has only its numbers; simulate it again")
        return self._java

    def __repr__(self) -> str:
        verdict = "safe" if self.is_safe else "UNSAFE"
        return (
            f"<Run: {verdict}, {len(self.times)} steps, least clearance {self.min_clearance:.4g}>"
        )


@calls_java
def simulate(
    scenario: ScenarioLike,
    *,
    set: Overrides | None = None,
    filter: bool = True,
    threads: int | None = None,
    progress: ProgressOption = None,
) -> Run:
    """Runs a scenario in closed loop. Any table is synthesized on first use, and cached.

    Args:
        scenario: A path, or a dict of the same keys. Under `table` or `problem` that may hold a
            `Table`, a `Problem` or a problem's dict.
        set: Overrides of the problem's keys.
        filter: With `False`, the baseline is only kept inside U.
        threads: For any synthesis.
        progress: Of any synthesis; see `synthesize`.
    """
    loaded = read_scenario(scenario, set)
    simulation = java_class("foreguard.simulation.Simulation").of(loaded.java)

    def run(chosen: Any) -> Any:
        job = Job(threads, progress)
        with reworded(loaded.name_keys):
            return job.run(job.synthesizing(job.stoppable(chosen)).run)

    if not filter:
        return Run(run(simulation.unfiltered()), loaded, None)
    result = Run(run(simulation), loaded, lambda: run(simulation.unfiltered()))
    for warning in result.warnings:
        warn(warning)
    return result
