"""The benchmarks that run inside a JVM: JMH, and the memory soak."""

import csv
import functools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from oracle import Array

from harness.settings import CHECKOUT, Row, Settings, say


@functools.cache
def java() -> list[str]:
    """Builds the benchmarks module, and gives the command that runs a class of it."""
    say("building the benchmarks")
    build = ["mvn", "-B", "-q", "package", "-Dmaven.test.skip", "-pl", "benchmarks", "-am"]
    subprocess.run(build, cwd=CHECKOUT, stdout=sys.stderr, check=True)
    home, target = os.environ.get("JAVA_HOME"), CHECKOUT / "benchmarks" / "target"
    return [
        f"{home}/bin/java" if home else "java",
        "--enable-native-access=ALL-UNNAMED",
        *("-cp", f"{target}/classes:{target}/lib/*"),
    ]


def jmh(settings: Settings, pattern: str, *options: str) -> list[Row]:
    length = ["-wi", "1", "-i", "1", "-w", "200ms", "-r", "200ms"] if settings.quick else []
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "jmh.json")
        command = [*java(), "org.openjdk.jmh.Main", pattern, "-foe", "true", *length, *options]
        command += ["-p", f"problem={settings.problem}", "-v", "SILENT"]
        say(f"JMH: {pattern}")
        subprocess.run([*command, "-rf", "json", "-rff", report], cwd=CHECKOUT, check=True)
        results = json.loads(report.read_text(encoding="utf-8"))
    return [
        {
            "problem": settings.problem.stem,
            "benchmark": result["benchmark"].rsplit(".", 1)[1],
            **{key: value for key, value in result["params"].items() if key != "problem"},
            "score": float(result["primaryMetric"]["score"]),
            "error": float(result["primaryMetric"]["scoreError"]),
            "unit": result["primaryMetric"]["scoreUnit"],
        }
        for result in results
    ]


def grid(settings: Settings) -> None:
    settings.write("grid", jmh(settings, "GridBenchmark"))


def sample(problem: Path, overrides: dict[str, object], share: float) -> tuple[list[int], Array]:
    """The flat indices and the values of the nodes in a share of the batches."""
    options = [f"{key}={value}" for key, value in overrides.items()]
    command = [*java(), "foreguard.benchmarks.Yardstick", str(problem), str(share), *options]
    say(f"{share:.0%} of the batches of {problem.name} {' '.join(options)}")
    rows = list(csv.reader(subprocess.check_output(command, text=True).splitlines()))
    if not rows:
        raise SystemExit(f"that sample of {problem.name} holds no node; raise --sample")
    return [int(node) for node, _ in rows], np.array([float(value) for _, value in rows])


def soak(settings: Settings) -> None:
    """The heap is fixed and touched in advance, so that any growth is native."""
    solves = 5_000 if settings.quick else 1_000_000
    heap = ["-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch", "-XX:+UseSerialGC"]
    command = [*java(), *heap, "foreguard.benchmarks.Soak", str(settings.problem), str(solves)]
    say(f"{solves} IPOPT solves")
    output = subprocess.check_output(command, text=True)
    settings.write("soak", csv.DictReader(output.splitlines()))
