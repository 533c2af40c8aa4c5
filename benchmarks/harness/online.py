"""The online filter's step beside an earlier build's and the usual predictive safety filter's.

Each runs on one core. Means and percentiles leave out the first step, which stands apart.
"""

import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import yaml
from oracle import Array

from harness.earlier import PROBLEMS, checkout_of
from harness.peer_filter import Case, PeerFilter, Trace, correction
from harness.settings import CHECKOUT, Row, Settings, cores, say
from harness.steps import jars_of

PROGRAM = CHECKOUT / "benchmarks/src/main/java/foreguard/benchmarks/OnlineSteps.java"
SCENARIOS = [
    *(CHECKOUT / "examples" / "online" / f"{name}-run.yaml" for name in ("drone", "car", "convoy")),
    PROBLEMS / "rover-run.yaml",
]
FIRST_BARRIER_PARAMETERS = (1e-3, 1e-4)


def own(checkout: Path, path: Path, warm_up: float) -> tuple[Row, Array]:
    """A build's figures on its own closed loop, and the seconds of that loop in a fresh JVM."""
    scenario = yaml.safe_load(path.read_text(encoding="utf-8"))
    problem, tuning = path.parent / scenario["problem"], scenario["filter"]
    spec = yaml.safe_load(problem.read_text(encoding="utf-8"))
    weights = np.array([tuning.get("weights", {}).get(name, 1) for name in spec["inputs"]], float)
    say(f"{checkout}/foreguard on {path.name}")
    jars = jars_of(checkout)
    with tempfile.TemporaryDirectory() as folder:
        table, steps = Path(folder, "run.csv"), Path(folder, "steps.txt")
        simulate = [f"{checkout}/foreguard", "simulate", str(path), "-o", str(table)]
        subprocess.run(simulate, stdout=subprocess.DEVNULL, check=True)
        rows = np.genfromtxt(table, delimiter=",", names=True)
        states, baselines, inputs = (
            np.column_stack([rows[prefix + name] for name in spec[key]])
            for prefix, key in (("", "states"), ("baseline_", "inputs"), ("", "inputs"))
        )
        np.savetxt(steps, np.column_stack([rows["t"], states, baselines, inputs]))
        subprocess.run(["javac", "-proc:none", "-cp", jars, "-d", folder, PROGRAM], check=True)
        command = ["java", "--enable-native-access=ALL-UNNAMED", "-cp", f"{folder}:{jars}"]
        command += ["foreguard.benchmarks.OnlineSteps", str(problem), str(steps), str(warm_up)]
        command += map(str, [scenario["period"], tuning["slope"], tuning["margin"], *weights])
        with cores(1):
            printed = subprocess.check_output(command, text=True)
    cold, warm = (np.array(json.loads(line)) for line in printed.splitlines())
    cost = correction(spec, weights, baselines, inputs)
    return figures(Trace(warm, cost, float(rows["clearance"].min()), states[-1])), cold


def peer(path: Path) -> tuple[Row, Array] | None:
    """FATROP under the better of two barrier parameters. It cannot read a map."""
    problem = path.parent / yaml.safe_load(path.read_text(encoding="utf-8"))["problem"]
    if "maps" in yaml.safe_load(problem.read_text(encoding="utf-8")):
        return None
    say(f"FATROP on {path.name}")
    solver = PeerFilter(Case(path))
    with cores(1):
        traces = [solver.run(mu) for mu in FIRST_BARRIER_PARAMETERS]
    best = min(traces, key=lambda trace: float(trace.seconds.mean()))
    return figures(best), best.seconds


def figures(trace: Trace) -> Row:
    return {
        **spread(trace.seconds, ""),
        "clearance": trace.clearance,
        "correction": trace.correction,
        "final_first_state": float(trace.final[0]),
    }


def spread(seconds: Array, prefix: str) -> Row:
    return {
        f"{prefix}mean_ms": 1e3 * float(np.mean(seconds[1:])),
        f"{prefix}p99_ms": 1e3 * float(np.percentile(seconds[1:], 99)),
    }


def row(path: Path, name: str, result: tuple[Row, Array], ours: Row) -> Row:
    """The ratios say how many times as fast this build is."""
    warm, cold = result
    return {
        "scenario": path.stem,
        "filter": name,
        **warm,
        **{
            f"{key}_ratio": float(warm[f"{key}_ms"]) / float(ours[f"{key}_ms"])
            for key in ("mean", "p99")
        },
        **spread(cold, "fresh_"),
        "fresh_first_ms": 1e3 * float(cold[0]),
        "fresh_slowest_ms": 1e3 * float(cold.max()),
    }


def run(settings: Settings) -> None:
    earlier = checkout_of(settings.earlier)
    warm_up = 0 if settings.quick else 8
    rows: list[Row] = []
    for path in SCENARIOS:
        ours = own(CHECKOUT, path, warm_up)
        results = {"foreguard": ours, "earlier": own(earlier, path, warm_up), "fatrop": peer(path)}
        rows += [row(path, name, found, ours[0]) for name, found in results.items() if found]
    settings.write("online", rows)
