"""Queries of many states, a block at a time, in memory that Java reads and writes directly."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._arrays import Floats, shared
from ._jvm import java_class

COPIED_NUMBERS = 1 << 15
"""The size of a block that is copied, and so converted from any type and layout in the cache."""
LENT_NUMBERS = 1 << 20
"""The size of a block that Java reads in place. Ctrl-C is heard between blocks."""


class _Buffers:
    def __init__(self) -> None:
        self.queries = java_class("foreguard.cli.python.BulkQueries")
        allocate = java_class("java.nio.ByteBuffer").allocateDirect
        self.java_rows = self.queries.doubles(allocate(8 * COPIED_NUMBERS))
        self.java_results = self.queries.doubles(allocate(8 * COPIED_NUMBERS))
        self.rows, self.results = shared(self.java_rows), shared(self.java_results)

    def lend(self, block: Floats) -> Any:
        """Returns a view that must not outlive the block.

        Given the array itself, JPype would keep it alive until Java next collects its garbage.
        """
        from jpype.nio import convertToDirectBuffer

        memory = (ctypes.c_char * block.nbytes).from_address(block.ctypes.data)
        return self.queries.doubles(convertToDirectBuffer(memory))


_idle: list[_Buffers] = []
"""Threads take turns with these, since Java would free a thread's own only long after its end."""


def _take_buffers() -> _Buffers:
    try:
        return _idle.pop()
    except IndexError:
        return _Buffers()


def at_states(
    table: Any,
    query: str,
    states: NDArray[Any],
    each: tuple[int, ...] = (),
    kind: DTypeLike = float,
) -> NDArray[Any]:
    """Returns a result of the shape `each` for every row, by a method of `BulkQueries`."""
    own = _take_buffers()
    call = getattr(own.queries, query)
    rows = states.reshape(-1, states.shape[-1])
    results = np.empty((len(rows), *each), kind)
    lent = rows.size > COPIED_NUMBERS and _is_as_in_java(rows) and _is_as_in_java(results)
    at_once = (LENT_NUMBERS if lent else COPIED_NUMBERS) // rows.shape[1]
    for first in range(0, len(rows), at_once):
        block, answers = rows[first : first + at_once], results[first : first + at_once].ravel()
        if lent:
            call(table, own.lend(block), own.lend(answers), len(block))
        else:
            own.rows[: block.size].reshape(block.shape)[...] = block
            call(table, own.java_rows, own.java_results, len(block))
            answers[...] = own.results[: len(answers)]
    _idle.append(own)
    return results.reshape(states.shape[:-1] + each)


def _is_as_in_java(array: NDArray[Any]) -> bool:
    return bool(array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned)


def at_nodes(table: Any, query: str, shape: tuple[int, ...], kind: DTypeLike) -> NDArray[Any]:
    """Returns a read-only result for every node, by a method of `BulkQueries`."""
    own = _take_buffers()
    results = np.empty(shape, kind)
    for first in range(0, results.size, COPIED_NUMBERS):
        answers = results.ravel()[first : first + COPIED_NUMBERS]
        getattr(own.queries, query)(table, first, own.java_results, len(answers))
        answers[...] = own.results[: len(answers)]
    _idle.append(own)
    results.flags.writeable = False
    return results
