"""Problems from CasADi's functions, against CasADi's own evaluation."""

from collections.abc import Callable
from typing import Any

import casadi as ca
import numpy as np
import pytest

import foreguard as fg
from conftest import cart, script
from foreguard._jvm import java_class

RANGE = {"min": -2, "max": 2}
SETTINGS = {"terminal": {"set": ["0 <= 1"]}, "horizon": 1, "steps": 2, "substeps": 1, "gamma": 0.1}
X, Y, U = (ca.SX.sym(name) for name in "xyu")
H = ca.Function("h", [X, Y], [1 - X])


def convert(f: Any, h: Any = H, states: Any = "xy", inputs: Any = "u", **keys: Any) -> fg.Problem:
    states, inputs = dict.fromkeys(states, RANGE), dict.fromkeys(inputs, RANGE)
    return fg.Problem.from_casadi(f, h, states=states, inputs=inputs, **SETTINGS | keys)


def scalar(rate: Any) -> Any:
    return ca.Function("f", [X, Y, U], [rate, U])


def assert_rates(problem: fg.Problem, expected: Callable[[Any], Any]) -> None:
    """Compares the rates of the problem, as read back from its text, at kinks and between them."""
    model = fg.Problem.parse(problem.text)._java.model()
    evaluate = java_class("foreguard.internal.expr.Nodes").evaluate
    names = (*problem.state_names, *problem.input_names)
    rng = np.random.default_rng(1)
    shape = (12, len(names))
    for point in np.vstack([rng.uniform(-2, 2, shape), rng.integers(-1, 2, shape)]):
        values = java_class("java.util.HashMap")()
        for name, value in zip(names, point, strict=True):
            values.put(name, java_class("java.lang.Double")(value))
        rates = [float(evaluate(rate.node(), values)) for rate in model.rates()]
        assert rates == pytest.approx(np.ravel(ca.vcat(expected(point))), rel=1e-11, abs=1e-12)


SMOOTH = [
    X**2 - 2 * Y + 1 / (3 + U) - (-X) ** 3 + (-2.5e-7) * Y,
    (3 + X) ** Y + (3 + X) ** -1.5 + ca.constpow(3 + Y, ca.SX(0.3)) + 2**X,
    ca.sin(X) * ca.cos(Y) + ca.tan(U / 2) + ca.tanh(X) + ca.atan(Y) + ca.atan2(X, Y + 0.5),
    ca.asin(X / 3) + ca.acos(Y / 3) + ca.exp(U) + ca.log(3 + X) + ca.sqrt(3 + Y) + ca.log10(3 + U),
    ca.sinh(X) + ca.cosh(-Y) + ca.asinh(900 * U) + ca.acosh(4 + X) + ca.atanh(Y / 3),
    ca.log1p(X / 3) + ca.expm1(Y) + ca.hypot(X, U) + ca.norm_2(ca.vertcat(X, Y, 1)),
    ca.fmin(X, Y) * ca.fmax(U, -1) + ca.fabs(X) + ca.fmin(ca.fmax(Y, -ca.inf), ca.inf),
]
CONTINUOUS = [
    ca.if_else(X > Y, X, Y) + ca.if_else(U <= 0, -U, U),
    ca.if_else(U > 1, 1, ca.if_else(U < -1, -1, U)),
    ca.if_else(X > 1, X - 1, ca.if_else(X < -1, X + 1, 0)),
    ca.if_else(X - 0.3 >= 0, 3 * X, 0.9) + ca.if_else(Y > 0, ca.sqrt(Y), 0),
    Y - 0.4 * ca.sign(X) * U * X**2 + ca.sign(Y) * ca.sqrt(ca.fabs(Y)),
    (X < 0) * Y * X + ca.copysign(U**2, U) + ca.if_else(U > 0, 2, 5) * U,
    ca.if_else(ca.logic_and(X > 0, Y > 0), X * Y, 0),
]


@pytest.mark.parametrize("rate", SMOOTH + CONTINUOUS, ids=range(len(SMOOTH + CONTINUOUS)))
def test_operations_keep_their_values(rate: Any) -> None:
    f = scalar(rate)
    assert_rates(convert(f), lambda point: f(*point))


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        (U - ca.sign(Y), r"^the rate of x: .* sign \(of y\).*tanh"),
        (ca.if_else(X > 0, U, 2 * U), r"if_else or a comparison \(of x\).*fmin"),
        (ca.if_else(X > 0, X + 1e-9, X), "if_else"),
        (ca.if_else(X, U, 0), "if_else"),
        (ca.if_else(X > 0, X * (Y * ca.log(X)), 0), "if_else"),
        (ca.sign(X) ** 2, "sign"),
        (ca.fmod(X, 2) + ca.erf(Y), r"(?s)fmod \(of x\).*periodic.*erf \(of y\)"),
        (X * ca.inf, "the number inf"),
        (ca.interpolant("grip", "linear", [[0, 1]], [1, 2])(X), "call to grip.*lookups"),
    ],
    ids=range(9),
)
def test_what_no_formula_expresses_is_named(rate: Any, message: str) -> None:
    with pytest.raises(fg.InvalidInputError, match=message):
        convert(scalar(rate))


