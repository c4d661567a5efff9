#!/usr/bin/env python3
"""MPlib's RRT-Connect with its default settings, as a peer of `cargo xtask bench`.

    --peer 'mplib=benches/peers/mplib_peer.py {robot} {srdf} {problems} {time_limit} {seed} LINK'

LINK is the last link of the arm. It needs `pip install mplib pyyaml`, and reads boxes and cylinders.
"""

import json
import os
import shutil
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import mplib
import numpy as np
import yaml
from mplib.collision_detection import fcl


def load(file: Path) -> Any:
    return yaml.load(file.read_text(), yaml.CSafeLoader)


def pose(message: dict[str, list[float]]) -> mplib.Pose:
    x, y, z, w = message["orientation"]
    return mplib.Pose(message["position"], [w, x, y, z])


def furnish(world: mplib.PlanningWorld, scene: Any) -> None:
    for name in world.get_object_names():
        world.remove_object(name)
    for entry in scene["world"]["collision_objects"]:
        frame = pose(entry["pose"]) if "pose" in entry else mplib.Pose()
        for index, (shape, place) in enumerate(zip(entry["primitives"], entry["primitive_poses"])):
            sizes = shape["dimensions"]
            solid = fcl.Box(sizes) if len(sizes) == 3 else fcl.Cylinder(sizes[1], sizes[0])
            world.add_object(
                f"{entry['id']}/{index}", fcl.CollisionObject(solid, frame * pose(place))
            )


def solve(planner: mplib.Planner, request: Any, seconds: float) -> dict[str, Any]:
    state = request["start_state"]["joint_state"]
    start = dict(zip(state["name"], state["position"]))
    goal = {
        it["joint_name"]: it["position"]
        for it in request["goal_constraints"][0]["joint_constraints"]
    }
    names = [planner.user_joint_names[index] for index in planner.move_group_joint_indices]
    planner.robot.set_qpos(
        np.array([start.get(name, 0.0) for name in planner.user_joint_names]), True
    )
    first, last = (np.array([end[name] for name in names]) for end in (start, goal))
    began = time.perf_counter()
    status, path = planner.planner.plan(first, [last], time=seconds, range=0.1, simplify=True)
    micros = {"plan": 1e6 * (time.perf_counter() - began)}
    if status != "Exact solution":
        return {"status": "timeout", "micros": micros}
    length = float(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())
    return {
        "status": "solved",
        "joint_names": names,
        "path": path.tolist(),
        "length": length,
        "micros": micros,
    }


def main() -> None:
    urdf, srdf, problems, seconds, seed, link = sys.argv[1:]
    # MPlib prints to standard output, which is for result lines.
    lines = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    mplib.set_global_seed(int(seed))
    with tempfile.TemporaryDirectory() as scratch:
        # It also writes beside the URDF.
        copy = Path(
            shutil.copytree(
                Path(urdf).parent, Path(scratch, "robot"), ignore=shutil.ignore_patterns("problems")
            )
        )
        # It refuses an OBJ file that holds lines as well as faces.
        for mesh in copy.rglob("*.obj"):
            rows = mesh.read_text().splitlines(keepends=True)
            mesh.chmod(0o600)
            mesh.write_text("".join(row for row in rows if not row.startswith("l ")))
        planner = mplib.Planner(str(copy / Path(urdf).name), link, srdf=srdf)
    for name in map(str.strip, sys.stdin):
        folder, number = name.rsplit("/", 1)
        furnish(planner.planning_world, load(Path(problems, folder, f"scene{number}.yaml")))
        result = solve(
            planner, load(Path(problems, folder, f"request{number}.yaml")), float(seconds)
        )
        print(json.dumps({"problem": name, **result}), file=lines, flush=True)


if __name__ == "__main__":
    main()
