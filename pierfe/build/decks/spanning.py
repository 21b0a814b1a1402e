"""How a slab that is not modelled passes its loads to the beams under it.

A load spans toward the nearest beam and on to the one opposite, which share it as a simple span would. A uniform load
so gives the usual triangles and trapezia. With no beam opposite, it hangs from the nearest on a rigid arm.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pierfe.description.beam_grid import Span
from pierfe.model import Array

_NEAR = 1e-6
_BLEND = 0.2
"""Within about this angle of a panel's diagonal, a load spans both ways."""


@dataclass(frozen=True)
class Paths:
    """Where loads go, in parts.

    Attributes:
        source: The load that each part comes from, and ``share`` how much of it.
        spans: The span that takes it, and ``distances`` how far along.
        arms: (parts, 2) the lever arm in plan whose moment goes with it, in the block's axes.
    """

    source: Array
    share: Array
    spans: Array
    distances: Array
    arms: Array


class Spanning:
    """The spans of a grid, sorted to find those on either side of a point."""

    def __init__(self, spans: Sequence[Span]) -> None:
        self.starts, self.ends = np.array([span.start for span in spans]), np.array([span.end for span in spans])
        self.axis = np.array([span.axis for span in spans])

    def paths(self, points: Array) -> Paths:
        """The paths of loads at (n, 2) points in the block's axes."""
        found = [[self._beside(points, axis, step) for step in (-1, 1)] for axis in (0, 1)]
        nearest = [np.minimum(low[1], high[1]) for low, high in found]
        to_x, to_y = (np.minimum(each, 1e9) for each in nearest)
        on_x = np.clip(0.5 + (to_y - to_x) / (_BLEND * (to_x + to_y) + _NEAR), 0, 1)
        parts = [self._corners(points, np.flatnonzero(np.isinf(nearest).all(axis=0)))]
        for axis, share in enumerate((on_x, 1 - on_x)):
            (low, below), (high, above) = found[axis]
            both = np.isfinite(below + above)
            lever = np.divide(above, below + above, out=np.isfinite(below) * 1.0, where=both)
            for spans, part in ((low, share * lever), (high, share * (1 - lever))):
                source = np.flatnonzero((spans >= 0) & (part > 0))
                reach = points[source] - self.starts[spans[source]]
                distances = np.clip(reach[:, axis], 0, (self.ends - self.starts)[spans[source], axis])
                reach[:, axis] -= distances
                reach[both[source], 1 - axis] = 0
                parts.append((source, part[source], spans[source], distances, reach))
        return Paths(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def _beside(self, points: Array, axis: int, step: int) -> tuple[Array, Array]:
        """The first span along ``axis`` that each point meets on going one way across, and how far off; or -1, inf."""
        spans, gaps = np.full(len(points), -1), np.full(len(points), np.inf)
        own = np.flatnonzero(self.axis == axis)
        if not len(own):
            return spans, gaps
        lines, line_of = np.unique(self.starts[own, 1 - axis], return_inverse=True)
        first, last = self.starts[own, axis].min(), self.ends[own, axis].max()
        along, across, stride = points[:, axis], points[:, 1 - axis], last - first + 1
        keys = line_of * stride + self.starts[own, axis] - first
        line = np.searchsorted(lines, across + _NEAR) - (step < 0)
        left = np.flatnonzero((along > first - _NEAR) & (along < last + _NEAR))
        while len(left := left[(line[left] >= 0) & (line[left] < len(lines))]):
            at = np.searchsorted(keys, line[left] * stride + along[left] - first + _NEAR) - 1
            met = (at >= 0) & (line_of[at] == line[left]) & (along[left] < self.ends[own[at], axis] + _NEAR)
            spans[left[met]] = own[at[met]]
            gaps[left[met]] = np.maximum(step * (lines[line[left[met]]] - across[left[met]]), 0)
            left = left[~met]
            line[left] += step
        return spans, gaps

    def _corners(self, points: Array, source: Array) -> tuple[Array, Array, Array, Array, Array]:
        """Loads that face no beam hang from the nearest end of one."""
        tips = np.concatenate([self.starts, self.ends])
        places, first = np.unique(tips, axis=0, return_index=True) if len(source) else (tips, source)
        chunks = np.array_split(points[source], 1 + len(source) * len(places) // 2_000_000)
        nearest = first[np.concatenate([((each[:, None] - places) ** 2).sum(axis=2).argmin(axis=1) for each in chunks])]
        spans = nearest % len(self.starts)
        distances = (tips[nearest] - self.starts[spans]).sum(axis=1)
        return source, np.ones(len(source)), spans, distances, points[source] - tips[nearest]
