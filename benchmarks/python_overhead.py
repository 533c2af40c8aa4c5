"""Times queries and steps from Python beside the same work in Java, and prints CSV.

Both run in one JVM, in turns, after warming up. A time is the median over the rounds of the
thread's processor time, and the two sides must give the same numbers. See docs/benchmarks.md.
"""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import jpype
import numpy as np

import foreguard as fg
from foreguard._installation import distribution, java_home
from foreguard._jvm import java_class

CHECKOUT = Path(__file__).resolve().parent.parent
PLAIN_JAVA = CHECKOUT / "benchmarks/src/main/java/foreguard/benchmarks/PlainJava.java"
QUERIES, STEPS, PERIOD, WARM_ROUNDS = 1_000_000, 2000, 0.02, 5

Case = tuple[str, int, Callable[[], Any], Callable[[], Any], Any]
"""A name, how many it does, Python's loop, Java's, and the array that Java's fills."""


def compile_plain_java(folder: str) -> Any:
    javac = java_home() / "bin" / "javac"
    jars = f"{distribution()}/lib/*"
    subprocess.run([javac, "-proc:none", "-cp", jars, "-d", folder, PLAIN_JAVA], check=True)
    ours = java_class("foreguard.Problem").class_.getClassLoader()
    loader = java_class("java.net.URLClassLoader")(
        [java_class("java.io.File")(folder).toURL()], ours
    )
    return jpype.JClass("foreguard.benchmarks.PlainJava", loader=loader)


def query_cases(table: fg.Table, java: Any) -> Iterator[Case]:
    low, high = np.transpose([axis[[0, -1]] for axis in table.axes])
    points = np.random.default_rng(0).uniform(low, high, (QUERIES, 3)).astype(np.float32)
    doubles = points.astype(float)
    flat, values = jpype.JDouble[:](doubles.ravel()), jpype.JDouble[QUERIES]
    in_java = partial(java.values, table._java, flat, values)
    for form, given in {
        "float64": doubles,
        "float32": points,
        "fortran": np.asfortranarray(doubles),
        "strided": np.repeat(doubles, 2, axis=1)[:, ::2],
    }.items():
        yield f"query {form}", QUERIES, partial(table.value, given), in_java, values


def step_cases(table: fg.Table, java: Any) -> Iterator[Case]:
    run = fg.simulate(
        {
            "table": table,
            "start": {"x": -20, "y": 0, "psi": 0},
            "duration": STEPS * PERIOD,
            "period": PERIOD,
            "baseline": {"v": 2, "steer": "-psi"},
            "obstacles": [{"at": {"x": 25 * i, "y": (-1) ** i}} for i in range(3)],
        }
    )
    states, baselines, inputs = (
        jpype.JDouble[:, :](rows.tolist()) for rows in (run.states, run.baselines, run.inputs)
    )

    def in_python(guard: fg.SafetyFilter, steps: list[tuple[Any, ...]]) -> Any:
        guard.reset()
        return [guard.step(t, state, baseline)[0] for t, state, baseline in steps]

    def in_java(guard: fg.SafetyFilter) -> None:
        guard.reset()
        java.steps(guard._java, states, baselines, inputs)

    for name, plans, form in [
        ("step arrays", True, np.array),
        ("step lists", True, np.ndarray.tolist),
        ("step arrays without plans", False, np.array),
    ]:
        guard = fg.SafetyFilter(table, period=PERIOD, plans=plans)
        for i in range(3):
            guard.add(table, at={"x": 25 * i, "y": (-1) ** i})
        pairs = zip(form(run.states), form(run.baselines), strict=True)  # type: ignore[operator]
        steps = [(k * PERIOD, *pair) for k, pair in enumerate(pairs)]
        yield name, len(steps), partial(in_python, guard, steps), partial(in_java, guard), inputs


def seconds(work: Callable[[], Any]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def measure(case: Case, rounds: int) -> dict[str, object]:
    name, count, in_python, in_java, javas_result = case
    times = [(seconds(in_python), seconds(in_java)) for _ in range(WARM_ROUNDS + rounds)]
    np.testing.assert_array_equal(in_python(), np.array(javas_result))
    micros = 1e6 / count * np.array(times[WARM_ROUNDS:])
    return {
        "case": name,
        "count": count,
        "rounds": rounds,
        "python_us": f"{statistics.median(micros[:, 0]):.4g}",
        "java_us": f"{statistics.median(micros[:, 1]):.4g}",
        "ratio": f"{statistics.median(micros[:, 0] / micros[:, 1]):.3g}",
        "added_us": f"{statistics.median(micros[:, 0] - micros[:, 1]):.3g}",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=21)
    rounds = parser.parse_args().rounds
    table = fg.synthesize(CHECKOUT / "examples" / "bicycle-20.yaml")
    with tempfile.TemporaryDirectory() as folder:
        java = compile_plain_java(folder)
    rows = [measure(case, rounds) for case in (*query_cases(table, java), *step_cases(table, java))]
    writer = csv.DictWriter(sys.stdout, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)


if __name__ == "__main__":
    main()
