"""The single-mass period: all the mass is in the deck, and the piles are columns."""

from collections.abc import Iterator

import numpy as np

from pierfe.crosschecks.piles import Way
from pierfe.crosschecks.readers import Reader
from pierfe.crosschecks.single_mass import SingleMass, heaviest
from pierfe.crosschecks.sway import axes, named
from pierfe.crosschecks.trial import NotApplicableError, Plan, Quantity, Trial
from pierfe.description.earthquake import Modal, ResponseSpectrum
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.results import Result

_LEAST_SHARE = 0.2
"""The share of the mass along a direction that a mode must have to be the sway along it."""


def plans(pier: Description, analysis: Modal | ResponseSpectrum) -> Iterator[Plan | NotApplicableError]:
    """The period along each of the heaviest block's axes, against that of the mode with most mass along it."""
    for way in axes(heaviest(pier)):
        try:
            single = SingleMass.of(pier, analysis, way)
            quantity = Quantity(f"period along {named(way)}", D.TIME, single.period, _period_along(way), "neither")
            yield Plan(f"{single.working}.", [quantity], single.assumptions)
        except NotApplicableError as error:
            yield error


def _period_along(way: Way) -> Reader:
    def read(result: Result, _: Trial) -> float:
        shares = np.asarray(result.figures["mass_shares"].value)[:, :2] @ np.square(way)
        if shares.max() < _LEAST_SHARE:
            raise NotApplicableError(f"None of the modes found is a sway along {named(way)}. Ask for more `modes`.")
        return float(np.asarray(result.figures["periods"].value)[shares.argmax()])

    return read
