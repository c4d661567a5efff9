"""Motion planning for any URDF robot, with paths proven free.

    robot = pathlore.Robot("panda.urdf", srdf="panda.srdf", group="panda_arm")
    scene = pathlore.Scene.load("scene.yaml")
    result = pathlore.plan(robot, scene, start, goal, seed=3, time_limit=1.0)

Lengths are metres and angles are radians. A *configuration* lists the values of
`Robot.joint_names`. A *pose* is `x, y, z`, perhaps followed by `roll, pitch, yaw` or by
`qx, qy, qz, qw`, or else a 4 × 4 matrix.
"""

from . import _native
from ._goals import JointRange, Level, PoseGoal, Together
from ._measuring import clearance, forward_kinematics, inverse_kinematics, is_free
from ._page import Page, page
from ._planning import check, plan, plan_file, strategies
from ._results import Fault, Result, Trajectory
from ._robot import Robot
from ._saved import Roadmap, Store, learn_pbh
from ._scene import Scene
from ._shape import Shape
from ._values import PathloreWarning

__version__: str = _native.VERSION
__all__ = [
    "Fault",
    "JointRange",
    "Level",
    "Page",
    "PathloreWarning",
    "PoseGoal",
    "Result",
    "Roadmap",
    "Robot",
    "Scene",
    "Shape",
    "Store",
    "Together",
    "Trajectory",
    "check",
    "clearance",
    "forward_kinematics",
    "inverse_kinematics",
    "is_free",
    "learn_pbh",
    "page",
    "plan",
    "plan_file",
    "strategies",
]
