"""Virtual fixed points: each pile is a column clamped 1/β below the virtual ground."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions.piles import as_columns
from pierfe.crosschecks.loads import sideways
from pierfe.crosschecks.sway import Sway, named
from pierfe.crosschecks.trial import Plan, Quantity
from pierfe.description.analyses import Static
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The sway of the most loaded block, and the largest moment in its piles."""
    sway, pushes = Sway.under(pier, sideways(pier, analysis), analysis.soil_factor)
    load, name = sway.load(pushes), sway.block.name
    frame = hand.sway_frame(load, list(sway.columns.values()))
    yield Plan(
        f"δ = H/K with H = {pier.show(load, D.FORCE)}; {sway.columns_working}. A column of shear Q has the moment "
        "Q·l/2 if its head is fixed, and Q·l if it is free.",
        [
            Quantity(
                f"sway of {name} along {named(sway.way)}", D.DISPLACEMENT, frame.sway, readers.sway(name, sway.way)
            ),
            Quantity(
                f"largest pile moment in {name}", D.MOMENT, max(frame.foot_moments), readers.largest("max_moment", name)
            ),
        ],
        [*as_columns(sway.kinds), *sway.static_assumptions(pushes)],
    )
