"""A sensor's arrays, as Java's `Cloud`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import number, real, vector
from ._errors import InvalidInputError
from ._jvm import java_class


def cloud(
    name: str, t: object, points: ArrayLike, radii: ArrayLike, velocities: ArrayLike | None
) -> Any:
    """Returns the cloud of some points."""
    what = f"the cloud {name}"
    places = real(f"{what}'s points", points)
    if places.size == 0 and places.shape[:1] == (0,):
        places = np.empty((0, 3))
        velocities = None
    if places.ndim != 2 or places.shape[1] not in (2, 3):
        hint = "; transpose it" if places.ndim == 2 and len(places) in (2, 3) else ""
        raise InvalidInputError(f"{what} has the shape {places.shape}; give (n, 2) or (n, 3){hint}")
    _check_size(name, len(places))
    sizes = real(f"{what}'s radii", radii)
    if sizes.size != 1 and sizes.shape not in ((len(places),), (len(places), 1)):
        raise InvalidInputError(
            f"{what} has {len(places)} points and radii of the shape {sizes.shape}; give one for"
            " each point, or one for all"
        )
    speeds = np.empty(0)
    if velocities is not None:
        speeds = real(f"{what}'s velocities", velocities)
        if speeds.shape not in (places.shape, places.shape[1:]):
            raise InvalidInputError(
                f"{what} has points of the shape {places.shape} and velocities of {speeds.shape};"
                " give one for each point, or one for all"
            )
        speeds = np.broadcast_to(speeds, places.shape)
    return java_class("foreguard.Cloud").of(
        name, number(f"{what}'s time", t), places.shape[1], *map(_flat, (places, sizes, speeds))
    )


def scan(
    name: str,
    t: object,
    ranges: ArrayLike,
    limits: dict[str, float],
    pose: ArrayLike,
    radius: float,
) -> Any:
    """Returns the cloud of a laser's ranges. The limits are in the order of Java's arguments."""
    what = f"the scan {name}"
    returns = real(f"{what}'s ranges", ranges)
    if returns.ndim != 1:
        raise InvalidInputError(f"{what} has the shape {returns.shape}; give a range for each ray")
    _check_size(name, len(returns))
    return java_class("foreguard.Cloud").ofScan(
        name,
        number(f"{what}'s time", t),
        _flat(returns),
        *(number(f"{what}'s {key}", value) for key, value in limits.items()),
        _flat(vector(f"{what}'s pose", pose, ("x", "y", "angle"))),
        number(f"{what}'s radius", radius),
    )


def _check_size(name: str, count: int) -> None:
    java_class("foreguard.runtime.internal.measured.PointCloud").checkSize(name, count)


def _flat(array: NDArray[Any]) -> Any:
    """Returns a `double[]`, by one copy of memory."""
    from jpype import JArray, JDouble

    numbers = np.ascontiguousarray(array, dtype=float).reshape(-1)
    return JArray(JDouble)(numbers if numbers.size else 0)
