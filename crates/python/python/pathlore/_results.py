"""What planning and checking give."""

import dataclasses
import json
import os
from dataclasses import dataclass
from typing import Any

from . import _native
from ._values import File, Floats, warn


@dataclass(eq=False, slots=True)
class Trajectory:
    """A timed motion, with one row for each of `times`, in seconds."""

    times: Floats
    positions: Floats
    velocities: Floats
    accelerations: Floats

    def __repr__(self) -> str:
        return f"<Trajectory of {len(self.times)} samples in {self.times[-1]:.3f} s>"


@dataclass(eq=False, slots=True)
class Result:
    """The answer to one query, with the fields of the command's result line. It is true if solved.

    Attributes:
        problem: The name of the problem or step, if it came from a file.
        status: `solved`, `timeout`, `invalid_start` or `invalid_goal`.
        reason: Why it is not solved.
        certified: Whether every motion is proven free and within its constraints.
        joint_names: The columns of `path` and `trajectory`.
        path: Waypoints, joined by straight motions. It has no rows unless solved.
        length: The path's length.
        duration: The trajectory's seconds.
        trajectory: The timed motion, if `trajectory` asked for one.
        contacts: Pairs that touch and were let pass, because they can't move or rest at an end.
        removed_points: How many points `self_filter` took for the robot.
        nodes: The size of the roadmap or the trees.
        samples: The samples drawn.
        checks: The configurations tested while planning.
        micros: The microseconds of each phase.
    """

    problem: str
    status: str
    reason: str | None
    certified: bool
    joint_names: list[str]
    path: Floats
    length: float | None
    duration: float | None
    trajectory: Trajectory | None
    contacts: list[list[str]]
    removed_points: int | None
    nodes: int | None
    samples: int | None
    checks: int | None
    micros: dict[str, float]

    def to_json(self) -> str:
        """The result line, as `pathlore plan --json` prints it."""
        fields = {
            key: value for key, value in dataclasses.asdict(self).items() if value is not None
        }
        return json.dumps(fields, default=lambda array: array.tolist())

    def save(self, file: File) -> None:
        """Writes `.json`, `.csv`, or a trajectory as ROS 2's `JointTrajectory` in `.yaml`."""
        _native.save_result(os.fspath(file), self.to_json())

    def __bool__(self) -> bool:
        return self.status == "solved"

    def __repr__(self) -> str:
        if not self:
            return f"<Result {self.status}: {self.reason}>"
        proof = "proven free" if self.certified else "NOT proven free"
        timed = "" if self.duration is None else f", {self.duration:.3f} s"
        return (
            f"<Result solved, {proof}: {len(self.path)} waypoints, length {self.length:.3f}{timed}>"
        )


@dataclass(eq=False, slots=True)
class Fault:
    """Where a path first fails: `fraction` of the way from row `waypoint` to the next, and why."""

    waypoint: int
    fraction: float
    configuration: Floats
    reason: str
    time: float | None


def result(answer: Any) -> Result:
    (
        found,
        samples,
        (contacts, removed, nodes, drawn, checks, (setup, plan, simplify, certify, timing)),
        doubts,
    ) = answer
    if doubts:
        warn(doubts)
    micros = {
        "setup": setup,
        "plan": plan,
        "simplify": simplify,
        "certify": certify,
        "timing": timing,
    }
    fields: tuple[Any, ...] = (
        *found,
        samples and Trajectory(*samples),
        contacts,
        removed,
        nodes,
        drawn,
        checks,
        micros,
    )
    return Result(*fields)
