"""Many filters that step in one call."""

import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Floats, Named, count, real, rows, shared
from ._calls import calls_java, is_path
from ._errors import InvalidInputError, warn
from ._filter import Filter
from ._jvm import java_class
from ._live import Live
from ._online_filter import OnlineFilter
from ._problem import Problem, ProblemLike, as_problem, is_table_file
from ._safety_filter import SafetyFilter
from ._statuses import FILTER_STATUSES
from ._table import Table, load

Source: TypeAlias = Table | ProblemLike

_STATUSES = np.array([*FILTER_STATUSES, None], dtype=object)
"""By Java's number, which is -1 for a filter that did not step."""


class FilterBatch(Live):
    """A filter for each of many machines. A step of them all is one call, spread over the cores.

    The results are those of stepping the filters in turn, on any number of threads.

    Args:
        source: A table or its path, which each filter has as its barrier. Or a problem, its path
            or its dict, for online filters; then make the batch in a `with` statement.
        size: The number of filters.
        at: Where a table's obstacle stands, as in `SafetyFilter.add`.
        threads: The most threads that a step may use; one for each core by default, but only the
            caller's if a setting is a Python function.
        settings: Those of `SafetyFilter` or `OnlineFilter`, such as `period`.
    """

    filters: tuple[Any, ...]
    """Each `SafetyFilter` or `OnlineFilter`, to read or change between steps."""
    state_names: tuple[str, ...]
    input_names: tuple[str, ...]
    input_bounds: dict[str, tuple[float, float]]
    """Each input's (min, max)."""

    @calls_java
    def __init__(
        self,
        source: Source,
        size: int,
        *,
        at: Mapping[str, float] | None = None,
        threads: int | None = None,
        **settings: Any,
    ) -> None:
        if count("the batch's size", size) < 1:
            raise InvalidInputError(f"the batch's size is {size}; give at least 1")
        if threads is None:
            calls_python = settings.get("input_constraints") or any(
                map(callable, settings.values())
            )
            threads = 1 if calls_python else len(os.sched_getaffinity(0))
        if is_path(source) and is_table_file(source):
            source = load(source)
        first: Filter
        if isinstance(source, Table):
            first = SafetyFilter(source, **settings)
        elif at is not None:
            raise InvalidInputError("at places a table's obstacle; a problem states its own in h")
        else:
            source = as_problem(source, settings.pop("set", None))
            first = OnlineFilter(source, **settings)
        filters = (first, *(first.copy() for _ in range(size - 1)))
        self._lock = first._lock
        for each in filters:
            each._lock = self._lock  # So that a step takes one lock, however many filters it has.
            if isinstance(each, SafetyFilter) and isinstance(source, Table):
                each.add(source, at)
        states, inputs = first.state_names, first.input_names
        bounds = _input_bounds(source) | dict(settings.get("input_bounds") or {})
        vars(self).update(filters=filters, state_names=states, input_names=inputs)
        vars(self).update(input_bounds={name: bounds[name] for name in inputs})
        java_filters = java_class("java.util.ArrayList")([each._java for each in filters])
        self._java = java_class("foreguard.cli.python.BatchBuffer")(
            java_filters, count("the batch's threads", threads), len(states), len(inputs)
        )
        numbers = shared(self._java.numbers()).reshape(size, -1)
        self._chosen, self._times, self._statuses = numbers[:, :3].T
        self._states, self._inputs = np.split(numbers[:, 3:], [len(states)], axis=1)
        self._is_new, self._has_exceeded = True, False

    @calls_java
    def step(
        self, t: ArrayLike, states: Named, baselines: Named, mask: ArrayLike | None = None
    ) -> tuple[Floats, NDArray[np.object_]]:
        """Filters one input for each machine.

        Args:
            t: One time, or one for each filter.
            states: Of the shape (size, states), or a dict of columns by name.
            baselines: The same, for what the controllers ask for.
            mask: Which filters step; all by default.

        Returns:
            New arrays of the inputs and of each `FilterStatus`. `statuses.astype(bool)` tells which
            are safe. A filter that did not step has its baseline and `None`.
        """
        with self._lock:
            self._start(t, states, baselines, mask)
            return self._end()

    @calls_java
    def _start(self, t: ArrayLike, states: Named, baselines: Named, mask: ArrayLike | None) -> None:
        """Starts a step. Hold the lock until its `_end`."""
        if self._is_new:
            self._is_new = False
            self.filters[0]._warn_of_settings()
        self._choose(mask)
        times = real("the time", t)
        self._times[...] = _shaped("the time", times, self._times) if times.ndim else times
        _fill(self._states, "the state", states, self.state_names)
        _fill(self._inputs, "the baseline", baselines, self.input_names)
        self._java.start()

    @calls_java
    def _inputs_from(self, first: int, least: int) -> Floats:
        """Returns the inputs that are ready from a row on, once there are so many."""
        return self._inputs[first : int(self._java.finish(first + least))]

    @calls_java
    def _end(self) -> tuple[Floats, NDArray[np.object_]]:
        self._java.finish(len(self.filters))
        if not self._has_exceeded and self._java.exceedsBounds():
            self._has_exceeded = True
            warn(
                "a plant has left the problem's declared uncertainty, so statuses now rest on"
                " the errors seen; read the filters' estimates, and widen the bounds"
            )
        return self._inputs.copy(), _STATUSES[self._statuses.astype(np.intp)]

    @calls_java
    def reset(self, mask: ArrayLike | None = None) -> None:
        """Resets the filters that the mask chooses; all by default."""
        with self._lock:
            self._choose(mask)
            self._java.reset()

    def _choose(self, mask: ArrayLike | None) -> None:
        if mask is None:
            self._chosen[...] = 1
        elif (flags := np.asarray(mask)).dtype.kind == "b":
            self._chosen[...] = _shaped("the mask", flags, self._chosen)
        else:
            raise InvalidInputError(f"the mask is {mask!r:.80}; give True or False for each filter")

    def close(self) -> None:
        """Frees the native memory of online filters. A second call does nothing."""
        for each in self.filters:
            if isinstance(each, OnlineFilter):
                each.close()

    def __enter__(self) -> "FilterBatch":
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<FilterBatch of {len(self.filters)}: {self.filters[0]}>"


def _fill(target: Floats, what: str, given: Named, names: tuple[str, ...]) -> None:
    if type(given) is np.ndarray and given.shape == target.shape and given.dtype.kind == "f":
        target[...] = given
    else:
        target[...] = _shaped(what, rows(what, given, names), target)


def _shaped(what: str, given: NDArray[Any], target: Floats) -> NDArray[Any]:
    if given.shape != target.shape:
        raise InvalidInputError(
            f"{what} has the shape {given.shape}; give {target.shape}, an entry for each filter"
        )
    return given


def _input_bounds(source: Table | Problem) -> dict[str, tuple[float, float]]:
    java = source._java
    if isinstance(source, Table):
        names = enumerate(source.input_names)
        return {name: (float(java.inputMin(i)), float(java.inputMax(i))) for i, name in names}
    ranges = java.model().definition().inputBox().ranges()
    return {str(each.name()): (float(each.min()), float(each.max())) for each in ranges}
