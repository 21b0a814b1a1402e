"""The exceedance curve and the sensitivity plot of each output."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.dimensions import Dimension
from pierfe.results import Axis, Chart, Series
from pierfe.sweeps.cases import Cases
from pierfe.sweeps.probabilities import CONFIDENCE, groups, interval
from pierfe.sweeps.sensitivity import Effect, classes, varies

_MOST_CURVES = 8
_MOST_STEPS = 400
_MOST_NOTES = 8
_LONGEST_NAME = 26


def charts(cases: Cases, effects: list[Effect]) -> dict[str, Chart]:
    """The charts of the outputs that vary, by name."""
    made = {}
    for name, column in cases.figures.items():
        if varies(column.values):
            made[f"exceedance {name}"] = _exceedance(cases, name)
            made[f"sensitivity {name}"] = _sensitivity(cases, name, [each for each in effects if each.output == name])
    return made


def _exceedance(cases: Cases, name: str) -> Chart:
    """For an output whose limits are all lower ones, the curve is that of falling short."""
    column, limits, random = cases.outputs[name], cases.limits.get(name, []), cases.plan.random
    side = "below" if limits and all(limit.side == "below" for limit in limits) else "above"
    grouped = groups(cases, column.values)
    series = []
    for n, (point, values) in enumerate(grouped.items()):
        x, counts = _steps(values, side)
        unknown, total = int(np.isnan(values).sum()), len(values)
        label = cases.point(point) if point is not None else f"{total:,} cases"
        if len(grouped) > _MOST_CURVES and 0 < n < len(grouped) - 1:
            series.append(Series("the other points of the grid", x, (counts + unknown) / total, "faint"))
            continue
        series.append(Series(label, x, (counts + unknown) / total))
        if unknown:
            series.append(
                Series(label if point is not None else "taking the unknown as safe", x, counts / total, "dashed")
            )
        if random and point is None:
            bounds = interval(counts, counts + unknown, total)
            series += [Series(f"{CONFIDENCE:.0%} confidence", x, _above(y, 0.5 / total), "faint") for y in bounds]
    span = np.array([1 / len(next(iter(grouped.values()))), 1.0])
    for limit in limits:
        shown = cases.plan.pier.show(limit.value, column.dimension or Dimension.NUMBER)
        series.append(Series(f"limit {shown}", np.full(2, limit.value), span, "dashed"))
    title = "Exceedance" if side == "above" else "Shortfall"
    if unknown := int(np.isnan(column.values).sum()):
        title += f", counting in {unknown:,} unknown case{'s' * (unknown > 1)}"
    y = Axis(f"{'Probability' if random else 'Share of cases'} {side}", Dimension.NUMBER, log=random)
    return Chart(title, Axis(name, column.dimension or Dimension.NUMBER), y, tuple(series))


def _steps(values: NDArray[Any], side: str) -> tuple[NDArray[Any], NDArray[Any]]:
    """The corners of the staircase of how many values lie beyond x. Of many, the rarest are all kept."""
    ordered = np.sort(values[~np.isnan(values)])
    ordered, counts = ordered[::-1] if side == "above" else ordered, np.arange(1, len(ordered) + 1)
    if len(counts) > _MOST_STEPS:
        counts = np.unique(np.geomspace(1, len(counts), _MOST_STEPS).round().astype(int))
    return np.repeat(ordered[counts - 1], 2)[1:], np.repeat(counts, 2)[:-1]


def _above(values: NDArray[Any], least: float) -> NDArray[Any]:
    return np.where(values >= least, values, np.nan)


def _sensitivity(cases: Cases, name: str, effects: list[Effect]) -> Chart:
    """The mean of the output across the range of each variable. The steepest line matters most."""
    column = cases.outputs[name]
    known, y = ~np.isnan(column.values), Axis(f"Mean of {name}", column.dimension or Dimension.NUMBER)
    title = "Sensitivity" if known.all() else f"Sensitivity, without {(~known).sum():,} of the cases"
    only = cases.inputs[effects[0].variable.name]
    if len(effects) == 1 and only.values.dtype.kind in "fi":
        order = np.argsort(only.values, kind="stable")
        line = Series("", only.values[order], column.values[order], "points" if cases.plan.random else "line")
        x = Axis(effects[0].variable.name, only.dimension or Dimension.NUMBER)
        return Chart(title, x, Axis(name, y.dimension), (line,))
    series = [each for effect in effects[:_MOST_CURVES] for each in _mean_effect(cases, column.values, effect)]
    return Chart(title, Axis("Percentile of each variable", Dimension.NUMBER), y, tuple(series))


def _mean_effect(cases: Cases, values: NDArray[Any], effect: Effect) -> list[Series]:
    """A line through the mean of each class, with the variable's listed values written beside it."""
    variable, known = effect.variable, np.flatnonzero(~np.isnan(values))
    ranges = min(10, max(2, math.isqrt(cases.plan.samples) // 2))
    weights = np.array(variable.weights or np.ones(len(variable.values) or ranges))
    numeric = variable.values and cases.inputs[variable.name].values.dtype.kind in "fi"
    order = np.argsort(variable.values, kind="stable") if numeric else np.arange(len(weights))
    weights, levels = weights[order], np.argsort(order)[classes(cases, variable, ranges)[known]]
    filled, first, sizes = np.unique(levels, return_index=True, return_counts=True)
    x = (100 * (np.cumsum(weights) - weights / 2) / weights.sum())[filled]
    means = np.bincount(levels, values[known])[filled] / sizes
    label = variable.name if len(variable.name) <= _LONGEST_NAME else f"…{variable.name[1 - _LONGEST_NAME :]}"
    label += "" if math.isnan(effect.share) else f": {effect.share:.0%} of variance"
    if not variable.values:
        return [Series(label, x, means)]
    noted = slice(None) if len(filled) <= _MOST_NOTES else slice(None, None, len(filled) - 1)
    notes = tuple(cases.shown(variable, case) for case in known[first][noted])
    return [Series(label, x, means), Series(label, x[noted], means[noted], "points", notes)]
