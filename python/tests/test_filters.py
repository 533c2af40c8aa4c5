"""Both filters, in loops that NumPy integrates and judges."""

import copy
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import foreguard as fg
from conftest import COARSE, EXAMPLES, UNICYCLE, cart
from foreguard._jvm import java_class

PERIOD = 0.05
NEAR, AHEAD = [-9, 1, 0], [2, 0]


def unicycle(state: Any, u: Any) -> Any:
    return np.array([u[0] * np.cos(state[2]), u[0] * np.sin(state[2]), u[1]])


def drive(control: Callable[[float, Any, Any], Any]) -> tuple[Any, Any]:
    """Returns the times and the positions, as complex numbers, of a unicycle that heads east."""
    state, times, path = np.zeros(3), np.arange(0, 25, PERIOD), []
    for t in times:
        path.append(complex(*state[:2]))
        u = control(t, state, [2, -np.sin(state[2])])
        state = state + PERIOD * unicycle(state + PERIOD / 2 * unicycle(state, u), u)
    return times, np.array(path)


def guarded(table: fg.Table, **settings: Any) -> fg.SafetyFilter:
    guard = fg.SafetyFilter(table, **settings)
    guard.add(table, at={"x": 0, "y": 0})
    return guard


@pytest.mark.parametrize("speed", [0, -0.5])
def test_the_filter_avoids_a_disc_that_the_baseline_hits(table: fg.Table, speed: float) -> None:
    guard = fg.SafetyFilter(table, period=PERIOD)
    disc = guard.add(table)

    def control(t: float, state: Any, baseline: Any) -> Any:
        disc.place({"x": 20 + speed * t, "y": 0.5}, velocity={"x": speed})
        u, status = guard.step(t, state, baseline)
        assert status.is_safe
        return u

    times, path = drive(control)
    centre = 20 + speed * times + 0.5j
    assert abs(path - centre).min() >= 6
    assert path[-1].real > 26
    assert abs(drive(lambda t, state, baseline: baseline)[1] - centre).min() < 1


@pytest.mark.parametrize("online", [False, True])
def test_a_declared_fallback_acts_and_recovery_is_a_choice(online: bool) -> None:
    problem = cart() | {"fallback": {"a": "max(-1, min(1, -2*v))"}}

    def made(**settings: Any) -> fg.SafetyFilter | fg.OnlineFilter:
        if online:
            return fg.OnlineFilter(problem, period=PERIOD, **settings)
        table = fg.synthesize(problem)
        guard = fg.SafetyFilter(table, period=PERIOD, **settings)
        guard.add(table)
        return guard

    guard = made()
    assert guard.step(0, [6, 0.2], [0.1])[0].tolist() == [0.1]
    assert not guard.fallback_acts
    u, status = guard.step(PERIOD, [6, 0.2], [np.nan])
    assert (u[0], status.is_safe, guard.fallback_acts) == (pytest.approx(-0.4), False, True)
    guard.reset()
    assert guard.step(0, [-0.5, 0], [0])[0].tolist() == [0]
    assert made(recover=True).step(0, [-0.5, 0], [0])[0][0] > 0.5


def test_a_velocity_is_foreseen(table: fg.Table) -> None:
    guard = fg.SafetyFilter(table)
    disc = guard.add(table, at={"x": 0, "y": 0}, velocity={"x": 5})
    assert guard.step(0, NEAR, AHEAD)[1] is fg.FilterStatus.UNCHANGED
    disc.place({"x": 0})
    assert guard.step(0, NEAR, AHEAD)[1] is fg.FilterStatus.CORRECTED


def test_barriers_are_shifted_and_removed(table: fg.Table) -> None:
    guard = fg.SafetyFilter(table)
    far = guard.add(table, at={"x": 100, "y": 0}, shift=2)
    near = guard.add(table, at={"x": 0, "y": 0}, shift=lambda t: t / 10)
    assert far.clearance(0, [0, 0, 0]) == pytest.approx(96)
    assert near.clearance(5, [8, 0, 0]) == pytest.approx(2.5)
    guard.step(0, NEAR, AHEAD)
    assert (guard.binding_barrier, far.is_active, near.shift_breach) == (near, False, None)
    assert guard.least_barrier_value == near.value == pytest.approx(table.value(NEAR))
    assert "below 0" in str(far.shift(-1).check_shift(0, 1))

    guard.remove(near)
    far.shift(0)
    assert guard.barriers == (far,)
    assert guard.step(0, NEAR, AHEAD)[0].tolist() == AHEAD
    with pytest.raises(fg.InvalidInputError, match="lacks this barrier"):
        guard.remove(near)


