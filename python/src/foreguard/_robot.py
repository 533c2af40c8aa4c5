"""Robots from URDF files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._arrays import Floats, Named, matrix, number, to_java, vector
from ._calls import FilePath, calls_java, is_path, java_path, java_property, readable, strings
from ._figure import Figure
from ._jvm import java_class


@dataclass(frozen=True)
class Joint:
    """A joint that moves on its own. A limit that the URDF does not state is infinite."""

    name: str
    prismatic: bool
    lower: float
    upper: float
    max_speed: float
    max_effort: float


def _pairs(pairs: Any) -> tuple[tuple[str, str], ...]:
    return tuple((str(pair.first()), str(pair.second())) for pair in pairs)


class Robot:
    """A robot on a fixed base, with its mechanics and spheres. `Problem.robot` gives one too.

    It is immutable. Units are SI, and the world's frame is the root link's. Positions, speeds and
    efforts have a number for each of the `joints`, in order or by name.

    Args:
        urdf: The path of its URDF.
        srdf: That of the SRDF, which lists the pairs of links that need no guarding.
        packages: The folders that resolve `package://`. Those above the URDF are searched last.
        locked: The positions of joints that do not move, by name.
    """

    joints: tuple[Joint, ...]

    @calls_java
    def __init__(
        self,
        urdf: FilePath,
        *,
        srdf: FilePath | None = None,
        packages: FilePath | Iterable[FilePath] = (),
        locked: Mapping[str, float] | None = None,
    ) -> None:
        builder = java_class("foreguard.robot.Robot").from_(readable(urdf))
        if srdf is not None:
            builder.srdf(readable(srdf))
        folders: Any = [packages] if is_path(packages) else packages
        builder.packages(*map(java_path, folders))
        for joint, position in (locked or {}).items():
            builder.lock(str(joint), number(f"the position of {joint}", position))
        with java_class("foreguard.internal.disk.InputFiles").watch() as files:
            java = builder.load()
        self._attach(java, list(files.paths()))

    def _attach(self, java: Any, inputs: Sequence[Any]) -> "Robot":
        self._java, self._inputs = java, inputs
        self.joints = tuple(
            Joint(
                str(joint.name()),
                bool(joint.prismatic()),
                *map(float, (joint.lower(), joint.upper(), joint.maxSpeed(), joint.maxEffort())),
            )
            for joint in java.joints()
        )
        return self

    name = java_property(str, "name", "The name in the URDF.")
    links = java_property(strings, "links", "The names of the links, each after its parent.")
    neutral = java_property(np.array, "neutral", "The allowed positions that are nearest to 0.")
    guarded_pairs = java_property(_pairs, "guardedPairs", "The links that are kept apart.")
    inseparable_pairs = java_property(
        _pairs, "inseparablePairs", "The links that are not kept apart, though no SRDF says so."
    )

    @calls_java
    def pose(self, link: str, positions: Named) -> Floats:
        """Returns a link's frame in the world, as a homogeneous 4 by 4 matrix."""
        return matrix(self._java.pose(str(link), self._by_joint("the pose", positions)), 4)

    @calls_java
    def inverse_dynamics(self, positions: Named, speeds: Named, accelerations: Named) -> Floats:
        """Returns the torques and forces that give these accelerations."""
        given = self._by_joint("the acceleration", accelerations)
        return np.array(self._java.inverseDynamics(*self._state(positions, speeds), given))

    @calls_java
    def forward_dynamics(self, positions: Named, speeds: Named, efforts: Named) -> Floats:
        """Returns the accelerations that these torques and forces give."""
        given = self._by_joint("the effort", efforts)
        return np.array(self._java.forwardDynamics(*self._state(positions, speeds), given))

    @calls_java
    def spheres(self, positions: Named) -> dict[str, Floats]:
        """Returns the spheres that contain each link, as rows of x, y, z and the radius."""
        rows: dict[str, list[list[float]]] = {}
        for s in self._java.spheres(self._by_joint("the pose", positions)):
            rows.setdefault(str(s.link()), []).append([s.x(), s.y(), s.z(), s.radius()])
        return {link: np.array(own) for link, own in rows.items()}

    @calls_java
    def self_gap(self, positions: Named) -> float:
        """Returns the least distance between the spheres of the `guarded_pairs`."""
        return float(self._java.selfGap(self._by_joint("the pose", positions)))

    @calls_java
    def plot(self, positions: Named | None = None) -> Figure:
        """Draws the links over their spheres from three sides, by default at `neutral`."""
        return self._draw(self._java, positions)

    def _draw(self, subject: Any, positions: Named | None) -> Figure:
        pose = self._by_joint("the pose", self.neutral if positions is None else positions)
        return Figure(java_class("foreguard.plot.RobotPlot").of(subject, pose), False, self._inputs)

    def _state(self, positions: Named, speeds: Named) -> tuple[Any, Any]:
        return self._by_joint("the pose", positions), self._by_joint("the speed", speeds)

    def _by_joint(self, what: str, given: Named) -> Any:
        return to_java(what, vector(what, given, [joint.name for joint in self.joints]))

    def __repr__(self) -> str:
        return f"<Robot {self.name}: joints {tuple(joint.name for joint in self.joints)}>"
