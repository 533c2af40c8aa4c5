"""How time and memory grow with threads and with nodes."""

import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import yaml

from harness.product import Run, median, synthesize
from harness.settings import Row, Settings

ALL_CORES = len(os.sched_getaffinity(0))


def threads(settings: Settings) -> None:
    settings.write("threads", speed_ups(settings))


def speed_ups(settings: Settings) -> Iterator[Row]:
    """Counts take turns, so that a change in the machine's speed touches them alike."""
    problem = settings.problem
    grid = resized(problem, 0.2) if settings.quick else {}
    runs: dict[int, list[Run]] = {count: [] for count in sorted({1, 2, ALL_CORES})}
    apart: dict[int, list[Run]] = {count: [] for count in runs}
    for _ in range(settings.repeats):
        for count, done in runs.items():
            done.append(synthesize(problem, grid, threads=count))
            apart[count] += side_by_side(problem, grid, count) if count > 1 else done[-1:]
    one = median(runs[1])
    for count, done in runs.items():
        yield {
            "problem": problem.stem,
            "threads": count,
            **median(done).figures(),
            "speed_up": one.seconds / median(done).seconds,
            "speed_up_of_processes": count * one.seconds / median(apart[count]).seconds,
            "same_bits": str(all(r.values.tobytes() == one.values.tobytes() for r in done)),
        }


def side_by_side(problem: Path, grid: dict[str, object], count: int) -> list[Run]:
    """Whole runs at once, one on each core. Sharing nothing, they show the machine's limit."""
    with ThreadPoolExecutor(count) as pool:
        on_core = [i % ALL_CORES for i in range(count)]
        return list(pool.map(lambda core: synthesize(problem, grid, first_core=core), on_core))


def nodes(settings: Settings) -> None:
    problem = settings.problem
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


def resized(problem: Path, factor: float) -> dict[str, object]:
    """Overrides that give the same box about `factor` times the nodes."""
    states = yaml.safe_load(problem.read_text(encoding="utf-8"))["states"]
    stretch = factor ** (1 / len(states))
    return {
        f"states.{name}.points": max(3, round(axis["points"] * stretch))
        for name, axis in states.items()
    }
