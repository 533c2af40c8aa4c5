"""Tables and their queries."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Named, broadcast, number, rows
from ._calls import (
    FilePath,
    absolute,
    apart_from,
    calls_java,
    file_kinds,
    is_path,
    java_path,
    java_property,
    readable,
    strings,
    writable,
)
from ._errors import warn
from ._figure import Figure
from ._footprint import Footprint as Footprint
from ._footprint import footprint
from ._job import Job
from ._jvm import java_class
from ._problem import Problem
from ._queries import at_nodes, at_states
from ._statuses import QueryStatus

TableKind: TypeAlias = Literal[
    "heatmap", "surface", "gap", "levels", "status", "disturbance", "animation"
]


@dataclass(frozen=True)
class Summary:
    """What a synthesis took."""

    nodes: int
    solves: int
    """How often it called IPOPT."""
    resumed: int
    """The nodes that came from a checkpoint."""
    seconds: float
    statuses: dict[str, int]
    """The number of nodes with each status that occurs."""
    warnings: tuple[str, ...]


class Table:
    """A barrier function H on a grid, from `synthesize` or `load`. Where H >= 0, it is safe.

    A table is immutable, and any number of threads may query it at once. A query takes real numbers
    of the shape (..., states), or a dict by name of arrays that broadcast together.
    """

    state_names: tuple[str, ...]
    input_names: tuple[str, ...]
    """Empty for a table that does not hold its system."""
    shape: tuple[int, ...]
    """The number of nodes along each axis."""
    summary: Summary | None
    """What the synthesis took; `None` for a table that was loaded."""

    def __init__(self, java: Any, summary: Summary | None = None, file: Path | None = None) -> None:
        if is_path(java):
            raise TypeError("a table is read from its file with foreguard.load()")
        self._java = java
        self._file = file
        self.summary = summary
        self.state_names = strings(java.grid().names())
        self.input_names = strings(java.inputNames()) if java.hasSystem() else ()
        self._axes = [java.grid().axis(i) for i in range(len(self.state_names))]
        self.shape = tuple(int(axis.points()) for axis in self._axes)

    @calls_java
    def value(self, states: Named) -> Any:
        """Returns H, of the shape (...): a float for one state.

        It is -inf wherever `status` is not `OK`: never NaN, clamped or extrapolated.
        """
        return self._numbers("value", self._rows(states))

    @calls_java
    def status(self, states: Named) -> Any:
        """Returns a `QueryStatus` for one state, and otherwise an array of their numbers."""
        codes = at_states(self._java, "status", self._rows(states), kind=np.uint8)
        return codes if codes.ndim else QueryStatus(int(codes))

    @calls_java
    def gradient(self, states: Named) -> Floats:
        """Returns dH/dx, of the shape (..., states). It is NaN where there is no value."""
        return at_states(self._java, "gradient", self._rows(states), (len(self.shape),))

    @calls_java
    def directional_derivative(self, states: Named, directions: Named) -> Any:
        """Returns the one-sided derivative along each direction, which is right on a ridge too."""
        along = rows("the direction", directions, self.state_names)
        pairs = broadcast("the state, with its direction,", [self._rows(states), along])
        return self._numbers("directionalDerivative", np.concatenate(pairs, axis=-1))

    @calls_java
    def constraint(self, states: Named) -> Any:
        """Returns the constraint h, in the grid or beyond it."""
        return self._numbers("constraint", self._rows(states))

    def _numbers(self, query: str, given: NDArray[Any]) -> float | Floats:
        results = at_states(self._java, query, given)
        return results if results.ndim else float(results)

    def _rows(self, states: Named) -> NDArray[Any]:
        return rows("the state", states, self.state_names)

    @property
    @calls_java
    def axes(self) -> tuple[Floats, ...]:
        """The nodes' coordinates along each axis."""
        return tuple(np.array([a.node(i) for i in range(a.points())]) for a in self._axes)

    @cached_property
    @calls_java
    def node_values(self) -> Floats:
        """H at the nodes, of the table's `shape`; -inf at those without a value."""
        return at_nodes(self._java, "nodeValues", self.shape, float)

    @cached_property
    @calls_java
    def node_statuses(self) -> NDArray[np.uint8]:
        """The number of each node's `NodeStatus`."""
        return at_nodes(self._java, "nodeStatuses", self.shape, np.uint8)

    @property
    @calls_java
    def problem(self) -> Problem:
        """The problem that the table was made from."""
        return Problem.parse(str(self._java.problem()))

    is_robust = java_property(bool, "isRobust", "Whether the values hold under disturbances.")
    largest_shift = java_property(
        float, "largestShift", "Lambda, the largest shift that the table can bear."
    )

    @calls_java
    def save(self, path: FilePath) -> None:
        """Writes the table as a `.npz` file. A failure leaves an older file as it was."""
        self._java.save(table_output(path))
        self._file = absolute(path)

    @calls_java
    def export(self, path: FilePath, *, floats: bool = False) -> Footprint | None:
        """Writes the table for other programs, as `foreguard export` does.

        Args:
            path: Ends in `.c` for the table and its filter as C, with a header beside it; in `.mat`
                for MATLAB; or in `.csv`.
            floats: In C, stores the values in half the space, rounded down.

        Returns:
            For C, the memory that it needs.
        """
        exports, caveats = java_class("foreguard.exchange.Exports"), list[Any]()
        needs = exports.write(self._java, java_path(path), bool(floats), caveats.append).orElse(
            None
        )
        for caveat in caveats:
            warn(caveat)
        return None if needs is None else footprint(needs)

    @calls_java
    def plot(
        self, kind: TableKind = "heatmap", *, slice: Mapping[str, float] | None = None
    ) -> Figure:
        """Draws a slice, as `foreguard plot` does.

        Args:
            kind: What to draw. `disturbance` first synthesizes the table without them.
            slice: States to fix. The first two that are left span the picture.
        """
        if not isinstance(slice, Mapping | None):
            raise TypeError("give slice as a dict by state, such as {'psi': 0}")
        plot = java_class("foreguard.plot.TablePlot").of(self._java)
        for name, value in (slice or {}).items():
            plot = plot.slice(str(name), number(f"the slice's {name}", value))
        job = Job(progress=None)
        figure = plot.draw(str(kind), lambda plain: job.run(job.watched(plain).run).table())
        return Figure(figure, moves=kind == "animation")

    def __deepcopy__(self, memo: object) -> "Table":
        return self

    @calls_java
    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "table.npz")
            self._java.save(writable(file))
            return _from_bytes, (file.read_bytes(), self.summary)

    def __repr__(self) -> str:
        axes = ", ".join(
            f"{n}: {size}" for n, size in zip(self.state_names, self.shape, strict=True)
        )
        return f"<Table {axes}>"


@calls_java
def load(path: FilePath) -> Table:
    """Reads a table from a `.npz` file."""
    java = file_kinds().loadTable(readable(path))
    if caveat := java_class("foreguard.internal.output.Caveats").imported(java).orElse(None):
        warn(caveat)
    return Table(java, file=absolute(path))


def table_output(path: FilePath, inputs: Sequence[Any] = ()) -> Any:
    file_kinds().requireTableOutput(apart_from(inputs, path))
    return java_path(path)


def require_table(given: object) -> Table:
    if not isinstance(given, Table):
        raise TypeError(f"expected a Table, from synthesize() or load(), not {given!r:.80}")
    return given


@calls_java
def _from_bytes(content: bytes, summary: Summary | None) -> Table:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "table.npz")
        file.write_bytes(content)
        return Table(java_class("foreguard.runtime.BarrierTable").load(readable(file)), summary)
