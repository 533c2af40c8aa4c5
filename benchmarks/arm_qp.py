"""The usual hand-written filter for an arm: second-order barriers in one QP, on Pinocchio and OSQP.

Each distance h asks for h'' + 2 k h' + k^2 (h - margin) >= 0, where k is the gain. These rows
are soft, since the inputs' limits may leave them no solution. The joints' limits are hard.
"""

import time
from typing import Any

import numpy as np
import osqp  # type: ignore[import-not-found]
import pinocchio as pin  # type: ignore[import-not-found]
from scipy import sparse
from scipy.spatial.distance import cdist

import foreguard as fg

GROUP = 16
"""Spheres are grouped under bounding spheres, so that most pairs are never measured."""
ROWS = 16
"""The QP gets only the most pressing distances."""
NEAR = 0.3
"""Links that are farther apart than this have no row."""
MARGIN, ANGLE_MARGIN, SPEED_SHARE, SPEED_GAIN, PENALTY = 0.005, 0.02, 0.97, 30, 1e4


def grouped(spheres: np.ndarray) -> list[np.ndarray]:
    """Splits along the longest axis. The last group is filled with repeats."""
    if len(spheres) <= GROUP:
        return [np.resize(spheres, (GROUP, 4))]
    order = spheres[:, np.ptp(spheres[:, :3], axis=0).argmax()].argsort()
    half = GROUP * ((len(spheres) + 2 * GROUP - 1) // (2 * GROUP))
    return grouped(spheres[order[:half]]) + grouped(spheres[order[half:]])


def cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Several times as fast as NumPy's on short arrays."""
    return np.asarray(a[:, [1, 2, 0]] * b[:, [2, 0, 1]] - a[:, [2, 0, 1]] * b[:, [1, 2, 0]])


def norm(vectors: np.ndarray) -> np.ndarray:
    return np.asarray(np.sqrt(np.einsum("...k,...k", vectors, vectors)))


class Distances:
    """Foreguard's spheres on Pinocchio's joints.

    A contact is a row of the gap, the normal, and then a joint and a point for each side.
    """

    def __init__(self, robot: fg.Robot, model: Any, boxes: np.ndarray) -> None:
        data, rest = model.createData(), np.zeros(model.nq)
        pin.forwardKinematics(model, data, rest)
        groups, links, joints = [], [], []
        for link, spheres in robot.spheres(rest).items():
            joint = model.frames[model.getFrameId(link, pin.BODY)].parent
            frame = data.oMi[joint]
            own = grouped(
                np.c_[(spheres[:, :3] - frame.translation) @ frame.rotation, spheres[:, 3]]
            )
            groups += own
            links += [link] * len(own)
            joints += [joint] * len(own)
        local, self.radii = np.array(groups)[..., :3], np.array(groups)[..., 3]
        middles = (local.min(axis=1, keepdims=True) + local.max(axis=1, keepdims=True)) / 2
        self.local = np.concatenate([local, middles], axis=1)
        self.bounds = (norm(local - middles) + self.radii).max(axis=1)
        self.joints, self.boxes = np.array(joints), boxes
        self.moving = np.flatnonzero(self.joints)
        of = {link: np.flatnonzero(np.array(links) == link) for link in links}
        pairs = [
            (k, i, j) for k, (a, b) in enumerate(robot.guarded_pairs) for i in of[a] for j in of[b]
        ]
        self.pair, self.first, self.second = np.array(pairs).T
        self.flat = self.first * len(groups) + self.second
        self.reach = self.bounds[self.first] + self.bounds[self.second]
        starts = np.unique(self.pair, return_index=True)[1]
        self.nearest = GROUP * np.array([self.first[starts], self.second[starts]])

    def contacts(self, frames: np.ndarray) -> np.ndarray:
        placed = frames[self.joints]
        points = self.local @ placed[:, :3, :3].transpose(0, 2, 1) + placed[:, None, :3, 3]
        centres = np.ascontiguousarray(points[:, :-1])
        return np.concatenate([self.to_boxes(centres), self.to_itself(centres, points[:, -1])])

    def to_boxes(self, centres: np.ndarray) -> np.ndarray:
        """The nearest sphere of each group that moves, to each box."""
        own, rows = centres[self.moving], []
        each = np.arange(len(own))
        for middle, sides in self.boxes.reshape(-1, 2, 3):
            away = own - np.minimum(np.maximum(own, middle - sides / 2), middle + sides / 2)
            lengths = norm(away)
            gaps = lengths - self.radii[self.moving]
            k = each, gaps.argmin(axis=1)
            normals = away[k] / (lengths[k][:, None] + 1e-12)
            world = np.zeros((len(own), 4))
            rows.append(
                np.column_stack([gaps[k], normals, self.joints[self.moving], own[k], world])
            )
        return np.concatenate(rows)

    def to_itself(self, centres: np.ndarray, middles: np.ndarray) -> np.ndarray:
        """The nearest spheres of each pair of links. Those of the last step bound the search."""
        points, radii = centres.reshape(-1, 3), self.radii.ravel()
        a, b = self.nearest
        known = np.minimum(norm(points[a] - points[b]) - radii[a] - radii[b], NEAR)
        near = np.flatnonzero(
            cdist(middles, middles).take(self.flat) - self.reach < known[self.pair]
        )
        i, j = self.first[near], self.second[near]
        squares = np.einsum("gsk,gsk->gs", centres, centres)
        gaps = -2 * centres[i] @ centres[j].transpose(0, 2, 1)
        gaps += squares[i][:, :, None] + squares[j][:, None]
        gaps = np.sqrt(np.abs(gaps)) - self.radii[i][:, :, None] - self.radii[j][:, None]
        gaps = gaps.reshape(len(near), GROUP**2)
        within = gaps.argmin(axis=1)
        least = gaps[np.arange(len(near)), within]
        order = least.argsort()
        pairs, firsts = np.unique(self.pair[near][order], return_index=True)
        best = order[firsts]
        a, b = GROUP * i[best] + within[best] // GROUP, GROUP * j[best] + within[best] % GROUP
        self.nearest[:, pairs] = a, b
        away = points[a] - points[b]
        sides = self.joints[i[best]], points[a], self.joints[j[best]], points[b]
        return np.column_stack([least[best], away / norm(away)[:, None], *sides])


class BarrierQp:
    """Its variables are the changes of the joints' accelerations, and a slack for each distance."""

    def __init__(
        self, model: Any, distances: Distances, most: np.ndarray, by_torque: bool, gain: float
    ) -> None:
        self.model, self.data, self.distances = model, model.createData(), distances
        self.most, self.by_torque, self.gain = most, by_torque, gain
        n, count = model.nv, ROWS + 2 * model.nv
        self.moves = np.array([[j + 1 in chain for j in range(n)] for chain in model.supports])
        matrix = sparse.csc_matrix(np.hstack([np.ones((count, n)), np.eye(count, ROWS)]))
        self.varying = np.arange(count * n)
        self.cold = np.zeros(n + ROWS), np.zeros(count)
        weights = sparse.diags(np.r_[np.ones(n), np.full(ROWS, PENALTY)], format="csc")
        self.solver = osqp.OSQP()
        settings = {"eps_abs": 1e-3, "eps_rel": 1e-3, "check_termination": 5, "verbose": False}
        self.solver.setup(
            weights, np.zeros(n + ROWS), matrix, -np.ones(count), np.ones(count), **settings
        )
        self.library_seconds = 0.0
        """The last step's time within Pinocchio and OSQP, which a port to C++ would keep."""

    def reset(self) -> None:
        self.solver.warm_start(*self.cold)

    def step(self, t: float, state: np.ndarray, asked: np.ndarray) -> tuple[np.ndarray, bool]:
        """Returns the input, and whether it meets every row."""
        model, data, n = self.model, self.data, self.model.nv
        q, v = state[:n], state[n:]
        start = time.perf_counter()
        wanted, inertia = asked, np.eye(n)
        if self.by_torque:
            wanted, inertia = pin.aba(model, data, q, v, asked).copy(), pin.crba(model, data, q)
        pin.computeJointJacobiansTimeVariation(model, data, q, v)
        self.library_seconds = time.perf_counter() - start
        rows, low, high = self.conditions(q, v)
        offsets = rows @ wanted
        if (low <= offsets).all() and (offsets <= high).all():
            return asked, True
        self.solver.update(
            l=np.concatenate([low - offsets, -self.most - asked]),
            u=np.concatenate([high - offsets, self.most - asked]),
            Ax=np.concatenate([rows, inertia]).ravel("F"),
            Ax_idx=self.varying,
        )
        result = self.solver.solve(raise_error=False)
        self.library_seconds += result.info.run_time
        solved = result.info.status_val != osqp.SolverStatus.OSQP_PRIMAL_INFEASIBLE
        change = result.x[:n] if solved else -SPEED_GAIN * v - wanted
        meets = bool(solved and np.abs(result.x[n:]).max() < 0.1)
        return (asked + inertia @ change).clip(-self.most, self.most), meets

    def conditions(self, q: np.ndarray, v: np.ndarray) -> tuple[np.ndarray, ...]:
        """Returns rows in the joints' accelerations, and their lower and upper bounds."""
        model, k = self.model, self.gain
        contacts = self.distances.contacts(np.array([frame.homogeneous for frame in self.data.oMi]))
        (own, own_bias, own_velocity), (other, other_bias, other_velocity) = (
            self.along(contacts[:, 1:4], side, v) for side in (contacts[:, 4:8], contacts[:, 8:])
        )
        rows = own - other
        rates = rows @ v
        # Between two spheres the normal turns as they pass. A box is taken to be flat.
        apart = np.where(
            contacts[:, 9:].any(axis=1), norm(contacts[:, 5:8] - contacts[:, 9:]), np.inf
        )
        passing = (norm(own_velocity - other_velocity) ** 2 - rates**2) / apart
        needed = other_bias - own_bias - passing - 2 * k * rates - k**2 * (contacts[:, 0] - MARGIN)
        chosen = np.sort(np.argpartition(-needed / (norm(rows) + 0.1), ROWS)[:ROWS])
        fastest = SPEED_SHARE * model.velocityLimit
        low, high = (
            np.clip(
                k**2 * (end - q) - 2 * k * v, *(SPEED_GAIN * (s * fastest - v) for s in (-1, 1))
            )
            for end in (
                model.lowerPositionLimit + ANGLE_MARGIN,
                model.upperPositionLimit - ANGLE_MARGIN,
            )
        )
        if not self.by_torque:
            low, high = np.minimum(low, self.most), np.maximum(high, -self.most)
        return (
            np.concatenate([rows[chosen], np.eye(len(q))]),
            np.concatenate([needed[chosen], low]),
            np.concatenate([np.full(ROWS, np.inf), high]),
        )

    def along(self, normals: np.ndarray, side: np.ndarray, v: np.ndarray) -> tuple[Any, ...]:
        """Returns J and b of the accelerations J a + b along the normals, and the velocities."""
        moves, points = self.moves[side[:, 0].astype(int)], side[:, 1:]
        wrenches = np.concatenate([normals, cross(points, normals)], axis=1)
        twists, rates = (moves * v) @ self.data.J.T, (moves * v) @ self.data.dJ.T
        velocities = twists[:, :3] + cross(twists[:, 3:], points)
        turning = cross(twists[:, 3:], velocities)
        bias = (wrenches * rates).sum(axis=1) + (normals * turning).sum(axis=1)
        return moves * (wrenches @ self.data.J), bias, velocities
