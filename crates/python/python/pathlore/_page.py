"""The page that plays a result."""

import html
import os
import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import _native
from ._results import Result
from ._robot import Robot
from ._scene import Scene, world
from ._values import File, State, state


@dataclass(frozen=True)
class Page:
    """A web page that needs no other file. A notebook shows it inline."""

    html: str

    def save(self, file: File) -> None:
        """Writes it. A failure leaves an older file whole."""
        unfinished = Path(f"{os.fspath(file)}.{uuid.uuid4().hex}")
        try:
            unfinished.write_text(self.html, encoding="utf-8")
            unfinished.replace(file)
        finally:
            unfinished.unlink(missing_ok=True)

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 560px; border: 0"
        return f'<iframe srcdoc="{html.escape(self.html)}" style="{style}"></iframe>'

    def __repr__(self) -> str:
        return f"<Page of {len(self.html) // 1000} kB>"


def page(
    robot: Robot, scene: Scene | None, result: Result, start: State | None = None, **options: Any
) -> Page:
    """A page that plays `result`. For one without a path, `start` says where the robot stands."""
    first = result.path[:1] if start is None and len(result.path) else start
    return Page(
        _native.page(
            world(robot, scene, options), result.to_json(), state("the start", first), options
        )
    )
