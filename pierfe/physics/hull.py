"""A hull in plan: a straight side amidships, with a circular arc toward each end."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_WIDEST_ARC = math.radians(55)


@dataclass(frozen=True)
class Hull:
    """Half of a hull's beam and of its straight side, the radius of the arcs, and the angle that each turns through."""

    half_beam: float
    straight: float
    radius: float = 0.0
    arc: float = 0.0

    @classmethod
    def of(cls, length: float, beam: float, parallel_body: float | None = None, radius: float | None = None) -> "Hull":
        """A box, without ``parallel_body``. An arc ends at the hull's end or its centreline, and turns 55° at most."""
        if parallel_body is None:
            return cls(beam / 2, length / 2)
        run = (length - parallel_body) / 2
        radius = radius or (run**2 + beam**2 / 4) / beam
        arc = min(math.asin(min(run / radius, 1)), math.acos(max(1 - beam / 2 / radius, 0)), _WIDEST_ARC)
        return cls(beam / 2, parallel_body / 2, radius, arc)

    def side(self, x: ArrayLike, heading: ArrayLike) -> tuple[NDArray[Any], NDArray[Any]]:
        """The y of the +y side at some x, both from the hull's middle, and its slope there. NaN beyond its ends."""
        x, heading = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(heading, dtype=float))
        cos, sin = np.cos(heading), np.sin(heading)
        along = (x + self.half_beam * sin) / cos
        y, slope = along * sin + self.half_beam * cos, sin / cos
        straight = np.abs(along) <= self.straight * (1 + 1e-12)
        if not self.radius:
            return np.where(straight, y, np.nan), np.where(straight, slope, np.nan)
        shoulder, inward = np.sign(along) * self.straight, self.half_beam - self.radius
        with np.errstate(invalid="ignore"):
            turn = np.arcsin((x - shoulder * cos + inward * sin) / self.radius)
            turn = np.where(np.abs(turn + heading) <= self.arc, turn, np.nan)
        curved = shoulder * sin + inward * cos + self.radius * np.cos(turn)
        return np.where(straight, y, curved), np.where(straight, slope, -np.tan(turn))

    def outline(self, pieces: int = 8) -> NDArray[Any]:
        """(n, 2) points along the +y side in the hull's own axes, from its −x end."""
        turns = np.linspace(0, self.arc, pieces + 1 if self.radius else 1)
        half = np.stack(
            [self.straight + self.radius * np.sin(turns), self.half_beam - self.radius * (1 - np.cos(turns))], axis=1
        )
        return np.concatenate([half[::-1] * (-1, 1), half])
