"""It behaves as Python users expect."""

import os
import re
import runpy
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pathlore
import pytest
from conftest import EXAMPLES, GOAL, START
from pathlore import Shape, plan


def test_any_array_will_do(robot, scene):
    expected = plan(robot, scene, START, GOAL).path
    strided = np.array([[-1, 9], [0, 9], [0, 9]], np.float32)[:, 0]
    for start in strided, (-1, 0, 0), np.array(START, ">f8"), {"pan": -1, "lift": 0, "elbow": 0}:
        assert np.array_equal(plan(robot, scene, start, GOAL, seed=np.int64(0)).path, expected)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"start": [0, 0]}, "2 values"),
        ({"start": [START, START]}, "one configuration"),
        ({"start": [[0], [0, 0]]}, "no array"),
        ({"goal": [0, np.nan, 0]}, "NaN"),
        ({"goal": np.zeros((1, 1, 3))}, "shape"),
        ({"goal": {"pam": 1}}, "pam"),
        ({"goal": None}, "needs a start and a goal"),
        ({"goal": pathlore.PoseGoal("hund", [0, 0, 1])}, "hund"),
        ({"goal": pathlore.PoseGoal("hand", np.ones((4, 4)))}, "matrix"),
        ({"planner": "rtt"}, "rrt-connect"),
        ({"sead": 1}, "no such option"),
        ({"margin": np.nan}, "margin"),
        ({"validity": 3}, "function"),
        ({"validity": lambda q: None}, "None"),
        ({"sampler": lambda: [1, 2]}, "3 numbers"),
        ({"cloud": [[1, 2]]}, "3 columns"),
    ],
)
def test_bad_input_raises_value_error(robot, scene, change, cause):
    with pytest.raises(ValueError, match=cause):
        plan(robot, scene, **{"start": START, "goal": GOAL, **change})
    assert plan(robot, scene, START, GOAL).certified


def test_missing_files_are_not_found(robot, tmp_path):
    (tmp_path / "a.urdf").write_text(
        '<robot name="a"><link name="a"><collision><geometry>'
        '<mesh filename="b.stl"/></geometry></collision></link></robot>'
    )
    for load in (
        pathlore.Robot,
        pathlore.Scene.load,
        pathlore.Roadmap,
        Shape.load_cloud,
        pathlore.plan_file,
    ):
        with pytest.raises(FileNotFoundError):
            load(tmp_path / "none.toml")
    with pytest.raises(FileNotFoundError, match="b.stl"):
        pathlore.Robot(tmp_path / "a.urdf")


def test_no_path_is_a_status(robot, scene):
    result = plan(robot, scene, START, [0, 0, 0])
    assert not result and result.status == "invalid_goal" and result.path.shape == (0, 3)
    assert "post" in repr(result) and "post" in pathlore.page(robot, scene, result, START).html


@pytest.mark.parametrize("keyword", ["validity", "sampler", "listener"])
def test_an_exception_comes_back_as_itself(robot, scene, keyword):
    error = KeyError("mine")

    def fail(*_):
        raise error

    with pytest.raises(KeyError) as caught:
        plan(robot, scene, START, GOAL, improve=1000, **{keyword: fail})
    assert caught.value is error


def test_other_threads_run_meanwhile_and_ctrl_c_stops_it(robot, scene):
    # A shell's background job begins with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer needs the GIL, and nothing else ends the run.
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        plan(robot, scene, START, GOAL, planner="prm:nodes=100000000", time_limit=float("inf"))


def test_threads_share_a_robot_and_a_scene(robot, scene):
    def path(seed):
        return plan(robot, scene, START, GOAL, seed=seed).path.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(path, range(40))) == list(map(path, range(40)))


@pytest.mark.parametrize("page", ["../README.md", "../../../README.md", "../../../docs/python.md"])
def test_the_manuals_code_runs(page, monkeypatch, tmp_path, capsys):
    for name in "arm.urdf", "joint_limits.yaml":
        (tmp_path / name).write_text((EXAMPLES / name).read_text())
    monkeypatch.chdir(tmp_path)
    exec(
        "\n".join(re.findall(r"```python\n(.*?)```", (EXAMPLES / page).read_text(), re.DOTALL)), {}
    )
    assert capsys.readouterr().out.startswith("solved True")


def test_the_simulator_finds_no_contact(capsys):
    runpy.run_path(str(EXAMPLES / "run_in_mujoco.py"), run_name="__main__")
    planned, blind = map(int, re.findall(r"\d+", capsys.readouterr().out))
    assert planned == 0 < blind


def test_learning_saves_the_simulator_checks(capsys):
    runpy.run_path(str(EXAMPLES / "mujoco_as_checker.py"), run_name="__main__")
    plain, learned = map(int, re.findall(r"30 solved, (\d+) checks", capsys.readouterr().out))
    assert learned < plain
