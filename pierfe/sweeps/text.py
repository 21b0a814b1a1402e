"""A sweep's findings in words and rows, for a terminal or a notebook."""

import math

import numpy as np

from pierfe.dimensions import Dimension, figure, shown_unit
from pierfe.sweeps.findings import Findings
from pierfe.sweeps.probabilities import CONFIDENCE, Probability

_MOST_ROWS = 24


def headline(findings: Findings) -> str:
    """How many cases there are, and how they went."""
    plan = findings.cases.plan
    parts = [f"{plan.samples:,} samples with seed {plan.seed}"] * plan.random
    parts += [f"{plan.points:,} points of a grid"] * bool(plan.grid)
    state = f"{findings.failed:,} failed" if findings.failed else "All converged"
    resumed = f" {findings.resumed:,} were finished by an earlier run." if findings.resumed else ""
    return f"{len(plan):,} cases: {' at each of '.join(parts)}. {state}.{resumed}"


def output_rows(findings: Findings) -> list[list[str]]:
    """The range of each output, and the variable that matters most to it, under a row of headings."""
    rows = [["output", "least", "median", "greatest", "", "most of the variance"]]
    for name, column in list(findings.cases.figures.items())[:_MOST_ROWS]:
        unit = shown_unit(column.dimension or Dimension.NUMBER, findings.units)
        known = column.values[~np.isnan(column.values)] / unit.size
        spread = [figure(value) for value in np.quantile(known, [0, 0.5, 1])] if len(known) else ["–"] * 3
        first = next((each for each in findings.effects if each.output == name and not math.isnan(each.share)), None)
        rows.append([name, *spread, unit.symbol, f"{first.variable.name} ({first.share:.0%})" if first else ""])
    return rows


def probability_rows(findings: Findings) -> list[list[str]]:
    """The probability of passing each limit, under a row of headings; nothing if there are no limits."""
    random = findings.cases.plan.random
    head = ["limit", "cases", "probability" if random else "share", f"{CONFIDENCE:.0%} confidence" * random]
    rows = [_probability_row(findings, row) for row in findings.probabilities[:_MOST_ROWS]]
    if more := len(findings.probabilities) - len(rows):
        rows.append([f"and {more:,} more", "", "", ""])
    return [head, *rows] if rows else []


def _probability_row(findings: Findings, row: Probability) -> list[str]:
    cases = findings.cases
    limit = f"{row.output} {row.limit.side} {cases.plan.pier.show(row.limit.value, row.dimension or Dimension.NUMBER)}"
    return [
        limit if row.point is None else f"{limit}, at {cases.point(row.point)}",
        f"{row.exceeding:,}{f' + {row.unknown:,} unknown' if row.unknown else ''} of {row.cases:,}",
        _percent(row.probability),
        f"{_percent(row.low)} to {_percent(row.high)}" if cases.plan.random else "",
    ]


def _percent(share: float) -> str:
    return f"{figure(100 * share, 3)}%"
