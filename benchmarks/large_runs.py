#!/usr/bin/env python3
"""Experiments on long runs: kills, Spark's overhead, and a large grid's memory.

Each prints its figures, and exits with status 1 if a table is wrong or a bound is missed.
"""

import argparse
import csv
import filecmp
import io
import json
import math
import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
FOREGUARD = str(CHECKOUT / "foreguard")
MEGABYTE = 1e6


@dataclass(frozen=True)
class Finished:
    """A command that ran to its end."""

    output: str
    seconds: float
    peak_bytes: int


def run(command: list[str]) -> Finished:
    """Runs a command, which must succeed."""
    start = time.monotonic()
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.monotonic() - start
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{errors.read()}")
        return Finished(output.read(), seconds, 1024 * usage.ru_maxrss)


def synthesize(example: str, points: int, table: Path, *options: str) -> list[str]:
    """Returns the command that solves an example with this many points along x and y."""
    problem = str(CHECKOUT / "examples" / f"{example}.yaml")
    sizes = ["--set", f"states.x.points={points}", "--set", f"states.y.points={points}"]
    return [FOREGUARD, "synthesize", problem, "-o", str(table), "--json", *sizes, *options]


def watch(process: subprocess.Popen[bytes], checkpoint: Path, seconds: float) -> float:
    """Waits, and returns the longest time for which a working run wrote no checkpoint."""
    end = time.monotonic() + seconds
    sizes: list[int] = []
    changed = longest = 0.0
    while (now := time.monotonic()) < end and process.poll() is None:
        size = checkpoint.stat().st_size if checkpoint.exists() else 0
        if len(sizes) > 1 and size > 0:
            longest = max(longest, now - changed)
        if size not in sizes:
            sizes.append(size)
            changed = now
        time.sleep(0.005)
    return longest


def kills(folder: Path, points: int) -> bool:
    """Kills a run at 20 random moments, interrupts it once, and lets it finish."""
    unbroken, table = folder / "unbroken.npz", folder / "killed.npz"
    options = ("--no-symmetry", "--threads", "2")
    reference = run(synthesize("bicycle-20", points, unbroken, *options))
    command = synthesize("bicycle-20", points, table, *options)
    checkpoint = Path(f"{table}.checkpoint")
    solving = json.loads(reference.output)["seconds"]
    latest = reference.seconds - solving + 0.5 + solving / 20
    moments = random.Random(1)
    longest_gap = stopping = 0.0
    for number in [signal.SIGKILL] * 20 + [signal.SIGINT]:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        moment = latest if number == signal.SIGINT else moments.uniform(0, latest)
        longest_gap = max(longest_gap, watch(process, checkpoint, moment))
        if process.poll() is not None:
            sys.exit("the run ended before the last kill; raise --points")
        sent = time.monotonic()
        process.send_signal(number)
        process.wait()
        stopping = time.monotonic() - sent
    saved = checkpoint.stat().st_size
    run(command)
    same = filecmp.cmp(unbroken, table, shallow=False)
    print(f"unbroken run: {reference.seconds:.1f} s, {unbroken.stat().st_size / MEGABYTE:.1f} MB")
    print(f"checkpoint before the last resume: {saved / MEGABYTE:.1f} MB")
    print(f"longest time between checkpoint writes: {longest_gap:.2f} s (bound 10 s)")
    print(f"Ctrl-C to exit: {stopping:.2f} s (bound 2 s)")
    print(f"identical after 20 kills: {same}")
    return same and longest_gap <= 10 and stopping <= 2


def spark(folder: Path, points: int) -> bool:
    """Compares Spark's local[2] with two threads, from start-up to the saved table."""
    tables = folder / "threads.npz", folder / "spark.npz"
    threads = run(synthesize("bicycle-20", points, tables[0], "--no-symmetry", "--threads", "2"))
    local = run(synthesize("bicycle-20", points, tables[1], "--no-symmetry", "--spark", "local[2]"))
    same = filecmp.cmp(*tables, shallow=False)
    ratio = local.seconds / threads.seconds
    nodes = json.loads(threads.output)["nodes"]
    print(f"{nodes:,} nodes: two threads {threads.seconds:.1f} s, local[2] {local.seconds:.1f} s")
    print(f"ratio: {ratio:.2f} (bound 1.3, on a run of a minute or more)")
    print(f"identical: {same}")
    return same and ratio <= 1.3


def memory(folder: Path, points: int) -> bool:
    """Synthesizes, saves, loads and queries a large table whose values are |p| - 9."""
    table, queries = folder / "large.npz", folder / "points.csv"
    command = synthesize("single-integrator", points, table, "--no-symmetry")
    estimate = json.loads(run([*command, "--dry-run"]).output)
    made = run(command)
    places = random.Random(1)
    rows = (f"{places.uniform(-10, 10)},{places.uniform(-10, 10)}\n" for _ in range(10_000))
    queries.write_text("x,y\n" + "".join(rows))
    asked = run([FOREGUARD, "query", str(table), "--points", str(queries)])
    error = max(
        abs(float(row["value"]) - (math.hypot(float(row["x"]), float(row["y"])) - 9))
        for row in csv.DictReader(io.StringIO(asked.output))
    )
    size = table.stat().st_size
    bound = 2 * size + 500 * MEGABYTE
    print(f"{points**2:,} nodes, {size / MEGABYTE:.0f} MB; memory bound {bound / MEGABYTE:.0f} MB")
    print(f"dry run: {estimate['seconds']:.1f} s, {estimate['memory_bytes'] / MEGABYTE:.0f} MB")
    for name, step in (("synthesize", made), ("query", asked)):
        print(f"{name}: {step.seconds:.1f} s, {step.peak_bytes / MEGABYTE:.0f} MB")
    print(f"largest error of 10,000 queries: {error:.1e} (bound 0.01)")
    return error <= 0.01 and max(made.peak_bytes, asked.peak_bytes) <= bound


def main() -> int:
    """Runs the experiment that the command line names."""
    experiments = {"kills": (kills, 161), "spark": (spark, 331), "memory": (memory, 4473)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=experiments)
    parser.add_argument("--points", type=int, help="the grid's points along x and y")
    arguments = parser.parse_args()
    experiment, points = experiments[arguments.experiment]
    run([FOREGUARD, "--version"])
    with tempfile.TemporaryDirectory() as folder:
        return 0 if experiment(Path(folder), arguments.points or points) else 1


if __name__ == "__main__":
    sys.exit(main())
