"""Fenders and structures that absorb a given energy. Any consistent units, but the defaults are in kN and m."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from pierfe.hand._common import finite, not_negative, positive, root
from pierfe.hand.frames import series_stiffness
from pierfe.physics.waves import GRAVITY


@dataclass(frozen=True)
class FenderSize:
    """The length of fender that absorbs an energy, and its reaction as it does."""

    length: float
    force: float


def cylinder_fender(energy: float, diameter: float, modulus: float = 65 * GRAVITY) -> FenderSize:
    """Size a hollow rubber cylinder as a linear spring squeezed to half its outer diameter (Iijima 1964, §2 iii a).

    ``modulus`` is its stiffness per unit length, by default 65 tf/m².
    """
    positive(energy=energy, diameter=diameter, modulus=modulus)
    return FenderSize(8 * energy / (diameter**2 * modulus), 4 * energy / diameter)


def v_fender(energy: float, height: float, modulus: float = 165 * GRAVITY) -> FenderSize:
    """Size a V fender at its rating, from E = 0.155·C·H²·L and P = 0.46·C·H·L (Iijima 1964, §2 iii b).

    ``modulus`` is C, by default 165 tf/m².
    """
    positive(energy=energy, height=height, modulus=modulus)
    length = energy / (0.155 * modulus * height**2)
    return FenderSize(length, 0.46 * modulus * height * length)


@dataclass(frozen=True)
class SeriesResponse:
    """The force in a chain of springs, and each one's deflection and energy."""

    force: float
    deflections: tuple[float, ...]
    energies: tuple[float, ...]


def absorb_in_series(energy: float, stiffnesses: Sequence[float]) -> SeriesResponse:
    """Store an energy in massless linear springs, such as hull, fender and dolphin (Iijima 1964, §2 iii c)."""
    not_negative(energy=energy)
    force = math.sqrt(2 * energy * series_stiffness(*stiffnesses))
    return SeriesResponse(force, tuple(force / k for k in stiffnesses), tuple(force**2 / (2 * k) for k in stiffnesses))


def required_fender_stiffness(energy: float, force: float, others: Sequence[float] = ()) -> float:
    """Return the stiffest linear fender that keeps `absorb_in_series` within ``force`` (Iijima 1964, §2 iii c).

    ``others`` are the stiffnesses in series with it. The answer is infinite if they need no fender.
    """
    positive(energy=energy, force=force)
    flexibility = 2 * energy / force**2 - (1 / series_stiffness(*others) if len(others) else 0)
    return 1 / flexibility if flexibility > 0 else math.inf


@dataclass(frozen=True)
class FenderRow:
    """Each fender's compression and force."""

    compressions: tuple[float, ...]
    forces: tuple[float, ...]


def absorb_in_parallel(energy: float, stiffnesses: Sequence[float], gaps: Sequence[float] | None = None) -> FenderRow:
    """Press a hull into a row of linear fenders until they hold an energy (Iijima 1964, §2 iii e).

    ``gaps`` is how far the hull's shape leaves it from each fender. The hull does not turn and the berth is rigid.
    """
    positive(energy=energy, stiffnesses=stiffnesses)
    gaps = [0.0] * len(stiffnesses) if gaps is None else gaps
    finite(gaps=gaps)
    if len(gaps) != len(stiffnesses):
        raise ValueError("Give one gap for each fender.")
    row = list(zip(stiffnesses, gaps, strict=True))
    furthest = min(gaps) + 2 * math.sqrt(2 * energy / min(stiffnesses))
    travel = root(lambda s: sum(k * max(s - gap, 0) ** 2 for k, gap in row) / 2 - energy, min(gaps), furthest)
    return FenderRow(tuple(max(travel - gap, 0.0) for gap in gaps), tuple(k * max(travel - gap, 0.0) for k, gap in row))


@dataclass(frozen=True)
class CurveResponse:
    """Where a fender stops, its force and energy there, and the largest force that it passed on the way."""

    compression: float
    force: float
    fender_energy: float
    peak_force: float


def absorb_on_curve(energy: float, curve: Sequence[tuple[float, float]], backing: float = math.inf) -> CurveResponse:
    """Follow a fender's (compression, force) points, straight between them, until an energy is stored.

    The kinetic-energy method of PIANC, "Guidelines for the Design of Fender Systems". ``backing`` is the stiffness of
    the massless structure and hull in series with the fender. The curve starts at the origin, listed or not.
    """
    positive(energy=energy)
    not_negative(curve=curve)
    if not backing > 0:
        raise ValueError(f"'backing' must be above zero, not {backing:g}.")
    points = [(0.0, 0.0), *(curve[1:] if tuple(curve[0]) == (0, 0) else curve)]
    if any(later[0] <= earlier[0] for earlier, later in pairwise(points)):
        raise ValueError("The compressions of a fender's curve must rise from zero.")
    area = peak = most = 0.0
    for (start, first), (end, last) in pairwise(points):
        slope, stored = (last - first) / (end - start), area + first**2 / (2 * backing)
        whole = (first + last) / 2 * (end - start)
        most = max(most, area + whole + last**2 / (2 * backing))
        if energy <= most:
            # On one straight piece, the backing gains slope/backing times what the fender gains.
            gained = (energy - stored) / (1 + slope / backing)
            force = math.sqrt(max(first**2 + 2 * slope * gained, 0))
            return CurveResponse(start + 2 * gained / (first + force), force, area + gained, max(peak, force))
        area, peak = area + whole, max(peak, last)
    raise ValueError(f"The fender bottoms out: with its backing it stores at most {most:g}, not {energy:g}.")


def force_along_berth(force: float, friction: float, angle: float = 0.0) -> float:
    """Return μ·P·cos θ, the drag of a hull that slides on a fender at an angle to the berth (Iijima 1964, §2 iii e)."""
    not_negative(force=force, friction=friction)
    if not abs(angle) < math.pi / 2:
        raise ValueError(f"'angle' is in radians and must be less than π/2 either way, not {angle:g}.")
    return friction * force * math.cos(angle)