def test_a_turned_obstacle_is_where_geometry_says() -> None:
    changes = {"pose": {"x": "x", "y": "y", "heading": "psi"}, "symmetries": None, "gamma": 0.3}
    table = fg.synthesize(UNICYCLE, set=COARSE | changes | {"constraint": "hypot(x - 2, y) - 3"})
    disc = fg.SafetyFilter(table).add(table, at={"x": 10, "y": 0}, turn=np.pi / 2)
    assert disc.clearance(0, [10, 9, 0]) == pytest.approx(9 - 2 - 3)


def test_the_plan_starts_with_the_step_and_keeps_clear(table: fg.Table) -> None:
    guard = guarded(table)
    assert guard.plan.states.shape == (0, 3)
    u, _ = guard.step(3, NEAR, AHEAD)
    plan = guard.plan
    assert (plan.times[0], plan.states[0].tolist(), plan.inputs[0].tolist()) == (3, NEAR, [*u])
    assert np.hypot(*plan.states.T[:2]).min() >= 6


def test_settings_arrive(table: fg.Table) -> None:
    guard = guarded(table, period=0.1, slope=2, margin=0.3, lookahead=0.4, delay=0.1, substeps=2)
    assert (guard.period, guard.slope, guard.margin, guard.lookahead) == (0.1, 2, 0.3, 0.4)

    def step(**settings: Any) -> Any:
        return guarded(table, plans=False, **settings).step(0, NEAR, AHEAD)[0]

    usual = step()
    assert step(weights=[100, 1])[0] > usual[0], "a costly speed is changed less"
    assert_array_equal(step(norm=np.diag([100, 1])), step(weights=[100, 1]))
    assert_array_equal(step(alpha=lambda z: 0.5 * z), step(slope=0.5))
    assert_allclose(step(dynamics=unicycle), usual, atol=1e-4)
    assert step(input_bounds={"omega": (-0.1, 0.1)})[1] <= 0.1 < usual[1]
    mirrored = {"speed": (1, 2), "right": (-0.9, 0.9)}
    own = step(dynamics=lambda x, u: unicycle(x, u * [1, -1]), input_bounds=mirrored)
    assert_allclose(own, usual * [1, -1], atol=1e-3)
    assert step(input_constraints=[lambda u: 0.1 - u[1]])[1] <= 0.1 + 1e-6
    turned = guarded(table, plans=False, state_order=["psi", "y", "x"], input_order=["omega", "v"])
    assert_allclose(turned.step(0, NEAR[::-1], {"v": 2, "omega": 0})[0], usual[::-1], atol=1e-4)


def test_unsafe_statuses_are_false(table: fg.Table) -> None:
    guard = guarded(table)
    inside, broken = guard.step(0, [0, 0, 0], AHEAD), guard.step(0, [np.nan, 0, 0], [9, 0])
    assert (inside[1], broken[1]) == (fg.FilterStatus.INFEASIBLE, fg.FilterStatus.INVALID_INPUT)
    assert not (inside[1] or inside[1].is_safe or broken[1] or broken[1].is_safe)
    assert guard.fallback_acts
    assert (broken[0][0], abs(broken[0][1])) == (1, 0.9)
    # The fallback stands in, whatever the baseline asks for.
    other = guarded(table)
    other.step(0, [0, 0, 0], AHEAD)
    assert_array_equal(other.step(0, [np.nan, 0, 0], [1, -1])[0], broken[0])


@pytest.mark.parametrize("kind", [fg.FilterStatus, fg.QueryStatus, fg.NodeStatus])
def test_statuses_are_javas(kind: Any) -> None:
    java = java_class(f"foreguard.runtime.{kind.__name__}").values()
    assert [(s.value, s.name) for s in kind] == [(s.ordinal(), str(s.name())) for s in java]


