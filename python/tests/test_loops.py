"""Checks, simulations, verifications and pictures, against the command line."""

import io
import json
import pickle
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image

import foreguard as fg
from conftest import EXAMPLES, cart, command, command_json

RUN = {
    "start": {"x": -16, "y": 0, "psi": 0},
    "duration": 12,
    "period": 0.1,
    "baseline": {"v": 2, "omega": "-psi"},
    "obstacles": [{"at": {"x": 0, "y": 1}}],
}
SHARES = "changed_share", "jolt_share", "fallback_share"


def saved(entries: dict[str, Any], file: Path) -> Path:
    file.write_text(json.dumps(entries, default=str))
    return file


def test_a_run_is_the_commands(table: fg.Table, table_file: Path, tmp_path: Path) -> None:
    run = fg.simulate(RUN | {"table": table})
    file = saved(RUN | {"table": table_file}, tmp_path / "run.yaml")
    summary = command_json("simulate", file, "-o", tmp_path / "command.csv")
    rows = np.genfromtxt(tmp_path / "command.csv", delimiter=",", names=True, dtype=None)

    assert run.is_safe
    assert run.min_clearance == summary["min_clearance"]
    assert_array_equal(run.times, rows["t"])
    assert_array_equal(run.states[:, 2], rows["psi"])
    assert_array_equal(run.inputs[:, 1], rows["omega"])
    assert_array_equal(run.baselines[:, 1], rows["baseline_omega"])
    assert_array_equal(run.barriers[:, 0], rows["barrier_0"])
    assert list(map(str, run.statuses)) == rows["status"].tolist()
    assert_array_equal(run.fallback_acts, rows["fallback_acts"])
    assert run.fallback_share == run.fallback_acts.mean()
    for key in SHARES:
        assert getattr(run, key) == summary[key]
    assert_allclose(run.clearances, np.hypot(run.states[:, 0], run.states[:, 1] - 1) - 6)
    assert_array_equal(pickle.loads(pickle.dumps(run)).states, run.states)
    fg.simulate(file).save(tmp_path / "python.csv")
    assert (tmp_path / "python.csv").read_text() == (tmp_path / "command.csv").read_text()
    assert fg.simulate(file, filter=False).min_clearance == pytest.approx(-5)


def test_a_scenario_holds_a_problem_with_overrides() -> None:
    scenario = {"start": {"x": 6, "v": 0}, "duration": 12, "period": 0.1, "baseline": {"a": -0.2}}
    run = fg.simulate(scenario | {"problem": cart()}, set={"constraint": "x - 2", "gamma": 0.05})
    assert 2 <= run.states[:, 0].min() < 2.5
    with pytest.raises(fg.InvalidInputError, match=r"^scenario\['period'\]"):
        fg.simulate(scenario | {"problem": cart(), "period": -1})


def test_a_verification_is_the_commands(table: fg.Table, table_file: Path) -> None:
    heard = list[fg.Progress]()
    result = fg.verify(table, runs=6, period=0.1, progress=heard.append)
    summary = command_json("verify", table_file, "--runs", 6, "--period", 0.1)
    for key in "runs", "refused", "broken", "min_clearance", "holds", "worst_start", *SHARES:
        assert getattr(result, key) == summary[key]
    assert [(each.kind, each.withstood, each.runs) for each in result.tolerances] == [
        (each["kind"], each["withstood"], each["runs"]) for each in summary["tolerances"]
    ]
    assert (result.tolerances[-1].name, result.exact_accepted) == ("noise", None)
    assert pickle.loads(pickle.dumps(result)).min_clearance == result.min_clearance
    assert (heard[-1].done, heard[-1].unit) == (6, "runs")


def test_a_failure_is_found_and_replayed(table_file: Path, table: fg.Table, tmp_path: Path) -> None:
    late = RUN | {"filter": {"slope": 5, "watch": False}, "plant": {"delay": 2}}
    result = fg.verify(late | {"table": table_file}, runs=5)
    assert result.broken > 0
    assert not result
    result.save_failure(tmp_path / "failure.yaml")
    with pytest.warns(fg.ForeguardWarning):
        assert fg.simulate(tmp_path / "failure.yaml").min_clearance == result.min_clearance < 0
    with pytest.raises(fg.InvalidInputError, match="must name its table's or problem's file"):
        fg.verify(late | {"table": table}, runs=5).save_failure(tmp_path / "failure.yaml")


