"""Planning, and proving a path from elsewhere."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _goals, _native
from ._goals import PoseGoal, Together
from ._results import Fault, Result, result
from ._robot import Robot
from ._saved import Roadmap, Store
from ._scene import Scene, world
from ._values import File, State, existing, numbers, state, table


def plan(
    robot: Robot,
    scene: Scene | None = None,
    start: State | None = None,
    goal: State | PoseGoal | Together | Sequence[PoseGoal | Together] | None = None,
    *,
    roadmap: Roadmap | File | None = None,
    store: Store | File | None = None,
    **options: Any,
) -> Result:
    """Finds a path, shortens it and proves it free. No path is a status, not an exception.

    Args:
        robot: Who moves.
        scene: Among what.
        start: A configuration, the name of an SRDF state, or values by joint name. The last form
            can also set joints that are not planned.
        goal: The same, or a `PoseGoal`; or several, any one of which will do.
        roadmap: A roadmap to plan on. One in a file is not changed.
        store: The checks of earlier queries, for `filter="ibl"`. One in a file is saved again.
        **options: The options of `pathlore plan`, with `_` for `-`, such as `seed=3`,
            `time_limit=1.0`, `planner="prm"`, `connect="local-rand:k=8"`, `margin=0.01`,
            `improve=0.02`, `trajectory=0.001`, `straight=True`, `approach=(0, 0, -0.1)`,
            `cloud=points` or `request="request.yaml"`. These are Python's own:

            - `constraints`: a list of `Level`, `JointRange` and `PoseGoal`.
            - `via`: poses that a straight motion passes.
            - `validity`: a function that must accept each configuration as well. It is asked only
              at steps along a motion, so the result is not `certified`.
            - `sampler`: in place of a name, a function that returns a configuration or `None`.
            - `listener`: a function of the path and its cost, called as `improve` finds each.

    Raises:
        ValueError: For a wrong shape, a NaN, an unknown name or options that don't go together.
        FileNotFoundError: For a missing file.
    """
    poses = [] if isinstance(goal, np.ndarray) else _goals.posed(goal)
    if (start is None or (goal is None and options.get("goal_pose") is None)) and options.get(
        "request"
    ) is None:
        raise ValueError("planning needs a start and a goal, or `request`")
    extras = (
        _goals.extras(poses, options) if poses or not _goals.KEYWORDS.isdisjoint(options) else None
    )
    joints: Any = None if poses else goal
    ends, place = (
        (state("the start", start), state("the goal", joints)),
        world(robot, scene, options),
    )
    if roadmap is None and store is None:
        return result(_native.plan(place, ends, extras, None, None, options))
    nodes = roadmap if roadmap is None or isinstance(roadmap, Roadmap) else Roadmap(roadmap)
    checks = (
        store
        if store is None or isinstance(store, Store)
        else Store(store if os.path.exists(store) else None)
    )
    answer = _native.plan(
        place,
        ends,
        extras,
        None if nodes is None else nodes._native,
        None if checks is None else checks._native,
        options,
    )
    if checks is not None and isinstance(store, str | os.PathLike):
        checks.save(store)
    return result(answer)


def plan_file(problem: File, query: str | None = None, **options: Any) -> list[Result]:
    """Plans for a `.toml` or `.cfg` file or a built-in scene. Each step of a task has a result.

    `query` names one of its queries, and `options` override its settings.
    """
    is_file = os.path.splitext(problem)[1].lower() in (".toml", ".cfg")
    return [
        result(it)
        for it in _native.plan_file(
            existing(problem) if is_file else os.fspath(problem), query, options
        )
    ]


def check(
    robot: Robot,
    scene: Scene | None,
    path: ArrayLike,
    times: ArrayLike | None = None,
    **options: Any,
) -> Fault | None:
    """Proves N × dof waypoints, and the straight motions between them, free and within limits.

    It returns `None` if they are, and else the first fault. With `times` it also tests the limits
    on speed and acceleration. `options` are as in `plan`, such as `margin` and `constraints`.
    """
    if options.get("validity") is not None:
        raise ValueError("a proof can't use `validity`")
    extras = _goals.extras([], options)
    when = None if times is None else numbers("`times`", times)
    fault = _native.check(
        world(robot, scene, options), table("the path", path), when, extras, options
    )
    return fault and Fault(fault[0], fault[1], np.array(fault[2]), fault[3], fault[4])


def strategies() -> dict[str, dict[str, str]]:
    """For each keyword that chooses a strategy, its names, each with a line of help."""
    found: dict[str, dict[str, str]] = {}
    for keyword, name, words in _native.strategies():
        found.setdefault(keyword, {})[name] = words
    return found
