"""A description under some assumptions, and what a hand method asks to have run."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from pierfe.analysis.context import Context
from pierfe.analysis.registry import run_analysis
from pierfe.build.options import Options
from pierfe.crosschecks.outcome import Role
from pierfe.description.analyses import Analysis
from pierfe.description.base import Table
from pierfe.description.blocks import Block, Piles
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension
from pierfe.results import Result

T = TypeVar("T", bound=Table)


class NotApplicableError(Exception):
    """A hand method does not fit the description. The message says why."""


def changed(table: T, **changes: Any) -> T:
    """A table with some keys changed, or the table itself if they have those values already."""
    same = all(getattr(table, key) == value for key, value in changes.items())
    return table if same else table.model_copy(update=changes)


@dataclass(frozen=True)
class Trial:
    """One analysis of a description.

    Attributes:
        piles: The piles one by one, in place of those that the blocks lay out, so that each can be changed alone.
        linear: Whether every soil curve and connection keeps the stiffness that it has at rest.
    """

    analysis: Analysis
    linear: bool
    pier: Description
    piles: tuple[Pile, ...]

    @classmethod
    def of(cls, pier: Description, analysis: Analysis) -> "Trial":
        """The full model."""
        return cls(analysis, False, pier, pier.piles)

    def with_pier(self, **changes: Any) -> "Trial":
        """With some of the description's keys changed."""
        return replace(self, pier=changed(self.pier, **changes))

    def with_analysis(self, **changes: Any) -> "Trial":
        """With some of the analysis's keys changed."""
        return replace(self, analysis=changed(self.analysis, **changes))

    def with_blocks(self, change: Callable[[Block], Block]) -> "Trial":
        """With each block changed."""
        return self.with_pier(blocks=tuple(map(change, self.pier.blocks)))

    def with_piles(self, changes: Callable[[Pile], dict[str, Any]]) -> "Trial":
        """With some keys of each pile changed. Piles that stay alike go on sharing one ``spec``, and so one mesh."""
        specs: dict[object, Piles] = {}
        piles = []
        for pile in self.piles:
            own = changes(pile)
            key = (id(pile.spec), *own.items())
            if key not in specs:
                specs[key] = changed(pile.spec, **own)
            piles.append(pile if specs[key] is pile.spec else replace(pile, spec=specs[key]))
        return replace(self, piles=tuple(piles))

    def run(self, progress: Callable[[float], None] = lambda share: None) -> Result:
        """Run it, for what the summary holds."""
        pier = self.pier.model_copy(update={"analyses": (self.analysis,)})
        vars(pier)["piles"] = self.piles
        with (_LinearContext if self.linear else Context)(pier, detail=False, progress=progress) as context:
            return run_analysis(self.analysis, context)


class _LinearContext(Context):
    def options(self, analysis: Analysis, cases: Iterable[str] = (), **changes: Any) -> Options:
        return replace(super().options(analysis, cases, **changes), linear=True)


@dataclass(frozen=True)
class Assumption:
    """Something that a hand method takes for granted. ``released`` says what happens without it."""

    released: str
    impose: Callable[[Trial], Trial]


@dataclass(frozen=True)
class Quantity:
    """A hand value, and how to read the same thing from a model's result."""

    name: str
    dimension: Dimension
    hand: float
    read: Callable[[Result, Trial], float]
    role: Role = "demand"


@dataclass(frozen=True)
class Plan:
    """A hand calculation, and its assumptions in the order in which they are to be released."""

    working: str
    quantities: Sequence[Quantity]
    assumptions: Sequence[Assumption]
