"""What `synthesize --dry-run` foretells, beside what the run then takes."""

import json
import subprocess
import time
from pathlib import Path

from harness.product import synthesize
from harness.scaling import ALL_CORES
from harness.settings import CHECKOUT, Row, Settings


def run(settings: Settings) -> None:
    folders = (CHECKOUT / "examples", CHECKOUT / "benchmarks" / "problems")
    problems = settings.chosen or [p for folder in folders for p in sorted(folder.glob("*.yaml"))]
    settings.write("estimates", [compare(problem) for problem in problems])


def compare(problem: Path) -> Row:
    command = [str(CHECKOUT / "foreguard"), "synthesize", str(problem), "--dry-run", "--json"]
    start = time.perf_counter()
    estimate = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    elapsed = time.perf_counter() - start
    seconds = synthesize(problem, threads=ALL_CORES, symmetry=True).seconds
    return {
        "problem": problem.stem,
        "dry_run_process_seconds": elapsed,
        "estimated_seconds": estimate["seconds"],
        "seconds": seconds,
        "ratio": estimate["seconds"] / seconds,
    }
