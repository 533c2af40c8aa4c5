"""Guards a UR5 at 500 Hz with Foreguard and with a barrier QP on the same spheres, and prints CSV.

The robot is that of the installed example-robot-data. Pinocchio moves it, and a run is broken once
its meshes touch or a limit is passed. `wave` is harmless. `press` steers the wrist into the crate
or the floor. `thrash` jumps between extreme accelerations. A second table has the time and memory
from the start of a new process to its first safe step.
"""

import argparse
import csv
import json
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hppfcl  # type: ignore[import-not-found]
import numpy as np
import pinocchio as pin  # type: ignore[import-not-found]

import foreguard as fg
from arm_qp import BarrierQp, Distances

SHARE = Path(sys.prefix) / "share"
FOLDER = SHARE / "example-robot-data/robots/ur_description"
URDF, SRDF = str(FOLDER / "urdf/ur5_robot.urdf"), str(FOLDER / "srdf/ur5.srdf")
PERIOD, STEPS, ACCELERATION = 0.002, 1250, 10.0
HOME = np.array([0, -1.7, 1.3, -1.2, -1.5, 0])
BOXES = np.array([[0.55, 0, 0.1, 0.25, 0.4, 0.3], [0, 0, -0.15, 4, 4, 0.2]])
FIRST_STEP = """
import json, sys
import foreguard as fg
problem, state, asked = json.loads(sys.argv[1])
assert fg.OnlineFilter(problem, period=0.002).step(0, state, asked)[1].is_safe
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], flush=True)
"""
Controller = Callable[[float, np.ndarray, np.ndarray], Any]


