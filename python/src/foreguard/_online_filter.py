"""The filter that needs no table."""

import weakref
from collections.abc import Callable, Mapping
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Named, count, number, to_java
from ._calls import calls_java, java_property
from ._clouds import cloud, scan
from ._document import Overrides, overrides
from ._errors import warn
from ._filter import Filter, configure, weigh
from ._jvm import java_class
from ._maps import OccupancyMap
from ._problem import Problem, ProblemLike, as_problem


class OnlineFilter(Filter):
    """Solves for H inside the control loop, for systems that no grid can hold.

    It holds native memory: make it in a `with` statement. Calls from several threads take
    turns. It needs no warming up. `value` is solved for on demand, slowly the first time.

    Args:
        problem: A path, a dict of the same keys, or a `Problem`. It needs no `points`.
        set: Overrides of the problem's keys.
        solver: With `False` the filter uses the fallback's plans alone. It then loads no native
            code. That is the default only under `terminal: none`.
        budget: The most iterations of the solver in a step; by default 20, or 4 ms of them.

    `period`, `slope`, `margin`, `lookahead`, `delay`, `recover`, `watch`, `alpha`, `weights` and
    `norm` mean what they do for a `SafetyFilter`.
    """

    @calls_java
    def __init__(
        self,
        problem: ProblemLike,
        *,
        set: Overrides | None = None,
        period: float | None = None,
        slope: float | None = None,
        margin: float | None = None,
        lookahead: float | None = None,
        delay: float | None = None,
        recover: bool = False,
        watch: bool = True,
        solver: bool | None = None,
        budget: int | None = None,
        alpha: Callable[[float], float] | None = None,
        weights: Named | None = None,
        norm: ArrayLike | None = None,
    ) -> None:
        if solver is not None and not solver and (set or not isinstance(problem, Problem)):
            set = {**overrides(set), "terminal": "none"}
        loaded = as_problem(problem, set)
        with loaded._naming_keys():
            builder = java_class("foreguard.OnlineFilter").builder(loaded._java)
            if solver is not None:
                builder.solver(bool(solver))
            times = {"period": period, "lookahead": lookahead, "delay": delay}
            configure(builder, alpha, recover, watch, slope=slope, margin=margin, **times)
            weigh(builder, loaded.input_names, weights, norm)
            if budget is not None:
                builder.budget(count("the filter's budget", budget))
            self._attach(builder.build(), loaded.state_names, loaded.input_names)
        for warning in self._java.warnings():
            warn(str(warning))

    def _attach(self, java: Any, states: tuple[str, ...], inputs: tuple[str, ...]) -> None:
        super()._attach(java, states, inputs)
        weakref.finalize(self, calls_java(self._java.close)).atexit = False  # type: ignore[misc]

    @calls_java
    def set_parameters(self, values: Mapping[str, float] | None = None, /, **named: float) -> None:
        """Sets some of the problem's `parameters` for all later steps. Nothing is compiled."""
        with self._lock:
            for name, value in {**(values or {}), **named}.items():
                self._java.set(str(name), number(f"the parameter {name}", value))

    @calls_java
    def set_map(self, map: OccupancyMap) -> None:
        """Replaces the problem's map of the same name. Its size and origin may differ."""
        if not isinstance(map, OccupancyMap):
            raise TypeError(f"expected an OccupancyMap, not a {type(map).__name__}")
        with self._lock:
            self._java.set(map._java)

    @calls_java
    def set_cloud(
        self,
        name: str,
        t: SupportsFloat,
        points: ArrayLike,
        radii: ArrayLike = 0.0,
        velocities: ArrayLike | None = None,
    ) -> None:
        """Hands over the newest points of one of the problem's `clouds`, for all later steps.

        Any thread may call it, even during a step, and neither waits for the other. Only the
        points are guarded, and not the space that the sensor has not seen.

        Args:
            name: The cloud's.
            t: When the points were seen, on the clock of `step`. An older cloud than the one in
                use is ignored.
            points: An array of (n, 2) or (n, 3), in the world's axes; n may be 0. A point with NaN
                or an infinity is left out, and a cloud of only such points allows no safe status.
            radii: One for each point, or one for all.
            velocities: Likewise.
        """
        self._java.set(cloud(str(name), t, points, radii, velocities))

    @calls_java
    def set_scan(
        self,
        name: str,
        t: SupportsFloat,
        ranges: ArrayLike,
        *,
        angle_min: float,
        angle_increment: float,
        range_min: float,
        range_max: float,
        pose: ArrayLike,
        radius: float = 0.0,
    ) -> None:
        """The same for a laser's ranges, with the names of ROS's `LaserScan`.

        As REP 117 says, `inf` is no return, and `-inf` is something too close to measure. NaN and
        other ranges beyond the limits are left out, and a scan of only those allows no safe status.
        `pose` is the sensor's x, y and angle in the world at the time `t`. `radius` should cover
        the noise and the space between rays.
        """
        limits = {
            "angle_min": angle_min,
            "angle_increment": angle_increment,
            "range_min": range_min,
            "range_max": range_max,
        }
        self._java.set(scan(str(name), t, ranges, limits, pose, radius))

    value = java_property(
        float, "value", "H at the last step's state, after any delay; -inf if no witness reaches F."
    )

    @property
    @calls_java
    def gradient(self) -> Floats:
        """The derivatives of that value by the states; zeros if it is not finite."""
        gradient = to_java("the gradient", np.zeros(len(self.state_names)))
        with self._lock:
            self._java.gradient(gradient)
        return np.array(gradient)

    is_solved = java_property(
        bool,
        "isSolved",
        "Whether the value is a witness's. If the budget ran out first, it is a prediction.",
    )
    is_recovering = java_property(
        bool,
        "isRecovering",
        "Whether H was below 0 at the last step.",
    )
    iterations = java_property(int, "iterations", "How much of its budget the last step took.")

    @calls_java
    def close(self) -> None:
        """Frees the native memory. A second call does nothing."""
        with self._lock:
            self._java.close()

    def __enter__(self) -> "OnlineFilter":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()
