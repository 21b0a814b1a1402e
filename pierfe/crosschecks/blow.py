"""A ship's first blow as the hand methods see it: square on, at one point, against springs in series."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pierfe import hand
from pierfe.build.fenders import Curve
from pierfe.build.ships import FAR, SWAY, YAW, Approach
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions import decks, piles, ships
from pierfe.crosschecks.methods import chang
from pierfe.crosschecks.sway import Sway
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Quantity, Trial
from pierfe.description.berthing import Berthing
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import figure
from pierfe.errors import AnalysisError

_ENDLESS = 100.0
"""A compression, in metres, past any that a fender reaches."""


@dataclass(frozen=True)
class Response:
    """The fenders and the berth at the ship's furthest: by fender, or by block for ``sways``."""

    compressions: list[float]
    forces: list[float]
    energies: list[float]
    sways: dict[str, float]


@dataclass(frozen=True)
class Blow:
    """The fenders that are touched first, brought to one point, and the blocks behind them.

    Attributes:
        approach: The ship before those fenders, under the ``assumptions``.
        berths: The stiffness of each block that carries one; infinite for a rigid berth.
    """

    approach: Approach
    berths: dict[str, float]
    berth_working: str
    assumptions: list[Assumption]

    @classmethod
    def of(cls, pier: Description, analysis: Berthing, of_ship: Sequence[Assumption], rigid: bool = False) -> "Blow":
        """The fenders that are touched first; or if those would bottom out, the next ones too.

        Args:
            of_ship: The method's own assumptions about the ship and its water.
        """
        if not analysis.velocity:
            raise NotApplicableError("It needs a `velocity` toward the berth.")
        real = _approach(pier, analysis)
        reach = real.gaps.min() + min(curve.end for curve in real.curves) / 2
        for gap in np.unique(real.gaps[real.gaps <= max(min(reach, FAR / 2), real.gaps.min())].round(6)).tolist():
            blow = cls._against(real, np.flatnonzero(real.gaps <= gap + 1e-6).tolist(), of_ship, rigid)
            if not blow.bottoms_out:
                break
        return blow

    @classmethod
    def _against(cls, real: Approach, first: list[int], of_ship: Sequence[Assumption], rigid: bool) -> "Blow":
        pier, analysis = real.pier, real.analysis
        x, _, z = real.bases[first].mean(axis=0).tolist()
        touched = [pier.fenders[n] for n in first]
        blocks = [pier.block(name) for name in dict.fromkeys(each.block for each in touched)]
        sways = [] if rigid else [Sway.of(pier, block, (0.0, 1.0), analysis.soil_factor) for block in blocks]
        levels = {sway.block.name: sway.block.level for sway in sways if sway.cantilever}
        if len({levels.get(block.name, z) for block in blocks}) > 1:
            raise NotApplicableError("The fenders that are touched first are on single piles of unlike heights.")
        places = {}
        for each in touched:
            at = (x, each.at[1], levels.get(each.block, z))
            places[each.name] = each.at if math.dist(at, pier.block(each.block).place(each.at)) < 1e-9 else at
        on_ship = [*of_ship, ships.PLAIN_FENDERS, ships.SQUARE_ON, ships.one_contact(places)]
        simple = Trial.of(pier, analysis)
        for assumption in on_ship:
            simple = assumption.impose(simple)
        berths, working, before, after = _on_piles(sways) if sways else _rigid([block.name for block in blocks])
        rest = [decks.RIGID_DECK, decks.NOTHING_HELD, piles.linear_soil(pier), decks.FIRST_ORDER, decks.ELASTIC]
        assumptions = [*before, *on_ship, *after, *rest, ships.FINE_STEPS]
        return cls(_approach(simple.pier, ships.berthing_of(simple)), berths, working, assumptions)

    @property
    def mass(self) -> float:
        """The ship's mass in sway, with any added water."""
        return float(self.approach.body.inertia[SWAY])

    @property
    def arm(self) -> float:
        """From the centre of gravity to the contact, along the berth."""
        return float(self.approach.arms[0, 0])

    @property
    def ce(self) -> float:
        """The eccentricity factor."""
        return hand.eccentricity_factor(math.sqrt(self.approach.body.inertia[YAW] / self.mass), self.arm)

    @property
    def energy(self) -> float:
        """The berthing energy."""
        body = self.approach.body
        return hand.berthing_energy(body.mass, self.approach.analysis.velocity, body.factors[SWAY], self.ce)

    @property
    def energy_working(self) -> str:
        """How that was found."""
        show, body = self.approach.pier.show, self.approach.body
        return (
            f"E = ½·M·V²·Cm·Ce = {show(self.energy, D.ENERGY)} with M = {show(body.mass, D.MASS)}, "
            f"V = {show(self.approach.analysis.velocity, D.SPEED)}, Cm = {figure(body.factors[SWAY])} and "
            f"Ce = {figure(self.ce)} for a contact {show(abs(self.arm), D.LENGTH)} from the centre of gravity"
        )

    @property
    def fenders_working(self) -> str:
        """Which fenders take the blow."""
        first, *others = (each.name for each in self.approach.fenders)
        which = f"fender {first} with {len(others)} more at the same point" if others else f"fender {first}"
        return f"{which} (BOTTOMED OUT: past its curve the stiffness is assumed)" if self.bottoms_out else which

    @property
    def bottoms_out(self) -> bool:
        """Whether the energy drives a fender past the end of its curve."""
        return any(
            a > curve.end for a, curve in zip(self.at(self.travel).compressions, self.approach.curves, strict=True)
        )

    @cached_property
    def _chains(self) -> dict[str, tuple[Curve, Curve]]:
        """By block: its fenders side by side, each with the hull; and those in series with the block."""
        chains = {}
        for name, stiffness in self.berths.items():
            pairs = zip(self.approach.contacts, self.approach.fenders, strict=True)
            together = _side_by_side([curve for curve, fender in pairs if fender.block == name])
            if together.slopes.min() <= -stiffness:
                raise NotApplicableError(f"The fenders' curve falls more steeply than block {name} can follow.")
            chains[name] = together, together.in_series(1 / stiffness)
        return chains

    @cached_property
    def travel(self) -> float:
        """How far the contact moves until the berthing energy is stored."""
        whole = _side_by_side([chain for _, chain in self._chains.values()])
        points = list(zip(whole.compressions.tolist(), whole.forces.tolist(), strict=True))
        return hand.absorb_on_curve(self.energy, points).compression

    def at(self, travel: float) -> Response:
        """The response once the contact has moved so far."""
        approach, found = self.approach, Response([], [], [], {})
        for fender, curve, contact in zip(approach.fenders, approach.curves, approach.contacts, strict=True):
            together, chain = self._chains[fender.block]
            closed = float(np.interp(travel, chain.compressions, together.compressions))
            squeezed = closed - float(contact.force(closed)) * approach.hull_flexibility
            found.compressions.append(squeezed)
            found.forces.append(curve.highest(squeezed))
            found.energies.append(float(curve.energy(squeezed)))
            found.sways[fender.block] = together.highest(closed) / self.berths[fender.block]
        return found

    def linear(self) -> tuple["Blow", list[Assumption]]:
        """The same on springs that store as much at the ship's furthest as the curves do, and what that assumes."""
        approach, found = self.approach, self.at(self.travel)
        if all(len(curve.slopes) == 1 and 2 * self.travel < curve.end for curve in approach.curves):
            return self, []
        parts = zip(approach.fenders, found.energies, found.compressions, strict=True)
        assumption = ships.linear_fenders({each.name: 2 * energy / squeezed**2 for each, energy, squeezed in parts})
        simple = assumption.impose(Trial.of(approach.pier, approach.analysis))
        straight = _approach(simple.pier, ships.berthing_of(simple))
        return Blow(straight, self.berths, self.berth_working, self.assumptions), [assumption]

    @property
    def stiffness(self) -> float:
        """Of hull, fenders and berth in series, at the first touch."""
        return sum(float(chain.slopes[0]) for _, chain in self._chains.values())

    def quantities(self, travel: float) -> list[Quantity]:
        """The largest force and compression of a fender, and the sway of the berth."""
        found = self.at(travel)
        block = max(found.sways, key=found.sways.__getitem__)
        return [
            Quantity("largest fender force", D.FORCE, max(found.forces), readers.most("fenders", "peak_force")),
            Quantity(
                "largest fender compression",
                D.DISPLACEMENT,
                max(found.compressions),
                readers.most("fenders", "peak_compression"),
            ),
            Quantity(f"peak sway of {block}", D.DISPLACEMENT, found.sways[block], readers.peak_sway(block, (0.0, 1.0))),
        ]

    def long_enough(self, seconds: float) -> list[Assumption]:
        """What lets the run last so long, if the description ends it sooner."""
        return [ships.lasting(seconds)] if (self.approach.analysis.duration or math.inf) < seconds else []


