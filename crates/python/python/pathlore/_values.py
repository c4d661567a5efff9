"""From what users pass to what the native module takes."""

import errno
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Floats: TypeAlias = NDArray[np.float64]
File: TypeAlias = str | os.PathLike[str]
State: TypeAlias = ArrayLike | str | Mapping[str, float]


class PathloreWarning(UserWarning):
    """Something doubtful in a robot, a scene or a query."""


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, PathloreWarning, stacklevel=3)


def existing(file: File) -> str:
    """The absolute path of `file`, which a change of the working folder leaves as it is."""
    if not os.path.exists(file):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), os.fspath(file))
    return os.path.abspath(file)


def floats(what: str, values: Any) -> Floats:
    try:
        # The native module reads only aligned memory, which a field of packed records is not.
        array = np.asarray(values)
        if array.dtype.kind in "cSU":
            raise TypeError(f"its type is {array.dtype}")
        return array.astype(np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what} is no array of numbers: {error}") from None


def table(what: str, values: Any) -> Floats:
    """One row or many, as many."""
    array = floats(what, values)
    if array.ndim not in (1, 2):
        raise ValueError(f"{what} needs one row or a table of rows, not the shape {array.shape}")
    return array if array.ndim == 2 else array[None]


def numbers(what: str, values: Any, count: int | None = None) -> list[float]:
    found: list[float] = floats(what, values).ravel().tolist()
    if count is not None and len(found) != count:
        raise ValueError(f"{what} needs {count} numbers, not {len(found)}")
    return found


def state(what: str, value: State | None) -> Floats | str | None:
    if value is None or isinstance(value, str):
        return value
    if not isinstance(value, np.ndarray) and isinstance(value, Mapping):
        return ",".join(f"{name}={float(amount)!r}" for name, amount in value.items())
    return table(what, value)


def pose(values: ArrayLike) -> list[float]:
    array = floats("a pose", values)
    if array.shape not in ((3,), (6,), (7,), (4, 4)):
        raise ValueError(
            f"a pose is 3, 6 or 7 numbers or a 4 × 4 matrix, not the shape {array.shape}"
        )
    return numbers("a pose", array)


def matrix(values: ArrayLike) -> Floats:
    return _native.pose_matrix(pose(values))
