#!/usr/bin/env python3
"""Times `check` beside `synthesize`, from start-up. It prints a row of CSV for each check.

Every example is checked as a problem, and as a table too if it has points. The limit is 5 s, or
twice the synthesis if that is more. The exit status is 1 if a check takes longer.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

CHECKOUT = Path(__file__).resolve().parent.parent
LEAST_LIMIT = 5.0


def document(file: Path) -> dict[str, Any]:
    return dict(yaml.safe_load(file.read_text(encoding="utf-8")))


def examples() -> list[Path]:
    files = sorted((CHECKOUT / "examples").rglob("*.yaml"))
    return [file for file in files if document(file).keys() & {"dynamics", "robot"}]


def timed(*command: str | Path, statuses: tuple[int, ...] = (0,)) -> tuple[float, str]:
    """Returns a command's seconds and output, if it ends with one of some statuses."""
    began = time.monotonic()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in statuses:
        sys.exit(done.stderr)
    return time.monotonic() - began, done.stdout


def check(launcher: Path, file: Path) -> tuple[float, str]:
    """Returns the seconds of a check, and the lines that do not pass."""
    seconds, report = timed(launcher, "check", file, "--json", statuses=(0, 1))
    faults = [line for line in json.loads(report)["checks"] if line["verdict"] != "pass"]
    return seconds, " ".join(f"{line['name']}:{line['verdict']}" for line in faults)


def measure(launcher: Path, file: Path) -> Iterator[tuple[str, float, float, str]]:
    """Yields what was checked, the seconds of the synthesis and of the check, and the findings."""
    problem = document(file)
    if problem.keys() & {"clouds", "robot"}:
        # These can only be verified, and check says so.
        yield "problem", 0.0, timed(launcher, "check", file, statuses=(2,))[0], "refused"
        return
    synthesis = 0.0
    if all("points" in axis for axis in problem["states"].values()):
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder) / "table.npz"
            synthesis, _ = timed(launcher, "synthesize", file, "-o", table)
            yield "table", synthesis, *check(launcher, table)
    yield "problem", synthesis, *check(launcher, file)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="problems to time instead")
    parser.add_argument("--also", nargs="+", type=Path, default=[], help="more problems to time")
    parser.add_argument(
        "--launcher", type=Path, default=CHECKOUT / "foreguard", help="the build to time"
    )
    options = parser.parse_args()
    timed(options.launcher, "--version")
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(
        ["example", "checked", "synthesis_seconds", "check_seconds", "limit", "within", "findings"]
    )
    any_late = False
    for file in (options.files or examples()) + options.also:
        name = f"{file.resolve().parent.name}/{file.stem}"
        for checked, synthesis, seconds, findings in measure(options.launcher, file):
            limit = max(LEAST_LIMIT, 2 * synthesis)
            any_late |= seconds > limit
            times = [f"{each:.2f}" for each in (synthesis, seconds, limit)]
            out.writerow([name, checked, *times, seconds <= limit, findings])
            sys.stdout.flush()
    return int(any_late)


if __name__ == "__main__":
    sys.exit(main())
