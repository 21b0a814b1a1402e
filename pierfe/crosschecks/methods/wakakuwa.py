"""Wakakuwa's equation: the water that follows the ship goes on pushing it into linear springs."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks.assumptions import ships
from pierfe.crosschecks.blow import on_best_berth
from pierfe.crosschecks.trial import NotApplicableError, Plan
from pierfe.description.berthing import Berthing
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import figure


def plans(pier: Description, analysis: Berthing) -> Iterator[Plan]:
    """The first peak of the fender's force and compression, and of the berth's sway."""
    if analysis.water != "wakakuwa":
        raise NotApplicableError('It is for water = "wakakuwa", and this ship has a constant added mass.')
    blow, linear = on_best_berth(pier, analysis, [ships.NO_ROLL, ships.NO_ADDED_MASS]).linear()
    ship = blow.approach.ship
    alpha = hand.wakakuwa_damping(
        blow.mass, ship.length, ship.draft, analysis.depth(pier) or 0, pier.site.water_density
    )
    found = hand.wakakuwa_impact(blow.mass, analysis.velocity, blow.stiffness, alpha, blow.ce)
    yield Plan(
        f"s″ + α·s′ + K/(Ce·m)·s = α·v0 peaks at s = {pier.show(found.peak_deflection, D.DISPLACEMENT)} after "
        f"{pier.show(found.time_of_peak, D.TIME)}, with α = {figure(alpha)} /s, m = {pier.show(blow.mass, D.MASS)}, "
        f"Ce = {figure(blow.ce)} and v0 = {pier.show(analysis.velocity, D.SPEED)}. The hull, {blow.fenders_working} "
        f"and the berth give {pier.show(blow.stiffness, D.STIFFNESS)} in series, where {blow.berth_working}.",
        blow.quantities(found.peak_deflection),
        [*blow.long_enough(1.1 * found.time_of_peak), *linear, *blow.assumptions],
    )
