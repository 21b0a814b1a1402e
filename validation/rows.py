"""One line of the validation table, and the rules that judge it."""

import math
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from enum import Enum

STATIC = 0.005
"""How far a model may lie from the hand method whose assumptions it shares."""
TRANSIENT = 0.01
"""The same, for a result of time stepping."""
ARITHMETIC = 0.001
"""What a printed figure may lose beyond its last digit, to g = 9.8, π = 3.14 and rounded intermediate values."""
SECOND_ROUTE = 1e-5
"""How far a hand method may lie from an unrounded, independent solution of the same equations."""


class Standing(Enum):
    """What a row proves. Only a checked row can count as a pass."""

    CHECKED = "checked"
    MISPRINT = "misprint"
    INFERRED = "inferred input"
    UNEXPLAINED = "unexplained"
    CONTRAST = "for contrast"


@dataclass(frozen=True)
class Comparison:
    """One of a row's values against another; both figures are fractions of the reference."""

    subject: str
    reference: str
    difference: float
    tolerance: float

    @property
    def agrees(self) -> bool:
        """Whether the difference is within the tolerance. NaN never is."""
        return abs(self.difference) <= self.tolerance

    def __str__(self) -> str:
        return f"{self.subject}/{self.reference} {round(100 * self.difference, 2) + 0.0:+.2f}%"


@dataclass(frozen=True)
class Row:
    """One quantity, from every source that gives it, all in ``unit``.

    Attributes:
        printed: The source's figure as text, because its last digit sets the tolerance: half of that digit plus 0.1%.
            Write 38,300 as ``"3.83e4"`` when its zeros are rounding.
        recomputed: The quantity by a route independent of ``hand``, where the source prints none or a wrong one.
            Text is a rounded figure and is judged like ``printed``; a float must agree to five figures.
        printed_tolerance: A fraction that replaces the rule above. The note must say what explains it.
        model_tolerance: Model against hand, or against ``printed`` or ``recomputed`` in a row with no hand value.
        measured_tolerance: Hand and model against the measurement.
        scale: What differences are fractions of, when the reference itself is zero or nearly so.
        standing: A misprint, an unexplained difference or a contrast is excused from meeting the printed and measured
            values, and from nothing else. An inferred input is excused from nothing.
    """

    quantity: str
    unit: str
    _: KW_ONLY
    printed: str | None = None
    recomputed: str | float | None = None
    hand: float | None = None
    model: float | None = None
    measured: float | None = None
    printed_tolerance: float | None = None
    model_tolerance: float = STATIC
    measured_tolerance: float = 0.06
    scale: float | None = None
    standing: Standing = Standing.CHECKED
    note: str = ""

    def __post_init__(self) -> None:
        if not self.comparisons:
            raise ValueError(f"The row '{self.quantity}' has nothing to compare.")
        if not self.note and (self.standing is not Standing.CHECKED or self.printed_tolerance is not None):
            raise ValueError(f"The row '{self.quantity}' needs a note that explains its standing or its tolerance.")

    @property
    def comparisons(self) -> list[Comparison]:
        """Every comparison that the row's values allow."""
        found = []
        subject, ours, allowance = ("hand", self.hand, 0.0)
        if ours is None:
            subject, ours, allowance = ("model", self.model, self.model_tolerance)
        for name, figure, given in (
            ("printed", self.printed, self.printed_tolerance),
            ("recomputed", self.recomputed, None),
        ):
            if ours is not None and figure is not None:
                tolerance = self._rounding(figure) if given is None else given
                found.append(self._compare(subject, ours, name, float(figure), tolerance + allowance))
        if self.model is not None and self.hand is not None:
            found.append(self._compare("model", self.model, "hand", self.hand, self.model_tolerance))
        for name, value in (("hand", self.hand), ("model", self.model)):
            if value is not None and self.measured is not None:
                found.append(self._compare(name, value, "measured", self.measured, self.measured_tolerance))
        return found

    @property
    def misses(self) -> list[str]:
        """What is wrong with the row, in words; empty when nothing is."""
        lenient = self.standing not in (Standing.CHECKED, Standing.INFERRED)
        excused = [each for each in self.comparisons if lenient and each.reference in ("printed", "measured")]
        found = [
            f"{each}, beyond ±{100 * each.tolerance:.2g}%"
            for each in self.comparisons
            if not each.agrees and (each not in excused or math.isnan(each.difference))
        ]
        if self.standing in (Standing.MISPRINT, Standing.UNEXPLAINED) and all(each.agrees for each in excused):
            found.append(f"marked '{self.standing.value}', but differs from no printed or measured value")
        return found

    @property
    def verdict(self) -> str:
        """``"MISS"``, ``"pass"``, or the standing of a row that cannot count as a pass."""
        if self.misses:
            return "MISS"
        return "pass" if self.standing is Standing.CHECKED else self.standing.value

    def _size(self, reference: float) -> float:
        size = abs(reference if self.scale is None else self.scale)
        if size == 0:
            raise ValueError(f"The row '{self.quantity}' compares with zero, so it needs a scale.")
        return size

    def _rounding(self, figure: str | float) -> float:
        if not isinstance(figure, str):
            return SECOND_ROUTE
        return 0.5 * 10.0 ** int(Decimal(figure).as_tuple().exponent) / self._size(float(figure)) + ARITHMETIC

    def _compare(self, subject: str, value: float, reference: str, target: float, tolerance: float) -> Comparison:
        return Comparison(subject, reference, float((value - target) / self._size(target)), tolerance)
