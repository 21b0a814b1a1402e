"""Checks a sweep's outputs against its first results, since only a run can tell which figures an analysis has."""

from dataclasses import dataclass

from pierfe.description.base import Quantity
from pierfe.description.building import refuse
from pierfe.description.refusal import quoted
from pierfe.description.scalars import QuantityReader
from pierfe.description.sweep_inputs import Wanted
from pierfe.dimensions import Dimension
from pierfe.errors import Fault
from pierfe.sweeps.job import Outcome
from pierfe.sweeps.plan import Plan


@dataclass(frozen=True)
class Limit:
    """A value, in kN, m, t, s and rad, that an output may pass by lying "above" or "below" it."""

    side: str
    value: float


def read_limits(wanted: Wanted, dimension: Dimension | None, plan: Plan) -> list[Limit]:
    """The limits of an output of some dimension. Raises `InputError` if they have another."""
    reading, reader = plan.reading(), QuantityReader(Quantity(dimension or Dimension.NUMBER))
    limits = []
    for side in ("above", "below"):
        given = getattr(wanted.table, side)
        for raw in given if isinstance(given, list) else [] if given is None else [given]:
            limits.append(Limit(side, reading.take(reader, raw, (*wanted.place, side))))
    if reading.faults:
        raise refuse(reading.faults, reading, plan.pier.origin)
    return limits


class Vetting:
    """Judges each output by the lowest case in which its analysis converged, in whatever order the cases end.

    Attributes:
        hopeless: Whether an output was refused for its key, so that the cases are of no use to any sweep.
    """

    def __init__(self, plan: Plan) -> None:
        self.plan, self.hopeless = plan, False
        self._open = [each for each in plan.wanted if each.figure]
        self._early: dict[int, Outcome] = {}
        self._next = 0

    def see(self, outcome: Outcome) -> None:
        """Raises `InputError` for an output that the analysis does not have, or whose limits do not fit it."""
        if self._open:
            self._early[outcome.case] = outcome
        while self._next in self._early:
            first = self._early.pop(self._next)
            self._next += 1
            self._judge([each for each in self._open if each.analysis in first.values], first)
            self._open = [each for each in self._open if each.analysis not in first.values]

    def _judge(self, outputs: list[Wanted], outcome: Outcome) -> None:
        faults = []
        for each in outputs:
            if each.path not in outcome.absent:
                value, dimension = outcome.values[each.analysis][each.figure]
                if read_limits(each, Dimension(dimension) if dimension else None, self.plan) and isinstance(value, str):
                    faults.append(Fault(each.place, f"{quoted(each.path)} is a text, which has no limits."))
            elif not each.table.optional:
                self.hopeless = True
                problem = f"The analysis {quoted(each.analysis)} has no figure {quoted(each.figure)}."
                advice = f"{outcome.absent[each.path]} If only some cases have it, add optional = true."
                faults.append(Fault(each.place, problem, advice))
        if faults:
            raise refuse(faults, self.plan.reading(), self.plan.pier.origin)
