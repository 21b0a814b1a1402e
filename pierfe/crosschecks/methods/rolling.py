"""The impact of a ship that sways, yaws and rolls against linear springs."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.build.ships import ROLL, YAW
from pierfe.crosschecks.assumptions import ships
from pierfe.crosschecks.blow import on_best_berth
from pierfe.crosschecks.trial import NotApplicableError, Plan
from pierfe.description.berthing import Berthing
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import figure


def plans(pier: Description, analysis: Berthing) -> Iterator[Plan]:
    """The fender's force and compression, and the berth's sway, in the first contact."""
    if not pier.ships[analysis.ship].rolls:
        raise NotApplicableError("The ship does not roll: it has no `roll_radius` and `metacentric_height`.")
    blow, linear = on_best_berth(pier, analysis, [ships.ADDED_MASS]).linear()
    body, height = blow.approach.body, float(blow.approach.arms[0, 2])
    found = hand.yaw_roll_impact(
        blow.mass,
        analysis.velocity,
        blow.stiffness,
        arm=blow.arm,
        yaw_inertia=body.inertia[YAW],
        height=height,
        roll_inertia=body.inertia[ROLL],
        roll_stiffness=body.righting,
    )
    fast, slow = map(figure, found.frequencies)
    yield Plan(
        f"The force is two sines, of {fast} and {slow} rad/s, and peaks after {pier.show(found.time_of_peak, D.TIME)}, "
        f"for a virtual mass of {pier.show(blow.mass, D.MASS)} at {pier.show(analysis.velocity, D.SPEED)}, and a "
        f"contact {pier.show(abs(blow.arm), D.LENGTH)} along from the centre of gravity and "
        f"{pier.show(height, D.LENGTH)} above it. The hull, {blow.fenders_working} and the berth give "
        f"{pier.show(blow.stiffness, D.STIFFNESS)} in series, where {blow.berth_working}.",
        blow.quantities(found.peak_deflection),
        [ships.lasting(found.duration), *linear, *blow.assumptions],
    )
