"""Laterally loaded piles beyond Chang: a modulus that grows with depth, and collapse. Any consistent units."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pierfe.hand._common import Head, finite, is_fixed, not_negative, one_of, positive, root

_LONG = 12.0  # Relative lengths beyond this change no coefficient in its first eight figures.


@dataclass(frozen=True)
class MatlockReese:
    """Coefficients at the ground, all positive, for a load H, a moment M and the length T = (EI/nh)^⅕.

    A free head deflects ay·H·T³/EI + by·M·T²/EI and turns by·H·T²/EI + bs·M·T/EI. A fixed one deflects
    fixed_deflection·H·T³/EI and carries fixed_moment·H·T.
    """

    ay: float
    by: float
    bs: float
    fixed_deflection: float
    fixed_moment: float


def matlock_reese(relative_length: float = math.inf) -> MatlockReese:
    """Solve y⁗ + z·y = 0 by its power series, for an embedment of ``relative_length``·T that ends in a free tip.

    Matlock and Reese, "Generalized Solutions for Laterally Loaded Piles": an elastic pile on linear springs that
    give nh·depth·y per unit length.
    """
    length = min(relative_length, _LONG)
    positive(relative_length=length)
    tip = np.zeros((2, 4))  # y″ and y‴ at the tip, for a unit value of each of y, y′, y″ and y‴ at the ground.
    for start in range(4):
        coefficient = 1 / math.factorial(start)
        for power in range(start, 200, 5):
            tip[:, start] += [coefficient * math.perm(power, order) * length ** (power - order) for order in (2, 3)]
            coefficient /= -math.perm(power + 5, 4)
    (by, ay), (slope, _) = np.linalg.solve(tip[:, :2], -tip[:, 2:]).tolist()
    return MatlockReese(ay, by, -slope, ay + by**2 / slope, -by / slope)


def matlock_reese_deflection(
    load: float, ei: float, nh: float, free_length: float = 0.0, head: Head = "fixed", *, embedment: float = math.inf
) -> float:
    """Return the head deflection of a uniform pile by Matlock and Reese; ``nh`` is in force per length³."""
    finite(load=load)
    positive(ei=ei, nh=nh)
    not_negative(free_length=free_length)
    t = math.pow(ei / nh, 0.2)
    at_ground, h = matlock_reese(embedment / t), free_length / t
    sway = at_ground.ay + 2 * at_ground.by * h + at_ground.bs * h**2 + h**3 / 3
    if is_fixed(head):
        sway -= (at_ground.by + at_ground.bs * h + h**2 / 2) ** 2 / (at_ground.bs + h)
    return load * sway * t**3 / ei


@dataclass(frozen=True)
class Similarity:
    """The factors by which a pile's deflections, moments and lengths (the free length too) grow."""

    deflection: float
    moment: float
    length: float


def phri_similarity(load_ratio: float, soil: Literal["s", "c"]) -> Similarity:
    """Scale a long elastic pile to a load ``load_ratio`` times as large, in the same soil and with the same section.

    Kubo's similarity law for the PHRI curves k·x·√y (S type) and k·√y (C type). It is exact for a pile loaded at the
    ground, and for one whose free length is scaled with the other lengths.
    """
    positive(load_ratio=load_ratio)
    one_of("soil", soil, ("s", "c"))
    length = math.pow(load_ratio, 1 / 7 if soil == "s" else 1 / 5)
    return Similarity(load_ratio * length**3, load_ratio * length, length)


@dataclass(frozen=True)
class PileCollapse:
    """The load at which a long pile becomes a mechanism, and the depth of its hinge in the ground."""

    load: float
    hinge_depth: float


def _hinge_moments(plastic_moment: float, free_length: float, head: Head) -> float:
    positive(plastic_moment=plastic_moment)
    not_negative(free_length=free_length)
    return plastic_moment * (2 if is_fixed(head) else 1)


def broms_uniform(
    plastic_moment: float, resistance: float, free_length: float = 0.0, head: Head = "fixed"
) -> PileCollapse:
    """Return the collapse of a long pile in soil that resists with ``resistance`` per unit length at every depth.

    The mechanism of Broms, "Lateral Resistance of Piles in Cohesive Soils": a hinge where the shear vanishes and
    another at a fixed head, with all the soil between them at its limit. No axial force acts.
    """
    positive(resistance=resistance)
    moments = _hinge_moments(plastic_moment, free_length, head)
    load = 2 * moments / (free_length + math.sqrt(free_length**2 + 2 * moments / resistance))
    return PileCollapse(load, load / resistance)


def broms_clay(
    plastic_moment: float, width: float, cohesion: float, free_length: float = 0.0, head: Head = "fixed"
) -> PileCollapse:
    """Return `broms_uniform` with Broms' clay: nothing for 1.5 widths below the ground, then 9·c·B."""
    positive(width=width, cohesion=cohesion)
    not_negative(free_length=free_length)
    below = broms_uniform(plastic_moment, 9 * cohesion * width, free_length + 1.5 * width, head)
    return PileCollapse(below.load, below.hinge_depth + 1.5 * width)


def rankine_passive(phi: float) -> float:
    """Return Rankine's Kp = (1 + sin φ)/(1 − sin φ) for level ground (Iijima 1964, §4 vi).

    φ is in radians, and Ka is the inverse.
    """
    if not 0 < phi < math.pi / 2:
        raise ValueError(f"'phi' is in radians and must lie between 0 and π/2, not {phi:g}.")
    return (1 + math.sin(phi)) / (1 - math.sin(phi))


def broms_sand(
    plastic_moment: float, width: float, unit_weight: float, phi: float, free_length: float = 0.0, head: Head = "fixed"
) -> PileCollapse:
    """Return the collapse of a long pile in sand that resists with 3·Kp·γ′·B·depth per unit length.

    Broms, "Lateral Resistance of Piles in Cohesionless Soils", with the mechanism of `broms_uniform`.
    """
    positive(width=width, unit_weight=unit_weight)
    moments = _hinge_moments(plastic_moment, free_length, head)
    gradient = 3 * rankine_passive(phi) * unit_weight * width
    deepest = 2 * math.cbrt(3 * moments / gradient)
    depth = root(lambda f: gradient * f**2 / 2 * (free_length + 2 * f / 3) - moments, 0, deepest)
    return PileCollapse(gradient * depth**2 / 2, depth)
