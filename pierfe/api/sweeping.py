"""Sweeps a description from Python."""

import tempfile
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from html import escape
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pierfe.api.writing import refuse_unusable
from pierfe.description import keys
from pierfe.description.loading import load
from pierfe.description.pier import Description
from pierfe.description.sweeps import Output, Variable
from pierfe.errors import InputError
from pierfe.results import Table
from pierfe.sweeps import text
from pierfe.sweeps.findings import Findings
from pierfe.sweeps.plan import Plan
from pierfe.sweeps.running import run_sweep
from pierfe.sweeps.writing import write_findings

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Variables = Mapping[str, Any] | Iterable[Variable | Mapping[str, Any]]
Outputs = str | Iterable[str | Output | Mapping[str, Any]]


class SweepResults:
    """The cases of a sweep and what follows from them. Every number is in kN, m, t, s and rad."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    @property
    def converged(self) -> bool:
        """Whether every case did."""
        return not self._findings.failed

    @property
    def warnings(self) -> list[str]:
        """What to know before using the numbers: the cases that failed, warned or lack a figure."""
        return self._findings.warnings()

    @property
    def cases(self) -> "pd.DataFrame":
        """A row for each case, by its number: the variables, the outputs, `converged`, `reason` and `warnings`."""
        return _frame(self._findings.cases.table()).set_index("case")

    @property
    def probabilities(self) -> "pd.DataFrame":
        """A row for each limit, at each point of the grid. An `unknown` case counts as passing, except in `low`."""
        return _frame(self._findings.probability_table(None))

    @property
    def sensitivity(self) -> "pd.DataFrame":
        """A row for each output and variable: its share of the variance, and the rank correlation."""
        return _frame(self._findings.sensitivity_table())

    @property
    def charts(self) -> list[str]:
        """The names of the plots: "exceedance NAME" and "sensitivity NAME" for each output that varies."""
        return list(self._findings.charts)

    def chart(self, name: str) -> "Figure":
        """One of ``charts`` as a matplotlib figure, in the description's units."""
        from pierfe.view.plots import chart_figure, chart_images

        if name not in self._findings.charts:
            raise KeyError(f'The sweep has no chart "{name}". It has: {", ".join(self.charts) or "none"}.')
        chart, units = self._findings.charts[name], self._findings.units
        figure = chart_figure(chart, units)
        vars(figure)["_repr_png_"] = lambda: chart_images(chart, units, ("png",))["png"]
        return figure

    def write(self, folder: str | PathLike[str]) -> None:
        """Write the tables and plots that `pierfe sweep` does."""
        refuse_unusable(Path(folder))
        write_findings(self._findings, Path(folder))

    def __repr__(self) -> str:
        return f"<SweepResults: {text.headline(self._findings)}>"

    def _repr_html_(self) -> str:
        parts = [f"<p><strong>{escape(text.headline(self._findings))}</strong></p>"]
        for rows in (text.output_rows(self._findings), text.probability_rows(self._findings)):
            tags = ["th", *["td"] * len(rows)]
            lines = (
                "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) for tag, row in zip(tags, rows, strict=False)
            )
            parts.append(f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>")
        return "".join([*parts, *(f"<p>Warning: {escape(warning)}</p>" for warning in self.warnings)])


def sweep(
    pier: Description | str | PathLike[str],
    vary: Variables | None = None,
    *,
    outputs: Outputs | None = None,
    samples: int | None = None,
    seed: int | None = None,
    out: str | PathLike[str] | None = None,
    restart: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    shortcuts: bool = True,
    progress: bool = True,
) -> SweepResults:
    """Run a description many times with some of its values varied: those of its own `sweep`, or of ``vary``.

    Args:
        vary: Each key with its list of values, or with the other keys of its `sweep.vary` table; or a list of such
            tables. Bare numbers are in the description's units. With it, the description's own sweep is left aside.
        outputs: In place of the sweep's own, as are ``samples`` and ``seed``.
        out: A folder for the journal, by which an interrupted sweep goes on, and for the tables and plots.
        restart: Throw away the cases that ``out`` holds.
        workers: How many cases run at once on this machine; by default one for each core.
        scheduler: The address of a Dask scheduler, whose workers then run the cases.
        shortcuts: False builds every pile node by node.
        progress: Whether to show a bar on a terminal or in a notebook.

    Raises:
        InputError: If the sweep is refused, or ``out`` holds the cases of another. A case that fails is a row.
        AnalysisError: If the cluster is lost.
    """
    pier = with_sweep(pier if isinstance(pier, Description) else load(pier), vary, outputs, samples, seed)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()) if out is None else out)
        findings = find(Plan(pier, shortcuts), folder, workers, scheduler, restart, progress)
    if out is not None:
        write_findings(findings, folder)
    return SweepResults(findings)


def with_sweep(
    pier: Description, vary: Variables | None, outputs: Outputs | None, samples: int | None, seed: int | None
) -> Description:
    """A description with those keys of its sweep replaced that are not None."""
    if isinstance(vary, Mapping):
        vary = [_table(key, value) for key, value in vary.items()]
    given = {"vary": _listed(vary), "outputs": _listed(outputs), "samples": samples, "seed": seed}
    changed = {key: value for key, value in given.items() if value is not None}
    if not changed or (vary is None and pier.sweep is None):
        return pier
    own = pier.origin.data["sweep"] if vary is None else {}
    return keys.vary(pier, {"sweep": {**own, **changed}})


def find(
    plan: Plan, folder: Path, workers: int | None, scheduler: str | None, restart: bool, progress: bool
) -> Findings:
    """Run the cases that the folder's journal lacks."""
    if workers is not None and scheduler is not None:
        raise InputError("With a scheduler, the cluster decides how many workers there are. Give one or the other.")
    if workers is not None and not (isinstance(workers, int) and workers > 0):
        raise InputError(f"The number of workers must be a whole number from 1, and not {workers!r}.")
    refuse_unusable(folder)
    return Findings(*run_sweep(plan, folder, workers=workers, scheduler=scheduler, restart=restart, progress=progress))


def _table(key: str, value: Any) -> dict[str, Any]:
    return {"key": key, **value} if isinstance(value, Mapping) else {"key": key, "values": value}


def _listed(given: Any) -> list[Any] | None:
    if given is None:
        return None
    return (
        [given]
        if isinstance(given, str | Mapping | Variable | Output) or not isinstance(given, Iterable)
        else list(given)
    )


def _frame(table: Table) -> "pd.DataFrame":
    import pandas as pd

    return pd.DataFrame({name: column.values for name, column in table.columns.items()})
