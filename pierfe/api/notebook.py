"""Results as a notebook shows them: the headline figures, in the description's units."""

from html import escape

from pierfe.dimensions import System
from pierfe.report import words
from pierfe.results import Result, Run

_OPEN_UP_TO = 3
_LEFT = ' style="text-align:left"'


def run_html(run: Run) -> str:
    """The title and every analysis. Where there are many, those that converged are folded."""
    few = len(run.results) <= _OPEN_UP_TO
    parts = (result_html(result, run.units, few or not result.converged) for result in run.results.values())
    return f"<div><p><strong>{escape(run.title)}</strong></p>{''.join(parts)}</div>"


def result_html(result: Result, units: System, unfolded: bool = True) -> str:
    """One analysis. One that failed gives its reason in place of its figures."""
    rows = [
        f"<tr><td{_LEFT}>{escape(item.label)}</td><td>{escape(words.numbers(item, units))}</td>"
        f"<td{_LEFT}>{escape(words.unit_of(item.dimension, units))}</td><td{_LEFT}>{escape(item.where)}</td></tr>"
        for item in result.figures.values()
        if item.headline and result.converged
    ]
    lines = [f"Failed. {result.reason}"] if result.reason else []
    lines += [f"Warning: {warning}" for warning in result.warnings]
    lines += [words.verdict(name, check) for name, check in result.checks.items()]
    lines += [
        f"{kind}: {', '.join(names)}" for kind, names in (("Tables", result.tables), ("Charts", result.charts)) if names
    ]
    state = "converged" if result.converged else "FAILED"
    return (
        f"<details{' open' * unfolded}><summary><strong>{escape(result.name)}</strong>: {escape(result.kind)}, {state}"
        f"</summary><table>{''.join(rows)}</table><p>{'<br>'.join(map(escape, lines))}</p></details>"
    )
