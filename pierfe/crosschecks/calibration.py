"""Chang's β and the subgrade reaction k from a lateral load test, reading by reading (Wakakuwa, §3)."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from pierfe import hand
from pierfe.crosschecks.piles import section_at, stretches_of
from pierfe.crosschecks.text import Line, aligned
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import System, bare_unit, figure, show
from pierfe.errors import InputError
from pierfe.hand.chang import Step

_SOFTENING = 0.1
"""A fall of β with load, as a share of its mean, beyond which the soil is not linear."""
_LIKELY_K = (50.0, 1e6)
"""Subgrade reactions beyond these, from slurry to rock, point to a slip of unit."""


@dataclass(frozen=True)
class LoadedPile:
    """The pile of a load test. It is loaded and measured ``free_length`` above the ground.

    Attributes:
        ei: Its bending stiffness in the ground, and above it wherever ``steps`` gives no other.
    """

    ei: float
    width: float
    free_length: float
    head: hand.Head
    steps: tuple[Step, ...] = ()
    embedment: float = math.inf

    @classmethod
    def of(cls, pier: Description, pile: Pile, head: hand.Head, free_length: float | None) -> "LoadedPile":
        """A described pile, bent along its section's depth. By default it is loaded at the level of its deck."""
        if pile.axes[2][2] < 1:
            raise InputError(f"Pile {pile.name} is raked, and Chang's pile is upright. Choose another pile.")
        free_length = max(pile.head[2] - pile.ground, 0.0) if free_length is None else free_length
        buried = section_at(pier, pile, pile.ground)
        if not buried.widths[0]:
            raise InputError(f'Section "{buried.name}" needs a `width`, for the soil to act on.')
        ei = buried.rigidity.bending[0]
        steps = tuple(
            (bottom - pile.ground, min(top - pile.ground, free_length), section.rigidity.bending[0])
            for top, bottom, section in reversed(stretches_of(pier, pile, pile.ground + free_length, pile.ground))
            if section.rigidity.bending[0] != ei
        )
        return cls(ei, buried.widths[0], free_length, head, steps, pile.ground - pile.spec.tip)


@dataclass(frozen=True)
class Reading:
    """One load and deflection, with the β and k that explain it; or with None, and why it is ``left_out``."""

    load: float
    deflection: float
    beta: float | None = None
    k: float | None = None
    left_out: str = ""


@dataclass(frozen=True)
class Scatter:
    """Of the readings that count. ``deviation`` is the sample's standard deviation, which one reading lacks."""

    mean: float
    deviation: float | None
    least: float
    greatest: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Scatter":
        """The scatter of some values."""
        deviation = statistics.stdev(values) if len(values) > 1 else None
        return cls(statistics.fmean(values), deviation, min(values), max(values))


@dataclass(frozen=True, repr=False)
class Calibration:
    """What a load test says of the soil, in kN and m.

    Attributes:
        beta: The mean of the readings' β.
        k: The subgrade reaction that has this β. Since k grows as β⁴, it is a little below the mean of their k.
    """

    beta: float
    k: float
    beta_scatter: Scatter
    k_scatter: Scatter
    readings: tuple[Reading, ...]
    warnings: tuple[str, ...]
    pile: LoadedPile
    units: System

    def summary(self) -> dict[str, Any]:
        """The content of calibration.json."""
        found: dict[str, Any] = asdict(self) | {"units": "kN, m"}
        found["pile"]["embedment"] = self.pile.embedment if math.isfinite(self.pile.embedment) else None
        return found

    def lines(self) -> Iterator[Line]:
        """The account, in the test's units."""

        def shown(value: float | None, dimension: D) -> str:
            return "–" if value is None else show(value, dimension, self.units)

        pile = self.pile
        yield f"Chang's pile with a {pile.head} head, {shown(pile.free_length, D.LENGTH)} above the ground", "heading"
        yield f"  EI = {shown(pile.ei, D.RIGIDITY)}, width {shown(pile.width, D.LENGTH)}", "aside"
        for bottom, top, ei in pile.steps:
            stretch = f"from {shown(bottom, D.LENGTH)} to {shown(top, D.LENGTH)} above the ground"
            yield f"  EI = {shown(ei, D.RIGIDITY)} {stretch}", "aside"
        rows = [("load", "deflection", "β", "k", "")]
        for each in self.readings:
            given = shown(each.load, D.FORCE), shown(each.deflection, D.DISPLACEMENT)
            rows.append((*given, shown(each.beta, D.PER_LENGTH), shown(each.k, D.UNIT_WEIGHT), each.left_out))
        rows.append(("",) * 5)
        for name in ("mean", "deviation", "least", "greatest"):
            beta, k = getattr(self.beta_scatter, name), getattr(self.k_scatter, name)
            rows.append(("", name, shown(beta, D.PER_LENGTH), shown(k, D.UNIT_WEIGHT), ""))
        yield from ((line, "plain") for line in ["", *aligned(rows, ">>>><"), ""])
        yield f"The mean β of {shown(self.beta, D.PER_LENGTH)} is k = {shown(self.k, D.UNIT_WEIGHT)}:", "heading"
        unit = bare_unit(D.UNIT_WEIGHT, self.units)
        k = f"{figure(self.k / unit.size).replace(',', '')} {unit.symbol.replace('³', '3')}"
        yield f'  lateral = {{ model = "chang", k = "{k}" }}', "plain"
        yield from ((f"Warning: {warning}", "alarm") for warning in self.warnings)

    def __repr__(self) -> str:
        return "\n".join(line for line, _ in self.lines())


