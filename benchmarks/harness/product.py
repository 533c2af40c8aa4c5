"""Runs `foreguard synthesize` as a user would, and reads what it wrote."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from oracle import Array

from harness.settings import CHECKOUT, Row, cores, say

# Linux counts the memory of a parent into its child's peak, so a small process stands in between.
REPORT_PEAK = """
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
sys.exit(status)
"""


@dataclass(frozen=True)
class Run:
    """`seconds` is the synthesis, with every start; `process_seconds` adds the JVM and the file."""

    values: Array
    axes: dict[str, Array]
    statuses: dict[str, int]
    nodes: int
    solves: int
    seconds: float
    process_seconds: float
    peak_megabytes: float

    @property
    def ms_per_node(self) -> float:
        return 1e3 * self.seconds / self.nodes

    def figures(self) -> Row:
        return {
            "nodes": self.nodes,
            "ipopt_solves": self.solves,
            "seconds": self.seconds,
            "process_seconds": self.process_seconds,
            "ms_per_node": self.ms_per_node,
            "peak_mb": self.peak_megabytes,
        }


def synthesize(
    problem: Path,
    overrides: Mapping[str, object] | None = None,
    *,
    threads: int = 1,
    first_core: int = 0,
    symmetry: bool = False,
    checkout: Path = CHECKOUT,
) -> Run:
    options = [f"--threads={threads}", *([] if symmetry else ["--no-symmetry"])]
    options += [f"--set={key}={value}" for key, value in (overrides or {}).items()]
    say(f"{checkout.name}/foreguard synthesize {problem.name} {' '.join(options)}")
    with tempfile.TemporaryDirectory() as folder, cores(threads, first_core):
        table = Path(folder, "table.npz")
        command = [str(checkout / "foreguard"), "synthesize", str(problem), "-o", str(table)]
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-S", "-c", REPORT_PEAK, *command, "--json", *options],
            capture_output=True,
            text=True,
        )
        elapsed = time.perf_counter() - start
        if done.returncode != 0:
            raise SystemExit(done.stderr)
        with np.load(table) as arrays:
            values, codes = arrays["values"], arrays["status"]
            axes = {str(name): arrays[f"axis_{i}"] for i, name in enumerate(arrays["state_names"])}
            statuses = {
                str(name): int(np.sum(codes == code))
                for code, name in enumerate(arrays["status_names"])
            }
    summary = json.loads(done.stdout)
    megabytes = int(done.stderr.splitlines()[-1]) * 1024 / 1e6
    return Run(
        values,
        axes,
        statuses,
        summary["nodes"],
        summary["solves"],
        summary["seconds"],
        elapsed,
        megabytes,
    )


def median(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
