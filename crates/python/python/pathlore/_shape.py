"""The shapes of obstacles and held objects."""

import numpy as np
from numpy.typing import ArrayLike

from ._native import Obstacle
from ._values import File, existing, floats, numbers, table

CLOUD_RADIUS: float = 0.005


class Shape:
    """What `Scene.add` and `Scene.hold` take. Primitives are centred on their frame."""

    def __init__(self, native: Obstacle) -> None:
        self._native = native

    @staticmethod
    def box(size: ArrayLike) -> "Shape":
        """A box with these three whole sides."""
        return Shape(Obstacle.primitive("box", numbers("a box's size", size, 3)))

    @staticmethod
    def sphere(radius: float) -> "Shape":
        """A ball."""
        return Shape(Obstacle.primitive("sphere", [radius]))

    @staticmethod
    def cylinder(radius: float, length: float) -> "Shape":
        """A cylinder along z."""
        return Shape(Obstacle.primitive("cylinder", [radius, length]))

    @staticmethod
    def capsule(radius: float, length: float) -> "Shape":
        """A cylinder along z, with half a ball on each end."""
        return Shape(Obstacle.primitive("capsule", [radius, length]))

    @staticmethod
    def cone(radius: float, length: float) -> "Shape":
        """A cone that points along z."""
        return Shape(Obstacle.primitive("cone", [radius, length]))

    @staticmethod
    def mesh(vertices: ArrayLike, triangles: ArrayLike) -> "Shape":
        """A surface of N × 3 vertices, and M × 3 indices of them."""
        indices = table("`triangles`", triangles)
        if indices.shape[1] != 3 or not np.all(
            (indices >= 0) & (indices < 2**32) & (indices % 1 == 0)
        ):
            raise ValueError("`triangles` needs three indices of vertices in each row")
        return Shape(
            Obstacle.mesh(table("`vertices`", vertices), indices.astype(np.int64).tolist())
        )

    @staticmethod
    def load_mesh(file: File, scale: ArrayLike = 1.0) -> "Shape":
        """The mesh in an STL, OBJ, COLLADA, glTF or PLY file, scaled by one number or three."""
        scales = numbers("`scale`", scale)
        return Shape(
            Obstacle.load_mesh(
                existing(file), numbers("`scale`", scales * 3 if len(scales) == 1 else scales, 3)
            )
        )

    @staticmethod
    def cloud(points: ArrayLike, radius: float = CLOUD_RADIUS) -> "Shape":
        """A ball at each of N × 3 or H × W × 3 points. Those with NaN are left out."""
        array = floats("`points`", points)
        rows = array.reshape(-1, array.shape[2]) if array.ndim == 3 else array
        return Shape(Obstacle.cloud(table("`points`", rows), radius, False))

    @staticmethod
    def voxels(centers: ArrayLike, size: float) -> "Shape":
        """A cube with sides of `size` about each of N × 3 centres."""
        return Shape(Obstacle.cloud(table("`centers`", centers), size, True))

    @staticmethod
    def depth_image(
        metres: ArrayLike, focal: ArrayLike, center: ArrayLike, radius: float = CLOUD_RADIUS
    ) -> "Shape":
        """What a pinhole camera sees as it looks along z, with x to the right and y down.

        `focal` is (fx, fy) and `center` is (cx, cy), in pixels. Depths of zero or NaN are left out.
        """
        image = table("a depth image", metres).astype(np.float32)
        return Shape(
            Obstacle.depth(
                image, numbers("`focal`", focal, 2), numbers("`center`", center, 2), radius
            )
        )

    @staticmethod
    def load_cloud(file: File, radius: float = CLOUD_RADIUS) -> "Shape":
        """The points of a PCD, PLY, XYZ or CSV file, or the voxels of an OctoMap."""
        return Shape(Obstacle.load_cloud(existing(file), radius))

    def __repr__(self) -> str:
        return f"<Shape {self._native!r}>"
