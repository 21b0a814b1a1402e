"""Names for the shapes of numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]

SITE_AXES: Axes = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


def vector(values: Array | tuple[float, ...] | list[float]) -> Vector:
    """Three numbers as plain floats."""
    return float(values[0]), float(values[1]), float(values[2])


def turned_axes(angle: float) -> Axes:
    """The site's axes turned in plan, from +x toward +y."""
    cos, sin = float(np.cos(angle)), float(np.sin(angle))
    return (cos, sin, 0.0), (-sin, cos, 0.0), (0.0, 0.0, 1.0)


def axes_along(direction: Array | Vector) -> Axes:
    """Right-handed axes with x along a direction, and y horizontal."""
    x = np.asarray(direction, dtype=float) / np.linalg.norm(direction)
    y = np.cross((0.0, 0.0, 1.0), x) if np.hypot(x[0], x[1]) > 1e-9 else np.array((0.0, 1.0, 0.0))
    y = y / np.linalg.norm(y)
    return vector(x), vector(y), vector(np.cross(x, y))
