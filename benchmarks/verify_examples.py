"""Verifies every example, and runs each scenario. It prints a row of CSV for each.

It measures the foreguard package that is installed. The runs are seeded, so the rows of two builds
can be compared. Tables are synthesized on first use, and cached.
"""

import argparse
import csv
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import yaml

import foreguard as fg

CHECKOUT = Path(__file__).resolve().parent.parent
VERIFIED = "runs", "broken", "refused", "min_clearance"
SHARES = "changed_share", "jolt_share", "fallback_share"
OWN = "own_clearance", "own_changed_share", "own_jolt_share", "own_final_state"


def keys(file: Path) -> set[str]:
    return set(yaml.safe_load(file.read_text(encoding="utf-8")))


def examples() -> list[Path]:
    """Every problem and scenario, but not the maps."""
    files = sorted((CHECKOUT / "examples").rglob("*.yaml"))
    return [file for file in files if keys(file) & {"dynamics", "baseline"}]


def figures(result: object, names: tuple[str, ...]) -> list[str]:
    """A figure that a build does not report is left empty."""
    return [f"{getattr(result, name):.4g}" if hasattr(result, name) else "" for name in names]


def measure(file: Path, runs: int, threads: int | None) -> list[str]:
    settings: dict[str, Any] = {"threads": threads, "progress": False}
    row = figures(fg.verify(file, runs=runs, tolerances=False, **settings), VERIFIED + SHARES)
    if "baseline" not in keys(file):
        return row + [""] * len(OWN)
    run = fg.simulate(file, **settings)
    final = " ".join(f"{value:.4g}" for value in run.states[-1])
    return [*row, *figures(run, ("min_clearance", "changed_share", "jolt_share")), final]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="all examples by default")
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--threads", type=int)
    options = parser.parse_args()
    warnings.simplefilter("ignore", fg.ForeguardWarning)
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["example", *VERIFIED, *SHARES, *OWN, "cpu_seconds"])
    any_broken = False
    for file in options.files or examples():
        began = time.process_time()
        row = measure(file, options.runs, options.threads)
        any_broken |= row[VERIFIED.index("broken")] != "0"
        name = f"{file.resolve().parent.name}/{file.stem}"
        out.writerow([name, *row, f"{time.process_time() - began:.1f}"])
        sys.stdout.flush()
    return int(any_broken)


if __name__ == "__main__":
    sys.exit(main())
