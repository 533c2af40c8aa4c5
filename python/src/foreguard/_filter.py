"""What the two filters share: the step, the plan and most settings."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, SupportsFloat, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Named, matrix, number, shared, to_java, vector
from ._calls import calls_java, java_property
from ._errors import InvalidInputError, warn
from ._jvm import java_class
from ._live import Live
from ._statuses import FILTER_STATUSES, FilterStatus

F = TypeVar("F", bound="Filter")


@dataclass(frozen=True, eq=False)
class Plan:
    """Inputs, each held until the next one's time, and the states that they lead through."""

    times: Floats
    states: Floats
    inputs: Floats


@dataclass(frozen=True, eq=False)
class PlantEstimate:
    """How the plant differs from the model, as far as a filter was told or has seen.

    The filter plans with `x' = gain * f(x, u) + bias`, and keeps a reserve for the rest. Each dict
    has an entry for each state.
    """

    delay: float
    noise: dict[str, float]
    gain: dict[str, float]
    bias: dict[str, float]
    rate_error: dict[str, float]
    exceeds_bounds: bool
    """Whether the plant has been seen to leave what the problem declares."""


def copy_estimate(java: Any, states: tuple[str, ...]) -> PlantEstimate:
    noise, gain, bias, rate_error = (
        {name: float(read(i)) for i, name in enumerate(states)}
        for read in (java.noise, java.gain, java.bias, java.rateError)
    )
    return PlantEstimate(
        float(java.delay()), noise, gain, bias, rate_error, bool(java.exceedsBounds())
    )


class Filter(Live):
    """The base of `SafetyFilter` and `OnlineFilter`."""

    state_names: tuple[str, ...]
    """The order of a state's numbers."""
    input_names: tuple[str, ...]
    """The order of a baseline's and an input's numbers."""
    period: float
    """The time for which each input must be applied."""
    slope: float
    margin: float
    lookahead: float
    horizon: float
    """About how far ahead a plan reaches."""

    def _attach(self, java: Any, states: tuple[str, ...], inputs: tuple[str, ...]) -> None:
        self._java = java
        # Java runs without the interpreter's lock, and two threads in one filter would corrupt it.
        self._lock = threading.RLock()
        vars(self).update(state_names=states, input_names=inputs)
        for setting in "period", "slope", "margin", "lookahead", "horizon":
            vars(self)[setting] = float(getattr(java, setting)())
        buffer = java_class("foreguard.cli.python.StepBuffer")(java, len(states), len(inputs))
        self._step = buffer.step
        self._state, self._baseline, self._input, self._exceeds = np.split(
            shared(buffer.numbers()), [len(states), len(states) + len(inputs), -1]
        )
        self._is_new = True

    @calls_java
    def step(self, t: SupportsFloat, state: Named, baseline: Named) -> tuple[Floats, FilterStatus]:
        """Filters one input. Apply the result for one `period`.

        Args:
            t: The time.
            state: The present state, in the order of `state_names` or by name.
            baseline: What your controller asks for. It may be outside U.

        Returns:
            A new array with the input, always inside U, and the status. Only a status that
            `is_safe` promises anything: treat the others as faults.
        """
        with self._lock:
            if self._is_new:
                self._is_new = False
                self._warn_of_settings()
            self._state[...] = vector("the state", state, self.state_names)
            self._baseline[...] = vector("the baseline", baseline, self.input_names)
            had_exceeded = self._exceeds[0]
            status = FILTER_STATUSES[self._step(number("the time", t))]
            if self._exceeds[0] > had_exceeded:
                warn(
                    "the plant has left the problem's declared uncertainty, so statuses now rest on"
                    " the errors seen; read the filter's estimate, and widen the bounds"
                )
            return self._input.copy(), status

    def _warn_of_settings(self) -> None:
        """Called before the first step."""

    @property
    @calls_java
    def plan(self) -> Plan:
        """A copy of the last step's plan; after a status that is not safe, of the best attempt."""
        states, inputs = len(self.state_names), len(self.input_names)
        with self._lock:
            series = java_class("foreguard.cli.python.Series")
            knots = matrix(series.ofPlan(self._java.plan(), states, inputs), 1 + states + inputs)
        return Plan(knots[:, 0], knots[:, 1 : 1 + states], knots[:, 1 + states :])

    @property
    @calls_java
    def estimate(self) -> PlantEstimate:
        """A copy of what the filter takes the plant to be, after the last step."""
        with self._lock:
            return copy_estimate(self._java.estimate(), self.state_names)

    fallback_acts = java_property(
        bool,
        "fallbackActs",
        "Whether the last baseline was changed to keep the fallback possible, or replaced by it.",
    )

    @calls_java
    def reset(self) -> None:
        """Forgets the plan, the estimate, any clouds and the inputs under way, as at the start."""
        with self._lock:
            self._java.reset()

    @calls_java
    def copy(self: F) -> F:
        """Returns a filter with the same settings, as if newly made. Nothing is compiled again."""
        twin = object.__new__(type(self))
        twin._attach(self._java.copy(), self.state_names, self.input_names)
        return twin

    def __repr__(self) -> str:
        names = f"states {self.state_names}, inputs {self.input_names}"
        return f"<{type(self).__name__}: {names}, period {self.period:g}>"


def configure(
    builder: Any,
    alpha: Callable[[float], float] | None,
    recover: bool,
    watch: bool,
    **numbers: float | None,
) -> None:
    """Gives either filter's builder the settings that both have."""
    for name, value in numbers.items():
        if value is not None:
            getattr(builder, name)(number(f"the filter's {name}", value))
    builder.recover(bool(recover)).watch(bool(watch))
    if alpha is not None:
        builder.alpha(java_function("the filter's alpha", alpha))


def weigh(
    builder: Any, inputs: tuple[str, ...], weights: Named | None, norm: ArrayLike | None
) -> None:
    """Gives either filter's builder the norm of its corrections."""
    if weights is not None and norm is not None:
        raise InvalidInputError("the filter has both weights and a norm; give one of them")
    if weights is not None:
        if isinstance(weights, Mapping):
            if unknown := [name for name in weights if name not in inputs]:
                raise InvalidInputError(f"weights names {unknown}; use some of {list(inputs)}")
            weights = dict.fromkeys(inputs, 1.0) | dict(weights)
        what = "the filter's weights"
        builder.weights(to_java(what, vector(what, weights, inputs)))
    if norm is not None:
        builder.norm(to_java("the filter's norm", norm, 2))


def java_function(what: str, function: Callable[[float], float]) -> Any:
    """Returns a function of one number as a `DoubleUnaryOperator`."""
    require_function(what, function)
    return java_class("java.util.function.DoubleUnaryOperator") @ (
        lambda x: number(f"the result of {what}", function(float(x)))
    )


def require_function(what: str, given: object) -> None:
    if not callable(given):
        raise TypeError(f"{what} is {given!r:.80}; give a function")
