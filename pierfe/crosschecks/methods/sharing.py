"""Piles under one deck share a horizontal load as their stiffnesses, 12EI/l³."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions.piles import as_columns
from pierfe.crosschecks.loads import sideways
from pierfe.crosschecks.sway import Sway
from pierfe.crosschecks.trial import NotApplicableError, Plan, Quantity
from pierfe.description.analyses import Static
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The largest shear at a pile's head."""
    sway, pushes = Sway.under(pier, sideways(pier, analysis), analysis.soil_factor)
    load, name = sway.load(pushes), sway.block.name
    if len(sway.piles) == 1:
        raise NotApplicableError(f"Block {name} has one pile, so there is nothing to share.")
    shears = dict(zip(sway.stiffnesses, hand.share_by_stiffness(load, list(sway.stiffnesses.values())), strict=True))
    stiffest = max(shears, key=shears.__getitem__)
    yield Plan(
        f"Q = H·k/K with H = {pier.show(load, D.FORCE)}, and k = {pier.show(sway.stiffnesses[stiffest], D.STIFFNESS)} "
        f"for the stiffest pile, {stiffest}; {sway.columns_working}.",
        [Quantity(f"largest pile shear in {name}", D.FORCE, shears[stiffest], readers.largest("head_shear", name))],
        [*as_columns(sway.kinds), *sway.static_assumptions(pushes)],
    )
