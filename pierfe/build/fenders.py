"""A fender's force against its compression, and the law that a spring needs to follow it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from pierfe.description.fenders import Fender
from pierfe.dimensions import GRAVITY
from pierfe.model import Array, Law, laws

BOTTOMED = 10.0
"""Past its curve a fender is this many times stiffer than anywhere on it."""


@dataclass(frozen=True)
class Generic:
    """A curve in % of height and % of reaction.

    Attributes:
        modulus: The rated reaction for each square metre of height times length.
        area_share: The area under the curve as a share of the energy that catalogues rate it at.
    """

    deflections: tuple[float, ...]
    reactions: tuple[float, ...]
    modulus: float = 0.0
    area_share: float = 1.0


SHAPES = {
    "cone": Generic(
        (5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 72, 75),
        (20, 39, 58, 76, 90, 98, 100, 98, 94, 90, 88, 88, 90, 96, 100, 110),
        area_share=0.94,
    ),
    "leg": Generic((5, 10, 15, 20, 28, 35, 40, 45, 50, 57.5, 62.5), (31, 58, 78, 92, 100, 96, 90, 85, 84, 100, 130)),
    "pneumatic": Generic(tuple(range(5, 65, 5)), (3, 6, 10, 14, 19, 25, 32, 40, 51, 66, 82, 100)),
    "cylinder": Generic((50,), (100,), 65 * GRAVITY / 2),
    # Iijima rates the V at E = 0.155·C·H²·L and P = 0.46·C·H·L. Assumed: it is rated at 45%, on a level plateau.
    "v": Generic((2 * (45 - 100 * 0.155 / 0.46), 45), (100, 100), 0.46 * 165 * GRAVITY),
}


@dataclass(frozen=True, eq=False)
class Curve:
    """Force on first loading, straight between points from the origin, and on at the slope ``beyond``.

    Attributes:
        endless: Whether it never bottoms out, as a linear fender of no height.
        rated: The rated compression; NaN if there is none. So with ``catalogue_energy``.
    """

    compressions: Array
    forces: Array
    beyond: float
    endless: bool = False
    rated: float = math.nan
    catalogue_energy: float = math.nan

    @cached_property
    def slopes(self) -> Array:
        """The stiffness of each piece."""
        return np.asarray(np.diff(self.forces) / np.diff(self.compressions))

    @property
    def end(self) -> float:
        """The compression at which it bottoms out."""
        return math.inf if self.endless else float(self.compressions[-1])

    @property
    def rated_energy(self) -> float:
        """The area under the curve up to the rated compression."""
        return math.nan if math.isnan(self.rated) else float(self.energy(self.rated))

    def force(self, compression: ArrayLike) -> Array:
        """The force on first loading."""
        past = np.maximum(np.asarray(compression) - self.compressions[-1], 0.0)
        return np.asarray(np.interp(np.asarray(compression), self.compressions, self.forces) + self.beyond * past)

    def energy(self, compression: ArrayLike) -> Array:
        """The area under the curve."""
        squeezed = np.maximum(compression, 0.0)
        areas = np.append(0.0, np.cumsum(np.diff(self.compressions) * (self.forces[1:] + self.forces[:-1]) / 2))
        last = np.searchsorted(self.compressions, squeezed, side="right") - 1
        rest = (squeezed - self.compressions[last]) * (self.forces[last] + self.force(squeezed)) / 2
        return np.asarray(areas[last] + rest)

    def highest(self, compression: float) -> float:
        """The greatest force on the way to a compression."""
        return float(self.forces[self.compressions <= compression].max(initial=float(self.force(compression))))

    def in_series(self, flexibility: float) -> "Curve":
        """The force against the compression of the fender and of a linear spring behind it, together."""
        compressions = self.compressions + flexibility * self.forces
        return replace(self, compressions=compressions, beyond=1 / (1 / self.beyond + flexibility))


def curve_of(fender: Fender, speed: float, angle: float, factor: float = 1.0) -> Curve:
    """A fender's curve with all its factors, for a hull that meets it at a speed and an angle."""
    given = fender.factors
    factor *= given.temperature * given.tolerance * _read(given.speed, speed) * _read(given.angle, abs(angle))
    height = fender.height or 1.0
    if fender.stiffness:
        stiffness, endless = factor * fender.stiffness, fender.height is None
        rated = height * (fender.rated_deflection or math.nan) / 100
        points = np.array([0.0, height])
        return Curve(points, stiffness * points, stiffness * (1 if endless else BOTTOMED), endless, rated)
    tabulated = [point for point in fender.curve or () if point[0]]
    shape = SHAPES[fender.shape] if fender.shape else Generic(*zip(*tabulated, strict=True))  # type: ignore[arg-type]
    compressions, shares = height * np.append(0.0, shape.deflections) / 100, np.append(0.0, shape.reactions) / 100
    rated = height * fender.rated_deflection / 100 if fender.rated_deflection else _last_at_rating(compressions, shares)
    unit_energy = float(Curve(compressions, shares, 0.0).energy(rated)) / shape.area_share
    reaction = fender.reaction or shape.modulus * height * (fender.length or 0.0) or (fender.energy or 0) / unit_energy
    catalogue = fender.energy or (reaction * unit_energy if shape.area_share < 1 else math.nan)
    forces = factor * reaction * shares
    steepest = float((np.diff(forces) / np.diff(compressions)).max())
    return Curve(compressions, forces, BOTTOMED * steepest, False, rated, factor * catalogue)


