"""Foreguard beside its peers: time a node on one core, with each one's accuracy."""

from pathlib import Path

import numpy as np
from oracle import Array, Oracle

from harness.accuracy import reference_shortfall, shortfall
from harness.peer import Peer, Start, Sweep
from harness.product import Run, median, synthesize
from harness.settings import Row, Settings, cores, say

BASELINE = "CasADi, FATROP, warm"
# The first barrier parameters to try for each peer, warm and cold.
PEERS = {
    ("fatrop", True): (BASELINE, [1e-1, 1e-2, 1e-3]),
    ("fatrop", False): ("CasADi, FATROP, cold", [1e-1, 1e-2]),
    ("ipopt", True): ("CasADi, IPOPT, warm", [1e-2, 1e-4]),
    ("ipopt", False): ("CasADi, IPOPT, cold", [1e-2]),
}


def run(settings: Settings) -> None:
    problems = settings.problems("bicycle-20", "unicycle", "double-integrator", "quadrotor")
    settings.write("peers", [row for path in problems for row in compare(path, settings)])


def compare(problem: Path, settings: Settings) -> list[Row]:
    """Foreguard solves the whole grid, the peers some lines of it. Accuracy is on those lines."""
    oracle = Oracle(problem)
    index = grid_lines(oracle.axes, 40 if settings.quick else 300)
    lines = np.stack([axis[i] for axis, i in zip(oracle.axes, index, strict=True)], axis=-1)
    tables = our_tables(problem, settings, has_symmetry="symmetries" in oracle.spec)
    sweeps = peer_sweeps(problem, oracle, lines)
    for name, table in tables.items():
        sweeps[name] = Sweep(table.values[index].ravel(), table.ms_per_node, table.ms_per_node)
    baseline_ms = min(sweeps[BASELINE].ms_per_node, sweeps[BASELINE].ms_when_solved)
    best = np.stack([sweep.values for sweep in sweeps.values()]).max(axis=0)

    def row(name: str, sweep: Sweep) -> Row:
        table = tables.get(name)
        return {
            "problem": problem.stem,
            "solver": name,
            "nodes": table.nodes if table else sweep.values.size,
            "ms_per_node": sweep.ms_per_node,
            "ms_when_solved": "" if table else sweep.ms_when_solved,
            "speed_vs_fatrop_warm": baseline_ms / sweep.ms_per_node,
            **shortfall(sweep.values, best),
            "reference_shortfall": (
                reference_shortfall(problem, oracle.axes, table.values) if table else ""
            ),
            "ipopt_solves": table.solves if table else "",
            "process_seconds": table.process_seconds if table else "",
            "peak_mb": table.peak_megabytes if table else "",
        }

    return [row(name, sweep) for name, sweep in sweeps.items()]


def grid_lines(axes: list[Array], nodes: int) -> tuple[np.ndarray, ...]:
    """The indices, one array an axis, of random lines along the first axis."""
    rng, length = np.random.default_rng(5), len(axes[0])
    count = -(-nodes // length)
    others = [rng.integers(len(axis), size=(count, 1)) for axis in axes[1:]]
    return tuple(np.broadcast_arrays(np.tile(np.arange(length), (count, 1)), *others))


def our_tables(problem: Path, settings: Settings, *, has_symmetry: bool) -> dict[str, Run]:
    def timed(*, symmetry: bool) -> Run:
        runs = [synthesize(problem, symmetry=symmetry)]
        while len(runs) < settings.repeats and runs[0].seconds < 3:
            runs.append(synthesize(problem, symmetry=symmetry))
        return median(runs)

    tables = {"Foreguard": timed(symmetry=False)}
    if has_symmetry:
        tables["Foreguard, symmetry"] = timed(symmetry=True)
    name = "Foreguard, MUMPS, symmetry" if has_symmetry else "Foreguard, MUMPS"
    tables[name] = synthesize(problem, {"linear_solver": "mumps"}, symmetry=True)
    return tables


def peer_sweeps(problem: Path, oracle: Oracle, lines: Array) -> dict[str, Sweep]:
    peers = {plugin: Peer(oracle, plugin) for plugin in ("fatrop", "ipopt")}
    sweeps = {}
    for (plugin, warm), (name, barriers) in PEERS.items():
        say(f"{name}: {problem.name}")
        starts = [Start(warm, barrier, rest) for barrier in barriers for rest in (False, True)]
        with cores(1):
            sweeps[name] = peers[plugin].tuned_sweep(lines, starts)
    return sweeps
