"""The usual predictive safety filter, on CasADi and FATROP with compiled derivatives.

Each step finds the input nearest to the baseline after which some plan keeps h >= KEEP at its
nodes and ends in F. Both are soft, at a high price. It starts from the last step's solution.
"""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import casadi as ca
import numpy as np
import yaml
from oracle import EXACT, Array, Formulas, Names, evaluate, parse

from harness.peer import compiled

KEEP, PRICE = 0.05, 1e3
PLANT_SUBSTEPS = 4


@dataclass(frozen=True)
class Trace:
    """One closed loop: each step's seconds, its mean correction, and where it got."""

    seconds: Array
    correction: float
    clearance: float
    final: Array


def constants(spec: dict[str, Any]) -> Names:
    names: Names = dict(EXACT)
    for key, text in spec.get("constants", {}).items():
        names[key] = float(evaluate(parse(text), names))
    return names


def input_bounds(spec: dict[str, Any]) -> tuple[Array, Array]:
    names = constants(spec)
    low, high = (
        np.array([float(evaluate(parse(u[end]), names)) for u in spec["inputs"].values()])
        for end in ("min", "max")
    )
    return low, high


def correction(spec: dict[str, Any], weights: Array, baselines: Array, inputs: Array) -> float:
    """The mean of (u - b)' P (u - b), for the baseline b within its bounds."""
    return float(np.mean((inputs - np.clip(baselines, *input_bounds(spec))) ** 2 @ weights))


class Case:
    """A scenario on a problem that has neither parameters nor the time."""

    def __init__(self, path: Path) -> None:
        self.run = yaml.safe_load(path.read_text(encoding="utf-8"))
        self.spec = spec = yaml.safe_load((path.parent / self.run["problem"]).read_text("utf-8"))
        names = constants(spec)
        self.low, self.high = input_bounds(spec)
        given = self.run.get("filter", {}).get("weights", {})
        self.weights = np.array([given.get(u, 1) for u in spec["inputs"]], float)
        self.exact = Formulas(spec, names, split=False)
        self.smooth = Formulas(spec, names, split=True)
        self.period = self.run["period"]
        self.sample, self.plant = (
            Formulas({**spec, "horizon": span, "steps": 1, "substeps": 1}, names, split=False).step
            for span in (self.period, self.period / PLANT_SUBSTEPS)
        )
        x, t = ca.SX.sym("x", len(spec["states"])), ca.SX.sym("t")
        names |= dict(zip(spec["states"], ca.vertsplit(x), strict=True), t=t)
        wanted = [evaluate(parse(self.run["baseline"][u]), names) for u in spec["inputs"]]
        self.baseline = ca.Function("baseline", [x, t], [ca.vertcat(*wanted)])


def stage(case: Case, first: bool, last: bool) -> tuple[Any, Any, Any]:
    """A stage's cost and rows, their Jacobian, and the derivatives of its Lagrangian.

    Its variables are the state, the slack and the input. Its gap lacks the next stage's state.
    """
    n, nu = len(case.spec["states"]), len(case.low)
    v, p = ca.SX.sym("v", n + 1 + (0 if last else nu)), ca.SX.sym("p", n + nu)
    x, slack = v[:n], v[n]
    held = x - p[:n] if first else case.smooth.score(x, 0) - KEEP + slack
    if last:
        cost, rows = ca.SX(0), ca.vertcat(held, case.smooth.terminal(x) + slack)
    else:
        u = v[n + 1 :]
        after = (case.sample if first else case.smooth.step)(x, u)
        rows = ca.vertcat(-after, -slack, case.smooth.allowed(u), held)
        aim, share = (p[n:], 1) if first else ((case.low + case.high) / 2, 1e-5)
        cost = share * ca.dot(ca.DM(case.weights), (u - aim) ** 2) + first * PRICE * slack
    weight, duals = ca.SX.sym("weight"), ca.SX.sym("duals", rows.numel())
    hessian, gradient = ca.hessian(weight * cost + ca.dot(duals, rows), v)
    shared = {"cse": True}
    return (
        ca.Function("values", [v, p], [cost, rows], shared),
        ca.Function("jacobian", [v, p], [rows, ca.jacobian(rows, v)], shared),
        ca.Function("hessian", [v, p, weight, duals], [ca.densify(gradient), hessian], shared),
    )


