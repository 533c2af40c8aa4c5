"""A problem's export to C."""

from pathlib import Path

import foreguard as fg
from conftest import command

CART = """
states: {x: {min: 0, max: 10}, v: {min: -2, max: 2}}
inputs: {a: {min: -1, max: 1}}
dynamics: {x: v, v: a}
constraint: x
"""


def test_the_command_exports_the_same_problem(tmp_path: Path) -> None:
    cart = tmp_path / "cart.yaml"
    cart.write_text(CART)
    (tmp_path / "command").mkdir()
    needs = fg.Problem(cart, set={"terminal": "none"}).export(tmp_path / "guard.c", period=0.05)
    done = command("export", cart, "--period", "0.05", "-o", tmp_path / "command" / "guard.c")
    assert done.returncode == 0
    for name in ("guard.c", "guard.h"):
        assert (tmp_path / name).read_text() == (tmp_path / "command" / name).read_text()
    assert f"#define GUARD_STACK_BYTES {needs.stack}\n" in (tmp_path / "guard.h").read_text()


def test_a_problem_has_no_values_to_export(tmp_path: Path) -> None:
    (tmp_path / "cart.yaml").write_text(CART)
    done = command("export", tmp_path / "cart.yaml", "-o", tmp_path / "cart.csv")
    assert done.returncode != 0
    assert "synthesize" in done.stderr
