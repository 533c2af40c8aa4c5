"""The statuses of steps, queries and nodes, with Java's names and order."""

from enum import Enum, IntEnum


class FilterStatus(Enum):
    """The outcome of a filter's step. The input is inside U in every case."""

    UNCHANGED = 0
    """The baseline is safe, and is returned bit for bit."""
    CORRECTED = 1
    """The input is a safe one near the baseline."""
    INFEASIBLE = 2
    """No safe input was found. The input is the fallback's, or one that does less harm."""
    OUTSIDE_TABLE = 3
    """The same, and the state is beyond a table along an axis that it is not placed on."""
    UNCERTIFIED = 4
    """The same, for a cell of the table that has no value."""
    INVALID_INPUT = 5
    """The time, the state, the baseline, a shift or the dynamics gave NaN or an infinity."""
    STALE_CLOUD = 6
    """A cloud is missing, too old, from the future or blind. The fallback acts."""

    @property
    def is_safe(self) -> bool:
        """Whether the input is known to be safe. `bool(status)` is the same."""
        return self is FilterStatus.UNCHANGED or self is FilterStatus.CORRECTED

    def __bool__(self) -> bool:
        return self.is_safe

    def __str__(self) -> str:
        return self.name.lower()


class QueryStatus(IntEnum):
    """Whether a table has a value at a state. Arrays of statuses hold these numbers."""

    OK = 0
    """It has."""
    UNCERTIFIED = 1
    """The state is in a cell with a corner that has no value."""
    OUTSIDE = 2
    """The state is beyond the grid along an axis that is not periodic."""
    INVALID = 3
    """The state holds NaN or an infinity."""

    def __str__(self) -> str:
        return self.name.lower()


class NodeStatus(IntEnum):
    """Where a node's value came from, or why it has none. The numbers are those of table files."""

    OPTIMAL = 0
    WITHIN_TOLERANCE = 1
    SATURATED = 2
    FEASIBLE = 3
    NOT_CONVERGED = 4
    UNREACHABLE = 5
    INVALID = 6
    IMPORTED = 7
    """From another tool's table, with no witness."""
    UNCERTIFIED = 8
    ROBUST = 9
    """Holds under disturbances, and rests on the values around it."""

    def __str__(self) -> str:
        return self.name.lower()


FILTER_STATUSES = tuple(FilterStatus)
