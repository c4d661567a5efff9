import json
import math
import os
import pickle
import subprocess

import numpy as np
import pathlore
import pytest
from conftest import EXAMPLES, GOAL, START, dense, hand
from pathlore import PoseGoal, Shape, plan

SCENE = """world:
  collision_objects:
    - id: post
      primitives: [{type: box, dimensions: [0.1, 0.1, 0.6]}]
      primitive_poses: [{position: [0.6, 0, 0.3], orientation: [0, 0, 0, 1]}]
"""


@pytest.mark.parametrize("planner", ["auto", "prm"])
def test_a_seed_gives_the_commands_path(robot, tmp_path, planner):
    (tmp_path / "scene.yaml").write_text(SCENE)
    words = (
        f"plan --scene scene.yaml --start -1,0,0 --goal 1,0,0 --seed 3 --json --planner {planner}"
    )
    command = [os.environ["PATHLORE"], *words.split(), "--robot", EXAMPLES / "arm.urdf"]
    line = json.loads(subprocess.check_output(command, cwd=tmp_path))
    result = plan(
        robot, pathlore.Scene.load(tmp_path / "scene.yaml"), START, GOAL, seed=3, planner=planner
    )
    assert result.certified and len(result.path) > 2
    assert (result.path.tolist(), result.joint_names) == (line["path"], line["joint_names"])


def test_obstacles_of_a_file_and_of_code_are_moved_and_removed(robot, scene, tmp_path):
    (tmp_path / "scene.yaml").write_text(SCENE)
    for own in scene, pathlore.Scene.load(tmp_path / "scene.yaml"):
        before = own.copy()
        own.move("post", [0.15, 0, 0])
        own.move("post", [0.15, 0, 0])
        assert pathlore.clearance(robot, own, [0, 0, 0]) == pytest.approx(0.05, abs=1e-6)
        assert "post" in pathlore.check(robot, before, [START, GOAL]).reason
        assert pathlore.check(robot, before, [START, GOAL], allow=[("fore", "post")]) is None
        before.remove("post")
        assert before.names == [] and len(plan(robot, before, START, GOAL).path) == 2


def test_an_object_is_picked_up_carried_and_put_down(robot):
    scene = pathlore.Scene()
    scene.add("ball", Shape.sphere(0.03), [0.84, 0, 0.3])
    scene.add("wall", Shape.box([0.1, 0.02, 2]), [0, 0.87, 0])
    scene.pick_up("ball", robot, [0, 0, 0], "hand")
    assert "ball" in plan(robot, scene, [0, 0, 0], [math.pi / 2, 0, 0]).reason
    carried = plan(robot, scene, [0, 0, 0], PoseGoal("ball", [0, -0.8, 0.4]))
    scene.put_down("ball", robot, carried.path[-1])
    scene.remove("wall")
    # The turret is the nearest link of an arm that points the other way.
    assert pathlore.clearance(robot, scene, [2, 0, 0]) < math.hypot(0.8, 0.1)
    assert not pathlore.is_free(robot, scene, carried.path[-1], margin=0.011)
    assert pathlore.is_free(robot, scene, carried.path[-1], margin=0.009)


def test_clouds_voxels_meshes_and_depth_images_block(robot):
    shapes = [
        Shape.cloud(np.array([[0.6, 0, 0.3], [np.nan] * 3], np.float32)),
        Shape.voxels([0.6, 0, 0.3], 0.02),
        Shape.mesh([[0.6, 0, 0], [0.6, 0, 1], [0.7, 0, 0]], [[0, 1, 2]]),
        Shape.depth_image([[0, 0, 0.3]], focal=[1, 1], center=[0, 0]),
    ]
    for shape in shapes:
        scene = pathlore.Scene()
        scene.add("it", shape)
        assert pathlore.is_free(robot, scene, [START, [0, 0, 0]]).tolist() == [True, False]
    seen = plan(robot, None, START, GOAL, cloud=[hand(START), [0.6, 0, 0.3]], self_filter=0.01)
    assert seen.certified and seen.removed_points == 1 and len(seen.path) > 2


def test_kinematics_match_paper(robot):
    q = np.random.default_rng(0).uniform([-3, 0, -1], [3, 1, 1], (50, 3))
    assert np.allclose(pathlore.forward_kinematics(robot, q, "hand")[:, :3, 3], hand(q))
    found = pathlore.inverse_kinematics(robot, [*hand(q), [2, 0, 0]], "hand")
    assert np.allclose(hand(found[:-1]), hand(q), atol=1e-4) and np.isnan(found[-1]).all()
    pose = pathlore.forward_kinematics(robot, q[0], "hand")
    assert np.allclose(pathlore.inverse_kinematics(robot, pose, "hand"), q[0], atol=5e-3)


