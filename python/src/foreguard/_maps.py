"""Occupancy maps, for an online filter."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import number, real, vector
from ._calls import FilePath, calls_java, readable
from ._errors import InvalidInputError
from ._jvm import java_class


class OccupancyMap:
    """A floor plan of square cells. It is immutable, and may be made on any thread.

    Args:
        name: What the problem's formulas call it.
        occupancy: Rows of cells from the bottom, as in a ROS OccupancyGrid. Only 0 or `False` is
            free, and nothing beyond the map is.
        resolution: The side of a cell.
        origin: x and y of the outer corner of `occupancy[0, 0]`, and the rows' angle about it.
    """

    @calls_java
    def __init__(
        self,
        name: str,
        occupancy: ArrayLike,
        resolution: float,
        origin: Sequence[float] = (0, 0, 0),
    ) -> None:
        maps = java_class("foreguard.OccupancyMap")
        cells = real("the map's occupancy", occupancy)
        if cells.ndim != 2:
            raise InvalidInputError(f"the map has the shape {cells.shape}; give (rows, columns)")
        self._java: Any = maps.of(
            str(name),
            np.not_equal(cells, 0).tobytes(),
            cells.shape[1],
            number("the map's resolution", resolution),
            *map(float, vector("the map's origin", origin, ("x", "y", "yaw"))),
        )

    @classmethod
    @calls_java
    def load(cls, name: str, path: FilePath) -> "OccupancyMap":
        """Reads a ROS map from its YAML file."""
        loaded = cls.__new__(cls)
        loaded._java = java_class("foreguard.OccupancyMap").load(str(name), readable(path))
        return loaded

    @calls_java
    def distance(self, x: float, y: float) -> float:
        """Returns the signed distance to the nearest cell that is not free; never too large."""
        return float(self._java.distance(number("x", x), number("y", y)))
