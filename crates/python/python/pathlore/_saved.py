"""What is kept from one query to the next: roadmaps, stores of checks and learned models."""

import os
from typing import Any

from . import _native
from ._robot import Robot
from ._scene import Scene, world
from ._values import File, existing


class Roadmap:
    """A roadmap for one robot and scene, empty or from a file. It serves one call at a time."""

    def __init__(self, file: File | None = None) -> None:
        self._native = _native.Roadmap(None if file is None else existing(file))

    def grow(self, robot: Robot, scene: Scene | None, nodes: int, **options: Any) -> None:
        """Adds nodes until it has `nodes`, with strategies such as `connect="local-rand"`."""
        if nodes < 0:
            raise ValueError(f"`nodes` must be zero or more, not {nodes}")
        _native.grow_roadmap(world(robot, scene, options), self._native, nodes, options)

    def save(self, file: File) -> None:
        """Writes it in the format of `pathlore roadmap build`."""
        self._native.save(os.fspath(file))

    def __len__(self) -> int:
        return len(self._native)

    def __repr__(self) -> str:
        return f"<Roadmap of {len(self)} nodes>"


class Store:
    """The checks that `filter="ibl"` has made for one robot, scene and validity function.

    It is empty or comes from a file, and serves one call at a time.
    """

    def __init__(self, file: File | None = None) -> None:
        self._native = _native.Store(None if file is None else existing(file))

    def save(self, file: File) -> None:
        """Writes it in the format of `--store`."""
        self._native.save(os.fspath(file))

    def __len__(self) -> int:
        return len(self._native)

    def __repr__(self) -> str:
        return f"<Store of {len(self)} checks>"


def learn_pbh(
    robot: Robot,
    scene: Scene | None,
    out: File,
    *,
    end_effector: str | None = None,
    problems: int | None = None,
    runs: int | None = None,
    biases: int | None = None,
    **options: Any,
) -> None:
    """Learns a PBH model as `pathlore learn pbh` does, and saves it for `plan(pbh=out)`."""
    effort = [problems, runs, biases]
    if any(count is not None and count < 1 for count in effort):
        raise ValueError("`problems`, `runs` and `biases` must be one or more")
    existing(os.path.dirname(os.path.abspath(out)))
    _native.learn_pbh(world(robot, scene, options), os.fspath(out), end_effector, effort, options)
