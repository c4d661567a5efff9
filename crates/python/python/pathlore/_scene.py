"""Scenes, which are apart from any robot until a call puts one in them."""

import copy
import os
from collections.abc import Sequence
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from . import _native, _values
from ._native import Obstacle, World
from ._robot import Robot
from ._shape import CLOUD_RADIUS, Shape
from ._values import File, Floats, existing, matrix, numbers, table, warn

_Worlds: TypeAlias = "WeakKeyDictionary[Robot, World]"
_ORIGIN: tuple[float, ...] = (0.0, 0.0, 0.0)


class Scene:
    """Obstacles, and the objects that the robot holds. A change leaves running calls alone."""

    def __init__(self) -> None:
        self._file: str | None = None
        self._scene_matrix = False
        self._listed: list[str] = []
        self._gone: list[str] = []
        self._motions: dict[str, Floats] = {}
        self._added: dict[str, Obstacle] = {}
        self._held: dict[str, tuple[Obstacle, str, list[str]]] = {}
        self._pairs: list[tuple[str, str]] = []
        # Each robot in the file's scene, then with what it holds, and then with all changes.
        self._read: _Worlds = WeakKeyDictionary()
        self._holding: _Worlds = WeakKeyDictionary()
        self._whole: _Worlds = WeakKeyDictionary()

    @staticmethod
    def load(file: File, *, scene_matrix: bool = False) -> "Scene":
        """A MoveIt planning scene. The file is read again when a robot first meets it.

        With `scene_matrix`, its allowed-collision matrix overrides the SRDF, as in MoveIt.
        """
        scene = Scene()
        scene._file, scene._scene_matrix = existing(file), scene_matrix
        scene._listed = _native.scene_names(scene._file)
        return scene

    @property
    def names(self) -> list[str]:
        """The names of the obstacles."""
        return [
            *dict.fromkeys(
                [*(name for name in self._listed if name not in self._gone), *self._added]
            )
        ]

    def add(self, name: str, shape: Shape, pose: ArrayLike = _ORIGIN) -> None:
        """Puts `shape` at `pose` in the world, in place of any obstacle with this name."""
        self._set(name, shape._native.moved(_values.pose(pose)))

    def move(self, name: str, by: ArrayLike) -> None:
        """Moves an obstacle from where it is, by a shift or a pose in the world."""
        self._check_known(name)
        if name in self._added:
            self._added[name] = self._added[name].moved(_values.pose(by))
        else:
            self._motions[name] = matrix(by) @ self._motions.get(name, np.eye(4))
        self._changed(holding=False)

    def remove(self, name: str) -> None:
        """Takes out an obstacle or a held object, and the pairs that name it."""
        if name not in self._held:
            self._check_known(name)
        is_listed = name in self._listed and name not in self._gone
        self._gone += [name] * is_listed
        self._added.pop(name, None)
        self._motions.pop(name, None)
        self._pairs = [pair for pair in self._pairs if name not in pair]
        self._changed(holding=self._held.pop(name, None) is not None or is_listed)

    def allow(self, a: str, b: str) -> None:
        """Lets two links, obstacles or held objects touch. `*` is a wildcard."""
        self._pairs.append((a, b))
        self._changed(holding=False)

    def hold(
        self,
        name: str,
        shape: Shape,
        link: str,
        pose: ArrayLike = _ORIGIN,
        touch: Sequence[str] = (),
    ) -> None:
        """Fixes `shape` to `link`, at `pose` in its frame. It may touch that link and `touch`."""
        if name in self.names:
            raise ValueError(
                f"an obstacle is called `{name}` already; `pick_up` makes it a held object"
            )
        self._held[name] = (
            shape._native.moved(_values.pose(pose)),
            link,
            [touch] if isinstance(touch, str) else [*touch],
        )
        self._changed(holding=True)

    def pick_up(
        self, name: str, robot: Robot, q: ArrayLike, link: str, touch: Sequence[str] = ()
    ) -> None:
        """Makes an obstacle a held object, just where it is while `robot` is at `q`."""
        obstacle, hand = self._world(robot).obstacle(name), self._pose(robot, q, link)
        inverse = np.eye(4)
        inverse[:3, :3], inverse[:3, 3] = hand[:3, :3].T, -hand[:3, :3].T @ hand[:3, 3]
        pairs = self._pairs
        self.remove(name)
        self._pairs = pairs
        self.hold(name, Shape(obstacle), link, inverse, touch)

    def put_down(self, name: str, robot: Robot, q: ArrayLike) -> None:
        """Makes what `hold` or `pick_up` gave the robot an obstacle, just where it is at `q`."""
        if name not in self._held:
            raise ValueError(f"there is no held object `{name}`; there are {[*self._held]}")
        held, link, _ = self._held[name]
        placed = held.moved(_values.pose(self._pose(robot, q, link)))
        del self._held[name]
        self._changed(holding=True)
        self._set(name, placed)

    def copy(self) -> "Scene":
        """A scene that changes apart from this one. Meshes and clouds are shared."""
        other = Scene()
        for key, value in vars(self).items():
            setattr(other, key, copy.copy(value) if isinstance(value, list | dict) else value)
        return other

    def __copy__(self) -> "Scene":
        return self.copy()

    def __deepcopy__(self, memo: dict[int, Any]) -> "Scene":
        return self.copy()

    def __repr__(self) -> str:
        holding = f", holding {[*self._held]}" if self._held else ""
        return f"<Scene with {self.names}{holding}>"

    def _set(self, name: str, obstacle: Obstacle) -> None:
        if name in self._held:
            raise ValueError(f"a held object is called `{name}` already")
        self._added[name] = obstacle
        self._changed(holding=False)

    def _check_known(self, name: str) -> None:
        if name not in self.names:
            raise ValueError(f"there is no obstacle `{name}`; there are {self.names}")

    def _changed(self, *, holding: bool) -> None:
        self._whole = WeakKeyDictionary()
        if holding:
            self._holding = WeakKeyDictionary()

    def _pose(self, robot: Robot, q: ArrayLike, link: str) -> Floats:
        row = table("`q`", numbers("`q`", q, robot.dof))
        return _native.link_poses(self._world(robot), row, link).reshape(4, 4)

    def _world(self, robot: Robot) -> World:
        whole, holding = self._whole, self._holding
        world = whole.get(robot)
        if world is None:
            if robot not in self._read:
                self._read[robot] = self._open(robot, None)
            if robot not in holding:
                holding[robot] = self._with_held(self._read[robot])
            world = whole[robot] = self._furnished(holding[robot])
        return world

    def _open(self, robot: Robot, request: str | None) -> World:
        world = robot._world(self._file, request, self._scene_matrix)
        warn(world.warnings())
        return world

    def _with_held(self, world: World) -> World:
        return world.holding(self._gone, [(name, *rest) for name, rest in self._held.items()])

    def _furnished(self, world: World) -> World:
        motions = [(name, _values.pose(motion)) for name, motion in self._motions.items()]
        world = world.furnished([*self._added.items()], motions, self._pairs)
        warn(world.warnings())
        return world


