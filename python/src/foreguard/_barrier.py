"""The obstacles of a `SafetyFilter`."""

import threading
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from ._arrays import Named, number, to_java, vector
from ._calls import calls_java, java_property
from ._errors import InvalidInputError
from ._filter import java_function
from ._live import Live
from ._table import Table

Shift: TypeAlias = float | Callable[[float], float]


def _words(breach: Any) -> str | None:
    return str(breach.get()) if breach.isPresent() else None


class Barrier(Live):
    """One constraint, b(t, x) = H(x - at) + lambda(t), from `SafetyFilter.add`.

    Change it between steps. `place`, `turn` and `shift` return it, so calls can be chained.
    """

    table: Table

    def __init__(
        self, java: Any, table: Table, states: tuple[str, ...], lock: "threading.RLock"
    ) -> None:
        self._java = java
        self._states = states
        self._lock = lock
        vars(self)["table"] = table

    @calls_java
    def place(
        self, at: Mapping[str, float], velocity: Mapping[str, float] | None = None
    ) -> "Barrier":
        """Puts or moves the obstacle, along states that the dynamics do not depend on.

        Args:
            at: Its offsets by state, such as `{"x": 15, "y": 0}`. Others stay as they were.
            velocity: Its rates along those states; 0 by default. The offsets are those at the
                next step, and move on from there at these rates.
        """
        velocity = {} if velocity is None else velocity
        if not isinstance(at, Mapping) or not isinstance(velocity, Mapping):
            raise TypeError("give at and velocity as dicts by state, such as {'x': 15, 'y': 0}")
        if unplaced := [name for name in velocity if name not in at]:
            raise InvalidInputError(f"the velocity names {unplaced}; give their offsets in at too")
        with self._lock:
            for name, offset in at.items():
                rate = number("the velocity", velocity.get(name, 0.0))
                self._java.at(str(name), number("the offset", offset), rate)
        return self

    @calls_java
    def turn(self, angle: float, rate: float = 0.0) -> "Barrier":
        """Turns the obstacle anticlockwise about its own origin. Its problem needs a `pose`."""
        with self._lock:
            self._java.turn(number("the angle", angle), number("the rate of turning", rate))
        return self

    @calls_java
    def shift(self, shift: Shift) -> "Barrier":
        """Sets lambda: for a disc, the table's radius less the obstacle's.

        Give one that varies as a function of the time, which plans call up to a horizon ahead.
        """
        with self._lock:
            self._java.shift(
                java_function("the shift", shift) if callable(shift) else number("the shift", shift)
            )
        return self

    value = java_property(
        float,
        "value",
        "b at the last step: NaN if the barrier was inactive, and -inf if H had no value.",
    )
    is_active = java_property(bool, "isActive", "Whether the barrier took part in the last step.")

    @calls_java
    def clearance(self, t: float, state: Named) -> float:
        """Returns h(x - at) + lambda(t), which is negative where the constraint is broken."""
        numbers = to_java("the state", vector("the state", state, self._states))
        with self._lock:
            return float(self._java.clearance(number("the time", t), numbers))

    @calls_java
    def check_shift(self, start: float, end: float) -> str | None:
        """Describes the first time in a span at which the shift is out of range or too fast."""
        with self._lock:
            return _words(self._java.checkShift(number("the start", start), number("the end", end)))

    shift_breach = java_property(
        _words, "shiftBreach", "The same for the first breach that any step has seen."
    )
