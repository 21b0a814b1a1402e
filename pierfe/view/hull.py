"""A ship's hull as solid pieces. A whole one beside a dolphin would fill the picture, so it can be cut away."""

from collections.abc import Iterator

import numpy as np

from pierfe.view.staging import Array, Stage

Cut = tuple[int, float, int]
"""An axis, a place on it, and the side that is kept: 1 for above, -1 for below."""


def cutaway(stage: Stage) -> list[Cut]:
    """The cuts that leave the part of a ship that is near the structure."""
    points = np.concatenate([shape.points for _, shape in stage.structure()])
    low, high, margin = points.min(axis=0), points.max(axis=0), 0.3 * stage.size
    return [(0, low[0] - margin, 1), (0, high[0] + margin, -1), (1, low[1] - 0.8 * margin, 1)]


def corners(points: Array, cuts: list[Cut]) -> Array:
    """Points whose convex hull is that of ``points`` after some cuts."""
    for axis, place, side in cuts:
        depth = side * (points[:, axis] - place)
        kept, lost = depth >= 0, depth < 0
        share = depth[kept, None] / (depth[kept, None] - depth[lost])
        crossings = points[kept, None] + share[..., None] * (points[lost] - points[kept, None])
        points = _solid(np.concatenate([points[kept], crossings.reshape(-1, 3)]))[0]
    return points


def pieces(stage: Stage, points: Array, cuts: list[Cut]) -> Iterator[tuple[str, Array, Array]]:
    """The "topsides" and the "bottom" of a convex hull, each with its corners and its triangles, if any."""
    levels = [float(shape.points[0, 2]) for shape in stage.scene.shapes if shape.kind == "water"]
    waterline = levels[0] if levels else float(points[:, 2].min()) - 1
    near = corners(points, cuts)
    for name, side in (("topsides", 1), ("bottom", -1)):
        yield name, *_solid(corners(near, [(2, waterline, side)]))


def _solid(points: Array) -> tuple[Array, Array]:
    """The corners and the outward triangles of the points' convex hull; none if it has no volume."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(np.unique(points.round(6), axis=0))
    except (QhullError, ValueError):
        return np.empty((0, 3)), np.empty((0, 3), int)
    a, b, c = hull.points[hull.simplices.T]
    outward = (np.cross(b - a, c - a) * hull.equations[:, :3]).sum(axis=1) > 0
    triangles = np.where(outward[:, None], hull.simplices, hull.simplices[:, ::-1])
    return hull.points[hull.vertices], np.searchsorted(hull.vertices, triangles)
