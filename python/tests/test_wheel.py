"""The wheel's tag. `.ci/python-tests` compares it with the libraries of a real wheel."""

import runpy
from pathlib import Path

import pytest

BACKEND = Path(__file__).resolve().parents[1] / "backend" / "foreguard_build.py"


@pytest.mark.parametrize(
    ("needs", "glibc"),
    [
        ("GLIBC_2.34 and GLIBCXX_3.4.29", 34),
        ("GLIBC_2.17 and GLIBCXX_3.4.29", 34),
        ("GLIBC_2.38 and GLIBCXX_3.4.29", 38),
        ("GLIBC_2.34 and GLIBCXX_3.4.32", 39),
    ],
)
def test_the_tag_covers_glibc_and_libstdcxx(needs: str, glibc: int) -> None:
    manylinux = runpy.run_path(str(BACKEND))["manylinux"]
    assert manylinux(f"digest\n{needs}\n", "2.39") == f"manylinux_2_{glibc}_x86_64"
