"""Checks of the numbers that a user gives, in whatever form, and their way to and from Java."""

import numbers
import operator
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInputError

Floats: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = ArrayLike | Sequence[Any]
Named: TypeAlias = Numbers | Mapping[str, Numbers]


def real(what: str, given: object) -> NDArray[Any]:
    """Returns an array of real numbers of any type and layout, without copying one."""
    try:
        array = np.asarray(given)
    except ValueError:
        raise InvalidInputError(f"{what} has rows of different lengths; make them equal") from None
    if array.dtype.kind not in "fiub":
        raise InvalidInputError(f"{what} is {given!r:.80}; give real numbers")
    if isinstance(given, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(given), np.nan, array)
    return array


def rows(what: str, given: Named, names: Sequence[str]) -> NDArray[Any]:
    """Returns an array of shape (..., names). The arrays of a mapping by name are broadcast."""
    if not isinstance(given, Mapping) and (labelled := _labelled(given, names)):
        given = labelled
    if isinstance(given, Mapping):
        if set(given) != set(names):
            raise InvalidInputError(f"{what} names {list(given)}; name each of {list(names)}")
        columns = [real(f"{what}'s {name}", given[name]) for name in names]
        return np.stack(broadcast(what, columns), axis=-1)
    array = real(what, given)
    if array.ndim == 0 and len(names) == 1:
        return array.reshape(1)
    if array.shape[-1:] != (len(names),):
        hint = "; transpose it" if array.ndim == 2 and len(array) == len(names) else ""
        raise InvalidInputError(
            f"{what} has the shape {array.shape}, but its last axis must have one number for each"
            f" of {', '.join(names)}{hint}"
        )
    return array


def _labelled(given: Any, names: Sequence[str]) -> dict[str, Any]:
    """Returns the named columns of a data frame, a series, a record array or a named tuple."""
    if hasattr(given, "_fields"):
        return {label: getattr(given, label) for label in given._fields if label in names}
    if hasattr(given, "keys"):
        return {label: given[label] for label in given.keys() if label in names}  # noqa: SIM118
    labels = getattr(getattr(given, "dtype", None), "names", None) or ()
    return {label: given[label] for label in labels if label in names}


def broadcast(what: str, arrays: Sequence[NDArray[Any]]) -> Sequence[NDArray[Any]]:
    try:
        return np.broadcast_arrays(*arrays)
    except ValueError:
        shapes = [array.shape for array in arrays]
        raise InvalidInputError(f"{what} has the shapes {shapes}; make them broadcast") from None


def vector(what: str, given: Named, names: Sequence[str]) -> NDArray[Any]:
    """Returns an array with one number for each name."""
    if type(given) is np.ndarray and given.shape == (len(names),) and given.dtype.kind == "f":
        return given
    array = rows(what, given, names)
    if array.ndim != 1:
        raise InvalidInputError(f"{what} has the shape {array.shape}; give ({len(names)},)")
    return array


def number(what: str, given: object) -> float:
    if isinstance(given, float | numbers.Real):
        return float(given)
    array = real(what, given)
    if array.ndim != 0:
        raise InvalidInputError(f"{what} has the shape {array.shape}; give one number")
    return float(array)


def count(what: str, given: Any) -> int:
    """Returns a whole number that Java's int can hold."""
    if not hasattr(given, "__index__") or abs(operator.index(given)) >= 2**31:
        raise InvalidInputError(f"{what} is {given!r}; give a whole number below 2^31")
    return operator.index(given)


def to_java(what: str, given: ArrayLike, dimensions: int = 1) -> Any:
    """Returns a `double[]` or a `double[][]`."""
    from jpype import JArray, JDouble

    array = real(what, given)
    if array.ndim != dimensions:
        wanted = "a list of numbers" if dimensions == 1 else "a matrix"
        raise InvalidInputError(f"{what} has the shape {array.shape}; give {wanted}")
    return JArray(JDouble, dimensions)(array.astype(float).tolist())


def matrix(java_rows: Any, width: int) -> Floats:
    """Returns a copy of a `double[][]`, which may have no rows."""
    return np.array(java_rows, dtype=float) if len(java_rows) else np.empty((0, width))


def shared(java_buffer: Any) -> Floats:
    """Returns a view of a direct `DoubleBuffer`."""
    return np.asarray(memoryview(java_buffer), dtype=float)
