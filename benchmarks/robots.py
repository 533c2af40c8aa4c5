"""Compares every URDF of the installed example-robot-data with Pinocchio, and prints CSV.

Errors are the largest over seeded states, relative to the largest entry if that is above 1. `bare`
counts the faces of Pinocchio's collision geometry that the spheres do not contain. The root link of
every robot is fixed. Give parts of file names to choose among them.
"""

import csv
import sys
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import hppfcl  # type: ignore[import-not-found]
import numpy as np
import pinocchio as pin  # type: ignore[import-not-found]
from scipy.spatial import ConvexHull
from scipy.spatial.distance import cdist

from foreguard._jvm import java_class

SHARE = Path(sys.prefix) / "share"
TOLERANCE = 1e-9
STATES = 5
ERRORS = ["pose", "inverse", "forward"]
COLUMNS = ["urdf", "joints", "spheres", "seconds", *ERRORS, "faces", "bare", "refusal"]
Row = dict[str, Any]


def couplings(urdf: Path, model: Any) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The free joints, and G and c of Pinocchio's positions G q + c. It ignores <mimic>."""
    mimics = {j.get("name"): j.find("mimic") for j in ElementTree.parse(urdf).findall("joint")}
    names = list(model.names)[1:]
    free = [name for name in names if mimics[name] is None]
    gears, offsets = np.zeros((len(names), len(free))), np.zeros(len(names))
    for row, name in enumerate(names):
        gear, leader = 1.0, name
        while leader in names and (mimic := mimics[leader]) is not None:
            offsets[row] += gear * float(mimic.get("offset", 0))
            gear, leader = gear * float(mimic.get("multiplier", 1)), mimic.get("joint")
        gears[row] = [gear * (leader == other) for other in free]
    return free, gears, offsets


def error(ours: Any, theirs: np.ndarray) -> float:
    return float(np.abs(np.array(ours) - theirs).max(initial=0) / np.abs(theirs).max(initial=1))


def mechanics(urdf: Path, robot: Any, model: Any) -> Row:
    free, gears, offsets = couplings(urdf, model)
    if free != [str(joint.name()) for joint in robot.joints()]:
        raise SystemExit(f"{urdf}: the joints are not in Pinocchio's order")
    data, rng = model.createData(), np.random.default_rng(0)
    row: Row = dict.fromkeys(ERRORS, 0.0)
    for _ in range(STATES):
        q, v, a = rng.uniform(-2, 2, (3, len(free)))
        full = pin.integrate(model, pin.neutral(model), gears @ q + offsets)
        pin.framesForwardKinematics(model, data, full)
        for link in robot.links():
            pose = data.oMf[model.getFrameId(str(link), pin.BODY)].homogeneous
            row["pose"] = max(row["pose"], error(robot.pose(link, q), pose))
        efforts = gears.T @ pin.rnea(model, data, full, gears @ v, gears @ a)
        row["inverse"] = max(row["inverse"], error(robot.inverseDynamics(q, v, a), efforts))
        if len(free) == model.nv:
            a = pin.aba(model, data, full, v, efforts)
        try:
            row["forward"] = max(row["forward"], error(robot.forwardDynamics(q, v, efforts), a))
        except java_class("foreguard.runtime.InvalidInputException") as refusal:
            row["refusal"] = f"forward dynamics: {refusal.getMessage()}"
    return row | ({"forward": ""} if "refusal" in row else {})


def faces(shape: Any) -> np.ndarray:
    """A mesh's triangles or else its vertices, or a fine mesh with its vertices on a primitive."""
    if isinstance(shape, hppfcl.BVHModelBase):
        corners = [[shape.tri_indices(k)[i] for i in range(3)] for k in range(shape.num_tris)]
        if np.max(corners) + 1 < shape.num_vertices:
            # hpp-fcl misnumbers the faces of a file with several materials, but its vertices hold.
            corners = [[k] * 3 for k in range(shape.num_vertices)]
        return np.array(shape.vertices())[corners]
    if isinstance(shape, hppfcl.Convex):
        corners = [[shape.polygons(k)[i] for i in range(3)] for k in range(shape.num_polygons)]
        return np.array(shape.points())[corners]
    if isinstance(shape, hppfcl.Box):
        points = (2 * np.indices((2, 2, 2)).reshape(3, -1).T - 1) * shape.halfSide
    else:
        points = np.random.default_rng(0).normal(size=(1000, 3))
        ends = np.sign(points) * [0, 0, getattr(shape, "halfLength", 0)]
        points[:, 2] *= not isinstance(shape, hppfcl.Cylinder)
        points = shape.radius * points / np.linalg.norm(points, axis=1, keepdims=True) + ends
    return np.array(points[ConvexHull(points, qhull_options="QJ").simplices])


