"""Fitting a model to a log."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest

import foreguard as fg

MOTOR = {
    "constants": {"lag": 0.2},
    "states": {"v": {"min": -1, "max": 1}},
    "inputs": {"u": {"min": -1, "max": 1}},
    "dynamics": {"v": "(u - v)/lag"},
    "constraint": "1 - v",
    "terminal": {"set": ["v <= 0"]},
    "horizon": 2,
    "steps": 20,
    "gamma": 0.1,
}


def motor_log() -> dict[str, Any]:
    """The exact response of a lag of 0.3 s, to inputs that are one period late."""
    rng = np.random.default_rng(1)
    u, v = np.repeat(rng.uniform(-1, 1, 40), 10), np.zeros(400)
    for k in range(2, 400):
        v[k] = u[k - 2] + (v[k - 1] - u[k - 2]) * np.exp(-0.05 / 0.3)
    return {"t": 0.05 * np.arange(400), "u": u, "v": v + rng.uniform(-0.01, 0.01, 400), "other": u}


def test_a_fit_holds_the_plant_and_is_saved_and_drawn(tmp_path: Path) -> None:
    fit = fg.fit(MOTOR, motor_log())
    assert fit.explains_log
    assert fit.constants["lag"].min <= 0.3 <= fit.constants["lag"].max < 0.31
    assert fit.delay.min <= 0.05 <= fit.delay.max
    assert 0.01 <= fit.noise["v"] <= 0.02
    fit.save(tmp_path / "fitted.yaml")
    assert fg.Problem(tmp_path / "fitted.yaml").constants == fit.problem.constants
    fit.plot().save(tmp_path / "fit.svg")
    assert "noise bound" in (tmp_path / "fit.svg").read_text()


def test_a_log_that_the_model_cannot_explain_gets_a_warning(tmp_path: Path) -> None:
    log, file = motor_log(), tmp_path / "log.csv"
    np.savetxt(file, np.transpose(list(log.values())), delimiter=",", header=",".join(log))
    with pytest.warns(fg.ForeguardWarning, match="cannot explain"):
        fit = fg.fit(MOTOR, file, hold="lag", set={"lag": 1})
    assert fit.held == {"lag": "as asked"}
    with pytest.raises(fg.InvalidInputError, match="name each of"):
        fg.fit(MOTOR, {"t": log["t"], "v": log["v"]})