def test_declared_bounds_show_in_a_run_and_in_a_verification() -> None:
    scenario = EXAMPLES / "uncertain" / "cart-run.yaml"
    estimate = fg.simulate(scenario).estimate
    assert estimate is not None
    assert vars(estimate) == command_json("simulate", scenario)["estimate"]
    assert estimate.noise == {"x": 0.02, "v": 0.02}
    result = fg.verify(scenario, runs=2, seed=1)
    summary = command_json("verify", scenario, "--runs", 2, "--seed", 1)
    for key in "exact_accepted", "given_up_share", "given_up_anywhere_share", "beyond_bounds":
        assert getattr(result, key) == summary[key]


def test_a_check_finds_a_short_horizon() -> None:
    """From rest at x = -1, reaching F at x = 10 takes sqrt(22) = 4.7 s."""
    report = fg.check(cart(), set={"horizon": 4, "steps": 8})
    assert not report
    assert report.findings["horizon"].verdict == "fail"
    assert report.findings["terminal-set"].verdict == "pass"
    assert "FAIL  horizon" in str(report)


def test_a_picture_is_the_commands(table: fg.Table, table_file: Path, tmp_path: Path) -> None:
    figure = table.plot("gap", slice={"psi": 1})
    command("plot", table_file, "--kind", "gap", "--slice", "psi=1", "-o", tmp_path / "gap.png")
    shown = np.array(Image.open(io.BytesIO(figure._repr_png_() or b"")), dtype=float)
    assert abs(shown - np.array(Image.open(tmp_path / "gap.png"))).mean() < 0.1
    assert ElementTree.fromstring(figure._repr_svg_() or "").tag.endswith("svg")
    with pytest.raises(fg.InvalidInputError, match="use one of"):
        table.plot("contour")  # type: ignore[arg-type]


def test_runs_and_animations_are_drawn(table: fg.Table, tmp_path: Path) -> None:
    run = fg.simulate(RUN | {"table": table, "duration": 0.3})
    assert "clearance" in str(run.plot()._repr_svg_())
    film = run.plot("animation")
    film.save(tmp_path / "run.gif")
    with Image.open(tmp_path / "run.gif") as frames:
        assert getattr(frames, "n_frames", 1) == 4
    assert film._repr_png_() is None
    assert "image/gif;base64,R0lGOD" in str(film._repr_html_())


def test_a_robust_table_is_drawn_beside_the_plain_one(table: fg.Table) -> None:
    coarse = {"states.x.points": 9, "states.v.points": 9}
    robust = fg.synthesize(EXAMPLES / "robust" / "cart.yaml", set=coarse)
    assert "safe only if undisturbed" in str(robust.plot("disturbance")._repr_svg_())
    with pytest.raises(fg.InvalidInputError, match="no disturbances"):
        table.plot("disturbance")


def test_a_simulated_laser_gives_points_on_the_true_world() -> None:
    scenario = {
        "problem": EXAMPLES / "mobile/robot.yaml",
        "start": {"x": 1, "y": 3, "psi": 0, "v": 0, "w": 0},
        "duration": 3,
        "period": 0.1,
        "baseline": {"speed": 1, "turn": 0},
        "filter": {"solver": False},
        "sensors": {"laser": {"shapes": ["outside(disc(1, 3, 1.5))"], "beams": 90}},
    }
    run = fg.simulate(scenario)
    assert run.is_safe
    assert not fg.simulate(scenario, filter=False).is_safe
    assert_allclose(np.linalg.norm(run.points("laser", -1) - [1, 3, 0], axis=1), np.full(90, 1.5))
    with pytest.raises(fg.InvalidInputError, match="no cloud 'lidar'"):
        run.points("lidar", 0)
