"""Queries, against SciPy's interpolation of the saved file."""

import io
import pickle
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import RegularGridInterpolator

import foreguard as fg
from conftest import command

# More than two blocks of the buffer, and no multiple of one.
POINTS = np.random.default_rng(0).uniform([-10, -10, -3.1], [10, 10, 3.1], (25_200, 3))


@pytest.fixture(scope="module")
def reference(table: fg.Table, table_file: Path) -> Any:
    with np.load(table_file) as saved:
        return RegularGridInterpolator([saved[f"axis_{i}"] for i in range(3)], saved["values"])


def read_only(points: Any) -> Any:
    return np.frombuffer(points.tobytes()).reshape(points.shape)


def unaligned(points: Any) -> Any:
    return np.frombuffer(b"\0" + points.tobytes(), offset=1).reshape(points.shape)


FORMS: dict[str, Callable[[Any], Any]] = {
    "float64": lambda p: p,
    "list": lambda p: p.tolist(),
    "tuple": lambda p: tuple(map(tuple, p)),
    "float32": lambda p: p.astype(np.float32),
    "float16": lambda p: p.astype(np.float16),
    "longdouble": lambda p: p.astype(np.longdouble),
    "int64": lambda p: p.astype(int),
    "int8": lambda p: p.astype(np.int8),
    "strided": lambda p: np.repeat(p, 2, axis=-1)[..., ::2],
    "reversed": lambda p: p[::-1, ::-1].copy()[::-1, ::-1],
    "fortran": np.asfortranarray,
    "swapped": lambda p: p.astype(">f8"),
    "read-only": read_only,
    "unaligned": unaligned,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_array_gives_scipys_values(
    table: fg.Table, reference: Any, form: str
) -> None:
    given = FORMS[form](POINTS)
    assert_allclose(table.value(given), reference(np.array(given, dtype=float)), atol=1e-12)


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_array_gives_the_same_step(table: fg.Table, form: str) -> None:
    def step(state: Any, baseline: Any) -> Any:
        guard = fg.SafetyFilter(table)
        guard.add(table, at={"x": 0, "y": 0})
        return guard.step(np.float32(0), state, baseline)

    u, status = step(FORMS[form](np.array([[-9.0, 1, 0]]))[0], FORMS[form](np.array([[2.0, 0]]))[0])
    assert status is fg.FilterStatus.CORRECTED
    assert u[1] > 0, "it turns left, away from the disc"
    assert_array_equal(u, step([-9.0, 1.0, 0.0], [2.0, 0.0])[0])


@pytest.mark.parametrize("shape", [(), (1,), (0,), (4, 0), (7, 30, 120)])
def test_results_keep_the_leading_shape(
    table: fg.Table, reference: Any, shape: tuple[int, ...]
) -> None:
    points = POINTS[: int(np.prod(shape))].reshape(*shape, 3)
    points = np.swapaxes(points, 0, 1).copy().swapaxes(0, 1) if len(shape) > 1 else points
    assert np.shape(table.value(points)) == np.shape(table.status(points)) == shape
    assert table.gradient(points).shape == (*shape, 3)
    assert_allclose(np.ravel(table.value(points)), reference(points.reshape(-1, 3)), atol=1e-12)


def test_states_by_name_broadcast(table: fg.Table, reference: Any) -> None:
    values = table.value({"psi": 0.5, "y": [1, 2, 3], "x": [[-9], [8]]})
    assert_allclose(values, [[reference([x, y, 0.5])[0] for y in (1, 2, 3)] for x in (-9, 8)])


class Frame:
    """As a data frame does, it has columns by name, and converts in their order."""

    def __init__(self, **columns: Any) -> None:
        self.keys, self._columns = columns.keys, columns

    def __getitem__(self, label: str) -> Any:
        return self._columns[label]

    def __array__(self, *kind: Any, **options: Any) -> Any:
        return np.transpose([*self._columns.values()])


class Pose(NamedTuple):
    psi: float
    x: float
    y: float


def test_labels_count_and_not_their_order(table: fg.Table, reference: Any) -> None:
    x, y, psi = POINTS[:5].T
    expected = reference(POINTS[:5])
    assert_allclose(table.value(Frame(psi=psi, x=x, y=y)), expected)
    assert_allclose(table.value(Frame(t=y, psi=psi, x=x, y=y)), expected)
    assert_allclose(table.value(Frame(a=x, b=y, c=psi)), expected)
    assert_allclose(table.value(np.rec.fromarrays([y, psi, x], names="y,psi,x")), expected)
    assert_allclose(table.value(Pose(psi[0], x[0], y[0])), expected[0])
    with pytest.raises(fg.InvalidInputError, match="name each of"):
        table.value(Frame(theta=psi, x=x, y=y))


def test_derivatives_match_differences(table: fg.Table, reference: Any) -> None:
    step = 1e-8
    slopes = np.transpose([reference(POINTS + step * d) - reference(POINTS) for d in np.eye(3)])
    assert_allclose(table.gradient(POINTS), slopes / step, atol=1e-5)
    along = table.directional_derivative(POINTS, [1, -2, 3])
    assert_allclose(along, slopes @ [1, -2, 3] / step, atol=1e-4)


def test_the_constraint_is_the_distance_to_the_disc(table: fg.Table) -> None:
    assert_allclose(table.constraint(3 * POINTS), 3 * np.hypot(*POINTS.T[:2]) - 6, atol=1e-12)


def test_a_state_without_a_value_is_never_safe(table: fg.Table) -> None:
    states = [[-9, 0, 0], [11, 0, 0], [np.nan, 0, 0]]
    assert table.value(states)[1:].tolist() == [-np.inf, -np.inf]
    assert np.isnan(table.gradient(states)[1:]).all()
    expected = [fg.QueryStatus.OK, fg.QueryStatus.OUTSIDE, fg.QueryStatus.INVALID]
    assert table.status(states).tolist() == expected
    assert table.status([11, 0, 0]) is fg.QueryStatus.OUTSIDE
    assert table.value(np.ma.masked_equal([-9, 0, 1], 1)) == -np.inf


@pytest.mark.parametrize(
    ("states", "message"),
    [
        ([1, 2], r"shape \(2,\).*x, y, psi"),
        (5, r"shape \(\)"),
        (np.zeros((3, 8)), "transpose it"),
        ([[1, 2, 3], [1, 2]], "different lengths"),
        (["1", "2", "3"], "real numbers"),
        ([1, None, 3], "real numbers"),
        ([1j, 0, 0], "real numbers"),
        ({"x": 1, "y": 2, "phi": 3}, "name each of"),
        ({"x": [1, 2], "y": [1, 2, 3], "psi": 0}, "make them broadcast"),
    ],
)
def test_wrong_states_are_refused(table: fg.Table, states: Any, message: str) -> None:
    with pytest.raises(fg.InvalidInputError, match=message):
        table.value(states)


def test_nodes_are_the_files(table: fg.Table, table_file: Path) -> None:
    with np.load(table_file) as saved:
        assert_array_equal(table.node_values, saved["values"])
        assert_array_equal(table.node_statuses, saved["status"])
        assert_array_equal(table.axes[2], saved["axis_2"])
        plain = [str(status) for status in fg.NodeStatus if status is not fg.NodeStatus.ROBUST]
        assert plain == saved["status_names"].tolist()


def test_the_command_gives_the_same_values(
    table: fg.Table, table_file: Path, tmp_path: Path
) -> None:
    np.savetxt(tmp_path / "at.csv", POINTS[:50], delimiter=",", header="x,y,psi", comments="")
    printed = command("query", table_file, "--points", tmp_path / "at.csv").stdout
    rows = np.genfromtxt(io.StringIO(printed), delimiter=",", names=True)
    assert_array_equal(fg.load(table_file).value(POINTS[:50]), rows["value"])


def test_threads_query_at_once(table: fg.Table, reference: Any) -> None:
    parts = [np.roll(POINTS, shift, axis=0) for shift in range(16)]
    with ThreadPoolExecutor(4) as pool:
        assert_allclose(list(pool.map(table.value, parts)), reference(parts), atol=1e-12)


def test_a_pickled_table_is_the_same(table: fg.Table, reference: Any) -> None:
    assert_allclose(pickle.loads(pickle.dumps(table)).value(POINTS), reference(POINTS), atol=1e-12)
