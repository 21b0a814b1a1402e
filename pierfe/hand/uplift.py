"""Wave uplift on a deck, in kN, m, t, s and rad. ``clearance`` is the soffit's height above still water.

All the formulas are as given by Watanabe and Kimura, "Model tests on uplift pressure on horizontal plate of open-type
wharves", for regular waves that a wall behind the deck reflects.
"""

import math

import numpy as np

from pierfe.hand._common import finite, not_negative, positive
from pierfe.physics.waves import GRAVITY, SEA_WATER_DENSITY, celerity, wave_length, wave_number

WATANABE_KIMURA_RANGE = (0.073, 0.195)
"""The least and greatest depth over wave length in the tests that `watanabe_kimura_uplift` was fitted to."""

UPLIFT_PULSE = ((0.0, 0.0), (0.1, 1.0), (0.2, 0.2), (0.8, 0.2), (1.0, 0.0))
"""The corners of `uplift_pulse`, as fractions of its duration and of its peak."""


def standing_crest(height: float, period: float, depth: float, g: float = GRAVITY) -> float:
    """Return H + πH²/L·coth(kh), the crest of the reflected wave above still water (Watanabe and Kimura, eq. 2).

    A soffit at or above it stays dry.
    """
    positive(height=height, g=g)
    k = float(wave_number(period, depth, g))
    return height + k * height**2 / (2 * math.tanh(k * depth))


def goda_uplift(
    height: float,
    period: float,
    depth: float,
    clearance: float,
    correction: float = 1.0,
    density: float = SEA_WATER_DENSITY,
    g: float = GRAVITY,
) -> float:
    """Return Goda's force per metre of berth, ζ·w0/4·H·L·tanh(kh)·(H/s′ − s′/H) (Watanabe and Kimura, eq. 1).

    s′ is the clearance above the standing wave's mean level and ζ the ``correction``. Zero above the `standing_crest`.
    """
    finite(clearance=clearance)
    positive(correction=correction, density=density)
    mean_level = standing_crest(height, period, depth, g) - height
    if clearance <= mean_level:
        raise ValueError(
            f"Goda's uplift has no finite value for a clearance of {clearance:g}: the soffit must be above the wave's "
            f"mean level, {mean_level:.3g} above still water. Use another formula."
        )
    ratio, length = (clearance - mean_level) / height, float(wave_length(period, depth, g))
    scale = correction * density * g / 4 * height * length * math.tanh(2 * math.pi * depth / length)
    return scale * max(1 / ratio - ratio, 0.0)


def ito_takeda_uplift(height: float, density: float = SEA_WATER_DENSITY, g: float = GRAVITY) -> float:
    """Return Ito and Takeda's upper bound 4·w0·H on a uniform pressure (Watanabe and Kimura, eq. 3).

    It takes for granted that the wave reaches the soffit: see `standing_crest`.
    """
    positive(height=height, density=density, g=g)
    return 4 * density * g * height


def ito_takeda_bridge_uplift(
    height: float, clearance: float, density: float = SEA_WATER_DENSITY, g: float = GRAVITY
) -> float:
    """Return their pressure on an access bridge, (8 − 4.5·s/H)·w0·H and at least zero (Watanabe and Kimura, eq. 4).

    It takes for granted that the wave reaches the soffit: see `standing_crest`.
    """
    positive(height=height, density=density, g=g)
    not_negative(clearance=clearance)
    return max(8 * height - 4.5 * clearance, 0.0) * density * g


def watanabe_kimura_uplift(
    height: float, period: float, depth: float, clearance: float, density: float = SEA_WATER_DENSITY, g: float = GRAVITY
) -> float:
    """Return the mean pressure 11.9·exp(−12h/L)·(1 − s/H)·w0·H, zero for s ≥ H (Watanabe and Kimura, eqs. 5 and 6).

    Outside `WATANABE_KIMURA_RANGE` it is an extrapolation.
    """
    positive(height=height, density=density, g=g)
    not_negative(clearance=clearance)
    factor = 11.9 * math.exp(-12 * depth / float(wave_length(period, depth, g)))
    return factor * max(height - clearance, 0.0) * density * g


def uplift_pulse(time: float, duration: float) -> float:
    """Return the pressure at a point as a fraction of its peak, ``time`` after the wave arrives.

    Watanabe and Kimura, §4.1. They stop at 0.8 of the duration; the straight fall to zero after it is assumed.
    """
    finite(time=time)
    positive(duration=duration)
    times, pressures = zip(*UPLIFT_PULSE, strict=True)
    return float(np.interp(time / duration, times, pressures))


def pulse_delay(distance: float, angle: float, period: float, depth: float, g: float = GRAVITY) -> float:
    """Return distance·sin β/C, how much later an oblique wave arrives along the berth (Watanabe and Kimura, eq. 7).

    ``angle`` is zero for a wave that comes head-on.
    """
    finite(distance=distance, angle=angle)
    positive(g=g)
    return distance * math.sin(angle) / float(celerity(period, depth, g))
