"""Plans with MuJoCo (`pip install mujoco`) as the checker, with and without learning.

Pathlore sees none of the obstacles. The filter `ibl` remembers the simulator's verdicts, and puts
off the checks that it expects to pass until a path needs them.
"""

import time
from pathlib import Path
from typing import Any

import mujoco
import numpy as np
import pathlore
from numpy.typing import NDArray

URDF = Path(__file__).parent / "arm.urdf"
QUERIES = 30


class Simulator:
    """The arm among many small blocks. It counts its checks."""

    def __init__(self) -> None:
        spec, random = mujoco.MjSpec.from_file(str(URDF)), np.random.default_rng(1)
        for angle, reach, height in random.uniform([-3, 0.5, 0], [3, 0.8, 0.9], (400, 3)):
            center = [reach * np.cos(angle), reach * np.sin(angle), height]
            spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_BOX, size=[0.012] * 3, pos=center)
        self.model = spec.compile()
        self.data, self.checks = mujoco.MjData(self.model), 0

    def is_free(self, q: NDArray[np.float64]) -> bool:
        """Whether nothing touches at `q`."""
        self.data.qpos, self.checks = q, self.checks + 1
        mujoco.mj_forward(self.model, self.data)
        return bool(self.data.ncon == 0)


def run(name: str, **options: Any) -> None:
    """Answers the same queries with `options`, and prints what that took."""
    robot, simulator = pathlore.Robot(URDF), Simulator()
    lower, upper = robot.limits
    drawn = np.random.default_rng(2).uniform(lower, upper, (8 * QUERIES, robot.dof))
    ends = [q for q in drawn if simulator.is_free(q)][: QUERIES + 1]
    simulator.checks, began, solved = 0, time.perf_counter(), 0
    for seed in range(QUERIES):
        result = pathlore.plan(
            robot,
            None,
            ends[seed],
            ends[seed + 1],
            validity=simulator.is_free,
            planner="prm",
            seed=seed,
            step=0.01,  # Nothing is proven, so the steps must be finer than the blocks.
            **options,
        )
        solved += bool(result)
    print(
        f"{name}: {solved} solved, {simulator.checks} checks, {time.perf_counter() - began:.2f} s"
    )


if __name__ == "__main__":
    run("plain")
    run("ibl", filter="ibl", store=pathlore.Store())