def fit(pairs: Sequence[tuple[float, float]], pile: LoadedPile, units: System, source: str = "") -> Calibration:
    """Solve each reading for β. Those with no load, and those taken while unloading, are left out."""
    loads = [abs(load) for load, _ in pairs]
    readings = tuple(_reading(*pair, pile, _unloading(loads, n)) for n, pair in enumerate(pairs))
    used = [(abs(each.load), each.beta, each.k) for each in readings if each.beta and each.k]
    if not used:
        reasons = "; ".join(dict.fromkeys(each.left_out for each in readings)) or "there are none"
        raise InputError(f"No reading gives a β ({reasons}). Check the units, the free length and the section.", source)
    beta, k = (Scatter.of([each[n] for each in used]) for n in (1, 2))
    adopted = hand.subgrade_from_beta(beta.mean, pile.width, pile.ei)
    warnings = tuple(_warnings(readings, [each[:2] for each in used], pile, adopted, units))
    return Calibration(beta.mean, adopted, beta, k, readings, warnings, pile, units)


def _unloading(loads: Sequence[float], n: int) -> bool:
    """A load that has fallen after a rise, unless it rises again at once, as it does when another test begins."""
    fell = n > 0 and loads[n] < loads[n - 1] and max(loads[:n]) > loads[0]
    return fell and (n + 1 == len(loads) or loads[n + 1] <= loads[n])


def _reading(load: float, deflection: float, pile: LoadedPile, unloading: bool) -> Reading:
    if load == 0 or unloading:
        return Reading(load, deflection, left_out="unloading" if load else "no load")
    if deflection / load <= 0:
        return Reading(load, deflection, left_out="does not move with the load")
    try:
        beta = hand.beta_from_load_test(
            abs(load), abs(deflection), pile.ei, pile.free_length, pile.head, steps=pile.steps
        )
    except ValueError:
        return Reading(load, deflection, left_out="stiffer than the pile clamped at the ground")
    return Reading(load, deflection, beta, hand.subgrade_from_beta(beta, pile.width, pile.ei))


def _warnings(
    readings: Sequence[Reading], used: Sequence[tuple[float, float]], pile: LoadedPile, k: float, units: System
) -> Iterator[str]:
    loads, betas = zip(*used, strict=True)
    beta = statistics.fmean(betas)
    if odd := sum(each.left_out not in ("", "unloading", "no load") for each in readings):
        yield f"No soil explains {odd} of the readings. They are left out, which biases the mean: check them."
    if not _LIKELY_K[0] <= k <= _LIKELY_K[1]:
        yield "This k is beyond that of any soil. Check the units of the loads, the deflections and the pile."
    if len(set(loads)) > 2:
        fall = -statistics.linear_regression(loads, betas).slope * (max(loads) - min(loads)) / beta
        if fall > _SOFTENING:
            yield f"β falls by {fall:.0%} as the load grows, so the soil is not linear. Take β near your design load."
    if pile.embedment < hand.required_embedment(beta):
        needed = show(hand.required_embedment(beta), D.LENGTH, units)
        yield f"The pile is embedded less than 3/β = {needed}, so it is no long pile, and this k is too low."
