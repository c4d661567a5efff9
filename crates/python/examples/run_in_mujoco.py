"""Plans a trajectory around a post, and runs it in MuJoCo (`pip install mujoco`)."""

from pathlib import Path

import mujoco
import numpy as np
import pathlore

HERE = Path(__file__).parent
SIZE, CENTER = np.array([0.1, 0.1, 0.6]), np.array([0.6, 0.0, 0.3])
START, GOAL = [-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]
STEP = 0.001


def contacts(scene: pathlore.Scene) -> int:
    """The steps at which the simulated arm touches the post, if it plans in `scene`."""
    robot = pathlore.Robot(HERE / "arm.urdf", joint_limits=HERE / "joint_limits.yaml")
    # The margin leaves room for the motors' error.
    result = pathlore.plan(robot, scene, START, GOAL, trajectory=STEP, margin=0.005)
    assert result.trajectory is not None, result.reason

    spec = mujoco.MjSpec.from_file(str(HERE / "arm.urdf"))
    spec.worldbody.add_geom(type=mujoco.mjtGeom.mjGEOM_BOX, size=SIZE / 2, pos=CENTER)
    spec.option.timestep = STEP
    model = spec.compile()
    data = mujoco.MjData(model)
    data.qpos, touched, motion = START, 0, result.trajectory
    for q, velocity, acceleration in zip(
        motion.positions, motion.velocities, motion.accelerations, strict=True
    ):
        mujoco.mj_step1(model, data)
        wanted = acceleration + 400 * (q - data.qpos) + 40 * (velocity - data.qvel)
        mujoco.mj_mulM(model, data, data.qfrc_applied, wanted)
        data.qfrc_applied += data.qfrc_bias
        mujoco.mj_step2(model, data)
        touched += data.ncon > 0
    return touched


if __name__ == "__main__":
    with_post = pathlore.Scene()
    with_post.add("post", pathlore.Shape.box(SIZE), CENTER)
    print("steps in contact if the planner knows the post:", contacts(with_post))
    print("steps in contact if it doesn't:", contacts(pathlore.Scene()))
