"""The single mass in an earthquake: its peak sway from a spectrum, or from a record followed exactly."""

import math
from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.single_mass import SingleMass
from pierfe.crosschecks.sway import named
from pierfe.crosschecks.trial import Assumption, Plan, Quantity
from pierfe.description.earthquake import GroundMotion, ResponseSpectrum
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D

_LIGHT_DAMPING, _STEPS_A_PERIOD = 0.03, 300
"""With less damping than this, a slight error of period shifts the peak, so the first step is run so finely."""


def plans(pier: Description, analysis: GroundMotion | ResponseSpectrum) -> Iterator[Plan]:
    """The peak sway of the heaviest block along the shaking."""
    way = (round(math.cos(analysis.direction), 15), round(math.sin(analysis.direction), 15))
    single = SingleMass.of(pier, analysis, way)
    name, omega = single.sway.block.name, 2 * math.pi / single.period
    assumptions = [*single.assumptions, decks.NOTHING_HELD]
    if isinstance(analysis, ResponseSpectrum):
        acceleration = float(analysis.spectrum.acceleration(single.period))
        peak, rule = acceleration / omega**2, f"δ = Sa·(T/2π)² with Sa = {pier.show(acceleration, D.ACCELERATION)}"
    else:
        peak = _under_record(analysis, omega, single.period)
        rule = f"The exact response of one mass to the record, with {analysis.damping:.1%} damping"
        if analysis.time_step or analysis.damping < _LIGHT_DAMPING:
            step = min(single.period / _STEPS_A_PERIOD, analysis.record.times[1] - analysis.record.times[0])
            assumptions.insert(0, Assumption("the time step is coarser", lambda t: t.with_analysis(time_step=step)))
        assumptions += [
            Assumption("the second record acts", lambda trial: trial.with_analysis(second_record=None)),
            piles.linear_soil(pier),
            decks.FIRST_ORDER,
            decks.ELASTIC,
        ]
    quantity = Quantity(f"peak sway of {name} along {named(way)}", D.DISPLACEMENT, peak, readers.peak_sway(name, way))
    yield Plan(f"{rule}. {single.working}.", [quantity], assumptions)


def _under_record(analysis: GroundMotion, omega: float, period: float) -> float:
    times = list(analysis.record.times)
    ground = (analysis.scale * analysis.record.accelerations(analysis.record_unit)).tolist()
    step = times[-1] - times[-2]
    times, ground = [*times, times[-1] + step, times[-1] + step + period], [*ground, 0.0, 0.0]
    count = max(sum(time <= (analysis.duration or math.inf) + 1e-9 for time in times), 2)
    return hand.oscillator_under_force(times[:count], ground[:count], 1.0, omega**2, analysis.damping).peak_displacement
