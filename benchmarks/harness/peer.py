"""The peers: CasADi with FATROP or IPOPT, on Foreguard's own transcription, tuned for speed.

The derivatives are compiled for this processor with their common subexpressions shared. Calls go
through preallocated buffers, so Python adds no time. The tolerance is the loosest power of ten
that keeps a value well within Foreguard's 0.005. Each node gets one start, which reaches the
terminal set at the last step.
"""

import contextlib
import hashlib
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import casadi as ca
import numpy as np
from oracle import TERMINAL_TOLERANCE, Array, Oracle

from harness.settings import CACHE, say

COMPILER = ["gcc", "-O2", "-march=native", "-fno-math-errno", "-shared", "-fPIC"]
TOLERANCE = 1e-4


@dataclass(frozen=True)
class Sweep:
    """The re-simulated value at each node of some grid lines, and the times of the solves."""

    values: Array
    ms_per_node: float
    ms_when_solved: float
    """The mean over the nodes that got a witness. Failures can take a peer much longer."""


@dataclass(frozen=True)
class Start:
    """How a solve begins. Cold, its states follow a constant input, or all `rest` at the node."""

    warm: bool
    barrier: float
    rest: bool


class Peer:
    """Variables and rows are in stage order, (x, s, u) at each step, as FATROP needs them."""

    def __init__(self, oracle: Oracle, plugin: str) -> None:
        self.oracle, self.plugin = oracle, plugin
        nlp, equality = self.transcribe()
        self.options: dict[str, Any] = {
            "print_time": False,
            "show_eval_warnings": False,
            "calc_lam_p": False,
            "equality": equality,
            **({"structure_detection": "auto"} if plugin == "fatrop" else {}),
        }
        shared = {"common_options": {"final_options": {"cse": True}}}
        self.library = compiled(ca.nlpsol("nlp", plugin, nlp, {**self.options, **shared}))
        is_input = self.pack(np.zeros((oracle.steps + 1, oracle.nx)), 0, 1) == 1
        self.bounds = {
            "lbx": np.where(is_input, 0, -np.inf),
            "ubx": np.where(is_input, 1, np.inf),
            "lbg": np.zeros(len(equality)),
            "ubg": np.where(equality, 0, np.inf),
        }

    def transcribe(self) -> tuple[dict[str, Any], list[bool]]:
        oracle, smooth, n = self.oracle, self.oracle.smooth, self.oracle.nx
        x0 = ca.SX.sym("x0", n)
        nodes = [ca.SX.sym(f"z{k}", n + 1) for k in range(oracle.steps + 1)]
        variables: list[Any] = []
        rows: list[tuple[Any, bool]] = []
        for k, z in enumerate(nodes):
            x, s, t = z[:n], z[n], k * oracle.dt
            variables.append(z)
            if k < oracle.steps:
                variables.append(ca.SX.sym(f"u{k}", oracle.nu))
                u = oracle.low + oracle.range * variables[-1]
                rows.append((nodes[k + 1] - ca.vertcat(smooth.step(x, u), s), True))
                rows += [(smooth.allowed(u), False), (smooth.between(x, u, t) - s, False)]
            else:
                rows.append((smooth.terminal(x), False))
            if k == 0:
                rows.append((x - x0, True))
            rows.append((smooth.score(x if k else x0, t) - s, False))
        g = ca.vertcat(*[block for block, _ in rows])
        equality = [equal for block, equal in rows for _ in range(block.numel())]
        return {"x": ca.vertcat(*variables), "p": x0, "f": -nodes[0][n], "g": g}, equality

    def pack(self, states: Array, level: float, scaled_input: float) -> Array:
        count, nu = self.oracle.steps + 1, self.oracle.nu
        stages = np.c_[states, np.full(count, level), np.full((count, nu), scaled_input)]
        return np.array(stages.ravel()[:-nu], dtype=np.float64)

    def cold_guess(self, x0: Array, start: Start) -> Array:
        """The input is just off the middle, so that it breaks ties."""
        if start.rest:
            level = float(ca.mmin(self.oracle.exact.score(x0, 0))) - 1
            return self.pack(np.tile(x0, (self.oracle.steps + 1, 1)), level, 0.51)
        value, _, states = self.oracle.rollout(x0, 0.51)
        return self.pack(np.array(states).T, float(value) - 0.1, 0.51)

    def value(self, x0: Array, solution: Array) -> float:
        oracle = self.oracle
        scaled = solution[: -oracle.nx - 1].reshape(oracle.steps, -1)[:, oracle.nx + 1 :]
        value, miss, states = oracle.rollout(x0, np.clip(scaled, 0, 1).T)
        valid = np.isfinite(np.array(states)).all() and float(miss) < TERMINAL_TOLERANCE
        return float(value) if valid else -np.inf

    def solver(self, start: Start) -> Any:
        tuning: dict[str, Any] = {"print_level": 0, "max_iter": 100}
        tuning |= {"tol": TOLERANCE, "mu_init": start.barrier}
        if self.plugin == "ipopt":
            tuning |= {"sb": "yes", "fast_step_computation": "yes", "constr_mult_init_max": 0}
            tuning |= {"nlp_scaling_method": "none", "mumps_pivot_order": 0}
            if start.warm:
                tuning["warm_start_init_point"] = "yes"
                for push in ("bound_push", "bound_frac", "slack_bound_push", "mult_bound_push"):
                    tuning[f"warm_start_{push}"] = 1e-4
        options = {**self.options, self.plugin: tuning}
        return ca.nlpsol("nlp", self.plugin, str(self.library), options)

    def sweep(self, lines: Array, start: Start) -> Sweep:
        """Solves along each line of states. A warm solve starts from the last good solution."""
        solver = self.solver(start)
        buffer, solve = solver.buffer()
        given = {name: np.zeros(solver.nnz_in(name)) for name in solver.name_in()} | self.bounds
        found = {name: np.zeros(solver.nnz_out(name)) for name in solver.name_out()}
        for name, array in given.items():
            buffer.set_arg(solver.index_in(name), array.data)
        for name, array in found.items():
            buffer.set_res(solver.index_out(name), array.data)

        values, ms = np.empty(lines.shape[:2]), np.empty(lines.shape[:2])
        for line, place in np.ndindex(*values.shape):
            given["p"][:] = x0 = lines[line, place]
            if start.warm and place > 0 and values[line, place - 1] > -np.inf:
                for name in ("x", "lam_x", "lam_g"):
                    given[f"{name}0"][:] = found[name]
            else:
                given["x0"][:] = self.cold_guess(x0, start)
                given["lam_x0"][:] = given["lam_g0"][:] = 0
            began = time.perf_counter()
            solve()
            ms[line, place] = 1e3 * (time.perf_counter() - began)
            values[line, place] = self.value(x0, found["x"])
        solved = ms[values > -np.inf]
        return Sweep(values.ravel(), ms.mean(), solved.mean() if solved.size else np.inf)

    def tuned_sweep(self, lines: Array, starts: list[Start]) -> Sweep:
        """Tries each start on a few lines, and takes the one with the least time a witness."""

        def cost(start: Start) -> float:
            trial = self.sweep(lines[: -(-len(lines) // 6)], start)
            return trial.ms_per_node / max(1e-9, float(np.mean(trial.values > -np.inf)))

        return self.sweep(lines, min(starts, key=cost))


def compiled(solver: Any) -> Path:
    """A shared library of the solver's functions, cached by their code, flags and processor."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        source = Path(solver.generate_dependencies("nlp.c"))
        target = subprocess.check_output([*COMPILER, "-Q", "--help=target"])
        digest = hashlib.sha256(source.read_bytes() + target + " ".join(COMPILER).encode())
        library = CACHE / "peer" / f"{digest.hexdigest()}.so"
        if not library.exists():
            say(f"compiling {source.stat().st_size / 1e6:.1f} MB of derivatives, once")
            library.parent.mkdir(parents=True, exist_ok=True)
            partial = library.with_suffix(".partial")
            subprocess.run([*COMPILER, source, "-o", partial, "-lm"], check=True)
            partial.replace(library)
    return library
