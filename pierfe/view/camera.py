"""A parallel projection that frames the structure, however large the ship beside it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pierfe.view import hull
from pierfe.view.staging import Array, Stage

Size = tuple[int, int]
Box = tuple[float, float, float, float]
"""Left, top, right and bottom, in pixels."""

_ELEVATION = 20.0


@dataclass(frozen=True)
class Camera:
    """A view of ``size`` pixels, each ``pixel`` metres wide, from a bearing in degrees from +x toward +y."""

    bearing: float
    elevation: float
    size: Size
    centre: tuple[float, ...] = (0.0, 0.0, 0.0)
    pixel: float = 1.0

    @cached_property
    def axes(self) -> Array:
        """As rows, the directions to the right, up, and toward the eye."""
        bearing, elevation = math.radians(self.bearing), math.radians(self.elevation)
        right = np.array([-math.sin(bearing), math.cos(bearing), 0.0])
        eye = np.array([math.cos(bearing), math.sin(bearing), 0.0]) * math.cos(elevation)
        eye[2] = math.sin(elevation)
        return np.stack([right, np.cross(eye, right), eye])

    def project(self, points: Array) -> Array:
        """(…, 3) pixels from the left and from the top, and nearness to the eye."""
        seen = (np.asarray(points) - self.centre) @ self.axes.T / self.pixel
        return np.asarray(seen * (1, -1, 1) + (self.size[0] / 2, self.size[1] / 2, 0))

    def fitted(self, points: Array, box: Box) -> "Camera":
        """The camera moved and zoomed so that some points just fill a box."""
        seen = points @ self.axes.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        left, top, right, bottom = box
        pixel = max((high[0] - low[0]) / (right - left), (high[1] - low[1]) / (bottom - top), 1e-6)
        offset = np.array([self.size[0] - left - right, top + bottom - self.size[1], 0]) / 2 * pixel
        centre = ((low + high) / 2 + offset) @ self.axes
        return Camera(self.bearing, self.elevation, self.size, tuple(centre.tolist()), float(pixel))


def camera_for(stage: Stage, size: Size, box: Box) -> Camera:
    """A view from the land, so that a ship hides nothing, and across the way that the structure moves most."""
    along_x, along_y, _ = stage.reach[stage.scene.main_frame]
    long = stage.extent[0] > 2.5 * max(stage.extent[1:])
    camera = Camera(62.0 if along_x > 1.5 * along_y else 52.0 if long else 27.0, _ELEVATION + 6 * long, size)
    frames = {stage.scene.main_frame, *stage.reach.argmax(axis=0).tolist()}
    points = np.concatenate(
        [
            each + sign * stage.radii(n)[:, None]
            for n, shape in stage.structure()
            for each in (shape.points, *(stage.positions(n, frame) for frame in frames))
            for sign in (-1, 1)
        ]
    )
    for n, shape in enumerate(stage.scene.shapes):
        if shape.kind == "ship":
            near = hull.corners(stage.positions(n, stage.scene.main_frame), hull.cutaway(stage))
            points = np.concatenate([points, near])
    close = camera.fitted(points, box)
    ground = [shape.points for shape in stage.scene.shapes if shape.kind in ("seabed", "water")]
    wide = camera.fitted(np.concatenate([points, *ground]), box)
    return wide if wide.pixel < 1.6 * close.pixel else close


def detail_camera(stage: Stage, frame: int, size: Size, margin: float) -> Camera | None:
    """A close view of where the field is greatest, if the structure is so long that the whole shows little."""
    peak = stage.peak(frame)
    if peak is None or stage.has("buoy") or stage.extent[0] < 6 * max(stage.extent[1:]):
        return None
    near = stage.positions(peak[0], frame)[peak[1]] + np.outer([0.15, -0.35], [0, 0, stage.size])
    box = (margin, 2 * margin, size[0] - margin, size[1] - margin)
    return Camera(62.0, 14.0, size).fitted(near, box)


def plan_camera(stage: Stage, size: Size, margin: float) -> Camera:
    """The whole ship and the structure from above, with x to the right."""
    shapes = [n for n, shape in enumerate(stage.scene.shapes) if shape.kind not in ("seabed", "water")]
    frames = {0, max(len(stage.scene.frames) - 1, 0)}
    points = np.concatenate([stage.positions(n, frame) for n in shapes for frame in frames])
    return Camera(-90.0, 90.0, size).fitted(points, (margin, margin, size[0] - margin, size[1] - margin))
