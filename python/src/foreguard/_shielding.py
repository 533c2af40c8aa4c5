"""What the wrappers of one and of many environments share: their filters and their clocks."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np
from gymnasium.spaces import Box, Space
from numpy.typing import NDArray

from ._arrays import Named, number, real
from ._batch import FilterBatch, Source
from ._calls import absolute, is_path
from ._errors import InvalidInputError, StateError
from ._jvm import is_forked, is_running

T = TypeVar("T")

_PORTIONS = 16
"""Actions are handed over in about so many, since each costs a call of Java."""


class Shielding:
    """A filter for each environment, made late if that spares a process from starting Java.

    `AsyncVectorEnv` builds one environment in the parent before it forks, and Java does not survive
    a fork.
    """

    def __init__(
        self,
        source: Source,
        size: int,
        space: Space[Any],
        period: float | None,
        settings: Mapping[str, Any],
    ) -> None:
        if not isinstance(space, Box) or space.dtype not in (np.float32, np.float64):
            raise InvalidInputError(
                f"the action space is {space}; a shield needs a Box of float32 or float64, so put"
                " any wrapper that makes actions discrete outside it"
            )
        if period is None:
            raise InvalidInputError(
                "the environment has no single dt; give period, the time that a step simulates"
            )
        if is_path(source):
            source = absolute(source)
            source.open().close()
        self._source, self._space, self._settings = source, space, settings
        self._period = number("the period", period)
        self._batch: FilterBatch | None = None
        self._is_handed_out = False
        self._steps = np.zeros(size)
        self._active = np.ones(size, dtype=bool)
        if is_running():
            self._built()

    def _built(self) -> FilterBatch:
        if is_forked():
            raise StateError(
                "this worker was forked from a process that runs Java, which does not survive that."
                " Put one VectorShield around the vector environment, or give AsyncVectorEnv"
                " context='spawn'."
            )
        if self._batch is None:
            size = len(self._steps)
            batch = FilterBatch(self._source, size, period=self._period, **self._settings)
            _require_room(self._space, batch.input_bounds)
            self._batch = batch
        return self._batch

    @property
    def filters(self) -> tuple[Any, ...]:
        self._is_handed_out = True
        self._built()._inputs_from(0, len(self._steps))  # An environment may ask within a step.
        return self._built().filters

    @property
    def state_names(self) -> tuple[str, ...]:
        return self._built().state_names

    @property
    def times(self) -> NDArray[np.float64]:
        return self._steps * self._period

    def step(self, states: Named, actions: Any) -> tuple[NDArray[Any], NDArray[np.object_]]:
        """Returns the actions to apply, in the space's shape and type, and the statuses."""
        batch = self._built()
        inputs, statuses = batch.step(self.times, states, self._baselines(actions), self._active)
        self._steps += 1
        return self._as_actions(inputs), statuses

    def step_beside(
        self, states: Named, actions: Any, act: Callable[[Iterable[NDArray[Any]]], T]
    ) -> tuple[NDArray[Any], NDArray[np.object_], T]:
        """The same, with the result of a function that takes the actions one at a time.

        It uses the first while other cores still filter the rest. It would race with them for any
        filter that the user holds, so then it waits for all.
        """
        batch, size = self._built(), len(self._steps)
        portion = size if self._is_handed_out else 1 + (size - 1) // _PORTIONS

        def arriving() -> Iterator[NDArray[Any]]:
            given = 0
            while given < size:
                ready = self._as_actions(batch._inputs_from(given, portion))
                given += len(ready)
                yield from ready

        with batch._lock:
            batch._start(self.times, states, self._baselines(actions), self._active)
            self._steps += 1
            try:
                result = act(arriving())
            finally:
                inputs, statuses = batch._end()
        return self._as_actions(inputs), statuses, result

    def _baselines(self, actions: Any) -> NDArray[np.float64]:
        baselines, size = real("the action", actions), len(self._steps)
        if baselines.size != size * self._space.low.size or (size > 1 and len(baselines) != size):
            raise InvalidInputError(
                f"the action has the shape {baselines.shape}; give {self._space.shape} for each"
                " environment"
            )
        return baselines.reshape(size, -1)

    def _as_actions(self, inputs: NDArray[np.float64]) -> NDArray[Any]:
        return inputs.astype(self._space.dtype).reshape(len(inputs), *self._space.shape)

    def finish_step(self, ended: NDArray[np.bool_] | None) -> NDArray[np.bool_]:
        """Returns which environments took the last step. The others were reset in its place.

        Args:
            ended: Those whose next step is a reset.
        """
        stepped = self._active.copy()
        if np.count_nonzero(stepped) < len(stepped):  # Several times faster than all().
            self.reset(~stepped)
        if ended is not None:
            self._active = ~ended
        return stepped

    def reset(self, mask: NDArray[np.bool_] | None = None) -> None:
        self._built().reset(mask)
        chosen = slice(None) if mask is None else mask
        self._steps[chosen], self._active[chosen] = 0, True

    def close(self) -> None:
        if self._batch and not is_forked():
            self._batch.close()

    def __getstate__(self) -> dict[str, Any]:
        if self._is_handed_out:
            raise TypeError(
                "a copy of this shield would lack any changes that were made to its filters; copy"
                " it before you read them, or make a new one"
            )
        return vars(self) | {"_batch": None}


def _require_room(space: Box, bounds: Mapping[str, tuple[float, float]]) -> None:
    """An environment clips its actions, so a plan that needs more would not be followed."""
    if space.low.size != len(bounds):
        raise InvalidInputError(
            f"an action has the shape {space.shape}, but must have one number for each of"
            f" {', '.join(bounds)}"
        )
    for name, low, high in zip(bounds, space.low.flat, space.high.flat, strict=True):
        least, most = np.float32(bounds[name][0]), np.float32(bounds[name][1])
        if least < np.float32(low) or most > np.float32(high):
            raise InvalidInputError(
                f"the filter may need {name} from {least:g} to {most:g}, but the action space has"
                f" only {low:g} to {high:g}. Narrow the problem's input or, if the environment"
                " scales its actions, put a RescaleAction to the input's bounds inside the shield."
            )
