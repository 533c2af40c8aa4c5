"""Problems, tables and single solves, against a closed form and the command line."""

import pickle
import shutil
import signal
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import loadmat

import foreguard as fg
from conftest import COARSE, EXAMPLES, UNICYCLE, cart, command


@pytest.mark.parametrize("brake", [1, 2])
def test_a_dict_gives_the_closed_form(brake: float) -> None:
    table = fg.synthesize(cart(), set={"inputs.a.max": np.float32(brake)})
    x, v = np.meshgrid(*table.axes, indexing="ij")
    assert_allclose(table.node_values, x - np.minimum(v, 0) ** 2 / (2 * brake), atol=0.01)
    assert table.summary
    assert sum(table.summary.statuses.values()) == table.summary.nodes == 21 * 17


def test_the_command_writes_the_same_file(table: fg.Table, tmp_path: Path) -> None:
    settings = [f"--set={key}={value}" for key, value in (COARSE | {"gamma": 0.3}).items()]
    command("synthesize", UNICYCLE, *settings, "-o", tmp_path / "command.npz")
    table.save(tmp_path / "python.npz")
    assert (tmp_path / "python.npz").read_bytes() == (tmp_path / "command.npz").read_bytes()


@pytest.mark.parametrize("name", ["table.csv", "guard.c"])
def test_the_command_exports_the_same_files(
    table: fg.Table, table_file: Path, tmp_path: Path, name: str
) -> None:
    def contents(folder: str) -> dict[str, bytes]:
        return {file.name: file.read_bytes() for file in (tmp_path / folder).iterdir()}

    (tmp_path / "python").mkdir()
    (tmp_path / "command").mkdir()
    table.export(tmp_path / "python" / name)
    assert command("export", table_file, "-o", tmp_path / "command" / name).returncode == 0
    assert contents("python") == contents("command")


def test_floats_halve_an_export(table: fg.Table, tmp_path: Path) -> None:
    whole, half = (table.export(tmp_path / "guard.c", floats=floats) for floats in (False, True))
    assert whole
    assert half
    assert whole.flash - half.flash == pytest.approx(4 * table.node_values.size, rel=0.1)


def test_matlab_gets_the_nodes(table: fg.Table, tmp_path: Path) -> None:
    table.export(tmp_path / "table.mat")
    assert_array_equal(loadmat(tmp_path / "table.mat")["values"], table.node_values)


def test_a_witness_follows_its_inputs() -> None:
    witness = fg.solve(cart(), {"x": 3, "v": -1})
    assert witness.value == pytest.approx(2.5, abs=0.01)
    assert_allclose(witness.gradient, [1, 1], atol=0.13)
    speeds = -1 + np.cumsum(np.diff(witness.times) * witness.inputs[:, 0])
    assert_allclose(witness.states[1:, 1], speeds, atol=1e-9)


def test_many_states_are_solved_in_order() -> None:
    with pytest.warns(fg.ForeguardWarning):
        near, far, lost = fg.solve_all(cart(), [[1, -1], [5, -2], [-1000, 0]])
    assert [near.value, far.value] == pytest.approx([0.5, 3], abs=0.01)
    assert (lost.exists, lost.value, lost.inputs.shape) == (False, -np.inf, (0, 1))


def test_overrides_take_lists_dicts_and_none() -> None:
    changes = {"states.x": {"min": 0, "max": 1, "points": 3}, "terminal.set": ["x >= 11"]}
    problem = pickle.loads(pickle.dumps(fg.Problem(cart(), set=changes | {"name": None})))
    assert problem.name != "cart"
    assert "x >= 11" in problem.text
    assert fg.estimate(problem).nodes == 3 * 17


