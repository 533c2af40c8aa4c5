"""Robots, against the closed forms of a pendulum."""

from pathlib import Path

import numpy as np
import pytest

import foreguard as fg

PENDULUM = """<robot name="pendulum">
  <link name="base"><collision><geometry><sphere radius="0.05"/></geometry></collision></link>
  <link name="bob">
    <inertial>
      <origin xyz="0 0 -1"/><mass value="2"/>
      <inertia ixx="0" iyy="0" izz="0" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision><origin xyz="0 0 -1"/><geometry><sphere radius="0.1"/></geometry></collision>
  </link>
  <joint name="swing" type="revolute">
    <parent link="base"/><child link="bob"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" velocity="3" effort="40"/>
  </joint>
</robot>"""


@pytest.fixture
def urdf(tmp_path: Path) -> Path:
    file = tmp_path / "pendulum.urdf"
    file.write_text(PENDULUM)
    return file


def test_mechanics_and_spheres(urdf: Path) -> None:
    robot, angle = fg.Robot(urdf, packages=urdf.parent), 0.4
    assert robot.joints == (fg.Joint("swing", False, -2, 2, 3, 40),)
    bob = [-np.sin(angle), 0, -np.cos(angle)]
    assert robot.pose("bob", {"swing": angle}) @ [0, 0, -1, 1] == pytest.approx([*bob, 1])
    torque = 2 * (1.5 + 9.81 * np.sin(angle))
    assert robot.inverse_dynamics([angle], [1], [1.5]) == pytest.approx([torque])
    assert robot.forward_dynamics([angle], [1], [torque]) == pytest.approx([1.5])
    assert robot.spheres([angle])["bob"] == pytest.approx(np.array([[*bob, 0.1]]), abs=1e-3)
    assert robot.guarded_pairs == (("base", "bob"),)
    assert robot.self_gap([angle]) == pytest.approx(0.85, abs=2e-3)
    with pytest.raises(fg.InvalidInputError, match="each of swing"):
        robot.pose("bob", [0, 0])


def test_a_changed_file_is_covered_again_and_unguarded_links_are_told(urdf: Path) -> None:
    entries = {"robot": {"urdf": urdf, "control": "velocity"}, "constraint": "gap(robot, robot)"}
    assert fg.Problem(entries).robot.inseparable_pairs == ()
    urdf.write_text(PENDULUM.replace('radius="0.1"', 'radius="0.98"'))
    problem = fg.Problem(entries)
    assert problem.robot.inseparable_pairs == (("base", "bob"),)
    with pytest.warns(fg.ForeguardWarning, match="'base' and 'bob'"):
        fg.OnlineFilter(problem, period=0.01).close()


def test_a_problem_draws_its_robot_among_its_shapes(urdf: Path) -> None:
    robot = {"urdf": urdf, "control": "torque"}
    problem = fg.Problem({"robot": robot, "constraint": "gap(robot, sphere(1, 0, 0, 0.2))"})
    assert "obstacles" in str(problem.plot([0.5])._repr_svg_())
    assert "obstacles" not in str(problem.robot.plot()._repr_svg_())
