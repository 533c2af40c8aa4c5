"""Clouds and scans in the online filter, without the solver."""

import threading
from typing import Any

import numpy as np
import pytest

import foreguard as fg

CART = {
    "clouds": {"laser": {"max_age": 0.3}},
    "states": {"x": {"min": -5, "max": 5}, "v": {"min": -2, "max": 2}},
    "inputs": {"u": {"min": -4, "max": 4}},
    "dynamics": {"x": "v", "v": "u"},
    "constraint": "gap(disc(x, 0, 0.5), laser)",
    "fallback": {"u": "-2*v"},
}


@pytest.fixture(scope="module")
def model() -> fg.OnlineFilter:
    return fg.OnlineFilter(CART, period=0.05, solver=False)


@pytest.fixture
def guard(model: fg.OnlineFilter) -> fg.OnlineFilter:
    return model.copy()


def gap(guard: fg.OnlineFilter) -> float:
    guard.step(0, [0, 0], [0])
    return guard.value


@pytest.mark.parametrize(
    ("points", "radii"),
    [
        ([[3, 0], [9, 9]], 0.5),
        (np.array([[9, 9], [3, 0]], np.float32), [0, 0.5]),
        (np.array([[3, 9], [0, 9]], ">i2").T, np.array([[0.5], [0]])),
        (np.array([[np.nan, 0, 0, 0], [3, 0, 7, 0]])[:, :3], np.float32(0.5)),
    ],
)
def test_any_array_gives_the_same_gap(guard: fg.OnlineFilter, points: Any, radii: Any) -> None:
    guard.set_cloud("laser", 0, points, radii=radii)
    assert gap(guard) == pytest.approx(2, abs=0.01)


@pytest.mark.parametrize("points", [[], np.zeros((0, 2)), np.zeros((0, 3))])
def test_an_empty_cloud_is_not_a_missing_one(guard: fg.OnlineFilter, points: Any) -> None:
    guard.set_cloud("laser", 0, points, radii=np.zeros(0), velocities=points)
    assert guard.step(0, [0, 1], [1])[1] is fg.FilterStatus.UNCHANGED
    guard.reset()
    given, status = guard.step(0, [0, 1], [1])
    assert (given[0], status, bool(status)) == (-2, fg.FilterStatus.STALE_CLOUD, False)


def test_a_point_that_comes_leaves_no_refuge(guard: fg.OnlineFilter) -> None:
    guard.set_cloud("laser", 0, [[30, 0]], velocities=[1, 0])
    assert guard.step(0, [0, 0], [0])[1].is_safe
    guard.set_cloud("laser", 0, [[30, 0]], velocities=[[-1, 0]])
    assert not guard.step(0, [0, 0], [0])[1].is_safe


def test_a_scan_is_placed_by_its_pose(guard: fg.OnlineFilter) -> None:
    laser: dict[str, Any] = {"angle_min": -np.pi / 2, "angle_increment": 1, "range_min": 0.1}
    laser |= {"range_max": 5, "pose": (1, 0, np.pi / 2)}
    guard.set_scan("laser", 0, [2, np.inf, np.nan, 0.01], **laser)
    assert gap(guard) == pytest.approx(2.5, abs=0.01)
    guard.set_scan("laser", 0, [np.nan, 0], **laser)
    assert guard.step(0, [0, 0], [0])[1] is fg.FilterStatus.STALE_CLOUD


def test_a_sensor_does_not_wait_for_a_step(guard: fg.OnlineFilter) -> None:
    sensor = threading.Thread(target=guard.set_cloud, args=("laser", 0, np.full((100_000, 2), 9)))
    with guard._lock:
        sensor.start()
        sensor.join(30)
        assert not sensor.is_alive()
    assert guard.step(0, [0, 0], [0])[1].is_safe


@pytest.mark.parametrize(
    ("given", "fix"),
    [
        ({"points": np.zeros((2, 9))}, "transpose it"),
        ({"points": np.zeros((4, 2)), "radii": [1, 2]}, "one for each point"),
        ({"points": np.zeros((4, 2)), "velocities": np.zeros((4, 3))}, "one for each point"),
        ({"points": np.broadcast_to(0.0, (10**9, 2))}, "over the limit"),
    ],
)
def test_bad_arrays_are_refused(guard: fg.OnlineFilter, given: dict[str, Any], fix: str) -> None:
    with pytest.raises(fg.InvalidInputError, match=fix):
        guard.set_cloud("laser", 0, **given)
