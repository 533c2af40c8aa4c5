"""How far values fall short of better ones. Every value has a witness, so the higher is right."""

from pathlib import Path

import numpy as np
from oracle import Array

from harness.settings import Row

LIMIT = 0.01


def shortfall(values: Array, best: Array) -> Row:
    """Percentages are of the nodes where `best` has a witness. One without counts as below."""
    known = best > -np.inf
    gaps = best[known] - values[known]
    finite = np.isfinite(gaps)
    return {
        "percent_below_0.01": 100 * float(np.mean(gaps > LIMIT)),
        "percent_no_witness": 100 * float(np.mean(~finite)),
        "mean_shortfall": float(np.sum(gaps[finite]) / max(1, np.sum(finite))),
        "worst_shortfall": float(np.max(gaps[finite], initial=0)),
    }


def reference_shortfall(problem: Path, axes: list[Array], values: Array) -> float:
    """The most by which a table is below a row of the problem's reference file; NaN without one."""
    reference = problem.parent / "reference" / f"{problem.stem}.csv"
    if not reference.exists():
        return np.nan
    rows = np.loadtxt(reference, delimiter=",", skiprows=1, ndmin=2)
    index = tuple(abs(axis - rows[:, [i]]).argmin(axis=1) for i, axis in enumerate(axes))
    return float(np.max(rows[:, -1] - values[index]))
