"""Interpolates a Foreguard table with NumPy and SciPy, as `foreguard query` does.

Usage: python3 query_table.py TABLE.npz POINTS.csv
"""

import csv
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RegularGridInterpolator


def query(table_path: str, points: dict[str, list[float]]) -> NDArray[np.float64]:
    """Returns H at the points, and -inf outside the grid or in a cell with a missing corner."""
    table = np.load(table_path)
    if "reduce_code" in table:
        sys.exit(f"{table_path} is a reduced table; use `foreguard query`, which applies its map")
    values = table["values"]
    axes = [table[f"axis_{i}"] for i in range(values.ndim)]
    states = np.column_stack([points[name] for name in table["state_names"]])
    for i in np.flatnonzero(table["periodic"]):
        states[:, i] = axes[i][0] + np.mod(states[:, i] - axes[i][0], np.ptp(axes[i]))

    # A weight of 0 on -inf would give NaN, so the missing nodes are interpolated apart.
    missing = np.isinf(values)
    layers = np.stack([np.where(missing, 0, values), missing], axis=-1)
    interpolate = RegularGridInterpolator(axes, layers, bounds_error=False)
    value, missing_weight = interpolate(states).T
    return np.where(missing_weight == 0, value, -np.inf)


def main(table_path: str, points_path: str) -> None:
    names = np.load(table_path)["state_names"]
    with Path(points_path).open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    points = {name: [float(row[name]) for row in rows] for name in names}
    for value in query(table_path, points):
        print(float(value))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
