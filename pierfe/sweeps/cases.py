"""The finished cases of a sweep, as columns."""

import json
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.description.sweep_inputs import Varied
from pierfe.dimensions import Dimension
from pierfe.results import Column, Table
from pierfe.sweeps.job import Outcome
from pierfe.sweeps.outputs import Limit, read_limits
from pierfe.sweeps.plan import Plan

BETWEEN = " | "
"""What stands between the warnings of one case."""


@dataclass(frozen=True)
class Cases:
    """A row for each case, in order. An output that a case did not give is NaN, or "" in a column of text."""

    plan: Plan
    inputs: dict[str, Column]
    outputs: dict[str, Column]
    limits: dict[str, list[Limit]]
    reasons: NDArray[np.object_]
    warnings: NDArray[np.object_]

    @property
    def figures(self) -> dict[str, Column]:
        """The outputs that are numbers."""
        return {name: column for name, column in self.outputs.items() if column.values.dtype.kind == "f"}

    def table(self) -> Table:
        """The tidy table. Cases and samples count from 1."""
        numbers = np.arange(len(self.plan))
        columns = {"case": Column(numbers + 1)}
        if self.plan.random and self.plan.grid:
            columns["sample"] = Column(numbers // self.plan.points + 1)
        columns |= {**self.inputs, **self.outputs, "converged": Column(self.reasons == "")}
        return Table("Cases", {**columns, "reason": Column(self.reasons), "warnings": Column(self.warnings)})

    def shown(self, variable: Varied, case: int) -> str:
        """A variable's value in a case, as text in the description's units."""
        column = self.inputs[variable.name]
        value = column.values[case]
        return self.plan.pier.show(value, column.dimension) if column.dimension else str(value)

    def point(self, point: int) -> str:
        """The values at a point of the grid, as text."""
        return ", ".join(f"{each.name} {self.shown(each, point)}" for each in self.plan.grid)


def gather(plan: Plan, outcomes: Iterable[Outcome]) -> Cases:
    """Put the outcomes in order. Nothing in the result depends on the order in which they come."""
    count = len(plan)
    reasons, warnings = np.full(count, "", object), np.full(count, "", object)
    found: dict[tuple[str, str], Column] = {}
    headlines: dict[tuple[str, str], tuple[int, int]] = {}
    for outcome in outcomes:
        if (case := outcome.case) >= count:
            continue
        reasons[case], warnings[case] = sys.intern(outcome.reason), sys.intern(BETWEEN.join(outcome.warnings))
        for analysis, values in outcome.values.items():
            for key, (value, dimension) in values.items():
                _put(found, (analysis, key), case, value, Dimension(dimension) if dimension else None, count)
        for analysis, keys in outcome.headlines.items():
            for place, key in enumerate(keys):
                headlines[analysis, key] = min(headlines.get((analysis, key), (case, place)), (case, place))
    outputs, limits = {}, {}
    for wanted in plan.wanted:
        if not wanted.figure:
            own = sorted((each for each in headlines if each[0] == wanted.analysis), key=headlines.__getitem__)
            outputs.update({".".join(each): found[each] for each in own})
        elif column := found.get((wanted.analysis, wanted.figure)):
            outputs[wanted.name], limits[wanted.name] = column, read_limits(wanted, column.dimension, plan)
        else:
            outputs[wanted.name] = Column(np.full(count, np.nan))
    return Cases(plan, {each.name: _input(plan, each) for each in plan.varied}, outputs, limits, reasons, warnings)


def _put(
    found: dict[tuple[str, str], Column],
    key: tuple[str, str],
    case: int,
    value: Any,
    dimension: Dimension | None,
    count: int,
) -> None:
    if key not in found:
        found[key] = Column(np.full(count, np.nan), dimension)
    if isinstance(value, str) and found[key].values.dtype.kind == "f":
        found[key] = Column(np.full(count, "", object))
    if value is not None:
        found[key].values[case] = value


def _input(plan: Plan, variable: Varied) -> Column:
    cases = range(len(plan))
    dimension = variable.number.quantity.dimension if variable.number else None
    if law := variable.law:
        return Column(np.fromiter((law.quantile(plan.draw(variable, case)) for case in cases), float), dimension)
    levels = [plan.level(variable, case) for case in cases]
    if all(isinstance(value, int | float) for value in variable.values):
        return Column(np.array(variable.values)[levels], dimension)
    texts = [
        raw if isinstance(raw, str) else json.dumps(raw, ensure_ascii=False, default=str) for raw in variable.given
    ]
    return Column(np.array(texts, object)[levels])
