"""Computes control barrier function tables, and guards controllers with them.

    import foreguard as fg

    table = fg.synthesize("unicycle.yaml", set={"gamma": 1})
    guard = fg.SafetyFilter(table, period=0.02)
    guard.add(table, at={"x": 15, "y": 0})
    u, status = guard.step(t, state, baseline)

The work is done in Java 17 or later, which starts in this process at the first call that needs it.
The manual is docs/guides/use-python.md.
"""

from ._barrier import Barrier
from ._batch import FilterBatch
from ._check import Finding, Report, check
from ._errors import ForeguardError, ForeguardWarning, InvalidInputError, SetupError, StateError
from ._figure import Figure
from ._filter import Filter, Plan, PlantEstimate
from ._fit import Bounded, Fit, fit
from ._maps import OccupancyMap
from ._online_filter import OnlineFilter
from ._problem import Problem
from ._progress import Progress
from ._robot import Joint, Robot
from ._safety_filter import SafetyFilter
from ._simulation import Run, simulate
from ._statuses import FilterStatus, NodeStatus, QueryStatus
from ._synthesis import Estimate, Witness, estimate, solve, solve_all, synthesize
from ._table import Footprint, Summary, Table, load
from ._verify import Tolerance, Verification, verify

__version__ = "0.1.0"

__all__ = [
    "Barrier",
    "Bounded",
    "Estimate",
    "Figure",
    "Filter",
    "FilterBatch",
    "FilterStatus",
    "Finding",
    "Fit",
    "Footprint",
    "ForeguardError",
    "ForeguardWarning",
    "InvalidInputError",
    "Joint",
    "NodeStatus",
    "OccupancyMap",
    "OnlineFilter",
    "Plan",
    "PlantEstimate",
    "Problem",
    "Progress",
    "QueryStatus",
    "Report",
    "Robot",
    "Run",
    "SafetyFilter",
    "SetupError",
    "StateError",
    "Summary",
    "Table",
    "Tolerance",
    "Verification",
    "Witness",
    "check",
    "estimate",
    "fit",
    "load",
    "simulate",
    "solve",
    "solve_all",
    "synthesize",
    "verify",
]

# Tracebacks then show the names by which to catch them.
for _error in ForeguardError, ForeguardWarning, InvalidInputError, SetupError, StateError:
    _error.__module__ = __name__
