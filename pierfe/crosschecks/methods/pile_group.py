"""The pile group: a rigid deck settles and tilts on upright piles, which share a vertical load as EA/l."""

import math
from collections.abc import Iterator
from dataclasses import replace

from pierfe import hand
from pierfe.crosschecks import bars
from pierfe.crosschecks.assumptions import decks
from pierfe.crosschecks.loads import pushes_of, resultant
from pierfe.crosschecks.piles import piles_under
from pierfe.crosschecks.sway import as_linear_statics, counted, span
from pierfe.crosschecks.trial import NotApplicableError, Plan
from pierfe.description.analyses import Static
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The largest compression and tension in the piles of the most loaded block."""
    given = pushes_of(pier, analysis.after, analysis.loads)
    weights = {each.name: -sum(push.force[2] for push in given if push.block == each.name) for each in pier.blocks}
    block = pier.block(max(weights, key=lambda name: abs(weights[name])))
    name, weight = block.name, weights[block.name]
    if abs(weight) <= math.hypot(*resultant([push for push in given if push.block == name])):
        raise NotApplicableError("It is for a load on a deck that is mostly vertical.")
    under = piles_under(pier, [name])
    if raked := [pile.name for pile in under if pile.axes[2][2] < 1]:
        raise NotApplicableError(f"It is for upright piles, and {raked[0]} is raked.")
    if "z" in block.restrain or len(under) == 1:
        raise NotApplicableError(f"Block {name} is held up by one pile, or by a restraint: there is nothing to share.")
    pushes = [replace(push, force=(0.0, 0.0, push.force[2]), moment=0.0) for push in given if push.force[2]]
    kinds = bars.bars_of(pier, under, analysis.soil_factor)
    springs = [bars.spring_of(pile, kinds) for pile in under]
    forces = hand.pile_group_forces(
        [(*block.to_block(*pile.head[:2]), k) for pile, k in zip(under, springs, strict=True)],
        [(*block.to_block(*push.at), -push.force[2]) for push in pushes if push.block == name],
        tilts=("ry" not in block.restrain, "rx" not in block.restrain),
    )
    yield Plan(
        f"N = k·(V/Σk + M·r/Σk·r²) for {counted(len(under))} under V = {pier.show(weight, D.FORCE)} downward, with "
        f"k = EA/l = {span(pier, springs, D.STIFFNESS)}. It leaves out side loads and buoyancy.",
        bars.extremes(name, forces),
        [
            *bars.as_bars(kinds),
            decks.held("the deck moves in plan", "x", "y", "rz"),
            decks.NO_STRUTS,
            decks.NO_SUPPORTS,
            decks.alone([name]),
            *as_linear_statics(pier, pushes),
        ],
    )
