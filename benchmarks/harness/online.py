"""The online filter's step beside the usual predictive safety filter's, on one core."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

from harness import jvm
from harness.peer_filter import Case, PeerFilter, Trace
from harness.settings import CHECKOUT, Row, Settings, cores, say

FIRST_BARRIER_PARAMETERS = (1e-3, 1e-4)


def own(path: Path, case: Case) -> Trace:
    settings = [case.run["filter"]["slope"], case.run["filter"]["margin"], *case.weights]
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "run.csv")
        command = [*jvm.java(), "foreguard.benchmarks.OnlineSteps", path, table, *settings]
        printed = subprocess.check_output(list(map(str, command)), text=True).split()
        rows = np.genfromtxt(table, delimiter=",", names=True)
    clearance, *seconds = map(float, printed)
    return Trace(
        np.array(seconds),
        np.column_stack([rows[f"baseline_{name}"] for name in case.spec["inputs"]]),
        np.column_stack([rows[name] for name in case.spec["inputs"]]),
        clearance,
        np.array([rows[name][-1] for name in case.spec["states"]]),
    )


def row(path: Path, name: str, case: Case, trace: Trace) -> Row:
    """The first step is a cold solve for both, and stands apart."""
    return {
        "scenario": path.stem,
        "filter": name,
        "mean_ms": 1e3 * float(np.mean(trace.seconds[1:])),
        "p99_ms": 1e3 * float(np.percentile(trace.seconds[1:], 99)),
        "first_ms": 1e3 * float(trace.seconds[0]),
        "clearance": trace.clearance,
        "correction": case.correction(trace.baselines, trace.inputs),
        "final_first_state": float(trace.final[0]),
    }


def run(settings: Settings) -> None:
    jvm.java()
    rows = []
    for name in ("drone", "car"):
        path = CHECKOUT / "examples" / "online" / f"{name}-run.yaml"
        case = Case(path)
        peer = PeerFilter(case)
        say(f"both filters on {path.name}")
        with cores(1):
            rows.append(row(path, "foreguard", case, own(path, case)))
            for mu in FIRST_BARRIER_PARAMETERS:
                rows.append(row(path, f"fatrop mu={mu:g}", case, peer.run(mu)))
    settings.write("online", rows)
