"""The raked-pile truss: pin-ended piles carry the load along their axes, under a deck that does not tilt."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pierfe import hand
from pierfe.crosschecks import bars, readers
from pierfe.crosschecks.assumptions import decks
from pierfe.crosschecks.loads import horizontal, most_pushed, pushes_of, resultant
from pierfe.crosschecks.piles import piles_under
from pierfe.crosschecks.sway import LEAST_RAKE, as_linear_statics, axes, counted, main_axis, named, span
from pierfe.crosschecks.trial import NotApplicableError, Plan, Quantity
from pierfe.description.analyses import Static
from pierfe.description.pier import Description
from pierfe.description.quantities import FREEDOMS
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

    kinds = bars.bars_of(pier, under, analysis.soil_factor)
    springs = [bars.spring_of(pile, kinds) for pile in under]
    # A pile that also leans out of the plane acts in it as a shorter, softer bar.
    shares = [math.hypot(lean, pile.axes[2][2]) for lean, pile in zip(leans, under, strict=True)]
    rakes = [math.atan2(lean, pile.axes[2][2]) for lean, pile in zip(leans, under, strict=True)]
    truss = hand.raked_truss([rakes], [weight], load, [[k * s**2 for k, s in zip(springs, shares, strict=True)]])
    forces = [force / share for force, share in zip(truss.forces[0], shares, strict=True)]
    sway = Quantity(f"sway of {name} along {named(way)}", D.DISPLACEMENT, truss.sway, readers.sway(name, way))
    yield Plan(
        f"Equilibrium and compatibility of {counted(len(under))} as bars under H = {pier.show(load, D.FORCE)} and "
        f"V = {pier.show(weight, D.FORCE)}, with rakes of {span(pier, rakes, D.ANGLE)} and "
        f"EA/l = {span(pier, springs, D.STIFFNESS)}, down to the tips or the fixed points given.",
        [sway, *bars.extremes(name, forces)],
        [
            *bars.as_bars(kinds),
            decks.held("the deck turns in plan, and moves across the load", across, "rz"),
            decks.NO_TILT,
            decks.NO_STRUTS,
            decks.NO_SUPPORTS,
            decks.alone([name]),
            *as_linear_statics(pier, pushes),
        ],
    )