def _read(table: float | tuple[tuple[float, float], ...], at: float) -> float:
    return float(np.interp(at, *np.transpose(table))) if isinstance(table, tuple) else table


def _last_at_rating(compressions: Array, shares: Array) -> float:
    """Where the curve last rises through 100% or stands at it, without falling after; else its end."""
    below = int(np.flatnonzero(shares <= 1)[-1])
    if below == len(shares) - 1:
        return float(compressions[-1])
    crossing = float(np.interp(1.0, shares[below : below + 2], compressions[below : below + 2]))
    return float(compressions[-1]) if (np.diff(shares[below:]) < 0).any() else crossing


def elastic_law(curve: Curve, share: float = 1.0) -> Law:
    """A share of a curve, followed both ways, with no force in tension."""
    points = [*zip(curve.compressions, curve.forces, strict=True)]
    points.append((points[-1][0] + 1, points[-1][1] + curve.beyond))
    parts = []
    for first in range(0, len(points) - 1, 60):
        run = [(-squeeze, -share * (force - points[first][1])) for squeeze, force in points[first : first + 61]]
        level = [] if first + 61 >= len(points) else [(run[-1][0] - 1, run[-1][1])]
        parts.append(laws.curve([*level, *run[::-1], (1.0, 0.0)], 0.0))
    return laws.parallel(parts)


def crushing_law(curve: Curve) -> Law:
    """A curve that keeps its dent: each short piece of it is a spring behind a gap, which yields at the piece's end.

    No piece is longer than the first, so the fender springs back by that much. A falling piece is no longer than any
    that rose before it, so that their sum never pulls.
    """
    pieces, signs = [], []
    longest = shortest = float(curve.compressions[1])
    for (start, end), slope in zip(pairwise(curve.compressions.tolist()), curve.slopes.tolist(), strict=True):
        if not slope:
            continue
        count = min(math.ceil((end - start) / (longest if slope > 0 else shortest) - 1e-9), 200)
        length = (end - start) / count
        shortest = min(shortest, length) if slope > 0 else shortest
        for n in range(count):
            arguments = (abs(slope), -abs(slope) * length, -(start + n * length), 0.0, "damage")
            pieces.append(Law("ElasticPPGap", arguments, 0.0))
            signs.append(math.copysign(1.0, slope))
    bottomed = laws.contact(curve.beyond, curve.end)
    return Law("Parallel", (*pieces, bottomed, "-factors", *signs, 1.0), 0.0)
