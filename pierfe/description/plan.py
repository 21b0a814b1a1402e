"""Plane geometry for checking a deck's outline and what stands within it."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, product

Point = tuple[float, float]
Ring = Sequence[Point]
Side = tuple[Point, Point]

NEAR = 1e-6
"""Points this close are one."""


def sides(ring: Ring) -> Iterator[Side]:
    """Each corner with the next."""
    return zip(ring, [*ring[1:], ring[0]], strict=True)


def contains(ring: Ring, point: Point) -> bool:
    """Whether a point is within a ring. One on its edge may go either way."""
    x, y = point
    crossings = (
        (y0 > y) != (y1 > y) and x < x0 + (x1 - x0) * (y - y0) / (y1 - y0) for (x0, y0), (x1, y1) in sides(ring)
    )
    return sum(crossings) % 2 == 1


def distance(ring: Ring, point: Point) -> float:
    """From a point to the edge of a ring."""
    return min(_distance(side, point) for side in sides(ring))


def is_simple(ring: Ring) -> bool:
    """Whether a ring of three or more corners neither crosses nor touches itself."""
    edges = list(sides(ring))
    folds = any(
        min(_distance(a, b[1]), _distance(b, a[0])) < NEAR for a, b in zip(edges, [*edges[1:], edges[0]], strict=True)
    )
    apart = ((edges[i], edges[j]) for i, j in combinations(range(len(edges)), 2) if 1 < j - i < len(edges) - 1)
    return not folds and not any(_meet(a, b) for a, b in apart)


def edges_meet(first: Ring, second: Ring) -> bool:
    """Whether the edges of two rings cross or touch."""
    return any(_meet(a, b) for a, b in product(sides(first), sides(second)))


def _distance(side: Side, point: Point) -> float:
    (x0, y0), (x1, y1) = side
    dx, dy = x1 - x0, y1 - y0
    share = min(max(((point[0] - x0) * dx + (point[1] - y0) * dy) / (dx * dx + dy * dy or 1.0), 0.0), 1.0)
    return math.dist(point, (x0 + share * dx, y0 + share * dy))


def _meet(a: Side, b: Side) -> bool:
    def straddles(side: Side, other: Side) -> bool:
        (x0, y0), (x1, y1) = side
        first, second = ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x, y in other)
        return first * second < 0

    touch = min(_distance(a, b[0]), _distance(a, b[1]), _distance(b, a[0]), _distance(b, a[1])) < NEAR
    return touch or (straddles(a, b) and straddles(b, a))


def off_deck(rings: Sequence[Ring], point: Point) -> float:
    """How far a point is from the deck with this outline and these openings; zero if it is on it."""
    if contains(rings[0], point) and not any(contains(ring, point) for ring in rings[1:]):
        return 0.0
    return min(distance(ring, point) for ring in rings)
