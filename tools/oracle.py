"""Best-known barrier values for a problem file: CasADi, many starts, every value re-simulated.

It shares no code with Foreguard, so its values are an independent lower bound on the barrier.
States from which no start reaches the terminal set are left out. Needs casadi, numpy and pyyaml.
"""

import argparse
import ast
import functools
import itertools
import math
import operator
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import casadi as ca
import numpy as np
import yaml
from numpy.typing import NDArray

Array = NDArray[np.float64]
Names = dict[str, Any]

KINK_WIDTH = 1e-3
TERMINAL_TOLERANCE = 1e-4
OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
EXACT: Names = {
    **{f: getattr(ca, f) for f in ("sin", "cos", "tan", "asin", "acos", "atan", "atan2")},
    **{f: getattr(ca, f) for f in ("exp", "log", "tanh")},
    "pi": np.pi,
    "deg": np.pi / 180,
    "sigmoid": lambda a: (1 + ca.tanh(a / 2)) / 2,
    "sqrt": lambda a: ca.sqrt(a + 1e-18),
    "hypot": lambda *a: ca.sqrt(sum(v * v for v in a) + 1e-18),
    "abs": ca.fabs,
    "min": lambda *a: functools.reduce(ca.fmin, a),
    "max": lambda *a: functools.reduce(ca.fmax, a),
}


def soft_abs(a: Any) -> Any:
    return ca.sqrt(a * a + KINK_WIDTH**2)


SMOOTH: Names = {
    "abs": soft_abs,
    "min": lambda *a: functools.reduce(lambda p, q: (p + q - soft_abs(p - q)) / 2, a),
    "max": lambda *a: functools.reduce(lambda p, q: (p + q + soft_abs(p - q)) / 2, a),
}


def parse(text: object) -> ast.expr:
    return ast.parse(str(text).replace("^", "**"), mode="eval").body


def evaluate(node: ast.expr, names: Names) -> Any:
    match node:
        case ast.Constant(value=int() | float() as number):
            return float(number)
        case ast.Name(id=name):
            return names[name]
        case ast.UnaryOp(op=op, operand=operand):
            return OPERATORS[type(op)](evaluate(operand, names))
        case ast.BinOp(left=left, op=op, right=right):
            return OPERATORS[type(op)](evaluate(left, names), evaluate(right, names))
        case ast.Call(func=function, args=arguments):
            return evaluate(function, names)(*[evaluate(a, names) for a in arguments])
    raise SystemExit(f"not an expression: {ast.unparse(node)}")


def pieces(node: ast.expr, names: Names, factor: float = 1) -> list[Any]:
    """Smooth rows whose minimum is factor * node. Kinks that do not split are rounded off."""
    match node:
        case ast.Call(func=ast.Name(id=f), args=args) if f == ("min" if factor > 0 else "max"):
            return [row for a in args for row in pieces(a, names, factor)]
        case ast.Call(func=ast.Name(id="abs"), args=[a]) if factor < 0:
            return pieces(a, names, factor) + pieces(a, names, -factor)
        case ast.UnaryOp(op=ast.USub(), operand=a):
            return pieces(a, names, -factor)
        case ast.BinOp(left=a, op=ast.Add() | ast.Sub() as op, right=b):
            others = pieces(b, names, factor if isinstance(op, ast.Add) else -factor)
            return [p + q for p in pieces(a, names, factor) for q in others]
        case ast.BinOp(left=a, op=ast.Mult(), right=b) if isinstance(evaluate(a, names), float):
            return pieces(b, names, factor * evaluate(a, names))
    return [factor * evaluate(node, {**names, **SMOOTH})]


def slacks(relation: str) -> Iterator[ast.expr]:
    """One expression for each link of a chain, which is at least 0 where that holds."""
    chain = parse(relation)
    if not isinstance(chain, ast.Compare) or {type(op) for op in chain.ops} - {ast.GtE, ast.LtE}:
        raise SystemExit(f"not a relation: {relation}")
    links = itertools.pairwise([chain.left, *chain.comparators])
    for op, (a, b) in zip(chain.ops, links, strict=True):
        yield ast.BinOp(a, ast.Sub(), b) if isinstance(op, ast.GtE) else ast.BinOp(b, ast.Sub(), a)


def parts(item: object) -> list[ast.expr]:
    """The parts of h in an item of the constraint, which is an expression or a relation."""
    node = parse(item)
    return list(slacks(str(item))) if isinstance(node, ast.Compare) else [node]


