"""Runs one case, and picks its outputs from the results."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pierfe.analysis.runs import run_description
from pierfe.description.keys import vary
from pierfe.description.pier import Description
from pierfe.description.refusal import choose
from pierfe.dimensions import Dimension
from pierfe.errors import InputError
from pierfe.results import Result
from pierfe.results.tables import components
from pierfe.sweeps.job import Case, Job, Outcome

Entry = tuple[str, Any, Dimension | None]

_HEADLINE_PARTS = 3
"""How many values of a list, such as the periods, are headline figures."""


def run_case(pier: Description, job: Job, case: Case) -> Outcome:
    """The outcome of a case, whatever goes wrong in it."""
    number, changes = case
    try:
        names = [analysis for analysis, _ in job.figures]
        run = run_description(vary(pier, changes), names, shortcuts=job.shortcuts, detail=False)
    except InputError as error:
        return Outcome(number, f"These values are refused. {' '.join(map(str, error.faults))}")
    except Exception as error:
        return Outcome(number, f"pierfe itself failed ({type(error).__name__}: {error}). Report this case as a bug.")
    outcome = Outcome(number)
    for result in run.results.values():
        prefix = f"{result.name}: " if len(run.results) > 1 else ""
        outcome.warnings += [prefix + warning for warning in result.warnings]
        if result.converged:
            _pick(result, [figure for analysis, figure in job.figures if analysis == result.name], outcome)
        else:
            outcome.reason = f"{outcome.reason} {prefix}{result.reason}".lstrip()
    return outcome


def _pick(result: Result, figures: list[str], outcome: Outcome) -> None:
    keys = [figure for figure in figures if figure]
    if "" in figures:
        outcome.headlines[result.name] = list(_headlines(result))
        keys += outcome.headlines[result.name]
    found = {key: (value, dimension) for key, value, dimension in _entries(result, keys)}
    outcome.values[result.name] = {key: (_plain(found[key][0]), found[key][1]) for key in keys if key in found}
    for key in keys:
        if key not in found:
            outcome.absent[f"{result.name}.{key}"] = choose(key, (each for each, _, _ in _entries(result)))


def _headlines(result: Result) -> Iterator[str]:
    for key, figure in result.figures.items():
        if figure.headline:
            yield from [name for name, _, _ in _parts(key, figure.value, figure.dimension)][:_HEADLINE_PARTS]


def _entries(result: Result, near: list[str] | None = None) -> Iterator[Entry]:
    """Every single value of the summary under its key; or, to save time, only the rows ``near`` some keys."""
    for key, figure in result.figures.items():
        yield from _parts(key, figure.value, figure.dimension)
    for name, check in result.checks.items():
        yield f"checks.{name}", check.value, Dimension.NUMBER
    for title, table in result.tables.items():
        if not table.keyed or not (near is None or any(key.startswith(f"{title}.") for key in near)):
            continue
        (_, names), *columns = table.columns.items()
        for row, name in enumerate(names.values.tolist()):
            start = f"{title}.{name}."
            if near is None or any(key.startswith(start) for key in near):
                for key, column in columns:
                    yield from _parts(start + key, column.values[row], column.dimension)


def _parts(key: str, value: Any, dimension: Dimension | None) -> Iterator[Entry]:
    """A single value; or each of a list, by its number from 1. Six components end with three about the axes."""
    values = np.asarray(value)
    if values.ndim == 0:
        yield key, values.item(), dimension
        return
    turning = values.shape == (6,) and dimension in (Dimension.FORCE, Dimension.DISPLACEMENT)
    dimensions = [each for _, each in components(dimension)] if turning else [dimension] * len(values)
    for n, (part, own) in enumerate(zip(values, dimensions, strict=True), start=1):
        yield from _parts(f"{key}[{n}]", part, own)


def _plain(value: Any) -> float | str | None:
    if value is None or isinstance(value, str):
        return value
    return float(value) if math.isfinite(value) else None
