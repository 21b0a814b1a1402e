"""Results as a script meets them. Every number is in kN, m, t, s and rad."""

from collections.abc import Iterator, Mapping
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

from pierfe import results as data
from pierfe.description.pier import Description
from pierfe.errors import AnalysisError

if TYPE_CHECKING:
    import pandas as pd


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

    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return self._run.summary()

    def __repr__(self) -> str:
        return f"<Results of {self._run.title!r}: {', '.join(self)}>"
