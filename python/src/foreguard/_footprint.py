"""The memory that an export to C needs."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Footprint:
    """The most memory that an export to C needs, in bytes."""

    flash: int
    ram: int
    """For one filter."""
    stack: int


def footprint(java: Any) -> Footprint:
    return Footprint(int(java.flash()), int(java.ram()), int(java.stack()))
