"""Results as a script meets them. Every number is in kN, m, t, s and rad."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from pierfe import results as data
from pierfe.description.pier import Description
from pierfe.errors import AnalysisError

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Result:
    """What one analysis found.

    Every key of its summary is an attribute: ``result.periods``, ``result.first_yield.load``,
    ``result.fenders["F"].peak_force``. Those of an analysis that failed raise, lest a part pass for the whole;
    ``summary()`` and ``table()`` give what converged.
    """

    def __init__(self, result: data.Result, run: data.Run) -> None:
        self._result, self._run = result, run

    @property
    def name(self) -> str:
        """The analysis's name."""
        return self._result.name

    @property
    def kind(self) -> str:
        """The analysis's kind."""
        return self._result.kind

    @property
    def converged(self) -> bool:
        """Whether it ran to its end and passed its own checks."""
        return self._result.converged

    @property
    def reason(self) -> str:
        """Why it did not; empty if it did."""
        return self._result.reason

    @property
    def warnings(self) -> list[str]:
        """What the engineer should look into."""
        return list(self._result.warnings)

    @property
    def notes(self) -> list[str]:
        """The methods and automatic choices behind the numbers."""
        return list(self._result.notes)

    @property
    def checks(self) -> dict[str, float]:
        """The residuals of equilibrium or energy, as fractions."""
        return {name: check.value for name, check in self._result.checks.items()}

    @property
    def script(self) -> str:
        """An OpenSeesPy script that repeats the analysis without pierfe."""
        return self._result.script

    @property
    def tables(self) -> list[str]:
        """The names that ``table`` takes."""
        return list(self._result.tables)

    @property
    def charts(self) -> list[str]:
        """The names that ``chart`` takes."""
        return list(self._result.charts)

    @property
    def piles(self) -> "pd.DataFrame":
        """A table with a row for each pile."""
        self._refuse_failed()
        return self.table("piles")

    def table(self, name: str) -> "pd.DataFrame":
        """One of ``tables``, such as "pile_forces". A vector is spread over columns ending in _x, _y and so on."""
        import pandas as pd

        if name not in self._result.tables:
            raise KeyError(f'"{self.name}" has no table "{name}". It has: {", ".join(self.tables) or "none"}.')
        table = self._result.tables[name]
        frame = pd.DataFrame({key: column.values for key, column in table.flat().items()})
        return frame.set_index(frame.columns[0]) if table.keyed else frame

    def chart(self, name: str) -> "Figure":
        """One of ``charts`` as a matplotlib figure, in the description's units."""
        from pierfe.view.plots import chart_figure, chart_images

        if name not in self._result.charts:
            raise KeyError(f'"{self.name}" has no chart "{name}". It has: {", ".join(self.charts) or "none"}.')
        chart, units = self._result.charts[name], self._run.units
        figure = chart_figure(chart, units)
        # A notebook shows a figure as a picture only once pyplot has been used, unless the figure offers one itself.
        vars(figure)["_repr_png_"] = lambda: chart_images(chart, units, ("png",))["png"]
        return figure

    def show(
        self,
        field: str | None = None,
        *,
        scale: float | None = None,
        frame: int | None = None,
        screenshot: str | PathLike[str] | None = None,
    ) -> None:
        """Show the deformed shape in a window, or in a notebook under the cell. With no display, print a note.

        Args:
            field: What to colour by, such as "moment", "stress", "displacement" or "none".
            scale: How many times their size displacements are drawn. Automatic by default.
            frame: The mode, step or instant, counting from 1.
            screenshot: Open nothing, and write this .png, or animated .gif.
        """
        from pierfe.view import showing
        from pierfe.view.subjects import subject_of

        index = None if frame is None else frame - 1
        subject = replace(subject_of(self._result, self._run), field=field, scale=scale, frame=index)
        if screenshot is not None:
            note = showing.write_screenshot(subject, Path(screenshot))
        elif showing.in_notebook():
            note = showing.show_in_notebook(subject)
        elif showing.show_in_window([subject]):
            note = ""
        else:
            note = f'{showing.NO_WINDOW} For a picture, use show(screenshot="NAME.png").'
        if note:
            print(note, file=sys.stderr)

    def summary(self) -> dict[str, Any]:
        """The analysis's entry in summary.json."""
        return self._result.summary()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        self._refuse_failed()
        table = self._result.tables.get(name)
        if table is not None:
            return (
                {key: SimpleNamespace(**row) for key, row in table.by_name().items()}
                if table.keyed
                else self.table(name)
            )
        if name not in self._figures():
            raise AttributeError(f'"{self.name}" has no {name}. It has: {", ".join([*self._figures(), *self.tables])}.')
        value = self.summary()[name]
        return _namespace(value)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._figures(), *self.tables]

    def __repr__(self) -> str:
        return f"<Result {self.name!r}: {self.kind}, {'converged' if self.converged else 'failed'}>"

    def _repr_html_(self) -> str:
        from pierfe.api.notebook import result_html

        return result_html(self._result, self._run.units)

    def _figures(self) -> dict[str, None]:
        return dict.fromkeys(key.split(".")[0] for key in self._result.figures)

    def _refuse_failed(self) -> None:
        if not self.converged:
            raise AnalysisError(f'"{self.name}" failed. {self.reason}')


def _namespace(value: Any) -> Any:
    return (
        SimpleNamespace(**{key: _namespace(each) for key, each in value.items()}) if isinstance(value, dict) else value
    )


class Results(Mapping[str, Result]):
    """The results of a run, by the name of each analysis."""

    def __init__(self, run: data.Run, pier: Description | None = None) -> None:
        self._run, self._pier = run, pier

    def __getitem__(self, name: str) -> Result:
        if name not in self._run.results:
            raise KeyError(f'There is no analysis "{name}" in these results. They hold: {", ".join(self)}.')
        return Result(self._run.results[name], self._run)

    def __iter__(self) -> Iterator[str]:
        return iter(self._run.results)

    def __len__(self) -> int:
        return len(self._run.results)

    @property
    def converged(self) -> bool:
        """Whether every analysis did."""
        return all(result.converged for result in self._run.results.values())

    @property
    def description(self) -> Description | None:
        """What was run. None only for saved results that could not hold it."""
        return self._pier

    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return self._run.summary()

    def write(self, folder: str | PathLike[str]) -> list[str]:
        """Write all that `pierfe run` writes. Returns a plain note on each thing that could not be made."""
        from pierfe.api.writing import write_run

        return write_run(self._run, self._pier, Path(folder))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the results and their description as one file, by custom NAME.pierfe, for `open_results`."""
        from pierfe.api.saving import save_run

        save_run(self._run, self._pier, Path(path))

    def __repr__(self) -> str:
        return f"<Results of {self._run.title!r}: {', '.join(self)}>"

    def _repr_html_(self) -> str:
        from pierfe.api.notebook import run_html

        return run_html(self._run)


def open_results(path: str | PathLike[str]) -> Results:
    """Open saved results, or the folder that `pierfe run` wrote. Nothing is run.

    Raises:
        InputError: If the file is missing, damaged, of a newer format, or not saved results at all.
    """
    from pierfe.api.saving import open_run

    return Results(*open_run(Path(path)))
