"""The result of one analysis, and of a whole description."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from pierfe.dimensions import Dimension, System
from pierfe.results.charts import Chart
from pierfe.results.scene import Scene
from pierfe.results.tables import Table, plain


@dataclass(frozen=True)
class Check:
    """A residual by which a run tests itself, as a fraction, and the most that it may be."""

    value: float
    limit: float

    @property
    def passed(self) -> bool:
        """Whether the residual is within its limit. NaN never is."""
        return bool(self.value <= self.limit)


@dataclass(frozen=True)
class Figure:
    """A number, a list of numbers or a text that belongs to the analysis as a whole.

    Attributes:
        where: The pile, fender or place that gives it.
        headline: Whether the terminal and the report's findings show it.
    """

    label: str
    value: ArrayLike
    dimension: Dimension | None = None
    where: str = ""
    headline: bool = True


@dataclass
class Result:
    """What one analysis found.

    Attributes:
        reason: Why it did not finish; empty if it did. What converged before that is kept.
        notes: Methods and automatic choices that a checker should know of. Unlike warnings, they call for no action.
        figures: By their keys in the summary; a dot nests, as in ``first_yield.load``.
        script: An OpenSeesPy script that repeats the analysis without pierfe.
    """

    name: str
    kind: str
    reason: str = ""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)
    figures: dict[str, Figure] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)
    charts: dict[str, Chart] = field(default_factory=dict)
    scene: Scene | None = None
    script: str = ""

    @property
    def converged(self) -> bool:
        """Whether the analysis ran to its end and passed its own checks."""
        return not self.reason

    def summary(self) -> dict[str, Any]:
        """The analysis's entry in summary.json."""
        summary: dict[str, Any] = {"kind": self.kind, "converged": self.converged}
        if self.reason:
            summary["reason"] = self.reason
        summary["warnings"] = list(self.warnings)
        summary["notes"] = list(self.notes)
        summary["checks"] = {name: plain(check.value) for name, check in self.checks.items()}
        for key, figure in self.figures.items():
            *parents, last = key.split(".")
            place = summary
            for parent in parents:
                place = place.setdefault(parent, {})
            place[last] = plain(figure.value)
        summary.update({name: table.by_name() for name, table in self.tables.items() if table.keyed})
        return summary


@dataclass
class Run:
    """The results of a description's analyses, by name, with what is needed to tell where they came from."""

    title: str
    units: System
    results: dict[str, Result]
    input_hash: str = ""
    versions: dict[str, str] = field(default_factory=dict)

    def summary(self) -> dict[str, Any]:
        """The content of summary.json."""
        return {
            "format": 1,
            "title": self.title,
            "units": "kN, m, t, s, rad",
            "input_hash": self.input_hash,
            "versions": self.versions,
            "analyses": {name: result.summary() for name, result in self.results.items()},
        }
