"""A table filter's step beside that of an earlier build. Both read the same tables."""

import csv
import subprocess
import tempfile
from pathlib import Path

from harness.earlier import PROBLEMS, checkout_of, points
from harness.settings import CHECKOUT, Row, Settings, say

EXAMPLES = CHECKOUT / "examples"
PROGRAM = CHECKOUT / "benchmarks/src/main/java/foreguard/benchmarks/TableSteps.java"

# A problem, its overrides, and the obstacles on each side of a square, for each trial.
Case = tuple[Path, dict[str, object], tuple[int, ...]]
CASES: list[Case] = [
    (EXAMPLES / "bicycle-20.yaml", {}, (1, 5)),
    (EXAMPLES / "double-integrator.yaml", {}, (1,)),
    (EXAMPLES / "world" / "rover.yaml", points(x=49, y=25, psi=13, v=5), (1,)),
    (PROBLEMS / "shelf.yaml", points(x=17, y=15, psi=17), (1,)),
]


def run(settings: Settings) -> None:
    earlier, this = (jars_of(checkout) for checkout in (checkout_of(settings.earlier), CHECKOUT))
    chosen: list[Case] = [(path, {}, (1,)) for path in settings.chosen]
    seconds = 0.1 if settings.quick else 1.5
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        for problem, overrides, sides in chosen or CASES:
            table = Path(folder, f"{problem.stem}.npz")
            say(f"foreguard synthesize {problem.name}")
            command = [str(CHECKOUT / "foreguard"), "synthesize", str(problem), "-o", str(table)]
            command += [f"--set={key}={value}" for key, value in overrides.items()]
            subprocess.run(command, capture_output=True, check=True)
            for side in sides:
                then, now = (time_steps(jars, table, side, seconds) for jars in (earlier, this))
                rows += map(compare, then, now)
    settings.write("steps", rows)


def jars_of(checkout: Path) -> str:
    build = subprocess.check_output([checkout / "foreguard", "--build-folder"], text=True)
    return f"{build.strip()}/lib/*"


def time_steps(jars: str, table: Path, side: int, seconds: float) -> list[list[str]]:
    say(f"steps on {table.stem} among {side**2} obstacles")
    # With -Xbatch the rounds wait for the compiler, so a busy machine does not time cold code.
    command = ["java", "-Xbatch", "-XX:+UseSerialGC", "-cp", jars, str(PROGRAM)]
    output = subprocess.check_output([*command, str(seconds), str(table), str(side)], text=True)
    return list(csv.reader(output.splitlines()))


def compare(then: list[str], now: list[str]) -> Row:
    problem, obstacles, states, outcome, steps, micros = now
    return {
        "problem": problem,
        "obstacles": obstacles,
        "states": states,
        "outcome": outcome,
        "earlier_steps": then[-2],
        "steps": steps,
        "earlier_us": then[-1],
        "us": micros,
        "share_of_earlier": float(micros) / float(then[-1]),
    }
