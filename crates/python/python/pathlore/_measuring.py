"""Kinematics and collision checks. Each takes one item or an array of N, and answers alike."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._goals import PoseGoal
from ._robot import Robot
from ._scene import Scene, world
from ._values import Floats, State, floats, state, table


def forward_kinematics(robot: Robot, q: ArrayLike, link: str, scene: Scene | None = None) -> Floats:
    """The pose of `link` in the world, as a 4 × 4 matrix for each configuration.

    `scene` gives held objects, and the values of the joints that are not planned.
    """
    poses = _native.link_poses(world(robot, scene, {}), table("`q`", q), link)
    return poses.reshape(*np.shape(q)[:-1], 4, 4)


def inverse_kinematics(
    robot: Robot,
    pose: ArrayLike,
    link: str,
    scene: Scene | None = None,
    *,
    near: State | None = None,
    position_tolerance: ArrayLike | None = None,
    angle_tolerance: ArrayLike | None = None,
    **options: Any,
) -> Floats:
    """A free configuration that brings `link` to each pose, or a row of NaN where none is found.

    It prefers those close to `near`. Tolerances are as in `PoseGoal`, `options` as in `plan`.
    """
    poses = floats("`pose`", pose)
    is_one = poses.ndim < 2 or poses.shape == (4, 4)
    goals = [
        PoseGoal(link, it, position_tolerance, angle_tolerance)._plain()
        for it in ([poses] if is_one else poses)
    ]
    found = _native.inverse_kinematics(
        world(robot, scene, options), goals, state("`near`", near), options
    )
    return found.reshape(-1) if is_one else found


def is_free(robot: Robot, scene: Scene | None, q: ArrayLike, **options: Any) -> NDArray[np.bool_]:
    """Whether each configuration is within limits, and clear of all by any `margin`."""
    return _native.is_free(world(robot, scene, options), table("`q`", q), options).reshape(
        np.shape(q)[:-1]
    )[()]


def clearance(robot: Robot, scene: Scene | None, q: ArrayLike, **options: Any) -> Floats:
    """The least distance between two bodies that may not touch, or 0 in contact."""
    return _native.clearance(world(robot, scene, options), table("`q`", q), options).reshape(
        np.shape(q)[:-1]
    )[()]
