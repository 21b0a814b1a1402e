"""How much each variable matters to each output, from the cases at hand."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.description.sweep_inputs import Varied
from pierfe.sweeps.cases import Cases

_NOISE = 1e-9
_FEWEST_SAMPLES = 9


@dataclass(frozen=True)
class Effect:
    """What one variable does to one output, over the cases that gave it.

    Attributes:
        share: The share of the output's variance that the variable accounts for by itself; NaN if it cannot be told.
        correlation: Spearman's, whose sign gives the direction; NaN for a variable that is not a number.
    """

    output: str
    variable: Varied
    cases: int
    share: float
    correlation: float


def varies(values: NDArray[Any]) -> bool:
    """Whether the values that are known differ by more than rounding."""
    known = values[~np.isnan(values)]
    return len(known) > 1 and bool(np.ptp(known) > _NOISE * np.abs(known).max())


def classes(cases: Cases, variable: Varied, count: int) -> NDArray[np.int_]:
    """The class of each case: its listed value; or which of ``count`` equally likely ranges its drawn value is in."""
    plan = cases.plan
    if variable.law:
        below = np.fromiter(map(variable.law.below, cases.inputs[variable.name].values), float)
        return np.asarray(np.minimum(below * count, count - 1), int)
    return np.fromiter((plan.level(variable, case) for case in range(len(plan))), int)


def effects(cases: Cases) -> list[Effect]:
    """The effects on each output that varies, the greatest first."""
    plan, found = cases.plan, []
    classed = [(each, classes(cases, each, max(2, math.isqrt(plan.samples) // 4))) for each in plan.varied]
    for name, column in cases.figures.items():
        if not varies(column.values):
            continue
        known = ~np.isnan(column.values)
        values, samples = column.values[known], len(np.unique(np.flatnonzero(known) // plan.points))
        own = []
        for variable, levels in classed:
            inputs = cases.inputs[variable.name].values[known]
            share, fitted = _share(values, levels[known], inputs if variable.law else None)
            share = share if variable.on_grid else _less_chance(share, fitted, samples)
            own.append(Effect(name, variable, len(values), share, _rank_correlation(inputs, values)))
        found += sorted(own, key=lambda effect: -np.nan_to_num(effect.share))
    return found


def _share(values: NDArray[Any], levels: NDArray[np.int_], inputs: NDArray[Any] | None) -> tuple[float, int]:
    """The share of the variance that the classes' means explain, and how many numbers were fitted for that.

    With ``inputs``, each class has a straight line against them in place of its mean.
    """
    _, levels, sizes = np.unique(levels, return_inverse=True, return_counts=True)
    centred = values - values.mean()
    explained, fitted = (np.bincount(levels, centred) ** 2 / sizes).sum(), len(sizes)
    if inputs is not None:
        offsets = inputs - (np.bincount(levels, inputs) / sizes)[levels]
        spreads = np.bincount(levels, offsets**2)
        sloped = spreads > 0
        explained += (np.bincount(levels, offsets * centred)[sloped] ** 2 / spreads[sloped]).sum()
        fitted += int(sloped.sum())
    return min(float(explained / (centred**2).sum()), 1.0), fitted


def _less_chance(share: float, fitted: int, samples: int) -> float:
    """Any fit explains something by chance: the more so, the fewer the samples."""
    if samples < max(_FEWEST_SAMPLES, 2 * fitted):
        return math.nan
    return max(0.0, 1 - (1 - share) * (samples - 1) / (samples - fitted))


def _rank_correlation(inputs: NDArray[Any], values: NDArray[Any]) -> float:
    if inputs.dtype.kind not in "fiub" or (inputs == inputs[0]).all():
        return math.nan
    return float(np.corrcoef(_ranks(inputs), _ranks(values))[0, 1])


def _ranks(values: NDArray[Any]) -> NDArray[Any]:
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - counts / 2)[places])
