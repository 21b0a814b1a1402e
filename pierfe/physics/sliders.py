"""Turns a resistance curve into springs on friction sliders, side by side (Iwan's model)."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

Points = tuple[tuple[float, float], ...]

# Corners stand this far above a concave curve, and chords sag half as far below it: a sag is parabolic, so the mean
# error is nil.
_LIFT = 0.0093


def corners(movements: NDArray[Any], reactions: NDArray[Any]) -> Points:
    """The fewest corners of a line from the origin that stays within 1% of a rising, concave, finely sampled curve.

    The last corner has the curve's last reaction exactly, so that a limit is neither passed nor missed.
    """
    above, below = np.minimum(reactions * (1 + _LIFT), reactions[-1]), reactions * (1 - _LIFT / 2)
    found, x, y, start = [], 0.0, 0.0, 0
    while y < reactions[-1]:
        run = movements[start:] - x
        clears = (above[start:] - y) / run >= np.maximum.accumulate((below[start:] - y) / run)
        start += int(np.flatnonzero(clears)[-1]) + 1
        x, y = float(movements[start - 1]), float(above[start - 1])
        found.append((x, y))
    return tuple(found)


def sliders_through(points: Sequence[tuple[float, float]], last_slope: float = 0.0) -> Points:
    """The (stiffness, slip) of sliders whose sum, with a spring of ``last_slope``, runs through the points.

    Each corner is one slider, as stiff as the slope that is lost there: negative where the line turns upward.
    """
    slopes = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise([(0.0, 0.0), *points])]
    losses = [before - after for before, after in pairwise([*slopes, last_slope])]
    negligible = 1e-12 * max(map(abs, slopes))
    return tuple((loss, x) for loss, (x, _) in zip(losses, points, strict=True) if abs(loss) > negligible)
