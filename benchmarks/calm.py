"""Measures how calm the filter is, on a robot behind a speed command. See docs/benchmarks.md.

The plant and the judge are this script's own. It exits with 1 if a figure is out of its bounds.
"""

import argparse
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from numpy.typing import NDArray
from PIL import Image
from scipy.spatial import cKDTree

import foreguard

Vector = NDArray[np.float64]
Baseline = Callable[[float, Vector], Vector]

PERIOD, LAG, MOST_ACCELERATION = 0.05, 0.15, 0.8
LOW, HIGH = np.array([-0.3, -1.5]), np.array([1.2, 1.5])
DISCS, RADIUS = (-0.15, 0.15), 0.271
BOUNDS = {
    "spin": {"changed": 0.0},
    "parked": {"changed": 0.0},
    "passing": {"changed": 0.05, "not_safe": 0.02},
    "teleop": {"not_safe": 0.05},
}


def problem(map_file: Path, part: list[float], spacing: float) -> dict[str, Any]:
    def axis(low: float, high: float) -> dict[str, float]:
        return {"min": low, "max": high, "points": round((high - low) / spacing) + 1}

    ends = ", ".join(f"room(x + {d}*cos(psi), y + {d}*sin(psi))" for d in DISCS)
    return {
        "maps": {"room": str(map_file)},
        "states": {
            "x": axis(*part[:2]),
            "y": axis(*part[2:]),
            "psi": {"min": "-pi", "max": "pi", "points": 13, "periodic": True},
            "v": {"min": LOW[0], "max": HIGH[0], "points": 4},
            "w": {"min": LOW[1], "max": HIGH[1], "points": 3},
        },
        "inputs": {
            "speed": {"min": LOW[0], "max": HIGH[0]},
            "turn": {"min": LOW[1], "max": HIGH[1]},
        },
        "let": {"clear": f"min({ends}) - {RADIUS}"},
        "dynamics": {
            "x": "v*cos(psi)",
            "y": "v*sin(psi)",
            "psi": "w",
            "v": f"max(-{MOST_ACCELERATION}, min({MOST_ACCELERATION}, (speed - v)/{LAG}))",
            "w": f"(turn - w)/{LAG}",
        },
        "constraint": "clear",
        "terminal": {"set": ["clear >= 0.1", "abs(v) <= 0.01", "abs(w) <= 0.05"], "reach": "end"},
        "horizon": 3,
        "steps": 20,
        "gamma": 0.02,
        "delta": 0.1,
    }


class Floor:
    """The cells of a map that are not white, and the robot's exact distance from their squares."""

    def __init__(self, map_file: Path, part: list[float]) -> None:
        header = yaml.safe_load(map_file.read_text())
        pixels = np.array(Image.open(map_file.parent / header["image"]).convert("L"))[::-1]
        self.cell, self.part = float(header["resolution"]), part
        self.centres = (np.argwhere(pixels < 250)[:, ::-1] + 0.5) * self.cell + header["origin"][:2]
        self.tree = cKDTree(self.centres)

    def clearance(self, state: Vector) -> float:
        discs = state[:2] + np.outer(DISCS, [np.cos(state[2]), np.sin(state[2])])
        near = self.centres[self.tree.query(discs, k=8)[1]]
        beyond = np.maximum(abs(near - discs[:, None]) - self.cell / 2, 0)
        return float(np.linalg.norm(beyond, axis=2).min() - RADIUS)

    def place(self, random: np.random.Generator) -> Vector:
        return random.uniform(self.part[::2], self.part[1::2])

    def pose(self, random: np.random.Generator, least: float, most: float = np.inf) -> Vector:
        while True:
            state = np.array([*self.place(random), random.uniform(-np.pi, np.pi), 0, 0])
            if least < self.clearance(state) < most:
                return state


def towards(state: Vector, goal: Vector) -> Vector:
    error = np.angle(complex(*(goal - state[:2])) * np.exp(-1j * state[2]))
    return np.array([HIGH[0] * max(0, np.cos(error)) ** 2, np.clip(2 * error, LOW[1], HIGH[1])])


