"""The filter that reads tables."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Named, count, number, to_java, vector
from ._barrier import Barrier, Shift
from ._calls import calls_java, java_property, strings
from ._errors import InvalidInputError, warn
from ._filter import Filter, configure, require_function, weigh
from ._jvm import java_class
from ._table import Table, require_table


class SafetyFilter(Filter):
    """Changes a controller's input as little as is needed to keep every constraint.

    No step is safe until `add` has given it a barrier. A setting that is left out has the default
    in docs/reference/filter.md. Functions are called hundreds of times a step, which makes it much
    slower.

    Args:
        table: Gives the system: its states, inputs and dynamics.
        period: The time for which each input is applied.
        slope: Of alpha above zero. A larger one approaches faster.
        margin: A rate of b, held in reserve for errors.
        lookahead: The time over which the barrier condition is taken.
        delay: The time until an input acts, which the filter then makes up for.
        recover: Whether the filter drives out of a broken constraint by itself. Without, it passes
            any command that makes matters no worse, and falls back where it has no plan.
        watch: Whether the filter learns from the errors of its predictions. Switch that off only if
            the machine does not get the filter's inputs, as when a log is replayed.
        plans: Whether a safe step needs a plan. Without, it is the paper's filter.
        substeps: RK4 steps in a prediction.
        alpha: Replaces the slope. It must increase, and be 0 at 0.
        weights: The diagonal of P, which weighs the corrections: a list, or a dict by input, in
            which those left out have 1.
        norm: All of P.
        state_order: The states' names, in the order of your arrays.
        input_order: The same for the inputs and their weights.
        input_bounds: Each input's (min, max), in place of the table's. With `dynamics`, names
            that the table lacks make these the inputs.
        input_constraints: Further functions of the input that are at least 0 in U.
        dynamics: f(state, input), in place of the table's.
    """

    @calls_java
    def __init__(
        self,
        table: Table,
        *,
        period: float | None = None,
        slope: float | None = None,
        margin: float | None = None,
        lookahead: float | None = None,
        delay: float | None = None,
        recover: bool = False,
        watch: bool = True,
        plans: bool = True,
        substeps: int | None = None,
        alpha: Callable[[float], float] | None = None,
        weights: Named | None = None,
        norm: ArrayLike | None = None,
        state_order: Sequence[str] | None = None,
        input_order: Sequence[str] | None = None,
        input_bounds: Mapping[str, tuple[float, float]] | None = None,
        input_constraints: Sequence[Callable[[Floats], float]] = (),
        dynamics: Callable[[Floats, Floats], ArrayLike] | None = None,
    ) -> None:
        builder = java_class("foreguard.runtime.SafetyFilter").builder(require_table(table)._java)
        times = {"period": period, "lookahead": lookahead, "delay": delay}
        configure(builder, alpha, recover, watch, slope=slope, margin=margin, **times)
        builder.plans(bool(plans))
        if substeps is not None:
            builder.substeps(count("the filter's substeps", substeps))
        states, inputs = table.state_names, table.input_names
        if state_order is not None:
            builder.stateOrder(*(states := strings(state_order)))
        if input_order is not None:
            builder.inputOrder(*(inputs := strings(input_order)))
        if input_bounds is not None:
            bounds = _bounds(table, inputs, input_bounds, has_dynamics=dynamics is not None)
            builder.inputBounds(*to_java("the bounds", np.transpose([*bounds.values()]), 2))
            inputs = tuple(bounds)
        weigh(builder, inputs, weights, norm)
        if callable(input_constraints):
            raise TypeError("input_constraints is one function; give a list of them")
        for slack in input_constraints:
            builder.inputConstraint(_java_slack(slack))
        if dynamics is not None:
            builder.dynamics(_java_dynamics(dynamics, states))
        self._attach(builder.build(), states, inputs)

    def _attach(self, java: Any, states: tuple[str, ...], inputs: tuple[str, ...]) -> None:
        super()._attach(java, states, inputs)
        self._barriers: list[Barrier] = []

    @calls_java
    def add(
        self,
        table: Table,
        at: Mapping[str, float] | None = None,
        *,
        velocity: Mapping[str, float] | None = None,
        turn: float | None = None,
        shift: Shift | None = None,
    ) -> Barrier:
        """Adds an obstacle, as `Barrier.place`, `turn` and `shift` would set it.

        The table's states are matched to the filter's by name. Give every position in `at`, even
        at 0, or the filter tries to keep the system within the table's grid along it.
        """
        with self._lock:
            java = self._java.add(require_table(table)._java)
            barrier = Barrier(java, table, self.state_names, self._lock)
            try:
                barrier.place({} if at is None else at, velocity)
                if turn is not None:
                    barrier.turn(turn)
                if shift is not None:
                    barrier.shift(shift)
            except BaseException:
                self._java.remove(java)
                raise
            self._barriers.append(barrier)
        return barrier

    @calls_java
    def remove(self, barrier: Barrier) -> None:
        """Removes an obstacle that `add` returned."""
        with self._lock:
            if barrier not in self._barriers:
                raise InvalidInputError("the filter lacks this barrier; give one of its barriers")
            self._java.remove(barrier._java)
            self._barriers.remove(barrier)

    @property
    def barriers(self) -> tuple[Barrier, ...]:
        """The obstacles, in the order in which they were added."""
        return tuple(self._barriers)

    least_barrier_value = java_property(
        float,
        "leastBarrierValue",
        "The least value of an active barrier at the last step, or +inf with none.",
    )

    @property
    @calls_java
    def binding_barrier(self) -> Barrier | None:
        """The barrier that forced the last step's correction, or that was violated most."""
        with self._lock:
            binding = self._java.bindingBarrier().orElse(None)
            return next((barrier for barrier in self._barriers if barrier._java == binding), None)

    def _warn_of_settings(self) -> None:
        if not self._barriers:
            warn("the filter guards nothing yet, and no step is safe until you add() a barrier")
        for warning in self._java.warnings():
            warn(warning)


def _bounds(
    table: Table, inputs: tuple[str, ...], given: Mapping[str, Any], has_dynamics: bool
) -> dict[str, Any]:
    """Returns the bounds of every input, in the filter's order."""
    if not isinstance(given, Mapping):
        raise TypeError("give input_bounds as a dict by input, such as {'v': (1, 2)}")
    own = {name: vector(f"the bounds of {name}", given[name], ("min", "max")) for name in given}
    if unknown := [name for name in own if name not in inputs]:
        if not has_dynamics:
            raise InvalidInputError(f"input_bounds names {unknown}; use some of {list(inputs)}")
        return own
    java, positions = table._java, {name: table.input_names.index(name) for name in inputs}
    return {name: (java.inputMin(i), java.inputMax(i)) for name, i in positions.items()} | own


def _java_slack(slack: Callable[[Floats], float]) -> Any:
    require_function("an input constraint", slack)
    return java_class("java.util.function.ToDoubleFunction") @ (
        lambda u: number("the result of an input constraint", slack(np.array(u)))
    )


def _java_dynamics(f: Callable[[Floats, Floats], ArrayLike], states: tuple[str, ...]) -> Any:
    require_function("the dynamics", f)

    def evaluate(x: Any, u: Any, rate: Any) -> None:
        result = vector("the result of the dynamics", f(np.array(x), np.array(u)), states)
        rate[:] = np.array(result, dtype=float)

    return java_class("foreguard.runtime.Dynamics") @ evaluate
