"""Wave uplift on a deck: C1 and C2, in kN, m and s."""

import math
from collections.abc import Iterator

from pierfe import hand
from pierfe.physics import waves
from validation import Row, Standing, case

UNIT_WEIGHT = waves.SEA_WATER_DENSITY * waves.GRAVITY
FLUME_DEPTH = 0.315
# The paper's longest wave at its full scale of 40. The height is assumed.
HEIGHT, PERIOD, DEPTH, CLEARANCE = 3.0, 16.0, 12.6, 1.38


@case("C1", "Three formulas for wave uplift")
def uplift_formulas(shortcuts: bool) -> Iterator[Row]:
    for period, relative_depth, factor in ((2.53, "0.073", "4.94"), (1.11, "0.195", "1.15")):
        yield Row(
            f"Tests at T = {period} s: h/L",
            "",
            recomputed=relative_depth,
            hand=FLUME_DEPTH / float(waves.wave_length(period, FLUME_DEPTH)),
        )
        pressure = hand.watanabe_kimura_uplift(0.1, period, FLUME_DEPTH, 0)
        yield Row(f"Tests at T = {period} s: λ", "", recomputed=factor, hand=pressure / (0.1 * UNIT_WEIGHT))

    head = UNIT_WEIGHT * HEIGHT
    yield Row("Ito and Takeda, deck: p/w0H", "", printed="4.0", hand=hand.ito_takeda_uplift(HEIGHT) / head)
    note = "No example is printed. H = 3 m is assumed, with T = 16 s, h = 12.6 m and s = 1.38 m; L is 171.9 m."
    bridge = hand.ito_takeda_bridge_uplift(HEIGHT, CLEARANCE)
    yield Row(
        "Ito and Takeda, access bridge",
        "kN/m²",
        recomputed=(8 - 4.5 * CLEARANCE / HEIGHT) * head,
        hand=bridge,
        note=note,
    )
    tanh = math.tanh(2 * math.pi * DEPTH / 171.9)
    above_mean = CLEARANCE - math.pi * HEIGHT**2 / 171.9 / tanh
    goda = head / 4 * 171.9 * tanh * (HEIGHT / above_mean - above_mean / HEIGHT)
    yield Row(
        "Goda, ζ = 1",
        "kN/m",
        recomputed=f"{goda:.0f}",
        hand=hand.goda_uplift(HEIGHT, PERIOD, DEPTH, CLEARANCE),
        note=note,
    )


@case("C2", "Oblique waves")
def oblique_waves(shortcuts: bool) -> Iterator[Row]:
    for time, printed in ((0.1, "1.00"), (0.2, "0.20"), (0.8, "0.20")):
        yield Row(f"Pulse at {time}·t0, over its peak", "", printed=printed, hand=hand.uplift_pulse(time, 1))
    yield Row(
        "Wave length at T = 16 s, h = 12.6 m", "m", recomputed="171.9", hand=float(waves.wave_length(PERIOD, DEPTH))
    )
    yield Row(
        "Delay over 30 m at 30°", "s", recomputed="1.40", hand=hand.pulse_delay(30, math.radians(30), PERIOD, DEPTH)
    )
    mean = hand.watanabe_kimura_uplift(1, PERIOD, DEPTH, 0.58) / UNIT_WEIGHT
    note = (
        "The formula gives the mean over the deck, head-on; the gauge read the peak beside the wall. The drop at 60° is "
        "escaping air, which a phase lag does not model."
    )
    for angle, measured in ((0, 3.3), (60, 1.4)):
        yield Row(
            f"p/w0H at s/H = 0.58, {angle}°", "", hand=mean, measured=measured, standing=Standing.CONTRAST, note=note
        )