class Plant:
    """The arm among the boxes, which knows nothing of spheres."""

    def __init__(self, control: str) -> None:
        self.control, self.by_torque = control, control == "torque"
        self.model = pin.buildModelFromUrdf(URDF)
        self.meshes = pin.buildGeomFromUrdf(self.model, URDF, pin.COLLISION, None, [str(SHARE)])
        self.meshes.addAllCollisionPairs()
        pin.removeCollisionPairs(self.model, self.meshes, SRDF)
        moving = [k for k, mesh in enumerate(self.meshes.geometryObjects) if mesh.parentJoint > 0]
        for k, box in enumerate(BOXES):
            shape = pin.GeometryObject(
                f"box{k}", 0, hppfcl.Box(*box[3:]), pin.SE3(np.eye(3), box[:3])
            )
            index = self.meshes.addGeometryObject(shape)
            for link in moving:
                self.meshes.addCollisionPair(pin.CollisionPair(link, index))
        self.data, self.placed = self.model.createData(), self.meshes.createData()
        self.most = self.model.effortLimit if self.by_torque else np.full(6, ACCELERATION)

    def problem(self) -> dict[str, Any]:
        robot = {"urdf": URDF, "srdf": SRDF, "packages": [str(SHARE)], "control": self.control}
        gaps = [f"gap(robot, box{tuple(box)})" for box in BOXES.tolist()]
        return {
            "robot": robot if self.by_torque else robot | {"max_acceleration": ACCELERATION},
            "constraint": [*gaps, "gap(robot, robot)"],
        }

    def input_for(self, q: np.ndarray, v: np.ndarray, wanted: np.ndarray) -> np.ndarray:
        a = wanted.clip(-ACCELERATION, ACCELERATION)
        given = pin.rnea(self.model, self.data, q, v, a) if self.by_torque else a
        return np.array(given.clip(-self.most, self.most))

    def advance(self, q: np.ndarray, v: np.ndarray, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Two steps of the midpoint rule, which is exact under acceleration control."""
        h = PERIOD / 2
        for _ in range(2):
            half = v + h / 2 * self.acceleration(q, v, u)
            q, v = q + h * half, v + h * self.acceleration(q + h / 2 * v, half, u)
        return q, v

    def acceleration(self, q: np.ndarray, v: np.ndarray, u: np.ndarray) -> np.ndarray:
        return np.array(pin.aba(self.model, self.data, q, v, u)) if self.by_torque else u

    def is_broken(self, q: np.ndarray, v: np.ndarray) -> bool:
        model = self.model
        beyond = (q < model.lowerPositionLimit) | (q > model.upperPositionLimit)
        return bool(
            (beyond | (np.abs(v) > model.velocityLimit)).any()
            or pin.computeCollisions(model, self.data, self.meshes, self.placed, q, True)
        )


def wave(plant: Plant, rng: np.random.Generator) -> Controller:
    swing = rng.uniform(0.7, 1) * np.array([0.9, 0.15, 0.15, 0.4, 0.4, 0.4])
    return lambda t, q, v: 30 * (HOME + swing * np.sin(1.6 * t) - q) - 11 * v


def press(plant: Plant, rng: np.random.Generator) -> Controller:
    goal = rng.uniform([0.4, -0.5, -0.2], [0.6, 0.5, -0.05])

    def accelerations(t: float, q: np.ndarray, v: np.ndarray) -> Any:
        pin.computeJointJacobians(plant.model, plant.data, q)
        jacobian = pin.getJointJacobian(plant.model, plant.data, 6, pin.LOCAL_WORLD_ALIGNED)[:3]
        velocity = 4 * (goal - plant.data.oMi[6].translation)
        damped = jacobian @ jacobian.T + 0.02 * np.eye(3)
        return 12 * (jacobian.T @ np.linalg.solve(damped, velocity) - v)

    return accelerations


def thrash(plant: Plant, rng: np.random.Generator) -> Controller:
    switches = np.cumsum(rng.uniform(0.4, 1.4, 20))
    corners = ACCELERATION * rng.choice([-1, 1], (20, 6))
    return lambda t, q, v: corners[np.searchsorted(switches, t)]


def run(plant: Plant, guard: Any, job: Any, seed: int) -> tuple[bool, list[list[float]]]:
    """Returns whether it broke, and each step's times, change, status and speed."""
    rng = np.random.default_rng(seed)
    controller, log = job(plant, rng), []
    q, v = HOME + rng.uniform(-0.1, 0.1, 6), np.zeros(6)
    if guard:
        guard.reset()
    for t in (PERIOD * np.arange(STEPS)).tolist():
        state, asked = np.concatenate([q, v]), plant.input_for(q, v, controller(t, q, v))
        start = time.perf_counter()
        u, status = guard.step(t, state, asked) if guard else (asked, False)
        seconds = time.perf_counter() - start
        changed = (np.abs(u - asked) > 0.04 * plant.most).any()
        safe = status if isinstance(status, bool) else status.is_safe
        library = getattr(guard, "library_seconds", np.nan)
        log.append([seconds, library, changed, not safe, np.linalg.norm(v)])
        q, v = plant.advance(q, v, u)
        if plant.is_broken(q, v):
            return True, log
    return False, log


def measure(plant: Plant, guard: Any, job: Any, runs: int) -> list[str]:
    broken, logs = zip(*(run(plant, guard, job, seed) for seed in range(runs)), strict=True)
    seconds, library, *others = np.concatenate(logs).T
    times = [*np.percentile(seconds, [50, 99]), seconds.mean(), library.mean()]
    return [
        f"{sum(broken)}/{runs}",
        *(f"{1e6 * value:.0f}" for value in times),
        *(f"{column.mean():.3f}" for column in others),
    ]


def first_step(plant: Plant) -> list[str]:
    still = np.zeros(6)
    given = [plant.problem(), [*HOME, *still], list(plant.input_for(HOME, still, still))]
    command = [sys.executable, "-c", FIRST_STEP, json.dumps(given)]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        assert child.stdout
        kilobytes = int(child.stdout.readline())
        return [f"{time.perf_counter() - start:.2f}", f"{kilobytes * 1.024e-3:.0f}"]


def main() -> None:
    controls = ["acceleration", "torque"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--control", choices=controls, default=controls[0])
    parser.add_argument("--runs", type=int, default=6, help="of each job, 2.5 s each")
    parser.add_argument(
        "--gains", type=float, nargs="*", default=[2, 5, 15], help="of the QP, in 1/s"
    )
    parser.add_argument("--starts", type=int, default=2, help="new processes for each control")
    chosen = parser.parse_args()
    starts = [[c, *first_step(Plant(c))] for c in controls for _ in range(chosen.starts)]

    plant = Plant(chosen.control)
    problem = fg.Problem(plant.problem())
    distances = Distances(problem.robot, plant.model, BOXES)
    guards: dict[str, Any] = {"none": None, "foreguard": fg.OnlineFilter(problem, period=PERIOD)}
    for gain in chosen.gains:
        guards[f"qp {gain:g}"] = BarrierQp(
            plant.model, distances, plant.most, plant.by_torque, gain
        )
    table = csv.writer(sys.stdout, lineterminator="\n")
    times = ["median_us", "p99_us", "mean_us", "library_us"]
    table.writerow(["control", "job", "filter", "broken", *times, "changed", "not_safe", "speed"])
    for job in wave, press, thrash:
        for name, guard in guards.items():
            figures = measure(plant, guard, job, chosen.runs)
            table.writerow([chosen.control, job.__name__, name, *figures])
            sys.stdout.flush()
    table.writerows([[], ["control", "first_step_s", "peak_mb"], *starts])


if __name__ == "__main__":
    main()
