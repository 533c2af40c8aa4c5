"""Dicts as problems, scenarios and settings, and messages that speak in their terms."""

import inspect
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
import pytest

import foreguard as fg
from conftest import cart

RUN = {"start": {"x": 5, "v": 0}, "duration": 1, "period": 0.1, "baseline": {"a": 0}}


def gridless() -> dict[str, Any]:
    return cart() | {"states": {"x": {"min": -1, "max": 9}, "v": {"min": -2, "max": 2}}}


def windy() -> dict[str, Any]:
    wind = {"w": {"min": -0.1, "max": 0.1}}
    return cart() | {"disturbances": wind, "dynamics": {"x": "v", "v": "a + w"}}


@pytest.mark.parametrize(
    ("call", "key"),
    [
        (lambda: fg.synthesize(gridless() | {"constraint": "x - t"}), "time"),
        (lambda: fg.synthesize(fg.Problem(gridless()), set={"constraint": "x - t"}), "time"),
        (lambda: fg.solve(windy(), {"x": 5, "v": 0}), "disturbances"),
        (lambda: fg.check(fg.Problem(cart()), set={"inputs.a.max": -5}), "inputs.a"),
        (lambda: fg.simulate(RUN | {"problem": cart(), "set": {"inputs": "{}"}}), "'a'|inputs"),
        (
            lambda: fg.simulate(RUN | {"problem": cart(), "plant": {"set": {"inputs.a.max": -5}}}),
            "inputs.a",
        ),
        (
            lambda: fg.simulate(
                RUN | {"problem": cart(), "obstacles": [{"at": {"x": "sqrt(0.5 - t)"}}]},
                filter=False,
            ),
            r"scenario\['obstacles'\]\[0\]\['at'\]\['x'\]",
        ),
    ],
)
def test_an_error_in_a_dict_cites_no_line(call: Callable[[], object], key: str) -> None:
    with pytest.raises(fg.InvalidInputError, match=key) as refusal:
        call()
    assert not re.search(r"line \d|problem\.yaml", str(refusal.value))


def test_a_warning_about_a_dict_cites_no_line() -> None:
    scenario = RUN | {"problem": cart(), "plant": {"set": {"gamma": 0.002}}}
    with pytest.warns(fg.ForeguardWarning) as heard:
        run = fg.simulate(scenario)
    for messages in run.warnings, [str(warning.message) for warning in heard]:
        assert any(message.startswith("scenario['plant']['set']") for message in messages)


@pytest.mark.parametrize("kind", [np.longdouble, np.float16, Fraction, Decimal])
def test_every_kind_of_real_number_is_read(kind: Any) -> None:
    problem = fg.Problem(cart() | {"constants": {"k": kind(0.5), "m": 1}}, set={"m": kind(2)})
    assert problem.constants == {"k": 0.5, "m": 2}


def test_arrays_of_long_doubles_are_read(table: fg.Table) -> None:
    assert table.value(np.array([-9, 0, 0], np.longdouble)) == table.value([-9, 0, 0])
    track = {"x": np.arange(2, dtype=np.longdouble), "y": [1, 3]}
    problem = fg.Problem(cart() | {"lookups": {"track": track}, "constraint": "x + track(0.5)"})
    assert fg.solve(problem, [3, 0]).value == pytest.approx(5, abs=0.05)


def test_weights_go_by_name_in_any_order_of_the_inputs(table: fg.Table) -> None:
    def corrected(baseline: dict[str, float], **settings: Any) -> dict[str, float]:
        guard = fg.SafetyFilter(table, slope=0.5, **settings)
        guard.add(table)
        return dict(zip(guard.input_names, guard.step(0, [-10, 2, 0], baseline)[0], strict=True))

    push = {"v": 2.0, "omega": 0.0}
    listed = corrected(push, weights=[1, 50])
    assert listed != pytest.approx(corrected(push, weights=[50, 1]), abs=1e-3)
    assert corrected(push, weights={"omega": 50}) == listed
    turned = corrected(push, weights={"omega": 50}, input_order=["omega", "v"])
    assert turned == pytest.approx(listed, abs=1e-3)
    with pytest.raises(fg.InvalidInputError, match=r"\['b'\]; use some of \['a'\]"):
        fg.OnlineFilter(cart(), weights={"b": 2})


@pytest.mark.parametrize("kind", [fg.OnlineFilter, fg.SafetyFilter])
def test_a_filters_docstring_names_its_settings_and_no_others(kind: type) -> None:
    def settings(of: type) -> set[str]:
        return set(inspect.signature(of).parameters)

    text = inspect.getdoc(kind) or ""
    named = {*re.findall(r"^    (\w+):", text, re.MULTILINE), *re.findall(r"`(\w+)`", text)}
    assert named & (settings(fg.OnlineFilter) | settings(fg.SafetyFilter)) == settings(kind)


def test_a_model_and_a_constraint_are_enough_and_overrides_derive_anew() -> None:
    keys = "states", "inputs", "dynamics", "constraint"
    problem = fg.Problem({key: gridless()[key] for key in keys})
    assert any(line.startswith("horizon: ") for line in problem.explanation)

    table = fg.synthesize(problem, set={"constraint": "x - 4"}, seconds=0.2)
    assert table.value([5, -1]) > 0 > table.value([5, -1.6])
    assert "x - 4 >= " in table.problem.text
