"""Small problems with known answers, and ways to run other processes."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

import foreguard as fg

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
UNICYCLE = EXAMPLES / "unicycle.yaml"
COARSE = {"states.x.points": 21, "states.y.points": 21, "states.psi.points": 17}


def cart() -> dict[str, Any]:
    """A cart before a wall at x = 0. As gamma falls to 0, H = x - min(v, 0)^2 / 2."""
    return {
        "name": "cart",
        "states": {
            "x": {"min": -1, "max": 9, "points": 21},
            "v": {"min": -2, "max": 2, "points": 17},
        },
        "inputs": {"a": {"min": -1, "max": 1}},
        "dynamics": {"x": "v", "v": "a"},
        "constraint": "x",
        "terminal": {"set": ["x >= 10", "v >= 0"], "reach": "end"},
        "horizon": 8,
        "steps": 64,
        "gamma": 0.001,
    }


def command(*words: object, **environment: str) -> subprocess.CompletedProcess[str]:
    return _run(["-m", "foreguard", *map(str, words)], environment)


def command_json(*words: object) -> Any:
    return json.loads(command(*words, "--json").stdout)


def script(text: str, **environment: str) -> subprocess.CompletedProcess[str]:
    """Runs a program in a new process, and so with a JVM of its own."""
    return _run(["-c", text], environment)


def _run(arguments: list[str], environment: dict[str, str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | environment,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
        check=False,
    )


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FOREGUARD_CACHE", str(tmp_path_factory.mktemp("tables")))
        yield


@pytest.fixture(scope="session")
def table_file(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("unicycle") / "unicycle.npz"


@pytest.fixture(scope="session")
def table(table_file: Path) -> fg.Table:
    """The unicycle beside a disc of radius 6. It is saved in `table_file`."""
    return fg.synthesize(UNICYCLE, table_file, set=COARSE | {"gamma": 0.3})
