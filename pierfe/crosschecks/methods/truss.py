"""The raked-pile truss: pin-ended piles carry the load along their axes, under a deck that does not tilt."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from pierfe import hand
from pierfe.build.fixed_points import fixed_elevation
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.loads import horizontal, most_pushed, pushes_of, resultant
from pierfe.crosschecks.piles import PileKind, piles_under, section_at
from pierfe.crosschecks.sway import LEAST_RAKE, as_linear_statics, axes, counted, main_axis, named, span
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Plan, Quantity, Trial
from pierfe.description.analyses import Static
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.description.quantities import FREEDOMS, Freedom
from pierfe.dimensions import Dimension as D


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The sway of the most loaded block, and the largest compression and tension in its piles."""
    if all(pile.axes[2][2] > math.cos(LEAST_RAKE) for pile in pier.piles):
        raise NotApplicableError("No pile is raked.")
    given = pushes_of(pier, analysis.after, analysis.loads)
    block = most_pushed(pier, horizontal(given))
    name, under = block.name, piles_under(pier, [block.name])
    way = main_axis(block, resultant([push for push in given if push.block == name]))
    along, across = FREEDOMS[:2] if abs(np.dot(way, axes(block)[0])) > 0.5 else FREEDOMS[1::-1]
    if along in block.restrain or "z" in block.restrain:
        raise NotApplicableError(f"Block {name} is restrained along the load, or against settling.")
    leans = [-float(np.dot(pile.axes[2][:2], way)) for pile in under]
    if np.ptp(leans) < math.sin(LEAST_RAKE):
        raise NotApplicableError(f"No two piles of block {name} are raked unlike each other along {named(way)}.")
    pushes = [replace(push, force=(*push.along(way).force[:2], push.force[2])) for push in given]
    load = sum(push.size(way) for push in pushes if push.block == name)
    weight = -sum(push.force[2] for push in pushes if push.block == name)

    kinds = {pile.name: _bar(pier, pile, analysis.soil_factor) for pile in under}
    springs = [_spring(pile, kinds[pile.name]) for pile in under]
    # A pile that also leans out of the plane acts in it as a shorter, softer bar.
    shares = [math.hypot(lean, pile.axes[2][2]) for lean, pile in zip(leans, under, strict=True)]
    rakes = [math.atan2(lean, pile.axes[2][2]) for lean, pile in zip(leans, under, strict=True)]
    truss = hand.raked_truss([rakes], [weight], load, [[k * s**2 for k, s in zip(springs, shares, strict=True)]])
    forces = [force / share for force, share in zip(truss.forces[0], shares, strict=True)]
    quantities = [Quantity(f"sway of {name} along {named(way)}", D.DISPLACEMENT, truss.sway, readers.sway(name, way))]
    for word, sign in (("compression", 1.0), ("tension", -1.0)):
        if (most := max(sign * force for force in forces)) > 0.05 * max(map(abs, forces)):
            read = readers.largest("head_compression", name, sign=sign)
            quantities.append(Quantity(f"largest pile {word} in {name}", D.FORCE, most, read))
    yield Plan(
        f"Equilibrium and compatibility of {counted(len(under))} as bars under H = {pier.show(load, D.FORCE)} and "
        f"V = {pier.show(weight, D.FORCE)}, with rakes of {span(pier, rakes, D.ANGLE)} and "
        f"EA/l = {span(pier, springs, D.STIFFNESS)}, down to the tips or the fixed points given.",
        quantities,
        [*_assumptions(kinds, across), decks.alone([name]), *as_linear_statics(pier, pushes)],
    )


def _bar(pier: Description, pile: Pile, soil_factor: float) -> PileKind:
    clamp = fixed_elevation(pier, pile, soil_factor)
    foot = pile.spec.tip if clamp is None else clamp
    section = section_at(pier, pile, max(min(pile.ground, pile.head[2]), foot + 1e-3))
    return PileKind(pile.head[2], pile.ground, section, (), None, foot, foot)


def _spring(pile: Pile, kind: PileKind) -> float:
    return kind.section.rigidity.axial / (pile.along(kind.foot) - pile.spec.rigid_length)


def _assumptions(kinds: dict[str, PileKind], across: Freedom) -> Sequence[Assumption]:
    def as_bars(trial: Trial) -> Trial:
        """Members with next to no bending stiffness, which are better conditioned than pins."""

        def keys(pile: Pile) -> dict[str, object]:
            kind = kinds[pile.name]
            hold = piles.STIFFER * _spring(pile, kind) / trial.analysis.soil_factor
            return {"fixed_at": kind.foot, "head": "fixed", "tip_stiffness": hold}

        return piles.scaled(piles.scaled(trial.with_piles(keys), "bending", piles.SOFTER), "torsion", piles.SOFTER)

    return [
        Assumption("piles bend, and the soil holds them sideways", as_bars),
        Assumption("section and corrosion change along the piles", lambda trial: piles.one_section(trial, kinds)),
        Assumption("the soil gives way along the piles", piles.held_at_tips),
        decks.held("the deck turns in plan, and moves across the load", across, "rz"),
        decks.NO_TILT,
        decks.NO_STRUTS,
        decks.NO_SUPPORTS,
    ]
