"""Whole tables beside an earlier build, with what they lose at the safe set's edge."""

import csv
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from oracle import Array

from harness.accuracy import LIMIT, reference_shortfall
from harness.earlier import PROBLEMS, checkout_of
from harness.product import Run, median, synthesize
from harness.scaling import ALL_CORES, resized
from harness.settings import CHECKOUT, Row, Settings, say

PAPER = (
    "single-integrator",
    "forward-integrator",
    "double-integrator",
    "bicycle-20",
    "bicycle-45",
    "unicycle",
)
EDGE = 0.1
EDGE_SAMPLES = 200
FAR_SAMPLES = 100
LOST_SAMPLES = 40
# An earlier build that takes more seconds is timed only once.
LONGEST_REPEATED = 20
UNIT_SECONDS = {"s": 1, "min": 60, "h": 3600}


def run(settings: Settings) -> None:
    """Examples run from each build's own folder, since a key may be new."""
    checkout = checkout_of(settings.earlier)
    problems = settings.chosen or [
        *settings.problems(*PAPER, "tug", "quadrotor"),
        PROBLEMS / "shelf.yaml",
    ]
    settings.write("speed", [compare(problem, checkout, settings) for problem in problems])


def compare(problem: Path, checkout: Path, settings: Settings) -> Row:
    grid = resized(problem, 0.02) if settings.quick else {}
    is_example = problem.parent == CHECKOUT / "examples"
    original = checkout / "examples" / problem.name if is_example else problem
    earlier, these = [synthesize(original, grid, checkout=checkout)], [synthesize(problem, grid)]
    for _ in range(settings.repeats - 1):
        if earlier[0].seconds < LONGEST_REPEATED:
            earlier.append(synthesize(original, grid, checkout=checkout))
        these.append(synthesize(problem, grid))
    then, now = median(earlier), median(these)
    safe = then.values >= 0
    lost = safe & (now.values < 0)
    edge = np.minimum(abs(now.values), abs(then.values)) < EDGE
    stored, solved = solve_sample(problem, now, edge, EDGE_SAMPLES)
    near = abs(np.maximum(stored, solved)) < EDGE
    _, rescued = solve_sample(problem, now, lost, LOST_SAMPLES)
    truly_lost = float(np.sum(lost) * np.mean(rescued >= 0)) if len(rescued) else 0
    return {
        "problem": problem.stem,
        "nodes": now.nodes,
        "earlier_seconds": then.seconds,
        "seconds": now.seconds,
        "us_per_node": 1e3 * now.ms_per_node,
        "times_as_fast": then.seconds / now.seconds,
        "percent_safe_kept": 100 * (1 - int(np.sum(lost)) / int(np.sum(safe))),
        "the_same_but_for_false": 100 * (1 - truly_lost / int(np.sum(safe))),
        "edge_samples": int(np.sum(near)),
        "edge_0.01_lower": int(np.sum(near & (stored < solved - LIMIT))),
        **far_losses("safe", problem, now, now.values > EDGE),
        **far_losses("unsafe", problem, now, np.isfinite(now.values) & (now.values < -EDGE)),
        "reference_shortfall": np.nan
        if grid
        else reference_shortfall(problem, list(now.axes.values()), now.values),
    }


def far_losses(side: str, problem: Path, table: Run, chosen: NDArray[np.bool_]) -> Row:
    """How many of some nodes are too low, and the 90th percentile of the loss over |H|."""
    stored, solved = solve_sample(problem, table, chosen, FAR_SAMPLES)
    loss = np.maximum(solved - stored, 0) if len(stored) else np.zeros(1)
    shares = loss / abs(stored) if len(stored) else loss
    return {
        f"{side}_percent_0.01_lower": 100 * float(np.mean(loss > LIMIT)),
        f"{side}_p90_percent_of_value": 100 * float(np.percentile(shares, 90)),
    }


def solve_sample(
    problem: Path, table: Run, chosen: NDArray[np.bool_], count: int
) -> tuple[Array, Array]:
    """At some of the chosen nodes: the table's values, and those of a thorough search at each."""
    nodes = np.random.default_rng(0).permutation(np.argwhere(chosen))[:count]
    if len(nodes) == 0:
        return np.empty(0), np.empty(0)
    states = np.column_stack([axis[nodes[:, i]] for i, axis in enumerate(table.axes.values())])
    say(f"foreguard solve {problem.name} at {len(nodes)} nodes")
    with tempfile.TemporaryDirectory() as folder:
        points = Path(folder, "points.csv")
        np.savetxt(points, states, delimiter=",", header=",".join(table.axes), comments="")
        output = subprocess.check_output(
            [CHECKOUT / "foreguard", "solve", problem, "--points", points], text=True
        )
    solved = [float(row["value"]) for row in csv.DictReader(output.splitlines())]
    return table.values[tuple(nodes.T)], np.array(solved)


def progress(settings: Settings) -> None:
    """One table on all cores, and each estimate of the time left over the time that was left."""
    say(f"foreguard synthesize {settings.problem.name} on {ALL_CORES} cores")
    estimates: list[tuple[float, float]] = []
    start = end = time.perf_counter()
    with tempfile.TemporaryDirectory() as folder:
        command = [str(CHECKOUT / "foreguard"), "synthesize", str(settings.problem)]
        command += ["--no-symmetry", "-o", str(Path(folder, "table.npz"))]
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as process:
            for line in process.stderr or ():
                bar = re.search(r"(\d+)%.*nodes, (.*)", line)
                if bar and int(bar[1]) == 100:
                    end = time.perf_counter()
                elif bar and int(bar[1]) >= 10:
                    estimates.append((time.perf_counter(), seconds_in(bar[2])))
    if process.returncode != 0:
        raise SystemExit(f"{settings.problem} could not be synthesized")
    ratios = [left / (end - then) for then, left in estimates]
    row: Row = {
        "problem": settings.problem.stem,
        "threads": ALL_CORES,
        "process_seconds": time.perf_counter() - start,
        "estimates": len(ratios),
        "least_ratio": min(ratios, default=np.nan),
        "largest_ratio": max(ratios, default=np.nan),
    }
    settings.write("progress", [row])


def seconds_in(text: str) -> float:
    parts = re.findall(r"([\d.]+) (s|min|h)\b", text)
    return sum(float(number) * UNIT_SECONDS[unit] for number, unit in parts)