def is_bare(triangles: np.ndarray, spheres: np.ndarray) -> np.ndarray:
    """Halves each triangle until every piece is in one sphere, or a corner is in none."""
    bare, owners = np.zeros(len(triangles), bool), np.arange(len(triangles))
    while len(owners):
        distances = cdist(triangles.reshape(-1, 3), spheres[:, :3])
        held = (distances <= spheres[:, 3]).reshape(len(owners), 3, -1)
        bare[owners[~held.any(axis=2).all(axis=1)]] = True
        edges = np.linalg.norm(triangles - np.roll(triangles, -1, axis=1), axis=2)
        left = ~held.all(axis=1).any(axis=1) & ~bare[owners] & (edges.max(axis=1) > TOLERANCE)
        order = (edges[left].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(triangles[left], order[:, :, None], axis=1).swapaxes(0, 1)
        triangles = np.concatenate([np.stack([end, (a + b) / 2, c], axis=1) for end in (a, b)])
        owners = np.tile(owners[left], 2)
    return bare


def containment(urdf: Path, robot: Any, model: Any) -> Row:
    shapes = pin.buildGeomFromUrdf(model, str(urdf), pin.COLLISION, package_dirs=[str(SHARE)])
    free, _, offsets = couplings(urdf, model)
    placed = shapes.createData()
    full = pin.integrate(model, pin.neutral(model), offsets)
    pin.updateGeometryPlacements(model, model.createData(), shapes, placed, full)
    spheres: dict[str, list[list[float]]] = {}
    for s in robot.spheres(np.zeros(len(free))):
        spheres.setdefault(str(s.link()), []).append([s.x(), s.y(), s.z(), s.radius()])
    row = {"spheres": sum(map(len, spheres.values())), "faces": 0, "bare": 0}
    for shape, pose in zip(shapes.geometryObjects, placed.oMg, strict=True):
        triangles = faces(shape.geometry) @ pose.rotation.T + pose.translation
        link = model.frames[shape.parentFrame].name
        if not np.ptp(triangles, axis=1).any():
            as_read = np.array(robot.triangles(link, np.zeros(len(free)))).reshape(-1, 3, 3)
            triangles = np.concatenate([triangles, as_read])
        own = np.array(spheres[link])
        row["faces"] += len(triangles)
        for batch in np.array_split(triangles, 1 + len(triangles) // 2000):
            row["bare"] += int(is_bare(batch, own).sum())
    return row


def compare(urdf: Path) -> Row:
    start = time.perf_counter()
    try:
        path = java_class("java.io.File")(str(urdf)).toPath()
        robot = java_class("foreguard.robot.Robot").from_(path).load()
    except java_class("foreguard.runtime.InvalidInputException") as refusal:
        return {"refusal": str(refusal.getMessage()).replace(f"{SHARE}/", "")}
    row = {"joints": len(robot.joints()), "seconds": time.perf_counter() - start}
    model = pin.buildModelFromUrdf(str(urdf))
    return row | mechanics(urdf, robot, model) | containment(urdf, robot, model)


def main() -> None:
    folder = SHARE / "example-robot-data/robots"
    table, failed = csv.DictWriter(sys.stdout, COLUMNS, lineterminator="\n"), False
    table.writeheader()
    for urdf in sorted(folder.rglob("*.urdf")):
        name = str(urdf.relative_to(folder))
        if any(part in name for part in sys.argv[1:] or [""]):
            row: Row = {"urdf": name} | compare(urdf)
            failed |= any(not (row.get(key) or 0) <= TOLERANCE for key in [*ERRORS, "bare"])
            table.writerow({k: f"{v:.2g}" if isinstance(v, float) else v for k, v in row.items()})
            sys.stdout.flush()
    sys.exit(failed)


if __name__ == "__main__":
    main()