def test_constraints_hold_and_lines_are_straight(robot, scene):
    level = plan(robot, scene, START, GOAL, level=0.05)
    assert level.certified and np.abs(dense(level.path)[:, 1:].sum(axis=1)).max() <= 0.05
    kept = plan(robot, scene, START, GOAL, constraints=[pathlore.JointRange("elbow", -0.1, 0.1)])
    assert kept.certified and np.abs(kept.path[:, 2]).max() <= 0.1
    slab = PoseGoal("hand", [0, 0, 0.3], position_tolerance=[math.inf, math.inf, 0.02])
    assert (
        np.abs(
            hand(dense(plan(robot, scene, START, GOAL, constraints=slab).path))[:, 2] - 0.3
        ).max()
        <= 0.02
    )
    start = [-1, 0.8, -1.6]
    line = plan(
        robot, scene, start, goal_pose=hand(start) + [0, 0, 0.2], link="hand", straight=True
    )
    assert line.certified and np.allclose(hand(dense(line.path))[:, :2], hand(start)[:2], atol=5e-4)


def test_a_trajectory_keeps_its_limits_and_survives_pickle_and_files(robot, scene, tmp_path):
    result = pickle.loads(pickle.dumps(plan(robot, scene, START, GOAL, trajectory=0.002)))
    times, positions = result.trajectory.times, result.trajectory.positions
    assert np.abs(np.diff(positions, axis=0) / np.diff(times)[:, None]).max() <= 2.002
    assert pathlore.check(robot, scene, positions, times) is None
    assert pathlore.check(robot, scene, positions, times / 2).time > 0
    result.save(tmp_path / "motion.csv")
    assert np.allclose(
        np.loadtxt(tmp_path / "motion.csv", delimiter=",", skiprows=1)[:, 1:4], positions
    )
    page = pathlore.page(robot, scene, result)
    page.save(tmp_path / "page.html")
    assert len((tmp_path / "page.html").read_text()) > len(pathlore.page(robot, None, result).html)
    assert page._repr_html_().startswith("<iframe")
    assert pickle.loads(pickle.dumps(robot)).joint_names == ["pan", "lift", "elbow"]


def test_improving_reports_each_better_path(robot, scene):
    costs = []
    result = plan(
        robot,
        scene,
        START,
        GOAL,
        improve_checks=20_000,
        listener=lambda _, cost: costs.append(cost),
    )
    assert costs == sorted(costs, reverse=True) and costs[0] > costs[-1] == pytest.approx(
        result.length
    )


def test_every_planner_and_sampler_is_chosen_by_name(robot, scene):
    names = pathlore.strategies()
    assert {"wco", "ahs"} <= names["sampler"].keys() and "anc-spatial" in names["connect"]
    for planner in names["planner"]:
        assert plan(robot, scene, START, GOAL, planner=planner, max_iterations=3000).certified, (
            planner
        )
    assert plan(
        robot, scene, START, GOAL, planner="prm", sampler="halton", connect="local-rand:k=4"
    ).certified


def test_functions_serve_as_checker_and_sampler(robot, scene, tmp_path):
    def is_valid(q):
        return np.linalg.norm(q) > 0.5

    result = plan(
        robot, None, START, GOAL, validity=is_valid, filter="ibl", store=tmp_path / "checks"
    )
    assert (
        result and not result.certified and np.linalg.norm(dense(result.path), axis=1).min() > 0.49
    )
    assert len(pathlore.Store(tmp_path / "checks")) > 0
    above = plan(
        robot, scene, START, GOAL, planner="prm", sampler=lambda: (0, 1.5, 0), simplify=False
    )
    assert above.path.tolist() == [START, [0, 1.5, 0], GOAL]


def test_roadmaps_and_models_are_saved_and_used(robot, scene, tmp_path):
    roadmap = pathlore.Roadmap()
    roadmap.grow(robot, scene, 100, connect="local-rand")
    roadmap.save(tmp_path / "arm.roadmap")
    assert len(pathlore.Roadmap(tmp_path / "arm.roadmap")) == 100
    assert plan(robot, scene, START, GOAL, roadmap=tmp_path / "arm.roadmap").nodes >= 100
    with pytest.raises(ValueError, match="scene"):
        plan(robot, None, START, GOAL, roadmap=roadmap)
    pathlore.learn_pbh(robot, scene, tmp_path / "arm.pbh", problems=2, runs=1, biases=2)
    assert plan(robot, scene, START, GOAL, planner="rrt", pbh=tmp_path / "arm.pbh").certified


def test_a_task_gives_a_result_for_each_step():
    steps = pathlore.plan_file("pick-and-place")
    assert len(steps) > 3 and all(step.certified for step in steps)


def test_a_problem_without_a_task_gives_one_result(tmp_path):
    (tmp_path / "arm.toml").write_text(
        f"version = 1\n[robot]\nurdf = '{EXAMPLES / 'arm.urdf'}'\n"
        f"[[query]]\nstart = {START}\ngoal = {GOAL}\n"
        f"[[query]]\nname = 'back'\nstart = {GOAL}\ngoal = {START}\n"
    )
    for query, path in (None, [START, GOAL]), ("back", [GOAL, START]):
        [result] = pathlore.plan_file(tmp_path / "arm.toml", query)
        assert result.certified and result.path.tolist() == path
    [shelf] = pathlore.plan_file("shelf")
    assert shelf.certified
