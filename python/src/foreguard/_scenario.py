"""Scenarios, from files and dicts."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ._calls import FilePath, calls_java, java_map, java_path, readable
from ._document import Document, Overrides, overrides
from ._errors import InvalidInputError
from ._jvm import java_class
from ._problem import Problem, as_problem, is_table_file
from ._table import Table

ScenarioLike: TypeAlias = FilePath | Mapping[str, Any]

OWN_KEYS = ("problem", "table", "baseline")


def read_scenario(source: ScenarioLike, set: Overrides | None) -> Any:
    """Returns Java's `Scenario`. A dict may hold a table or a problem in place of its path."""
    scenarios = java_class("foreguard.simulation.Scenario")
    if not isinstance(source, Mapping):
        if isinstance(source, Problem):
            raise InvalidInputError("a problem is not a scenario; name it in one, under 'problem'")
        if isinstance(source, Table) or is_table_file(source):
            raise InvalidInputError("a table is not a scenario; name it in one, under 'table'")
        return scenarios.load(readable(source), java_map(overrides(set)))
    entries = dict(source)
    if settings := overrides(source.get("set")) | overrides(set):
        entries["set"] = settings
    with tempfile.TemporaryDirectory() as folder:
        table, problem = entries.get("table"), entries.get("problem")
        if isinstance(table, Table):
            entries["table"] = Path(folder, "table.npz")
            table._java.save(java_path(entries["table"]))
        if isinstance(problem, Problem | Mapping):
            entries["problem"] = Path(folder, "problem.yaml")
            entries["problem"].write_text(as_problem(problem, None).text, encoding="utf-8")
        document = Document("scenario", "scenario", entries)
        with document.naming_keys():
            return calls_java(scenarios.parse)(document.text, java_path("."))


def is_scenario(source: ScenarioLike) -> bool:
    """Tells a scenario from a problem by its keys."""
    if isinstance(source, Mapping):
        keys = source.keys()
    else:
        keys = java_class("foreguard.internal.file.Yaml").load(readable(source)).children().keySet()
    return any(str(key).lower() in OWN_KEYS for key in keys)
