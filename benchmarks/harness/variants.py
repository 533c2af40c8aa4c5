"""Whole tables of one problem under different settings, each against the best of them all."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness.accuracy import shortfall
from harness.jvm import sample
from harness.product import synthesize
from harness.scaling import ALL_CORES, resized
from harness.settings import Row, Settings

# For each table's name, its overrides and whether it uses the problem's symmetries.
Variants = dict[str, tuple[dict[str, object], bool]]


def quality(settings: Settings) -> None:
    """The default table against one that solves every node, with ten times the starts."""
    problems = settings.problems("bicycle-20")
    settings.write("quality", [row for problem in problems for row in losses(problem, settings)])


def losses(problem: Path, settings: Settings) -> Iterator[Row]:
    """The default tables are whole. The thorough one may be a sample, and only its nodes count."""
    grid = resized(problem, 0.02) if settings.quick else {}
    nodes, thorough = sample(problem, grid | {"tolerance": 0, "effort": 10}, settings.sample)
    for symmetry in (True, False):
        run = synthesize(problem, grid, threads=ALL_CORES, symmetry=symmetry)
        values = run.values.ravel()[nodes]
        yield {
            "problem": problem.stem,
            "symmetry": str(symmetry),
            "nodes": run.nodes,
            "compared_nodes": len(nodes),
            **shortfall(values, np.maximum(values, thorough)),
        }


def objective(settings: Settings) -> None:
    """The paper's p-norm against the epigraph form."""
    variants: Variants = {name: ({"objective": name}, True) for name in ("epigraph", "p-norm")}
    problems = settings.problems("unicycle")
    settings.write("objective", [r for p in problems for r in compare(p, variants, settings)])


def compare(problem: Path, variants: Variants, settings: Settings) -> Iterator[Row]:
    grid = resized(problem, 0.02) if settings.quick else {}
    runs = {
        name: synthesize(problem, grid | overrides, threads=ALL_CORES, symmetry=symmetry)
        for name, (overrides, symmetry) in variants.items()
    }
    best = np.stack([run.values for run in runs.values()]).max(axis=0)
    used = {status for run in runs.values() for status, count in run.statuses.items() if count}
    for name, run in runs.items():
        yield {
            "problem": problem.stem,
            "table": name,
            "threads": ALL_CORES,
            **run.figures(),
            **shortfall(run.values, best),
            "percent_safe": 100 * float(np.mean(run.values >= 0)),
            "statuses": " ".join(f"{s}={run.statuses[s]}" for s in sorted(used)),
        }
