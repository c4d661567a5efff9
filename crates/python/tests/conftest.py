from pathlib import Path

import numpy as np
import pathlore
import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
START, GOAL = [-1.0, 0.0, 0.0], [1.0, 0.0, 0.0]


@pytest.fixture(scope="session")
def robot():
    return pathlore.Robot(EXAMPLES / "arm.urdf", joint_limits=EXAMPLES / "joint_limits.yaml")


@pytest.fixture
def scene():
    scene = pathlore.Scene()
    scene.add("post", pathlore.Shape.box([0.1, 0.1, 0.6]), [0.6, 0, 0.3])
    return scene


def hand(q):
    """The hand's position, worked out on paper."""
    pan, lift, elbow = np.transpose(q)
    reach = 0.4 * (np.cos(lift) + np.cos(lift + elbow))
    height = 0.3 + 0.4 * (np.sin(lift) + np.sin(lift + elbow))
    return np.stack([reach * np.cos(pan), reach * np.sin(pan), height], axis=-1)


def dense(path):
    return np.concatenate([np.linspace(a, b, 50) for a, b in zip(path, path[1:], strict=False)])
