"""Tables for other programs."""

from dataclasses import dataclass
from typing import Any

from ._calls import FilePath, absolute, writable
from ._errors import InvalidInputError, warn
from ._jvm import java_class


@dataclass(frozen=True)
class Footprint:
    """The most memory that an export to C needs, in bytes."""

    flash: int
    ram: int
    """For one filter."""
    stack: int


def export(table: Any, path: FilePath, floats: bool) -> Footprint | None:
    exports, ending = java_class("foreguard.exchange.Exports"), absolute(path).suffix.lower()
    if ending == ".c":
        needs = exports.toC(table, writable(path), bool(floats))
        return Footprint(int(needs.flash()), int(needs.ram()), int(needs.stack()))
    if ending not in (".mat", ".csv"):
        raise InvalidInputError(f"{path}: the name gives no format. End it in .c, .mat or .csv.")
    if floats:
        raise InvalidInputError(
            f"{path}: floats is only for C. End the name in .c, or leave it out."
        )
    if caveat := java_class("foreguard.internal.output.Caveats").reduced(table).orElse(None):
        warn(caveat)
    (exports.toMat if ending == ".mat" else exports.toCsv)(table, writable(path))
    return None