def on_best_berth(pier: Description, analysis: Berthing, of_ship: Sequence[Assumption]) -> Blow:
    """On the piles' springs where a hand method gives them, and otherwise on a rigid berth."""
    try:
        return Blow.of(pier, analysis, of_ship)
    except NotApplicableError:
        return Blow.of(pier, analysis, of_ship, rigid=True)


def _approach(pier: Description, analysis: Berthing) -> Approach:
    try:
        return Approach(pier, analysis)
    except AnalysisError as error:
        raise NotApplicableError(str(error)) from None


def _side_by_side(curves: Sequence[Curve]) -> Curve:
    compressions = np.unique(np.concatenate([*(curve.compressions for curve in curves), [_ENDLESS]]).round(12))
    forces = np.sum([curve.force(compressions) for curve in curves], axis=0)
    return Curve(compressions, forces, sum(curve.beyond for curve in curves))


_Berth = tuple[dict[str, float], str, list[Assumption], list[Assumption]]
"""The blocks' stiffnesses, their working, and the assumptions to release before and after those about the ship."""


def _rigid(names: Sequence[str]) -> _Berth:
    return dict.fromkeys(names, math.inf), "the berth is rigid", [], [ships.RIGID_BERTH]


def _on_piles(sways: Sequence[Sway]) -> _Berth:
    """By Chang's pile, or as columns if the description clamps any."""
    kinds, first = {name: kind for sway in sways for name, kind in sway.kinds.items()}, sways[0]
    if len({sway.cantilever for sway in sways}) > 1:
        raise NotApplicableError(
            "Of the blocks that are touched first, some stand on one row of piles and some do not."
        )
    if all(kind.k for kind in kinds.values()):
        berths = {sway.block.name: chang.stiffness(sway, chang.unit_piles(sway)) for sway in sways}
        working, soil = chang.working(first, chang.unit_piles(first)), piles.as_changs(kinds)
    else:
        berths = {sway.block.name: sway.stiffness for sway in sways}
        working, soil = first.columns_working, piles.as_columns(kinds)
    frame = first.assumptions(shortens=False, beside=list(berths))
    if len(berths) > 1:
        frame.insert(-1, decks.NO_JOINTS)
    return berths, f"block {first.block.name} has {working}", soil, [*frame, ships.MASSLESS_BERTH]
