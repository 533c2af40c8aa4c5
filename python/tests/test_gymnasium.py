"""Batches of filters, and the shields of Gymnasium's environments."""

import copy
import pickle
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
import pytest
from gymnasium.spaces import Box, Discrete
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode, SyncVectorEnv, VectorWrapper
from gymnasium.wrappers import Autoreset, TimeLimit

import foreguard as fg
from conftest import cart, script
from foreguard.gymnasium import Shield, VectorShield

AT_THE_WALL = np.array([-1], np.float32)


class Cart(gymnasium.Env[Any, Any]):
    """The cart before its wall at x = 0, moved exactly."""

    dt = 0.1

    def __init__(self, space: Any = None) -> None:
        self.action_space = space or Box(-1, 1, (1,))
        self.observation_space = Box(-1e3, 1e3, (2,), np.float64)

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        super().reset(seed=seed)
        self.state = np.array([self.np_random.uniform(1, 2), -1])
        return self.state.copy(), {}

    def step(self, action: Any) -> Any:
        assert action in self.action_space
        a = action.item()
        self.state = self.state + self.dt * np.array([self.state[1] + a * self.dt / 2, a])
        return self.state.copy(), 0.0, False, False, {"got": action}


@pytest.fixture(scope="module")
def file(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("cart") / "cart.npz"
    fg.synthesize(cart(), path)
    return path


def least_gap(env: Any) -> float:
    env.reset(seed=1)
    return float(min(env.step(AT_THE_WALL)[0][0] for _ in range(40)))


def test_a_shield_keeps_the_wall_with_a_table_or_online(file: Path) -> None:
    assert least_gap(Cart()) < -1
    assert 0 <= least_gap(Shield(Cart(), file)) < 0.6
    with Shield(Cart(), cart(), solver=False) as online:
        assert 0 <= least_gap(online) < 0.6
    with pytest.raises(fg.StateError, match="closed"):
        online.reset()


def test_a_batch_steps_as_its_filters_would_in_turn(file: Path) -> None:
    states, mask = np.array([[x, -1] for x in (0.2, 0.7, 0.8, 5)]), np.arange(4) != 2
    for source in file, fg.Problem(cart()):
        with fg.FilterBatch(source, 4) as batch, fg.FilterBatch(source, 4) as alone:
            for t in 0, batch.filters[0].period:
                inputs, statuses = batch.step(t, states, -np.ones((4, 1)), mask)
                for i in np.flatnonzero(mask):
                    u, status = alone.filters[i].step(t, states[i], [-1])
                    assert (inputs[i], statuses[i]) == (u, status)
            assert statuses.astype(bool).tolist() == [False, True, False, True]
            with pytest.raises(fg.InvalidInputError, match=r"\(3, 2\); give \(4, 2\)"):
                batch.step(0, states[:3], np.ones((4, 1)))


@pytest.mark.filterwarnings("ignore:.*different from the unwrapped")
def test_gymnasium_accepts_and_remakes_a_shield(file: Path) -> None:
    spec = gymnasium.envs.registration.EnvSpec("Cart-v0", Cart)
    env = Shield(gymnasium.make(spec), fg.load(file), slope=0.5)
    check_env(env)
    assert gymnasium.make(env.spec).filter.slope == 0.5


@pytest.mark.parametrize("space", [Box(-3, 3, ()), Box(-1, 1, (1, 1), np.float64)])
def test_actions_keep_their_space_and_stay_in_u(file: Path, space: Any) -> None:
    env = Shield(Cart(space), file, state=lambda seen: {"v": seen[1], "x": seen[0]})
    env.reset(seed=1)[0][:] = np.nan  # The shield has its own copy.
    info = env.step(3)[4]
    assert info["filter_status"] is fg.FilterStatus.CORRECTED
    assert info["applied_action"] in space
    assert info["applied_action"] == info["got"] == 1


@pytest.mark.parametrize("mode", AutoresetMode)
def test_each_environment_of_a_vector_has_its_own_episodes(file: Path, mode: Any) -> None:
    table, lengths = fg.load(file), (3, 4, 7)
    bare = [lambda n=n: TimeLimit(Cart(), n) for n in lengths]
    together = VectorShield(SyncVectorEnv(bare, autoreset_mode=mode), table)
    apart = SyncVectorEnv([lambda f=f: Shield(f(), table) for f in bare], autoreset_mode=mode)
    for envs in together, apart:
        envs.reset(seed=1)
    for _ in range(12):
        seen, _, _, ended, info = together.step(-np.ones((3, 1)))
        expected, _, _, _, expected_info = apart.step(-np.ones((3, 1)))
        assert (seen == expected).all()
        if mode is not AutoresetMode.SAME_STEP:
            mask = info["_filter_status"]
            assert (mask == expected_info["_filter_status"]).all()
            assert (info["filter_status"] == expected_info["filter_status"]).all()
            assert (info["applied_action"][mask] == info["got"][mask]).all()
        if mode is AutoresetMode.DISABLED and ended.any():
            for envs in together, apart:
                envs.reset(options={"reset_mask": ended})
        assert tuple(together.filter_times) == apart.get_attr("filter_time")


def test_a_vector_steps_beside_its_filters_with_the_same_results(file: Path) -> None:
    beside = VectorShield(SyncVectorEnv([Cart] * 40), file, threads=2)
    after = VectorShield(VectorWrapper(SyncVectorEnv([Cart] * 40)), file, threads=1)
    for envs in beside, after:
        envs.reset(seed=1)
    for _ in range(15):
        found, expected = (envs.step(-np.ones((40, 1)))[4] for envs in (beside, after))
        assert (found["got"] == expected["got"]).all()
        assert (found["got"] == found["applied_action"]).all()
        assert (found["filter_status"] == expected["filter_status"]).all()
    beside.env.envs[3].state = None
    with pytest.raises(TypeError):
        beside.step(-np.ones((40, 1)))
    beside.reset(seed=1)
    assert beside.step(np.zeros((40, 1)))[4]["filter_status"].astype(bool).any()


def test_an_autoreset_inside_the_shield_resets_its_filter(file: Path) -> None:
    env = Shield(Autoreset(TimeLimit(Cart(), 2)), file)
    env.reset()
    assert ["filter_status" in env.step(AT_THE_WALL)[4] for _ in range(3)] == [True, True, False]
    assert env.filter_time == 0


def test_a_copy_guards_too_unless_it_could_lose_changes(file: Path) -> None:
    env = Shield(Cart(), fg.load(file))
    gap = least_gap(env)
    assert least_gap(copy.deepcopy(env)) == least_gap(pickle.loads(pickle.dumps(env))) == gap
    env.filter.barriers[0].place({"x": 0.1})
    with pytest.raises(TypeError, match="would lack any changes"):
        copy.deepcopy(env)


@pytest.mark.parametrize(
    ("space", "message"),
    [
        (Discrete(3), "needs a Box"),
        (Box(-1, 1, (2,)), "one number for each of a"),
        (Box(-1, 0.5, (1,)), "may need a from -1 to 1, but the action space has only -1 to 0.5"),
    ],
)
def test_an_action_space_that_cannot_follow_plans_is_refused(
    file: Path, space: Any, message: str
) -> None:
    with pytest.raises(fg.InvalidInputError, match=message):
        Shield(Cart(space), file).reset()


def test_forked_workers_work_or_are_told_what_to_use(file: Path) -> None:
    program = f"""
import sys
sys.path.append({str(Path(__file__).parent)!r})
from test_gymnasium import *
file = {str(file)!r}
make = lambda: gymnasium.vector.AsyncVectorEnv([lambda: Shield(Cart(), file)], context="fork")
envs = make()
envs.reset()
print(envs.step([AT_THE_WALL])[4]["filter_status"][0].is_safe)
envs.close()
envs = VectorShield(gymnasium.vector.AsyncVectorEnv([Cart], context="fork"), file)
envs.reset()
print(envs.step([AT_THE_WALL])[4]["filter_status"][0].is_safe)
envs.close()
try:
    make().reset()
except fg.StateError as error:
    print(error)
"""
    ran = script(program)
    assert ran.stdout.startswith("True\nTrue\n"), ran.stderr
    assert "context='spawn'" in ran.stdout


def test_only_the_shields_need_gymnasium() -> None:
    ran = script("import sys; sys.modules['gymnasium'] = None; import foreguard.gymnasium")
    assert "foreguard.gymnasium needs gymnasium>=1.1. Install it" in ran.stderr
