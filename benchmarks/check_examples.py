#!/usr/bin/env python3
"""Times `check` beside `synthesize`, from start-up. It prints a row of CSV for each example.

An example with points is checked as a table, and any other as a problem. The limit is 5 s, or
twice the synthesis if that is more. The exit status is 1 if a check takes longer.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import yaml

CHECKOUT = Path(__file__).resolve().parent.parent
LEAST_LIMIT = 5.0


def document(file: Path) -> dict[str, Any]:
    return dict(yaml.safe_load(file.read_text(encoding="utf-8")))


def examples() -> list[Path]:
    """Every problem but those with clouds, which can only be verified in a scenario."""
    files = sorted((CHECKOUT / "examples").rglob("*.yaml"))
    return [
        file for file in files if document(file).keys() & {"dynamics", "clouds"} == {"dynamics"}
    ]


def timed(*command: str | Path) -> tuple[float, str]:
    """Returns a command's seconds and output. A check may fail, but must give its report."""
    began = time.monotonic()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0 and not (done.returncode == 1 and done.stdout):
        sys.exit(done.stderr)
    return time.monotonic() - began, done.stdout


def measure(launcher: Path, file: Path) -> tuple[float, float, str]:
    """Returns the seconds of the synthesis and of the check, and the lines that do not pass."""
    with tempfile.TemporaryDirectory() as folder:
        checked, synthesis = file, 0.0
        if all("points" in axis for axis in document(file)["states"].values()):
            checked = Path(folder) / "table.npz"
            synthesis, _ = timed(launcher, "synthesize", file, "-o", checked)
        check, report = timed(launcher, "check", checked, "--json")
    faults = [line for line in json.loads(report)["checks"] if line["verdict"] != "pass"]
    return synthesis, check, " ".join(f"{line['name']}:{line['verdict']}" for line in faults)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="all examples by default")
    parser.add_argument(
        "--launcher", type=Path, default=CHECKOUT / "foreguard", help="the build to time"
    )
    options = parser.parse_args()
    timed(options.launcher, "--version")
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["example", "synthesis_seconds", "check_seconds", "within_limit", "findings"])
    any_late = False
    for file in options.files or examples():
        synthesis, check, findings = measure(options.launcher, file)
        within = check <= max(LEAST_LIMIT, 2 * synthesis)
        any_late |= not within
        out.writerow(
            [
                f"{file.resolve().parent.name}/{file.stem}",
                f"{synthesis:.2f}",
                f"{check:.2f}",
                within,
                findings,
            ]
        )
        sys.stdout.flush()
    return int(any_late)


if __name__ == "__main__":
    sys.exit(main())
