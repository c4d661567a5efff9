"""Robots."""

import functools
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._values import File, Floats, existing, numbers, warn


class Robot:
    """A robot from a URDF or xacro file. It keeps its prepared work, and threads may share it.

    Args:
        urdf: The robot's file.
        srdf: Its SRDF, which names groups, states and the links that may touch.
        group: The SRDF group to plan. By default all joints are planned.
        packages: The folder that each `package://NAME/` stands for.
        xacro_args: Arguments for a xacro file.
        joint_limits: MoveIt's `joint_limits.yaml`, which trajectories need for accelerations.
        bounds: The least and the greatest corner of the box in which a mobile base moves.
    """

    def __init__(
        self,
        urdf: File,
        srdf: File | None = None,
        group: str | None = None,
        *,
        packages: Mapping[str, File] | None = None,
        xacro_args: Mapping[str, object] | None = None,
        joint_limits: File | None = None,
        bounds: ArrayLike | None = None,
    ) -> None:
        corners = None if bounds is None else numbers("`bounds`", bounds, 6)
        given: dict[str, Any] = {
            "urdf": existing(urdf),
            "srdf": None if srdf is None else existing(srdf),
            "group": group,
            "packages": {name: existing(folder) for name, folder in (packages or {}).items()},
            "xacro_args": {name: str(value) for name, value in (xacro_args or {}).items()},
            "joint_limits": None if joint_limits is None else existing(joint_limits),
            "bounds": corners and [corners[:3], corners[3:]],
        }
        self._given = given
        self._description = _native.Description(
            given["urdf"],
            given["srdf"],
            [*given["packages"].items()],
            [*given["xacro_args"].items()],
            given["joint_limits"],
        )
        self._alone = self._world(None, None, False)
        self._limited: dict[str, Robot] = {}
        warn(self._description.warnings())

    @property
    def joint_names(self) -> list[str]:
        """The columns of a configuration."""
        return self._alone.joint_names()

    @property
    def link_names(self) -> list[str]:
        """The names of all links."""
        return self._alone.link_names()

    @property
    def dof(self) -> int:
        """The number of values in a configuration."""
        return len(self.joint_names)

    @property
    def limits(self) -> Floats:
        """A row of the joints' least values, and one of the greatest. Continuous ones have ±π."""
        return np.array(self._alone.limits(), dtype=np.float64).reshape(-1, 2).T

    def __repr__(self) -> str:
        name = os.path.basename(self._given["urdf"])
        return f"<Robot {name}, planning {', '.join(self.joint_names)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """It pickles as the names of its files."""
        return functools.partial(Robot, **self._given), ()

    def _world(self, scene: str | None, request: str | None, scene_matrix: bool) -> _native.World:
        return self._description.world(
            self._given["group"], self._given["bounds"], scene, request, scene_matrix
        )

    def _with_limits(self, file: File) -> "Robot":
        name = existing(file)
        if name not in self._limited:
            self._limited[name] = Robot(**{**self._given, "joint_limits": name})
        return self._limited[name]
