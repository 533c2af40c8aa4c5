"""Scenarios, from files and dicts."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard

from ._calls import FilePath, calls_java, file_kinds, is_path, java_map, java_path, readable
from ._document import Document, Overrides, overrides
from ._errors import InvalidInputError
from ._jvm import java_class
from ._problem import Problem, as_problem, is_table_file
from ._table import Table

ScenarioLike: TypeAlias = FilePath | Mapping[str, Any]


def read_scenario(source: ScenarioLike, set: Overrides | None) -> tuple[Any, list[Any]]:
    """Returns Java's `Scenario` and its files. A dict may hold a table or a problem itself."""
    scenarios = java_class("foreguard.simulation.Scenario")
    if not isinstance(source, Mapping):
        if isinstance(source, Problem):
            raise InvalidInputError("a problem is not a scenario; name it in one, under 'problem'")
        if isinstance(source, Table) or is_table_file(source):
            raise InvalidInputError("a table is not a scenario; name it in one, under 'table'")
        scenario = scenarios.load(readable(source), java_map(overrides(set)))
        return scenario, [*scenario.files()]
    entries, inputs = dict(source), list[Any]()
    if settings := overrides(source.get("set")) | overrides(set):
        entries["set"] = settings
    with tempfile.TemporaryDirectory() as folder:
        table, problem = entries.get("table"), entries.get("problem")
        if isinstance(table, Table):
            entries["table"] = Path(folder, "table.npz")
            table._java.save(java_path(entries["table"]))
        if isinstance(problem, Problem | Mapping):
            problem = as_problem(problem, None)
            inputs += problem._inputs
            entries["problem"] = Path(folder, "problem.yaml")
            entries["problem"].write_text(problem.text, encoding="utf-8")
        document = Document("scenario", "scenario", entries)
        with document.naming_keys():
            scenario = calls_java(scenarios.parse)(document.text, java_path("."))
    return scenario, [*inputs, *scenario.files()]


def is_scenario(source: object) -> TypeGuard[ScenarioLike]:
    if isinstance(source, Mapping):
        return bool(file_kinds().hasScenarioKey([str(key) for key in source]))
    return is_path(source) and bool(file_kinds().isScenario(readable(source)))