def test_matrices_of_mx_with_names_that_clash() -> None:
    q, v, u = ca.MX.sym("q", 2), ca.MX.sym("v", 2), ca.MX.sym("u")
    inertia = ca.blockcat([[3 + ca.cos(q[1]), 0.5], [0.5, 2]])
    speeds = ca.MX(2, 1)  # Its first entry is a structural zero.
    speeds[1] = ca.fmin(ca.sin(v[1]), u)
    f = ca.Function("f", [q, v, u], [speeds, ca.inv(inertia) @ (u - v)])
    h = ca.Function("h", [ca.vertcat(q, v)], [1 - q])
    problem = convert(f, h, ["e1", "sin", "min", "t"], ["E2"], let={"e_1": "2*e1"})
    assert_rates(problem, lambda point: f(point[:2], point[2:4], point[4]))


def test_linear_solves_are_written_out_in_nested_functions() -> None:
    x, u = ca.MX.sym("x", 2), ca.MX.sym("u")
    matrix = ca.blockcat([[4 + x[0], u], [0.5, 5]])
    strict = ca.MX(2, 2)
    strict[0, 1] = u
    solved = ca.solve(matrix, ca.solve(matrix.T, x, "qr")) + ca.solve(ca.triu(matrix), x)
    solved += ca.solve(ca.MX.eye(2) - strict, x) + ca.gradient(ca.sumsqr(solved), x)
    inner = ca.Function("inner", [x, u], [u, solved])
    f = ca.Function("f", [x, u], [ca.inv(matrix) @ inner(ca.sin(x), u)[1] * ca.logsumexp(x)])
    assert_rates(convert(f), lambda point: [f(point[:2], point[2])])


def test_a_curve_becomes_the_lookup_of_its_name() -> None:
    curve = {"x": [-2, 0, 2], "y": [1, 3, 2]}
    f = scalar(U * ca.interpolant("grip", "linear", [curve["x"]], curve["y"])(X))
    assert_rates(convert(f, lookups={"grip": curve}), lambda point: f(*point))


def test_shared_subexpressions_stay_shared() -> None:
    a, b = X, Y
    for _ in range(600):
        a, b = 0.5 * ca.sin(a + b), 0.5 * ca.cos(a) * U
    f = ca.Function("f", [X, Y, U], [a, b])
    problem = convert(f)
    assert len(problem.text) < 30 * f.n_instructions()
    assert_rates(problem, lambda point: f(*point))


def test_a_cart_has_its_closed_form_for_each_part_and_constant() -> None:
    x, u, brake = ca.SX.sym("x", 2), ca.SX.sym("u"), ca.SX.sym("brake")
    f = ca.Function("f", [x, u, brake], [ca.vertcat(x[1], brake * u)])
    h = ca.Function("h", [x], [ca.vertcat(x[0], 10 * (x[1] + 2.5))])
    keys = {key: value for key, value in cart().items() if key not in ("dynamics", "constraint")}
    problem = fg.Problem.from_casadi(f, h, constants={"brake": 2}, **keys)
    assert fg.solve(problem, [3, -2]).value == pytest.approx(2, abs=0.02)
    assert fg.solve(problem, [3, -2.4]).value == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(
    ("f", "keys", "message"),
    [
        (ca.Function("f", [U, ca.vertcat(X, Y)], [Y, U]), {}, "same order"),
        (ca.Function("f", [Y, X, U], [Y, U]), {}, "takes y, x, u, which would be read as x, y, u"),
        (ca.Function("f", [X, Y], [Y, X]), {}, "takes 2 numbers; it must take x, y, u"),
        (ca.Function("f", [X, Y, U], [Y]), {}, "gives 1 numbers"),
        (ca.Function("f", [X, Y], [Y, U], {"allow_free": True}), {}, "free symbols u"),
        (scalar(Y), {"dynamics": {}}, "leave that key out"),
        (scalar(Y), {"disturbances": {"wind": RANGE}}, "must take x, y, u, wind"),
        (Y, {}, "give a casadi.Function"),
    ],
    ids=range(8),
)
def test_functions_that_do_not_fit_are_refused(f: Any, keys: dict[str, Any], message: str) -> None:
    with pytest.raises((fg.InvalidInputError, TypeError), match=message):
        convert(f, **keys)


def test_a_missing_casadi_is_named() -> None:
    hidden = "import sys; sys.modules['casadi'] = None; import foreguard as fg; "
    ran = script(hidden + "fg.Problem.from_casadi(0, 0, states={}, inputs={})")
    assert "pip install 'casadi'" in ran.stderr
