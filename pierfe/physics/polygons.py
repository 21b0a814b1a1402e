"""Areas, moments and integrals over plane figures. A figure is a list of rings: its outline, then its holes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Rings = Sequence[ArrayLike]

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
"""Two points of equal weight on a unit length, exact for cubics."""

_IN_TRIANGLE = (np.ones((3, 3)) + 3 * np.eye(3)) / 6


def cross(a: Array, b: Array) -> Array:
    """The cross products of plane vectors."""
    return np.asarray(a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0])


def fan(rings: Rings) -> tuple[Array, Array]:
    """Points and weights that integrate a quadratic exactly. Weights are negative over holes and notches."""
    hub = np.asarray(rings[0], dtype=float).mean(axis=0)
    points, weights = [], []
    for n, ring in enumerate(rings):
        start = np.asarray(ring, dtype=float) - hub
        end = np.roll(start, -1, axis=0)
        areas = cross(start, end) / 2
        points.append(hub + (_IN_TRIANGLE[:, :2] @ np.stack([start, end], axis=1)).reshape(-1, 2))
        weights.append(np.repeat(areas / 3, 3) * np.sign(areas.sum()) * (-1 if n else 1))
    return np.concatenate(points), np.concatenate(weights)


def area_and_centroid(rings: Rings) -> tuple[float, Array]:
    """The area of a figure, and its centroid."""
    points, weights = fan(rings)
    return float(weights.sum()), points[0] + weights @ (points - points[0]) / weights.sum()


def figure_of(rings: Rings) -> Any:
    """The figure as a shapely polygon."""
    import shapely

    return shapely.Polygon(rings[0], rings[1:])


def rings_of(shape: Any) -> list[list[Array]]:
    """The figures in a shapely geometry, leaving out its lines and points."""
    import shapely

    return [
        [np.array(ring.coords)[:-1] for ring in (part.exterior, *part.interiors)]
        for part in shapely.get_parts(shape)
        if part.area > 0
    ]


def quadrature(xs: Array, ys: Array, shape: Any = None) -> tuple[Array, Array]:
    """Points and weights over the cells between two sets of cuts, or over what of them lies in a shapely figure."""
    low, high = (np.stack(np.meshgrid(xs[part], ys[part]), -1).reshape(-1, 2) for part in (np.s_[:-1], np.s_[1:]))
    pieces = []
    if shape is not None:
        import shapely

        bounds = np.reshape(shape.bounds, (2, 2))
        near = ((high > bounds[0]) & (low < bounds[1])).all(axis=1)
        low, high = low[near], high[near]
        shapely.prepare(shape)
        whole = shapely.covers(shape, shapely.box(*(low + 1e-9).T, *(high - 1e-9).T))
        rest = shapely.box(*low[~whole].T, *high[~whole].T)
        cut = shapely.intersection(rest[shapely.intersects(shape, rest)], shape)
        cut = cut[shapely.area(cut) > 1e-12]
        boxes = shapely.bounds(cut)
        square = shapely.area(cut) > (1 - 1e-9) * (boxes[:, 2:] - boxes[:, :2]).prod(axis=1)
        pieces = [fan(rings) for each in cut[~square] for rings in rings_of(each)]
        low, high = np.vstack([low[whole], boxes[square, :2]]), np.vstack([high[whole], boxes[square, 2:]])
    unit = np.stack(np.meshgrid(GAUSS, GAUSS), -1).reshape(4, 2)
    points = (low[:, None] + (high - low)[:, None] * unit).reshape(-1, 2)
    pieces.append((points, np.repeat((high - low).prod(axis=1) / 4, 4)))
    return np.concatenate([each[0] for each in pieces]), np.concatenate([each[1] for each in pieces])


def crossings(line: Array, xs: Array, ys: Array) -> Array:
    """The shares of the way along a (2, 2) line at which it starts, ends, and crosses two sets of cuts."""
    cuts = [(at - a) / (b - a) for at, a, b in zip((xs, ys), *line, strict=True) if abs(b - a) > 1e-9]
    return np.unique(np.clip(np.concatenate([[0.0, 1.0], *cuts]), 0, 1))


def divided(ends: ArrayLike, parts: int) -> Array:
    """Sorted coordinates with each interval between them cut into equal parts."""
    at = np.unique(np.round(np.asarray(ends), 9))
    return np.append((at[:-1, None] + np.diff(at)[:, None] * np.arange(parts) / parts).ravel(), at[-1])


def triangles(rings: Rings) -> tuple[Array, Array]:
    """Points, and triples of their indices, that cover a figure."""
    import shapely

    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(figure_of(rings))).reshape(-1, 4, 2)
    points, cells = np.unique(corners[:, :3].reshape(-1, 2), axis=0, return_inverse=True)
    return points, cells.reshape(-1, 3)
