"""The berthing energy, all of it taken by the fenders of a rigid berth."""

from collections.abc import Iterator

from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions import ships
from pierfe.crosschecks.blow import Blow
from pierfe.crosschecks.trial import Plan, Quantity
from pierfe.description.berthing import Berthing
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D

STOPPING = 2.5
"""A ship stops within so many times its travel over its speed."""


def plans(pier: Description, analysis: Berthing) -> Iterator[Plan]:
    """The energy, force and compression of the fender that takes most."""
    blow = Blow.of(pier, analysis, [ships.RIGID_HULL, ships.NO_ROLL, ships.ADDED_MASS], rigid=True)
    energy = max(blow.at(blow.travel).energies)
    yield Plan(
        f"{blow.energy_working}. It is the area under the curve of {blow.fenders_working}.",
        [
            Quantity("largest fender energy", D.ENERGY, energy, readers.most("fenders", "peak_energy")),
            *blow.quantities(blow.travel),
        ],
        [*blow.long_enough(STOPPING * blow.travel / analysis.velocity), *blow.assumptions],
    )
