"""How time and memory grow with threads and with nodes, and what speed costs in accuracy."""

import os
from pathlib import Path

import numpy as np
import yaml

from harness.accuracy import shortfall
from harness.product import Run, median, synthesize
from harness.settings import Settings

ALL_CORES = len(os.sched_getaffinity(0))


def threads(settings: Settings) -> None:
    """Counts take turns, so that a change in the machine's speed touches them alike."""
    problem = settings.problems[0]
    grid = resized(problem, 0.2) if settings.quick else {}
    runs: dict[int, list[Run]] = {count: [] for count in sorted({1, 2, ALL_CORES})}
    for _ in range(settings.repeats):
        for count, done in runs.items():
            done.append(synthesize(problem, grid, threads=count))
    one = median(runs[1])
    settings.write(
        "threads",
        (
            {
                "problem": problem.stem,
                "threads": count,
                **median(done).figures(),
                "speed_up": one.seconds / median(done).seconds,
                "same_bits": str(all(r.values.tobytes() == one.values.tobytes() for r in done)),
            }
            for count, done in runs.items()
        ),
    )


def nodes(settings: Settings) -> None:
    problem = settings.problems[0]
    factors = (0.02, 0.2) if settings.quick else (0.1, 1, 10)
    runs = [synthesize(problem, resized(problem, f), threads=ALL_CORES) for f in factors]
    settings.write(
        "nodes",
        (
            {
                "problem": problem.stem,
                "threads": ALL_CORES,
                **run.figures(),
                "table_mb": run.values.size * 9 / 1e6,
                "nodes_ratio": run.nodes / runs[0].nodes,
                "seconds_ratio": run.seconds / runs[0].seconds,
            }
            for run in runs
        ),
    )


def quality(settings: Settings) -> None:
    """The default table against one that solves every node, with ten times the starts."""
    problem = settings.problems[0]
    grid = resized(problem, 0.02) if settings.quick else {}
    thorough = {**grid, "tolerance": 0, "effort": 10}
    best = synthesize(problem, thorough, threads=ALL_CORES, symmetry=True)
    runs = {
        "tolerance 0, effort 10, symmetry": best,
        "default, symmetry": synthesize(problem, grid, threads=ALL_CORES, symmetry=True),
        "default, no symmetry": synthesize(problem, grid, threads=ALL_CORES),
    }
    ceiling = np.stack([run.values for run in runs.values()]).max(axis=0)
    settings.write(
        "quality",
        (
            {"problem": problem.stem, "table": name, **r.figures(), **shortfall(r.values, ceiling)}
            for name, r in runs.items()
        ),
    )


def resized(problem: Path, factor: float) -> dict[str, object]:
    """Overrides that give the same box about `factor` times the nodes."""
    states = yaml.safe_load(problem.read_text(encoding="utf-8"))["states"]
    stretch = factor ** (1 / len(states))
    return {
        f"states.{name}.points": max(3, round(axis["points"] * stretch))
        for name, axis in states.items()
    }