def test_paths_follow_the_working_directory(tmp_path: Path, monkeypatch: Any) -> None:
    fg.Problem(cart())
    monkeypatch.chdir(tmp_path)
    for name in "stockroom.yaml", "stockroom.pgm":
        shutil.copy(EXAMPLES / "world" / name, name)
    mapped = cart() | {"maps": {"room": "stockroom.yaml"}, "constraint": "room(x, 3)"}
    Path("wägen 車.yaml").write_text(fg.Problem(mapped).text, encoding="utf-8")
    assert fg.Problem("wägen 車.yaml").state_names == ("x", "v")


def test_ctrl_c_keeps_a_checkpoint_that_resumes(tmp_path: Path) -> None:
    def interrupt(progress: fg.Progress) -> None:
        if progress.done > 0:
            signal.raise_signal(signal.SIGINT)

    # A shell's background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    problem = fg.Problem(UNICYCLE, set={"effort": 5})
    output, heard = tmp_path / "table.npz", list[fg.Progress]()
    with pytest.raises(KeyboardInterrupt):
        fg.synthesize(problem, output, threads=1, symmetry=False, progress=interrupt)
    assert [file.name for file in tmp_path.iterdir()] == ["table.npz.checkpoint"]

    resumed = fg.synthesize(problem, output, symmetry=False, progress=heard.append)
    assert [file.name for file in tmp_path.iterdir()] == ["table.npz"]
    assert resumed.summary
    assert 0 < resumed.summary.resumed < heard[-1].done == heard[-1].total == 41**3
    assert_array_equal(resumed.node_values, fg.synthesize(problem, symmetry=False).node_values)


def test_progress_is_shown_only_if_someone_watches(capsys: pytest.CaptureFixture[str]) -> None:
    fg.synthesize(cart())
    assert capsys.readouterr().err == ""
    fg.synthesize(cart(), progress=True)
    assert "100 %  357 of 357 nodes" in capsys.readouterr().err


def test_a_warning_points_at_the_users_line() -> None:
    with pytest.warns(fg.ForeguardWarning, match="left out") as heard:
        fg.synthesize(UNICYCLE, set={"states.x.points": 3, "states.y.points": 5})
    assert heard[0].filename == __file__


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dynamics": {"x": "w", "v": "a"}}, r"^problem\['dynamics'\]\['x'\].*'w'"),
        ({"horizn": 3}, r"^problem\['horizn'\].*did you mean 'horizon'"),
        ({"steps": 0}, r"^problem\['steps'\]"),
        ({"symmetries": [{"x": "-x"}]}, r"^problem\['symmetries'\]"),
        ({"constraint": lambda x: x}, r"^problem\['constraint'\] is a function; give"),
    ],
)
def test_a_fault_in_a_dict_names_its_keys(change: dict[str, Any], message: str) -> None:
    with pytest.raises(fg.InvalidInputError, match=message) as caught:
        fg.synthesize(cart() | change)
    assert caught.value.__cause__ is caught.value.__context__ is None


def test_wrong_files_are_refused(table: fg.Table, table_file: Path, tmp_path: Path) -> None:
    for read in fg.load, fg.synthesize, fg.check, fg.verify, fg.simulate:
        with pytest.raises(FileNotFoundError, match="absent"):
            read(tmp_path / "absent")
    (tmp_path / "cut.npz").write_bytes(table_file.read_bytes()[:1000])
    with pytest.raises(fg.InvalidInputError, match=r"cut\.npz"):
        fg.load(tmp_path / "cut.npz")
    with pytest.raises(fg.InvalidInputError, match="not a table"):
        fg.load(UNICYCLE)
    with pytest.raises(fg.InvalidInputError, match="not a problem"):
        fg.synthesize(table_file)
    with pytest.raises(fg.InvalidInputError, match=r"a table is a \.npz file"):
        table.save(tmp_path / "problem.yaml")
    with pytest.raises(fg.InvalidInputError, match="cannot write here"):
        table.save(tmp_path / "absent" / "table.npz")
    with pytest.raises(fg.InvalidInputError, match="gives no format"):
        table.export(tmp_path / "table.xls")