class Formulas:
    """A problem's functions, either as written or split into smooth rows for the solver."""

    def __init__(self, spec: Names, names: Names, *, split: bool) -> None:
        x, u = ca.SX.sym("x", len(spec["states"])), ca.SX.sym("u", len(spec["inputs"]))
        t = ca.SX.sym("t")
        names = {**names, **dict(zip(spec["states"], ca.vertsplit(x), strict=True))}
        names.update(zip(spec["inputs"], ca.vertsplit(u), strict=True))
        for key, text in spec.get("let", {}).items():
            names[key] = evaluate(parse(text), names)

        def rows(nodes: list[ast.expr]) -> list[Any]:
            if split:
                return [row for node in nodes for row in pieces(node, names)]
            return [evaluate(node, names) for node in nodes]

        def relations(argument: Any, texts: list[str]) -> Any:
            held = ca.vertcat(*rows([slack for text in texts for slack in slacks(text)]))
            return ca.Function("relations", [argument], [ca.SX(held)])

        listed = spec["constraint"]
        hs = rows([h for e in (listed if isinstance(listed, list) else [listed]) for h in parts(e)])
        if "alpha" in spec:
            score = hs + [h + evaluate(parse(spec["alpha"]), {**names, "h": h}) * t for h in hs]
        else:
            score = [h - evaluate(parse(spec["gamma"]), names) * t for h in hs]
        self.score = ca.Function("score", [x, t], [ca.vertcat(*score)])
        self.terminal = relations(x, spec["terminal"]["set"])
        self.allowed = relations(u, spec.get("input_constraints", []))

        rates = [evaluate(parse(spec["dynamics"][s]), names) for s in spec["states"]]
        f = ca.Function("f", [x, u], [ca.vertcat(*rates)])
        checks = spec.get("checks_per_step", 1)
        per_check = -(-spec.get("substeps", 4) // checks)
        d = evaluate(parse(spec["horizon"]), names) / (spec["steps"] * checks * per_check)
        y, between = x, []
        for done in range(checks * per_check):
            if done > 0 and done % per_check == 0:
                between.append(self.score(y, t + done * d))
            k1 = f(y, u)
            k2 = f(y + d / 2 * k1, u)
            k3 = f(y + d / 2 * k2, u)
            y = y + d / 6 * (k1 + 2 * k2 + 2 * k3 + f(y + d * k3, u))
        self.step = ca.Function("step", [x, u], [ca.cse(y)])
        self.between = ca.Function("between", [x, u, t], [ca.cse(ca.SX(ca.vertcat(*between)))])


def confine(spec: Names, names: Names) -> None:
    """Adds the faces of confined axes to h and F, by the rule in the manual."""
    states = spec["states"]
    confined = [name for name, axis in states.items() if axis.get("confined")]
    if not confined:
        return
    if "delta" not in spec:
        raise SystemExit("confined axes are scaled by delta; give it")
    box = {
        name: (evaluate(parse(axis["min"]), names), evaluate(parse(axis["max"]), names))
        for name, axis in states.items()
    }
    x, miss = ca.SX.sym("x", len(states)), ca.SX.sym("miss")
    rows = Formulas(spec, names, split=True).terminal(x) + miss
    options = {"ipopt": {"print_level": 0, "sb": "yes"}, "print_time": False}
    solver = ca.nlpsol("meets", "ipopt", {"x": ca.vertcat(x, miss), "f": miss, "g": rows}, options)

    def meets(name: str, low: float, high: float) -> bool:
        """Whether the terminal set has a state in this range, and within the confined axes."""
        bounds = np.array(list({**box, name: (low, high)}.values()))
        held = np.array([state in confined for state in states])
        limits = {
            "lbx": np.r_[np.where(held, bounds[:, 0], -np.inf), 0],
            "ubx": np.r_[np.where(held, bounds[:, 1], np.inf), np.inf],
        }
        starts = np.random.default_rng(0).uniform(bounds[:, 0], bounds[:, 1], (3, len(states)))
        return any(float(solver(x0=np.r_[s, 1], lbg=0, **limits)["f"]) < 1e-6 for s in starts)

    listed = spec["constraint"]
    faces, relations = [], []
    for name in confined:
        low, high = box[name]
        bands = [(high - low) / parts for parts in (8, 16, 32, 64)]
        clear = [
            b
            for b in bands
            if not meets(name, low, low + 0.99 * b) and not meets(name, high - 0.99 * b, high)
        ]
        usable = clear or [b for b in bands if meets(name, low + 2 * b, high - 2 * b)]
        if not usable:
            raise SystemExit(f"the terminal set has no room within the axis {name}")
        weight = evaluate(parse(spec["delta"]), names) / usable[0]
        faces += [f"{weight}*({name} - {low})", f"{weight}*({high} - {name})"]
        relations += [f"{name} >= {low + usable[0]}", f"{name} <= {high - usable[0]}"]
    spec["constraint"] = (listed if isinstance(listed, list) else [listed]) + faces
    spec["terminal"]["set"] += relations


class Oracle:
    """Multiple shooting with an epigraph variable, solved by IPOPT from many starts."""

    def __init__(self, path: Path) -> None:
        self.spec = spec = yaml.safe_load(path.read_text(encoding="utf-8"))
        if spec.get("saturate"):
            raise SystemExit(f"{path}: references are of the plain barrier; remove saturate")
        names = dict(EXACT)

        def number(text: object) -> float:
            return float(evaluate(parse(text), names))

        for key, text in {**spec.get("constants", {}), **spec.get("parameters", {})}.items():
            names[key] = number(text)
        if "set" not in self.spec["terminal"]:
            raise SystemExit("F must be numbers; give the text of Problem.text(), or a table's")
        confine(spec, names)
        self.axes = [
            np.linspace(number(a["min"]), number(a["max"]), a["points"])
            for a in spec["states"].values()
        ]
        self.low = np.array([number(a["min"]) for a in spec["inputs"].values()])
        self.range = np.array([number(a["max"]) for a in spec["inputs"].values()]) - self.low
        self.nx, self.nu, self.steps = len(self.axes), len(self.low), int(spec["steps"])
        self.dt = number(spec["horizon"]) / self.steps
        anywhere = spec["terminal"].get("reach", "any") == "any"
        self.arrivals = range(0 if anywhere else self.steps, self.steps + 1)
        self.exact = Formulas(spec, names, split=False)
        self.smooth = Formulas(spec, names, split=True)
        self.rollout = self.make_rollout()
        self.solvers: dict[int, Callable[..., Any]] = {}

    def make_rollout(self) -> Any:
        """From a state and inputs scaled to [0, 1]: the value, the miss of F and U, the states."""
        x0, scaled = ca.SX.sym("x0", self.nx), ca.SX.sym("scaled", self.nu, self.steps)
        states, scores, excess = [x0], [self.exact.score(x0, 0)], []
        for k in range(self.steps):
            u = self.low + self.range * scaled[:, k]
            excess.append(-self.exact.allowed(u))
            scores.append(self.exact.between(states[k], u, k * self.dt))
            states.append(self.exact.step(states[k], u))
            scores.append(self.exact.score(states[k + 1], (k + 1) * self.dt))
        misses = ca.vertcat(*[ca.mmax(-self.exact.terminal(states[k])) for k in self.arrivals])
        miss = ca.mmax(ca.vertcat(0, ca.mmin(misses), *excess))
        value = ca.mmin(ca.vertcat(*scores))
        return ca.Function("rollout", [x0, scaled], [value, miss, ca.horzcat(*states)])

    def make_solver(self, arrival: int) -> Callable[..., Any]:
        n, x0, s = self.nx, ca.SX.sym("x0", self.nx), ca.SX.sym("s")
        scaled, states = ca.SX.sym("scaled", self.nu, self.steps), ca.SX.sym("x", n, self.steps)
        gaps, rows = [], [self.smooth.score(x0, 0) - s]
        for k in range(self.steps):
            x, u = states[:, k - 1] if k else x0, self.low + self.range * scaled[:, k]
            gaps.append(states[:, k] - self.smooth.step(x, u))
            rows += [self.smooth.allowed(u), self.smooth.between(x, u, k * self.dt) - s]
            rows.append(self.smooth.score(states[:, k], (k + 1) * self.dt) - s)
        if arrival > 0:
            rows.append(self.smooth.terminal(states[:, arrival - 1]))
        w, g = ca.veccat(scaled, states, s), ca.vertcat(*gaps, *rows)
        ipopt = {"print_level": 0, "sb": "yes", "tol": 1e-7, "max_iter": 200}
        ipopt["bound_relax_factor"] = 0
        options = {"ipopt": ipopt, "print_time": False, "show_eval_warnings": False}
        is_input = np.arange(w.numel()) < scaled.numel()
        return functools.partial(
            ca.nlpsol("nlp", "ipopt", {"x": w, "p": x0, "f": -s, "g": g}, options),
            lbx=np.where(is_input, 0, -np.inf),
            ubx=np.where(is_input, 1, np.inf),
            lbg=0,
            ubg=np.where(np.arange(g.numel()) < n * self.steps, 0, np.inf),
        )

    def guesses(self, x0: Array, count: int, rng: np.random.Generator) -> Iterator[Array]:
        """Standing still, then the best bang-bang rollouts, spread over their first inputs."""
        ceiling = float(ca.mmin(self.exact.score(x0, 0)))
        yield np.r_[np.full(self.nu * self.steps, 0.5), np.tile(x0, self.steps), ceiling - 1]
        levels = np.array(list(itertools.product((0.02, 0.5, 0.98), repeat=self.nu)))
        groups: dict[int, list[tuple[float, Array]]] = {}
        for _ in range(500):
            picks = rng.integers(len(levels), size=3)
            switches = np.sort(rng.integers(1, self.steps * 2 // 3, 2))
            scaled = levels[picks[np.searchsorted(switches, np.arange(self.steps), "right")]]
            value, miss, states = self.rollout(x0, scaled.T)
            guess = np.r_[scaled.ravel(), np.array(states).T[1:].ravel(), float(value) - 0.1]
            if np.isfinite(guess).all():
                groups.setdefault(int(picks[0]), []).append((float(miss - value), guess))
        ranked = [
            (rank, cost, guess)
            for group in groups.values()
            for rank, (cost, guess) in enumerate(sorted(group, key=lambda c: c[0]))
        ]
        yield from (guess for _, _, guess in sorted(ranked, key=lambda c: c[:2])[:count])

    def improve(self, x0: Array, guess: Array, arrival: int) -> float:
        """One local solve: the value of its re-simulated inputs, or -inf if they miss F or U."""
        if arrival not in self.solvers:
            self.solvers[arrival] = self.make_solver(arrival)
        w = np.array(self.solvers[arrival](x0=guess, p=x0)["x"]).ravel()
        scaled = np.clip(w[: self.nu * self.steps], 0, 1).reshape(self.steps, self.nu)
        value, miss, states = self.rollout(x0, scaled.T)
        valid = np.isfinite(np.array(states)).all() and float(miss) < TERMINAL_TOLERANCE
        return float(value) if valid else -np.inf

    def best(self, x0: Array, starts: int, rng: np.random.Generator) -> float:
        ceiling, best = float(ca.mmin(self.exact.score(x0, 0))), -np.inf
        for guess, arrival in itertools.product(self.guesses(x0, starts, rng), self.arrivals):
            best = max(best, self.improve(x0, guess, arrival))
            if best > ceiling - 1e-6:
                break
        return best

    def nodes(self, rng: np.random.Generator) -> Iterator[Array]:
        """Distinct nodes: five on the first axis, where branches tie, then random ones."""
        shape = [len(axis) for axis in self.axes]
        centre = [int(np.argmin(abs(axis))) for axis in self.axes]
        ties = [(int(i), *centre[1:]) for i in [centre[0], *rng.permutation(shape[0])[:4]]]
        flat = rng.choice(math.prod(shape), min(math.prod(shape), 10_000), replace=False)
        for index in dict.fromkeys([*ties, *zip(*np.unravel_index(flat, shape), strict=True)]):
            yield np.array([axis[i] for axis, i in zip(self.axes, index, strict=True)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problem", type=Path, help="a problem file")
    parser.add_argument("count", type=int, help="the number of rows")
    parser.add_argument("seed", type=int, help="picks the nodes and the starts")
    parser.add_argument("output", type=Path, help="the CSV file to write")
    parser.add_argument("starts", type=int, nargs="?", default=9, help="random starts a node")
    args = parser.parse_args()
    oracle, rng = Oracle(args.problem), np.random.default_rng(args.seed)
    solved = ((x0, oracle.best(x0, args.starts, rng)) for x0 in oracle.nodes(rng))
    with args.output.open("w", encoding="utf-8") as out:
        print(*oracle.spec["states"], "value", sep=",", file=out)
        for x0, value in itertools.islice((r for r in solved if r[1] > -np.inf), args.count):
            print(*[f"{v:.12g}" for v in x0], f"{value:.5f}", sep=",", file=out, flush=True)


if __name__ == "__main__":
    main()
