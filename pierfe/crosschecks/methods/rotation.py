"""Block rotation: a rigid deck sways, and turns about the centre of rigidity of its piles."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions.decks import alone
from pierfe.crosschecks.loads import most_pushed, sideways
from pierfe.crosschecks.plan_view import PlanView, in_plan
from pierfe.crosschecks.sway import as_linear_statics
from pierfe.crosschecks.trial import NotApplicableError, Plan, Quantity
from pierfe.description.analyses import Static
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D

_LEAST_TURN = 0.01
"""Turning that moves no corner by this share of the sway is none."""


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The rotation of the most loaded block, and the largest shear in its piles."""
    pushes = sideways(pier, analysis)
    block = most_pushed(pier, pushes)
    name = block.name
    angle = next((each.angle for each in pier.supports if each.block == name), block.angle)
    view = PlanView.of(pier, block, analysis.soil_factor, angle)
    found = hand.block_rotation(view.springs, view.loads(pushes))
    reach = abs(complex(block.x[1] - block.x[0], block.y[1] - block.y[0])) / 2
    if abs(found.rotation) * reach <= _LEAST_TURN * abs(complex(*found.sway)):
        raise NotApplicableError(
            f"The load passes through the centre of rigidity of block {name}, which does not turn."
        )
    x, y = (pier.show(round(each, 9), D.LENGTH) for each in view.in_site(*found.centre))
    yield Plan(
        f"θ = M/Σk·r² with M = {pier.show(found.rotation * found.torsional_stiffness, D.MOMENT)} about the centre of "
        f"rigidity at ({x}, {y}), and Σk·r² = {pier.show(found.torsional_stiffness, D.ROTATIONAL_STIFFNESS)}; "
        f"{view.along_x.columns_working}. Each pile takes k times its own displacement.",
        [
            Quantity(
                f"rotation of {name}", D.ROTATION, found.rotation, readers.cell("blocks", name, "displacement", 5)
            ),
            Quantity(
                f"largest pile shear in {name}", D.FORCE, view.largest(found)[0], readers.largest("head_shear", name)
            ),
        ],
        [*in_plan([view]), alone([name]), *as_linear_statics(pier, pushes)],
    )
