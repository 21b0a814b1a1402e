"""Figures and checks as text in a system of units, for the terminal and the report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pierfe.dimensions import Dimension, System, figure, shown_unit
from pierfe.results import Check, Figure, Result

NOT_APPLICABLE = "–"
NOISE = 1e-8
"""The share of the largest of some like numbers below which a number is only the solver's rounding."""

_MOST_VALUES = 6
_MOST_COLUMNS = 9
_MANY = 5


def unit_of(dimension: Dimension | None, system: System) -> str:
    """The symbol under which a dimension is shown."""
    return "" if dimension is None else shown_unit(dimension, system).symbol


def heading(key: str) -> str:
    """A key as the head of a column or a section: ``head_moment`` is "Head moment"."""
    words = key.replace("_", " ")
    return words[:1].upper() + words[1:]


def numbers(item: Figure, system: System) -> str:
    """The value of a figure without its unit; of a long list, the first few."""
    values = np.asarray(item.value).ravel()
    if values.dtype.kind == "b":
        texts = ["yes" if value else "no" for value in values]
    elif values.dtype.kind in "fiu":
        values = values / (1.0 if item.dimension is None else shown_unit(item.dimension, system).size)
        least = NOISE * np.abs(values[np.isfinite(values)]).max(initial=0)
        texts = [NOT_APPLICABLE if np.isnan(each) else figure(0 if abs(each) < least else each) for each in values]
    else:
        texts = [NOT_APPLICABLE if value is None else str(value) for value in values]
    return "; ".join([*texts[:_MOST_VALUES], *["…"] * (len(texts) > _MOST_VALUES)]) or NOT_APPLICABLE


def quantity(item: Figure, system: System) -> str:
    """The value of a figure with its unit."""
    text, unit = numbers(item, system), unit_of(item.dimension, system)
    return text if text == NOT_APPLICABLE or not unit else f"{text}{'' if unit == '°' else ' '}{unit}"


def is_sentence(item: Figure) -> bool:
    """Whether a figure's value is too long a text to stand among numbers."""
    return isinstance(item.value, str) and len(item.value) > 12


def sentence(item: Figure) -> str:
    """A figure whose value is a text, after its label."""
    text = str(item.value).removesuffix(".")
    return f"{item.label}: {text}{f' ({item.where})' * bool(item.where)}."


def residual(value: float) -> str:
    """A check's residual or limit."""
    if not np.isfinite(value):
        return "not a number"
    return f"{figure(100 * value, 2)}%" if value >= 1e-6 else "under 0.0001%"


def verdict(name: str, check: Check) -> str:
    """A check in a few words."""
    outcome = "passed" if check.passed else "FAILED"
    return f"{heading(name)} check {outcome}: residual {residual(check.value)}, limit {residual(check.limit)}"


def short_label(item: Figure) -> str:
    """A figure's label without its aside, to head a column."""
    return item.label.partition(" (")[0]


def listed(names: Sequence[str], most: int = 4) -> str:
    """A few names, and how many more there are."""
    return ", ".join(names) if len(names) <= most + 1 else f"{', '.join(names[:most])} and {len(names) - most} more"


def gathered_warnings(results: Iterable[Result]) -> list[str]:
    """Each warning once, after the names of the analyses that give it."""
    names: dict[str, list[str]] = {}
    for result in results:
        for warning in result.warnings:
            names.setdefault(warning, []).append(result.name)
    return [f"{listed(each)}: {warning}" for warning, each in names.items()]


@dataclass(frozen=True)
class Comparison:
    """Many analyses of one kind, with the single numbers that can stand in a row for each.

    Attributes:
        columns: A sample of each figure, by its key.
    """

    results: list[Result]
    columns: dict[str, Figure]


def grouped(results: Iterable[Result], many: int = _MANY) -> list[Result | Comparison]:
    """The results in order, with those of a kind of which many converged gathered in the place of the first."""
    results = list(results)
    kinds: dict[str, list[Result]] = {}
    for result in results:
        if result.converged:
            kinds.setdefault(result.kind, []).append(result)
    compared = (_compared(alike) for alike in kinds.values() if len(alike) >= many)
    gathered = {each.results[0].kind: each for each in compared if 0 < len(each.columns) <= _MOST_COLUMNS}
    groups: list[Result | Comparison] = []
    for result in results:
        if not result.converged or result.kind not in gathered:
            groups.append(result)
        elif result is gathered[result.kind].results[0]:
            groups.append(gathered[result.kind])
    return groups


def _compared(results: Sequence[Result]) -> Comparison:
    """A few analyses keep all their figures, even if that is too many for a row; many keep the first that fit."""
    fullest_first = sorted(results, key=lambda result: -len(result.figures))
    columns = {
        key: item
        for result in fullest_first
        for key, item in result.figures.items()
        if item.headline and np.ndim(item.value) == 0 and item.dimension is not None
    }
    if len(columns) > _MOST_COLUMNS and len(results) >= _MANY:
        columns = dict([each for each in columns.items() if each[1].dimension != Dimension.TIME][:_MOST_COLUMNS])
    return Comparison(list(results), columns)
