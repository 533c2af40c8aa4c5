"""No output replaces a file that its input was read from, or a source file of the user's."""

import json
from pathlib import Path
from typing import Any

import pytest
from PIL import Image

import foreguard as fg

FLOOR = {
    "image": "floor.png",
    "resolution": 0.2,
    "origin": [0, 0, 0],
    "negate": 0,
    "occupied_thresh": 0.65,
    "free_thresh": 0.19,
}
ROBOT = {
    "maps": {"room": "floor.map"},
    "states": {name: {"min": 0, "max": 4, "points": 5} for name in "xy"},
    "inputs": {name: {"min": -1, "max": 1} for name in "uv"},
    "dynamics": {"x": "u", "y": "v"},
    "constraint": "room(x, y) - 0.2",
    "terminal": {"set": ["room(x, y) >= 1"]},
    "horizon": 3,
    "steps": 6,
    "gamma": 0.1,
}
RUN = {"start": {"x": 2, "y": 2}, "duration": 0.2, "period": 0.05, "baseline": {"u": 1, "v": 0}}


@pytest.mark.parametrize("form", ["file", "dict", "problem"])
def test_a_map_is_kept(form: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    Image.new("L", (20, 20), 255).save("floor.png")
    Path("floor.map").write_text(json.dumps(FLOOR))
    Path("robot.yaml").write_text(json.dumps(ROBOT))
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    problem: Any = {"file": "robot.yaml", "dict": ROBOT, "problem": fg.Problem("robot.yaml")}[form]
    run = fg.simulate(RUN | {"problem": problem})

    for write in run.save, run.plot().save, lambda output: fg.synthesize(problem, output):
        for name in "floor.map", "floor.png":
            with pytest.raises(fg.InvalidInputError, match="would overwrite the input"):
                write(name)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("name", ["guard.c", "guard.h"])
def test_an_export_keeps_a_source_file(table: fg.Table, tmp_path: Path, name: str) -> None:
    (tmp_path / name).write_text("int mine;\n")
    with pytest.raises(fg.InvalidInputError, match="that Foreguard did not write"):
        table.export(tmp_path / "guard.c")
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {name: "int mine;\n"}
