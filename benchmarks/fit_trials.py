"""Fits noisy closed-loop logs of plants that differ from their models, and judges the bounds.

    PYTHONPATH=python/src "$(tools/python-env)" benchmarks/fit_trials.py [SEEDS]

The logs come from an integrator of this script's own. Each has 30 s, a delay of up to two periods,
and uniform noise of 0.2 % of each range. Bounds cover a second log if they hold the true constants,
the true delay and all of that log's errors.
"""

import math
import sys
from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import NDArray

import foreguard as fg

Vector = NDArray[np.float64]
Keys = dict[str, Any]

ONLINE = Path(__file__).resolve().parent.parent / "examples/online"
DURATION = 30
NOISE = 0.002
SUBSTEPS = 4
ROVER: Keys = {
    "constants": {"lag": 0.15, "most": 0.8},
    "states": {
        "x": {"min": 0, "max": 30},
        "y": {"min": 0, "max": 15},
        "psi": {"min": -math.pi, "max": math.pi, "periodic": True},
        "v": {"min": -0.3, "max": 1.2},
        "w": {"min": -1.5, "max": 1.5},
    },
    "inputs": {"speed": {"min": -0.3, "max": 1.2}, "turn": {"min": -1.5, "max": 1.5}},
    "dynamics": {
        "x": "v*cos(psi)",
        "y": "v*sin(psi)",
        "psi": "w",
        "v": "max(-most, min(most, (speed - v)/lag))",
        "w": "(turn - w)/lag",
    },
    "constraint": "x",
    "terminal": {"set": ["x >= 1"]},
    "horizon": 3,
    "steps": 20,
    "gamma": 0.02,
}
ROVER_RUN: Keys = {
    "period": 0.05,
    "start": dict.fromkeys(ROVER["states"], 0),
    "baseline": {"speed": 0.5, "turn": 0.3},
}


def load(name: str) -> Any:
    return yaml.safe_load((ONLINE / f"{name}.yaml").read_text())


def function(problem: Keys, constants: Keys, formulas: Iterable[Any]) -> Callable[..., Vector]:
    """Returns formulas as a function of the state and the input."""
    lets = "".join(f"({name} := {text}), " for name, text in problem.get("let", {}).items())
    names = ", ".join([*problem["states"], *problem["inputs"]])
    code = f"lambda {names}: ({lets}[{', '.join(map(str, formulas))}],)[-1]"
    compiled = eval(code.replace("^", "**"), vars(math) | constants)
    return lambda state, inputs: np.array(compiled(*state, *inputs))


def record(
    problem: Keys,
    scenario: Keys,
    true: Keys,
    late: int,
    excitation: float,
    rng: np.random.Generator,
) -> tuple[Vector, Vector]:
    """Returns a log, and each state's largest error in it. Inputs are `late` substeps late."""
    f = function(problem, true, [problem["dynamics"][name] for name in problem["states"]])
    baseline = function(problem, problem["constants"], scenario["baseline"].values())
    low, high = np.array([[u[end] for u in problem["inputs"].values()] for end in ("min", "max")])
    noise = NOISE * np.array([x["max"] - x["min"] for x in problem["states"].values()])
    state = np.array([scenario["start"][name] for name in problem["states"]], float)
    period, under_way = scenario["period"], deque([(low + high) / 2] * late)
    rows, worst, push, step = [], 0 * noise, 0 * low, scenario["period"] / SUBSTEPS
    for k in range(round(DURATION / period)):
        error = noise * rng.uniform(-1, 1, len(state))
        worst = np.maximum(worst, abs(error))
        if rng.random() < 3 * period:
            push = excitation * (high - low) * rng.uniform(-1, 1, len(low))
        sent = (baseline(state + error, low) + push).clip(low, high)
        rows.append([k * period, *(state + error), *sent])
        under_way.extend([sent] * SUBSTEPS)
        for _ in range(SUBSTEPS):
            u = under_way.popleft()
            a = f(state, u)
            b = f(state + step / 2 * a, u)
            c = f(state + step / 2 * b, u)
            state = state + step / 6 * (a + 2 * b + 2 * c + f(state + step * c, u))
    return np.array(rows), worst


def trial(
    problem: Keys, scenario: Keys, shares: Keys, excitation: float, seed: int
) -> tuple[Any, ...]:
    rng = np.random.default_rng(seed)
    stated = problem["constants"]
    true = stated | {name: stated[name] * rng.choice(both) for name, both in shares.items()}
    late = int(rng.integers(2 * SUBSTEPS + 1))
    delay = late * scenario["period"] / SUBSTEPS
    (log, _), (_, errors) = (record(problem, scenario, true, late, excitation, rng) for _ in "12")
    fit = fg.fit(problem, log)
    noise = np.array(list(fit.noise.values())) / errors
    covers = (
        fit.explains_log
        and all(c.min <= true[name] <= c.max for name, c in fit.constants.items())
        and fit.delay.min <= delay <= fit.delay.max
        and noise.min() >= 1
    )
    first = next(iter(shares))
    off = abs(fit.constants[first].value / true[first] - 1)
    return covers, off, abs(fit.delay.value - delay) / scenario["period"], noise.min(), noise.max()


def main() -> None:
    seeds = int(sys.argv[1]) if len(sys.argv) > 1 else 12
    plants: dict[str, tuple[Keys, Keys, Keys, float]] = {
        "drone": (load("drone"), load("drone-run"), {"m": (0.9, 1.1)}, 0.1),
        "car": (load("car"), load("car-run"), {"m": (0.9, 1.1), "grip": (0.85, 1)}, 0.3),
        "rover": (ROVER, ROVER_RUN, {"lag": (0.67, 1.33), "most": (0.9, 1.1)}, 0.5),
    }
    for name, plant in plants.items():
        covers, off, late, least, most = np.array([trial(*plant, s) for s in range(seeds)]).T
        print(
            f"{name}: {next(iter(plant[2]))} within {100 * off.max():.2f} %, delay within"
            f" {late.max():.3f} periods, {covers.sum():.0f} of {seeds} second logs covered, noise"
            f" bounds {least.min():.2f} to {most.max():.2f} times its largest errors",
            flush=True,
        )


if __name__ == "__main__":
    main()
