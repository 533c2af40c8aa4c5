"""Dicts as the text of problem and scenario files."""

import json
import os
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from ._errors import InvalidInputError

Overrides: TypeAlias = Mapping[str, Any]


class Document:
    """A dict as JSON with one entry a line, so that a message's line can be told as its keys."""

    def __init__(self, name: str, source: str, entries: Mapping[str, Any]) -> None:
        """`name` is what the user calls the dict, and `source` what Java's messages call it."""
        self._source = source
        self._lines = list(_lines(name, "", entries, ""))
        self.text = "".join(f"{text}\n" for _, text in self._lines)

    def name_keys(self, message: str) -> str:
        """Rewrites the places in a message, as `problem['states']['x']`."""
        return re.sub(rf"(?<![\w/.-]){self._source}, line (\d+)", self._place, message)

    def _place(self, line: re.Match[str]) -> str:
        return self._lines[min(int(line[1]), len(self._lines)) - 1][0]


def without_lines(message: str, source: str, name: str) -> str:
    """Names a whole dict in place of lines of a text that was made from it. The keys follow."""
    return re.sub(rf"{re.escape(source)}, line \d+", lambda _: name, message)


def overrides(settings: Overrides | None) -> dict[str, str]:
    """Returns each value as `--set KEY=VALUE` would give it."""
    if settings is None:
        return {}
    if not isinstance(settings, Mapping):
        raise TypeError(f"set is {settings!r}; give a dict, such as {{'gamma': 1}}")
    return {
        str(key): os.fspath(value)
        if isinstance(value, str | os.PathLike)
        else "".join(text for _, text in _lines(f"set[{key!r}]", "", value, ""))
        for key, value in settings.items()
    }


def _lines(place: str, lead: str, value: Any, end: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Real | Decimal) and not isinstance(value, int):
        value = float(value)
    if isinstance(value, Mapping):
        brackets, entries = "{}", [(key, f"{_json(str(key))}: ", value[key]) for key in value]
    elif isinstance(value, list | tuple | range):
        brackets, entries = "[]", [(index, "", item) for index, item in enumerate(value)]
    elif value is None or isinstance(value, str | int | float | os.PathLike):
        yield place, lead + _json(value) + end
        return
    else:
        raise InvalidInputError(
            f"{place} is a {type(value).__name__}; give a number, a formula as a string, or a list"
            " or dict of those"
        )
    yield place, lead + brackets[0]
    for position, (key, label, item) in enumerate(entries, start=1):
        yield from _lines(f"{place}[{key!r}]", label, item, "," * (position < len(entries)))
    yield place, brackets[1] + end


def _json(scalar: object) -> str:
    return json.dumps(scalar, ensure_ascii=False, default=os.fspath)
