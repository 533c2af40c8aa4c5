"""This build beside an earlier one, on one core and without symmetry."""

import io
import statistics
import subprocess
import tarfile
from pathlib import Path

import numpy as np

from harness.accuracy import LIMIT
from harness.product import Run, synthesize
from harness.scaling import resized
from harness.settings import CACHE, CHECKOUT, Row, Settings, say

EXAMPLES = ("bicycle-20", "unicycle", "double-integrator", "cart-pole", "quadrotor", "tug")
PROBLEMS = CHECKOUT / "benchmarks" / "problems"

# A problem, the overrides that both builds get, and how often each runs.
Case = tuple[Path, dict[str, object], int]


def points(**counts: int) -> dict[str, object]:
    return {f"states.{name}.points": count for name, count in counts.items()}


def run(settings: Settings) -> None:
    checkout = checkout_of(settings.earlier)
    rows = [compare(case, checkout) for case in cases(settings, checkout)]
    settings.write("earlier", rows)
    if not settings.chosen:
        settings.write("checks", checks_between_nodes(settings))


def verification(settings: Settings) -> None:
    """Each example as it stands, and then with h counted at all times."""
    checkout = checkout_of(settings.earlier)
    rows: list[Row] = []
    for path in settings.chosen or sorted((CHECKOUT / "examples").glob("*.yaml")):
        grid = resized(path, 0.005) if settings.quick else {}
        for label, checks in (("stated", {}), ("absent", {"checks_per_step": "null"})):
            rows.append(
                {"checks_per_step": label, **compare((path, {**grid, **checks}, 1), checkout)}
            )
    settings.write("verification", rows)


def cases(settings: Settings, checkout: Path) -> list[Case]:
    """The examples are the earlier checkout's, which both builds can read."""
    whole: list[Case] = [(path, {}, settings.repeats) for path in settings.chosen] or [
        *((checkout / "examples" / f"{name}.yaml", {}, 1) for name in EXAMPLES),
        (PROBLEMS / "lane.yaml", {}, 1),
        (PROBLEMS / "shelf.yaml", points(x=9, y=7, psi=9, v=5), 1),
    ]
    return [(path, resized(path, 0.005), 1) for path, _, _ in whole] if settings.quick else whole


def compare(case: Case, checkout: Path) -> Row:
    """This build runs before and after each earlier run, so that a drift in speed cancels."""
    problem, overrides, repeats = case
    now: list[Run] = [synthesize(problem, overrides)]
    then: list[Run] = []
    for _ in range(repeats):
        then.append(synthesize(problem, overrides, checkout=checkout))
        now.append(synthesize(problem, overrides))
    before, after = (statistics.mean(run.seconds for run in runs) for runs in (then, now))
    old, new = then[0].values, now[0].values
    return {
        "problem": problem.stem,
        "nodes": now[0].nodes,
        "earlier_seconds": before,
        "seconds": after,
        "us_per_node": 1e6 * after / now[0].nodes,
        "times_as_fast": before / after,
        "percent_0.01_lower": 100 * float(np.mean(new < old - LIMIT)),
        "percent_0.01_higher": 100 * float(np.mean(old < new - LIMIT)),
        "percent_identical": 100 * float(np.mean(new == old)),
        "safe_nodes": int(np.sum(old >= 0)),
        "safe_nodes_lost": int(np.sum((old >= 0) & ~(new >= 0))),
    }


def checks_between_nodes(settings: Settings) -> list[Row]:
    shelf = PROBLEMS / "shelf.yaml"
    grid = resized(shelf, 0.005 if settings.quick else 0.25)
    runs = {count: synthesize(shelf, grid | {"checks_per_step": count}) for count in (1, 4)}
    return [
        {
            "problem": shelf.stem,
            "checks_per_step": count,
            **run.figures(),
            "seconds_ratio": run.seconds / runs[1].seconds,
        }
        for count, run in runs.items()
    ]


def checkout_of(earlier: str) -> Path:
    """A built checkout of a folder or a commit. A commit's is kept in the cache."""
    checkout = Path(earlier).resolve()
    if not (checkout / "foreguard").is_file():
        commit = git("rev-parse", "--verify", f"{earlier}^{{commit}}").decode().strip()
        checkout = CACHE / "checkouts" / commit
        if not checkout.exists():
            partial = checkout.with_suffix(".partial")
            with tarfile.open(fileobj=io.BytesIO(git("archive", commit))) as archive:
                archive.extractall(partial, filter="data")
            partial.rename(checkout)
    say(f"{checkout}/foreguard --version")
    if subprocess.run([checkout / "foreguard", "--version"], stdout=subprocess.DEVNULL).returncode:
        raise SystemExit(f"{checkout} could not be built")
    return checkout


def git(*arguments: str) -> bytes:
    done = subprocess.run(["git", "-C", CHECKOUT, *arguments], capture_output=True)
    if done.returncode != 0:
        raise SystemExit(f"--earlier needs a checkout or a commit: {done.stderr.decode().strip()}")
    return done.stdout