_EMPTY = Scene()
_SCENE_KEYWORDS = frozenset(
    {"joint_limits", "cloud", "cloud_radius", "scene_matrix", "request", "pbh"}
)


def world(robot: Robot, scene: Scene | None, keywords: dict[str, Any]) -> World:
    """The robot in the scene, with the keywords that change either taken out of `keywords`."""
    scene = _EMPTY if scene is None else scene
    if not (isinstance(robot, Robot) and isinstance(scene, Scene)):
        raise TypeError(f"expected a Robot and a Scene, not {robot!r} and {scene!r}")
    if _SCENE_KEYWORDS.isdisjoint(keywords):
        return scene._world(robot)
    if keywords.get("pbh") is not None:
        keywords["pbh"] = existing(keywords["pbh"])
    if (limits := keywords.pop("joint_limits", None)) is not None:
        robot = robot._with_limits(limits)
    if keywords.pop("scene_matrix", False) and not scene._scene_matrix:
        scene = scene.copy()
        scene._scene_matrix, scene._read = True, WeakKeyDictionary()
        scene._changed(holding=True)
    cloud, radius = keywords.pop("cloud", None), keywords.pop("cloud_radius", None)
    if cloud is not None:
        scene, size = scene.copy(), CLOUD_RADIUS if radius is None else radius
        is_file = isinstance(cloud, str | os.PathLike)
        if "cloud" in scene.names:
            raise ValueError(
                "the scene has an obstacle called `cloud` already; `Scene.add` replaces it"
            )
        scene.add("cloud", Shape.load_cloud(cloud, size) if is_file else Shape.cloud(cloud, size))
    elif radius is not None:
        raise ValueError("`cloud_radius` goes with `cloud`")
    if (request := keywords.pop("request", None)) is None:
        return scene._world(robot)
    if scene._file is None:
        raise ValueError("`request` needs a scene from `Scene.load`")
    return scene._furnished(scene._with_held(scene._open(robot, existing(request))))
