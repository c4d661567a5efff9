"""Pose goals and path constraints."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from numpy.typing import ArrayLike

from . import _values
from ._values import numbers


@dataclass(frozen=True, eq=False)
class PoseGoal:
    """Where a link, a held object or a subframe should be. As a constraint, where it must stay.

    Attributes:
        link: Its name.
        pose: Its pose in the world. With a position alone it may be turned any way.
        position_tolerance: A radius, by default 0.0001; half the sides of a box along the world's
            axes; or `math.inf` for anywhere.
        angle_tolerance: One angle, by default 0.001, or three about the pose's own axes.
    """

    link: str
    pose: ArrayLike
    position_tolerance: ArrayLike | None = None
    angle_tolerance: ArrayLike | None = None

    def _plain(self) -> tuple[str, list[float], list[float], list[float]]:
        room, angles = (
            [] if it is None else numbers("a tolerance", it)
            for it in (self.position_tolerance, self.angle_tolerance)
        )
        return self.link, _values.pose(self.pose), room, angles


@dataclass(frozen=True)
class Together:
    """One goal that places several links at once, such as two hands."""

    poses: Sequence[PoseGoal]


@dataclass(frozen=True)
class Level:
    """A constraint: `link`, or else the tool, tips at most `tolerance` radians from its start."""

    tolerance: float
    link: str | None = None

    def _plain(self) -> tuple[str | None, float]:
        return self.link, self.tolerance


@dataclass(frozen=True)
class JointRange:
    """A constraint: the joint `name` stays between `lower` and `upper`."""

    name: str
    lower: float
    upper: float

    def _plain(self) -> tuple[str, float, float]:
        return self.name, self.lower, self.upper


KEYWORDS = frozenset(
    [
        "goal_pose",
        "link",
        "position_tolerance",
        "angle_tolerance",
        "goal_tolerance",
        "constraints",
        "level",
        "straight",
        "via",
        "approach",
        "retreat",
    ]
)


def posed(goal: object) -> list[PoseGoal | Together]:
    """The poses that `goal` gives, or none if it gives joint values."""
    goals: list[Any] = [*goal] if isinstance(goal, list | tuple) else [goal]
    if not (goals and isinstance(goals[0], PoseGoal | Together)):
        return []
    if not all(isinstance(it, PoseGoal | Together) for it in goals):
        raise ValueError("a list of goals holds either poses or joint values")
    return goals


def extras(goals: list[PoseGoal | Together], keywords: dict[str, Any]) -> dict[str, Any]:
    """All of a query beyond joint values, with its keywords taken out of `keywords`."""
    own = {name: keywords.pop(name, None) for name in KEYWORDS}
    link, tolerances = own["link"], (own["position_tolerance"], own["angle_tolerance"])
    if own["goal_pose"] is not None:
        if link is None:
            raise ValueError("`goal_pose` needs `link`")
        goals = [*goals, PoseGoal(link, own["goal_pose"], *tolerances)]
    elif any(it is not None for it in tolerances):
        raise ValueError("`position_tolerance` and `angle_tolerance` go with `goal_pose`")
    kept = own["constraints"] or []
    kept = [*kept] if isinstance(kept, Sequence) else [kept]
    kept += [] if own["level"] is None else [Level(own["level"])]
    if not all(isinstance(it, PoseGoal | Level | JointRange) for it in kept):
        raise ValueError("a constraint is a `Level`, a `JointRange` or a `PoseGoal`")
    return {
        "poses": [
            [pose._plain() for pose in (it.poses if isinstance(it, Together) else [it])]
            for it in goals
        ],
        "goal_tolerance": own["goal_tolerance"],
        "constraints": [it._plain() for it in kept],
        "link": link,
        "straight": bool(own["straight"]),
        "via": [] if own["via"] is None else [_values.pose(it) for it in own["via"]],
        **{
            name: None if own[name] is None else numbers(f"`{name}`", own[name])
            for name in ("approach", "retreat")
        },
    }