def test_mistakes_are_refused_and_leave_the_filter_whole(table: fg.Table) -> None:
    guard = guarded(table)
    wrong: list[Any] = [([0], AHEAD), (NEAR, 2), ([NEAR], AHEAD), (AHEAD, NEAR)]
    for state, baseline in wrong:
        with pytest.raises(fg.InvalidInputError, match="has the shape"):
            guard.step(0, state, baseline)
    with pytest.raises(fg.InvalidInputError, match="'z', which is not a state"):
        guard.add(table, at={"x": -9, "z": 0})
    with pytest.raises(fg.InvalidInputError, match="period is -1"):
        fg.SafetyFilter(table, period=-1)
    with pytest.raises(fg.InvalidInputError, match="input_bounds names"):
        fg.SafetyFilter(table, input_bounds={"w": (0, 1)})
    for target, name in (guard, "period"), (guard, "delay"), (guard.barriers[0], "shift"):
        with pytest.raises(AttributeError, match="cannot be assigned"):
            setattr(target, name, 1)
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(guard)
    assert guard.step(0, NEAR, AHEAD)[1].is_safe
    with pytest.warns(fg.ForeguardWarning, match="guards nothing"):
        assert not fg.SafetyFilter(table).step(0, NEAR, AHEAD)[1].is_safe


def test_a_users_exception_comes_back_through_java(table: fg.Table) -> None:
    guard = guarded(table)
    guard.barriers[0].shift(lambda t: 0 if t < 1 else 1 / 0)
    with pytest.raises(ZeroDivisionError):
        guard.step(2, NEAR, AHEAD)


def test_threads_that_share_a_filter_get_their_own_answers(table: fg.Table) -> None:
    guard = guarded(table, plans=False)
    states = [[-9, y, 0] for y in np.linspace(-3, 3, 400)]
    alone = [guard.step(0, state, AHEAD)[0] for state in states]
    with ThreadPoolExecutor(4) as pool:
        assert_array_equal(list(pool.map(lambda x: guard.step(0, x, AHEAD)[0], states)), alone)


def test_a_copy_has_the_settings_and_a_state_of_its_own(table: fg.Table) -> None:
    guard = guarded(table, slope=0.7)
    twin = guard.copy()
    assert (twin.slope, twin.barriers, len(guard.barriers)) == (0.7, (), 1)
    with fg.OnlineFilter(cart(), set={"gamma": 0.05}, period=PERIOD) as first:
        second = first.copy()
        expected = first.step(0, [1, -1], [-1])[0]
    with second, ThreadPoolExecutor(1) as pool:
        assert_array_equal(pool.submit(second.step, 0, [1, -1], [-1]).result()[0], expected)


def test_the_online_filter_stops_at_a_wall_that_moved() -> None:
    problem = cart() | {"parameters": {"wall": 0}, "constraint": "x - wall", "gamma": 0.05}
    with fg.OnlineFilter(problem, period=PERIOD, budget=30) as guard:
        guard.set_parameters(wall=2)
        x, v, least = 6.0, -1.0, np.inf
        guard.step(0, [x, v], -1)
        assert guard.is_solved
        assert guard.value == pytest.approx(6 - 2 - 1.05**2 / 2, abs=0.02)
        assert_allclose(guard.gradient, [1, 1.05], atol=0.15)
        for k in range(160):
            (a,), status = guard.step(k * PERIOD, [x, v], -1)
            assert status.is_safe
            x, v = x + PERIOD * (v + PERIOD * a / 2), v + PERIOD * a
            least = min(least, x)
        assert 2 <= least < 2.5
        with pytest.raises(fg.InvalidInputError, match="no parameter 'mass'"):
            guard.set_parameters({"mass": 1})
        with ThreadPoolExecutor() as pool:
            assert pool.submit(guard.step, 160 * PERIOD, [x, v], 0).result()[1].is_safe
    with pytest.raises(fg.StateError, match="closed"):
        guard.step(0, [x, v], 0)


def test_the_online_filter_takes_a_new_map() -> None:
    cells = np.zeros((120, 240), dtype=np.int16)
    cells[60, 22] = 256
    blocked = fg.OccupancyMap("room", np.asfortranarray(cells), 0.05)
    assert blocked.distance(1.125, 2.5) == pytest.approx(0.5, abs=0.05)
    with fg.OnlineFilter(EXAMPLES / "world" / "rover.yaml", period=PERIOD) as guard:
        assert guard.step(0, [1, 3, 0, 0], [1, 0])[1].is_safe
        guard.set_map(blocked)
        assert not guard.step(PERIOD, [1, 3, 0, 0], [1, 0])[1].is_safe
        guard.set_map(fg.OccupancyMap.load("room", EXAMPLES / "world" / "stockroom.yaml"))
        guard.reset()
        assert guard.step(0, [1, 3, 0, 0], [1, 0])[1].is_safe
