"""Scenarios, from files and dicts."""

import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard

from ._calls import FilePath, file_kinds, is_path, java_map, java_path, readable, reworded
from ._document import Document, Overrides, overrides, without_lines
from ._errors import InvalidInputError
from ._jvm import java_class
from ._problem import TEXT, Problem, as_problem, is_table_file
from ._table import Table

ScenarioLike: TypeAlias = FilePath | Mapping[str, Any]


@dataclass(frozen=True)
class Scenario:
    """Java's `Scenario`, and the Java paths of its files."""

    java: Any
    files: list[Any]
    name_keys: Callable[[str], str] = str
    """Puts a message in the terms of the dict that the scenario came from, if any."""


def read_scenario(source: ScenarioLike, set: Overrides | None) -> Scenario:
    """Reads a file or a dict, which may hold a table or a problem itself."""
    scenarios = java_class("foreguard.simulation.Scenario")
    if not isinstance(source, Mapping):
        if isinstance(source, Problem):
            raise InvalidInputError("a problem is not a scenario; name it in one, under 'problem'")
        if isinstance(source, Table) or is_table_file(source):
            raise InvalidInputError("a table is not a scenario; name it in one, under 'table'")
        scenario = scenarios.load(readable(source), java_map(overrides(set)))
        return Scenario(scenario, [*scenario.files()])
    entries, inputs = dict(source), list[Any]()
    if settings := overrides(source.get("set")) | overrides(set):
        entries["set"] = settings
    with tempfile.TemporaryDirectory() as folder:
        table, problem = entries.get("table"), entries.get("problem")
        problem_file = Path(folder, "problem.yaml")
        if isinstance(table, Table):
            entries["table"] = Path(folder, "table.npz")
            table._java.save(java_path(entries["table"]))
        if isinstance(problem, Problem | Mapping):
            problem = as_problem(problem, None)
            inputs += problem._inputs
            entries["problem"] = problem_file
            problem_file.write_text(problem.text, encoding="utf-8")
        document = Document("scenario", "scenario", entries)

        def name_keys(message: str) -> str:
            for unseen in str(problem_file), TEXT:
                message = without_lines(message, unseen, "problem")
            return document.name_keys(message)

        with reworded(name_keys):
            scenario = scenarios.parse(document.text, java_path("."))
    return Scenario(scenario, [*inputs, *scenario.files()], name_keys)


def is_scenario(source: object) -> TypeGuard[ScenarioLike]:
    if isinstance(source, Mapping):
        return bool(file_kinds().hasScenarioKey([str(key) for key in source]))
    return is_path(source) and bool(file_kinds().isScenario(readable(source)))