class PeerFilter:
    """Stage 0 lasts one period. One slack, carried as a state, softens every row.

    The stages share their compiled derivatives, which keeps the code within the processor's cache.
    """

    def __init__(self, case: Case) -> None:
        self.case = case
        n, nu, steps = len(case.spec["states"]), len(case.low), case.spec["steps"]
        ends = stage(case, True, False), stage(case, False, True)
        stages = [ends[0], *[stage(case, False, False)] * steps, ends[1]]
        columns = np.cumsum([0, *(values.numel_in(0) for values, _, _ in stages)]).tolist()
        rows = np.cumsum([0, *(values.numel_out(1) for values, _, _ in stages)]).tolist()
        links = np.zeros((rows[-1], columns[-1]))
        for row, column in zip(rows[:-2], columns[1:-1], strict=True):
            links[row : row + n + 1, column : column + n + 1] = np.eye(n + 1)
        equal = links.any(axis=1)
        equal[rows[1] - n : rows[1]] = True
        self.equal = equal.tolist()
        free = [np.inf] * (n + 1)
        low = np.r_[np.tile(np.r_[np.negative(free), case.low], steps + 1), np.negative(free)]
        low[n] = 0
        high = np.r_[np.tile(np.r_[free, case.high], steps + 1), free]
        self.bounds = {"lbx": low, "ubx": high, "lbg": 0, "ubg": np.where(equal, 0, np.inf)}

        w, p = ca.MX.sym("w", columns[-1]), ca.MX.sym("p", n + nu)
        weight, duals = ca.MX.sym("weight"), ca.MX.sym("duals", rows[-1])
        parts = list(zip(stages, ca.vertsplit(w, columns), ca.vertsplit(duals, rows), strict=True))
        costs, values = zip(*(f[0](v, p) for f, v, _ in parts), strict=True)
        again, jacobians = zip(*(f[1](v, p) for f, v, _ in parts), strict=True)
        slopes, hessians = zip(*(f[2](v, p, weight, y) for f, v, y in parts), strict=True)
        link = ca.sparsify(ca.DM(links))
        jacobian = [ca.vertcat(*again) + link @ w, ca.diagcat(*jacobians) + link]
        hessian = [ca.vertcat(*slopes) + link.T @ duals, ca.diagcat(*hessians)]
        derivatives = {
            "nlp_jac_g": ca.Function("nlp_jac_g", [w, p], jacobian, ["x", "p"], ["g", "jac_g_x"]),
            "nlp_hess_l": ca.Function(
                "nlp_hess_l",
                [w, p, weight, duals],
                hessian,
                ["x", "p", "lam_f", "lam_g"],
                ["grad_gamma_x", "hess_gamma_x_x"],
            ),
        }
        nlp = {"x": w, "p": p, "f": sum(costs), "g": ca.vertcat(*values) + link @ w}
        solver = ca.nlpsol("s", "fatrop", nlp, self.options(1e-3) | {"cache": derivatives})
        self.library = str(compiled(solver))

    def options(self, mu: float) -> dict[str, Any]:
        fatrop = {"print_level": 0, "tol": 1e-4, "max_iter": 200, "mu_init": mu}
        return {
            "print_time": False,
            "calc_lam_p": False,
            "equality": self.equal,
            "structure_detection": "auto",
            "fatrop": fatrop,
        }

    def run(self, mu: float) -> Trace:
        """Runs the scenario with a first barrier parameter. Only the solver's calls are timed."""
        case = self.case
        solve = ca.nlpsol("s", "fatrop", self.library, self.options(mu))
        bounds = {key: ca.DM(value) for key, value in self.bounds.items()}
        x = np.array([float(case.run["start"][s]) for s in case.spec["states"]])
        first = np.r_[x, 0, (case.low + case.high) / 2]
        guess = np.r_[np.tile(first, case.spec["steps"] + 1), x, 0]
        seconds, baselines, inputs, clearance = [], [], [], np.inf
        for k in range(round(case.run["duration"] / case.period) + 1):
            b = np.clip(np.array(case.baseline(x, k * case.period)).ravel(), case.low, case.high)
            given = ca.DM(np.r_[x, b])
            start = time.thread_time()
            guess = solve(x0=guess, p=given, **bounds)["x"]
            seconds.append(time.thread_time() - start)
            u = np.clip(np.array(guess).ravel()[len(x) + 1 : len(first)], case.low, case.high)
            baselines.append(b)
            inputs.append(u)
            for _ in range(PLANT_SUBSTEPS):
                x = np.array(case.plant(x, u)).ravel()
                clearance = min(clearance, float(ca.mmin(case.exact.score(x, 0))))
        cost = correction(case.spec, case.weights, np.array(baselines), np.array(inputs))
        return Trace(np.array(seconds), cost, clearance, x)
