"""Trains a policy with and without a shield: python train_pendulum.py training.png

Gymnasium's pendulum is rewarded for swinging high, but may not spin faster than 4 rad/s. The policy
is linear, and is trained by the cross-entropy method. The exit status is 1 if a shielded episode
breaks the limit.
"""

import sys
from typing import Any

import gymnasium
import matplotlib.pyplot as plt
import numpy as np

import foreguard as fg
from foreguard.gymnasium import VectorShield

LIMIT, POLICIES, ELITE, GENERATIONS, STEPS = 4, 16, 4, 8, 80
PENDULUM = {
    "states": {
        "angle": {"min": "-pi", "max": "pi", "points": 41, "periodic": True},
        "spin": {"min": -5, "max": 5, "points": 41},
    },
    "inputs": {"torque": {"min": -2, "max": 2}},
    "dynamics": {"angle": "spin", "spin": "15*sin(angle) + 3*torque"},
    "constraint": f"{LIMIT} - abs(spin)",
    "terminal": {"equilibrium": {"angle": "pi", "spin": 0, "torque": 0}},
}


class Hanging(gymnasium.Wrapper[Any, Any, Any, Any]):
    """Starts near the bottom, since no torque could keep a fall from the top within the limit."""

    def reset(self, **arguments: Any) -> Any:
        _, info = self.env.reset(**arguments)
        angle, spin = self.unwrapped.state = self.np_random.normal([np.pi, 0], 0.15)
        return np.array([np.cos(angle), np.sin(angle), spin], np.float32), info


def pendulums() -> Any:
    return gymnasium.make_vec("Pendulum-v1", POLICIES, "sync", wrappers=[Hanging])


def state(seen: Any) -> Any:
    return {"angle": np.arctan2(seen[:, 1], seen[:, 0]), "spin": seen[:, 2]}


def train(envs: Any) -> tuple[Any, Any]:
    """Returns the reward and the fastest spin of each episode, by generation."""
    rng, mean, spread = np.random.default_rng(0), np.zeros(3), np.ones(3)
    rewards, spins = np.zeros((2, GENERATIONS, POLICIES))
    for generation in range(GENERATIONS):
        weights = rng.normal(mean, spread, (POLICIES, 3))
        seen, _ = envs.reset(seed=generation * POLICIES)
        for _ in range(STEPS):
            actions = np.clip((weights * seen).sum(axis=1, keepdims=True), -2, 2)
            seen, reward, *_ = envs.step(actions)
            rewards[generation] += reward
            spins[generation] = np.maximum(spins[generation], abs(seen[:, 2]))
        elite = weights[np.argsort(rewards[generation])[-ELITE:]]
        mean, spread = elite.mean(axis=0), elite.std(axis=0) + 0.05
    envs.close()
    return rewards, spins


shielded = VectorShield(pendulums(), fg.synthesize(PENDULUM), state=state)
runs = {"without a shield": train(pendulums()), "behind the shield": train(shielded)}

figure, (left, right) = plt.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
generations = np.arange(1, GENERATIONS + 1)
for (name, (rewards, spins)), colour in zip(runs.items(), ("tab:orange", "tab:blue"), strict=True):
    means = rewards.mean(axis=1)
    print(f"{name}: learned {means[-1] > means[0]}, broke the limit {spins.max() > LIMIT}")
    label = f"{name}: {(spins > LIMIT).sum()} of {spins.size} episodes over the limit"
    left.plot(generations, means, "o-", color=colour, label=label)
    right.plot(generations.repeat(POLICIES), spins.ravel(), ".", color=colour)
right.axhline(LIMIT, color="black", linestyle="--", linewidth=1)
left.set(xlabel="generation", ylabel="mean reward of an episode")
right.set(xlabel="generation", ylabel="fastest spin of an episode, rad/s")
figure.legend(loc="outside upper center", ncols=2, frameon=False)
figure.savefig(sys.argv[1], dpi=100)
sys.exit(int(runs["behind the shield"][1].max() > LIMIT))
