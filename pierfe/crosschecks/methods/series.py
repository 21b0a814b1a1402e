"""Series springs: hull, fender and a massless berth share the berthing energy under one force."""

from collections.abc import Iterator

from pierfe.crosschecks.assumptions import ships
from pierfe.crosschecks.blow import Blow
from pierfe.crosschecks.methods.energy import STOPPING
from pierfe.crosschecks.trial import Plan
from pierfe.description.berthing import Berthing
from pierfe.description.pier import Description


def plans(pier: Description, analysis: Berthing) -> Iterator[Plan]:
    """The fender's force and compression, and the berth's sway."""
    blow = Blow.of(pier, analysis, [ships.NO_ROLL, ships.ADDED_MASS])
    yield Plan(
        f"{blow.energy_working}. It is stored by the hull, {blow.fenders_working} and the berth in series, where "
        f"{blow.berth_working}.",
        blow.quantities(blow.travel),
        [*blow.long_enough(STOPPING * blow.travel / analysis.velocity), *blow.assumptions],
    )
