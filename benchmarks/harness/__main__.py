"""Times Foreguard beside its peers. Each part writes a CSV file, and prints it."""

import argparse
import datetime
import platform
import re
from pathlib import Path

import casadi as ca

from harness import chart, earlier, estimates, jvm, online, scaling, speed, steps, variants, versus
from harness.settings import CHECKOUT, Settings


def peers(settings: Settings) -> None:
    versus.run(settings)
    chart.draw(settings)


DEFAULT_PARTS = {
    "peers": peers,
    "threads": scaling.threads,
    "nodes": scaling.nodes,
    "grid": jvm.grid,
}
LONG_PARTS = {
    "earlier": earlier.run,
    "speed": speed.run,
    "progress": speed.progress,
    "verification": earlier.verification,
    "steps": steps.run,
    "online": online.run,
    "estimates": estimates.run,
    "quality": variants.quality,
    "objective": variants.objective,
    "soak": jvm.soak,
}
PARTS = DEFAULT_PARTS | LONG_PARTS | {"chart": chart.draw}


def describe_machine(settings: Settings) -> None:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text(encoding="utf-8"))
    settings.write(
        "machine",
        [
            {
                "processor": processor[1] if processor else platform.machine(),
                "cores": scaling.ALL_CORES,
                "casadi": ca.__version__,
                "date": datetime.datetime.now(datetime.UTC).date().isoformat(),
            }
        ],
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument(
        "parts",
        nargs="*",
        metavar="PART",
        help=f"any of {', '.join(PARTS)}; by default {', '.join(DEFAULT_PARTS)}",
    )
    parser.add_argument(
        "--problem",
        type=Path,
        action="append",
        default=[],
        help="a problem file, repeatable, in place of each part's own examples",
    )
    parser.add_argument("--output", type=Path, help="by default benchmarks/results")
    parser.add_argument(
        "--quick",
        action="store_true",
        help="short runs that only show that it works, written to benchmarks/target/results",
    )
    parser.add_argument(
        "--earlier",
        default="ae23023",
        help="the commit or checkout that is timed beside this one; by default %(default)s",
    )
    parser.add_argument(
        "--sample",
        type=float,
        default=1,
        help="the share of the batches on which `quality` compares; by default all",
    )
    arguments = parser.parse_args()
    if not 0 < arguments.sample <= 1:
        parser.error("--sample must be above 0 and at most 1")
    problems = arguments.problem
    for part in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {part}; choose from {', '.join(PARTS)}")
    for path in problems:
        if not path.is_file():
            parser.error(f"there is no file {path}")

    results = CHECKOUT / "benchmarks" / ("target/results" if arguments.quick else "results")
    output = (arguments.output or results).resolve()
    chosen = [path.resolve() for path in problems]
    settings = Settings(chosen, output, arguments.quick, arguments.earlier, arguments.sample)
    if arguments.parts != ["chart"]:
        describe_machine(settings)
    for part in arguments.parts or DEFAULT_PARTS:
        PARTS[part](settings)


main()