def job(name: str, floor: Floor, random: np.random.Generator) -> tuple[Vector, float, Baseline]:
    """Returns a start, a duration and a baseline. Only `teleop` asks for anything harmful."""
    if name == "spin":
        return floor.pose(random, 0.45), 3, lambda t, state: np.array([0, HIGH[1]])
    if name == "parked":
        return floor.pose(random, -0.1, 0.05), 3, lambda t, state: np.zeros(2)
    if name == "teleop":
        goals = [floor.place(random) for _ in range(5)]
        return floor.pose(random, 0.3), 20, lambda t, state: towards(state, goals[int(t / 4)])
    while True:
        start = floor.pose(random, 0.2)
        ahead = np.array([np.cos(start[2]), np.sin(start[2]), 0, 0, 0])
        if 0.18 < min(floor.clearance(start + d * ahead) for d in np.arange(0, 3.2, 0.05)) < 0.3:
            return start, 3, lambda t, state: np.array([0.8, 0])


def advance(state: Vector, command: Vector, duration: float) -> Vector:
    """One step of the midpoint rule."""

    def rates(s: Vector) -> Vector:
        speeding = np.clip((command[0] - s[3]) / LAG, -MOST_ACCELERATION, MOST_ACCELERATION)
        turning = (command[1] - s[4]) / LAG
        return np.array([s[3] * np.cos(s[2]), s[3] * np.sin(s[2]), s[4], speeding, turning])

    return state + duration * rates(state + duration / 2 * rates(state))


@dataclass
class Tally:
    broken: int = 0
    shares: dict[str, list[bool]] = field(default_factory=dict)

    def note(self, **facts: bool) -> None:
        for name, fact in facts.items():
            self.shares.setdefault(name, []).append(fact)


def run(name: str, floor: Floor, guard: Any, seed: int, tally: Tally) -> None:
    state, duration, baseline = job(name, floor, np.random.default_rng(seed))
    limit = min(0.0, floor.clearance(state))
    last_asked = last_given = baseline(0, state)
    if guard:
        guard.reset()
    for step in range(round(duration / PERIOD)):
        asked = baseline(step * PERIOD, state)
        given, status = guard.step(step * PERIOD, state, asked) if guard else (asked, None)
        jumps = abs(np.array([given - last_given, asked - last_asked]) / (HIGH - LOW)).max(axis=1)
        tally.note(
            not_safe=status is not None and not status.is_safe,
            changed=bool((abs(given - asked) > 0.02 * (HIGH - LOW)).any()),
            jolts=step > 0 and jumps[0] - jumps[1] > 0.25,
            sped_up=abs(given[0]) > abs(asked[0]) + 0.05,
        )
        last_asked, last_given = asked, given
        for _ in range(10):
            state = advance(state, given, PERIOD / 10)
        if floor.clearance(state) < limit:
            tally.broken += 1
            return


def make_filter(kind: str, document: dict[str, Any], stored: Path | None) -> Any:
    if kind != "table":
        return foreguard.OnlineFilter(document, period=PERIOD) if kind == "online" else None
    if stored and stored.exists():
        table = foreguard.load(stored)
    else:
        table = foreguard.synthesize(document)
        if stored:
            table.save(stored)
    guard = foreguard.SafetyFilter(table, period=PERIOD)
    guard.add(table)
    return guard


def main() -> None:
    stockroom = Path(__file__).resolve().parent.parent / "examples/world/stockroom.yaml"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--filter", choices=["table", "online", "none"], default="table")
    parser.add_argument("--map", type=Path, default=stockroom, help="a ROS map")
    parser.add_argument("--part", type=float, nargs=4, default=[6, 10, 1, 5], help="x0 x1 y0 y1")
    parser.add_argument("--spacing", type=float, default=0.4, help="of the table's positions")
    parser.add_argument("--table", type=Path, help="where to keep the table between runs")
    parser.add_argument("--runs", type=int, default=20)
    options = parser.parse_args()
    floor = Floor(options.map, options.part)
    document = problem(options.map.resolve(), options.part, options.spacing)
    guard = make_filter(options.filter, document, options.table)
    missed = []
    for name, own in BOUNDS.items():
        tally = Tally()
        for seed in range(options.runs):
            run(name, floor, guard, seed, tally)
        found = {"broken": tally.broken} | {k: np.mean(v) for k, v in tally.shares.items()}
        print(f"{name}:", ", ".join(f"{key} {value:.3g}" for key, value in found.items()))
        bounds = {"broken": 0.0, "jolts": 0.01, "sped_up": 0.01} | own
        missed += [f"{name} {key}" for key, most in bounds.items() if found[key] > most]
    sys.exit("missed: " + ", ".join(missed) if missed else 0)


if __name__ == "__main__":
    main()
