"""Wrappers that keep a learning agent safe in Gymnasium's environments.

    from foreguard.gymnasium import Shield

    env = Shield(env, "pendulum.npz", state=lambda observation: ..., period=0.05)

The manual is docs/guides/shield-a-learning-agent.md.
"""

from collections.abc import Callable, Mapping
from copy import deepcopy
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import NDArray

from ._errors import missing_package

try:
    from gymnasium import Env, Wrapper
    from gymnasium.error import ResetNeeded
    from gymnasium.utils import RecordConstructorArgs
    from gymnasium.vector import AutoresetMode, SyncVectorEnv, VectorEnv, VectorWrapper
    from gymnasium.wrappers import Autoreset
except ImportError:
    raise missing_package("foreguard.gymnasium", "gymnasium>=1.1") from None

from ._arrays import Floats, Named, vector
from ._batch import Source
from ._filter import require_function
from ._shielding import Shielding

__all__ = ["Shield", "VectorShield"]


class Shield(Wrapper[Any, Any, Any, Any], RecordConstructorArgs):
    """Passes each action through a safety filter, which is reset with each episode.

    A step's `info` gains `applied_action`, which the environment got, and `filter_status`.

    Args:
        env: Its actions are a `Box` with the problem's inputs, in their order and units.
        source: A table or its path; or a problem, its path or its dict, to be guarded online.
        state: Gives the state from an observation, in order or by name. By default they are equal.
        period: The time that a step simulates; the environment's `dt` by default.
        settings: Those of `SafetyFilter` or `OnlineFilter`, and `at` as in `SafetyFilter.add`.
    """

    def __init__(
        self,
        env: Env[Any, Any],
        source: Source,
        *,
        state: Callable[[Any], Named] | None = None,
        period: float | None = None,
        **settings: Any,
    ) -> None:
        if isinstance(env, VectorEnv):
            raise TypeError("this is a vector environment; wrap it in a VectorShield")
        RecordConstructorArgs.__init__(
            self, _disable_deepcopy=True, source=source, state=state, period=period, **settings
        )
        Wrapper.__init__(self, env)
        if period is None and env.has_wrapper_attr("dt"):
            period = env.get_wrapper_attr("dt")
        self._observer = _Observer(state)
        self._shielding = Shielding(source, 1, env.action_space, period, settings)
        self._resets_itself = _has_autoreset(env)

    @property
    def filter(self) -> Any:
        """The `SafetyFilter` or `OnlineFilter`, to read or change between steps."""
        return self._shielding.filters[0]

    @property
    def filter_time(self) -> float:
        """The time of the filter's next step, which starts at 0 in each episode."""
        return float(self._shielding.times[0])

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        self._shielding.reset()
        observation, info = self.env.reset(seed=seed, options=options)
        self._observer.see(observation)
        return observation, info

    def step(self, action: Any) -> tuple[Any, SupportsFloat, bool, bool, dict[str, Any]]:
        state = vector("the state", self._observer.state(), self._shielding.state_names)
        actions, (status,) = self._shielding.step(state[np.newaxis], action)
        observation, reward, terminated, truncated, info = self.env.step(actions[0, ...].copy())
        self._observer.see(observation)
        ended = np.array([terminated or truncated], dtype=bool) if self._resets_itself else None
        if self._shielding.finish_step(ended)[0]:
            info = {**info, "applied_action": actions[0, ...], "filter_status": status}
        return observation, reward, terminated, truncated, info

    def close(self) -> None:
        self._shielding.close()
        super().close()


class VectorShield(VectorWrapper):
    """A `Shield` for each of a vector's environments. They step in one call, spread over the cores.

    The arguments are a `Shield`'s, but `state` takes all the observations, and gives a row for each
    or a dict of columns. `threads` limits the cores. `info` has arrays, with Gymnasium's masks.
    """

    def __init__(
        self,
        env: VectorEnv[Any, Any, Any],
        source: Source,
        *,
        state: Callable[[Any], Named] | None = None,
        period: float | None = None,
        **settings: Any,
    ) -> None:
        if not isinstance(env, VectorEnv):
            raise TypeError("this is not a vector environment; wrap one environment in a Shield")
        super().__init__(env)
        self._observer = _Observer(state)
        period = _common_dt(env.unwrapped) if period is None else period
        self._shielding = Shielding(source, env.num_envs, env.single_action_space, period, settings)
        # Vectors of one class share their metadata, so it may tell another vector's mode.
        stated = env.metadata.get("autoreset_mode", AutoresetMode.NEXT_STEP)
        self._mode = AutoresetMode(getattr(env.unwrapped, "autoreset_mode", stated))

    @property
    def filters(self) -> tuple[Any, ...]:
        """Each environment's filter, to read or change between steps."""
        return self._shielding.filters

    @property
    def filter_times(self) -> Floats:
        """The time of each filter's next step, which starts at 0 in each episode."""
        return self._shielding.times

    def reset(
        self, *, seed: Any = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        mask = (options or {}).get("reset_mask")  # The vector removes it from the options.
        observations, info = self.env.reset(seed=seed, options=options)
        self._shielding.reset(mask)
        self._observer.see(observations)
        return observations, info

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        states = self._observer.state()
        if type(self.env) is SyncVectorEnv:  # It only iterates over its actions.
            applied, statuses, outcome = self._shielding.step_beside(states, actions, self.env.step)
        else:
            applied, statuses = self._shielding.step(states, actions)
            outcome = self.env.step(applied.copy())
        observations, rewards, terminated, truncated, info = outcome
        self._observer.see(observations)
        ended = np.logical_or(terminated, truncated)
        stepped = self._shielding.finish_step(
            ended if self._mode is AutoresetMode.NEXT_STEP else None
        )
        if self._mode is AutoresetMode.SAME_STEP and ended.any():
            self._shielding.reset(ended)
        return observations, rewards, terminated, truncated, _with(info, applied, statuses, stepped)

    def close(self, **arguments: Any) -> None:
        self._shielding.close()
        super().close(**arguments)


class _Observer:
    """Keeps its own copy of the last observation, which others may change in place."""

    def __init__(self, state: Callable[[Any], Named] | None) -> None:
        if state is not None:
            require_function("the shield's state", state)
        self._state = state
        self._observation: Any = None

    def see(self, observation: Any) -> None:
        is_array = isinstance(observation, np.ndarray)
        self._observation = observation.copy() if is_array else deepcopy(observation)

    def state(self) -> Any:
        if self._observation is None:
            raise ResetNeeded("the shield has seen no observation; call its reset() before step()")
        return self._state(self._observation) if self._state else self._observation


def _with(
    info: Mapping[str, Any], applied: NDArray[Any], statuses: NDArray[Any], mask: NDArray[np.bool_]
) -> dict[str, Any]:
    if isinstance(info, list):
        raise TypeError("the vector's info is a list; put DictInfoToList outside the shield")
    return {
        **info,
        "applied_action": applied,
        "_applied_action": mask,
        "filter_status": statuses,
        "_filter_status": mask.copy(),
    }


def _has_autoreset(env: Env[Any, Any]) -> bool:
    return isinstance(env, Autoreset) or (isinstance(env, Wrapper) and _has_autoreset(env.env))


def _common_dt(envs: Any) -> Any:
    """Returns the `dt` that all the environments have, or `None`."""
    if not hasattr(envs, "call"):
        return getattr(envs, "dt", None)
    # Asking a worker for what it lacks would end it.
    periods = set(envs.call("dt")) if all(envs.call("has_wrapper_attr", "dt")) else set()
    return periods.pop() if len(periods) == 1 else None
