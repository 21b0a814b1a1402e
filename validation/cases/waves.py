"""Waves on a deck and on a pile: C1, C2 and two closed forms, in kN, m and s."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

import pierfe
from pierfe import hand
from pierfe.api.results import Result
from pierfe.description.loading import from_dict
from pierfe.hand.uplift import UPLIFT_PULSE
from pierfe.physics import waves
from validation import TRANSIENT, Row, Standing, case

UNIT_WEIGHT = waves.SEA_WATER_DENSITY * waves.GRAVITY
FLUME_DEPTH = 0.315
# The paper's longest wave at its full scale of 40. The height is assumed.
HEIGHT, PERIOD, DEPTH, CLEARANCE = 3.0, 16.0, 12.6, 1.38
LENGTH, WIDTH, WEIGHT = 30.0, 20.0, 28.0
"""The paper's span along the berth; the deck's width and weight are assumed, as are the piles."""
STEEL, DIAMETER, WALL, PILE_LENGTH = 2e8, 0.9, 0.014, 20.0


def run_wharf(shortcuts: bool, load: dict[str, Any], analysis: dict[str, Any], alone: bool = False) -> Result:
    """Run a rigid deck on 24 massless piles, or on one that is clamped at the seabed."""
    grid = {
        "x": {"start": 2.5, "step": 5.0, "count": 6},
        "y": [2.5, 7.5, 12.5, 17.5],
        "fixed_at": CLEARANCE - PILE_LENGTH,
    }
    piles = {"name": "P", "tip": -35.0, "section": "pipe"} | (
        {"x": 15.0, "y": 0.0, "fixed_at": -DEPTH} if alone else grid
    )
    block = {"name": "B", "level": CLEARANCE, "x": [0.0, LENGTH], "y": [0.0, WIDTH], "piles": [piles]}
    keys = {
        "site": {"seabed": -DEPTH, "water_level": 0.0},
        "materials": {"steel": {"E": STEEL, "density": 0.0}},
        "sections": {"pipe": {"shape": "pipe", "material": "steel", "diameter": DIAMETER, "wall": WALL}},
        "blocks": [block | {"deck": {"kind": "rigid", "weight": WEIGHT}}],
        "loads": [{"case": "wave", "kind": "wave_uplift", "height": HEIGHT, "period": PERIOD} | load],
        "analyses": [{"name": "wave", "kind": "static", "loads": {"wave": 1.0}} | analysis],
    }
    return pierfe.run(from_dict(keys), shortcuts=shortcuts, summary_only=True)["wave"]


def held_pressure(shortcuts: bool, method: str) -> float:
    """The tension of all the piles, over the deck's area."""
    piles = run_wharf(shortcuts, {"method": method}, {}).summary()["piles"]
    return -float(sum(pile["head_compression"] for pile in piles.values())) / (LENGTH * WIDTH)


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
    yield Row(
        "Ito and Takeda, deck: p/w0H",
        "",
        printed="4.0",
        hand=hand.ito_takeda_uplift(HEIGHT) / head,
        model=held_pressure(shortcuts, "ito_takeda") / head,
    )
    note = "No example is printed. H = 3 m is assumed, with T = 16 s, h = 12.6 m and s = 1.38 m; L is 171.9 m."
    note += " The model's value is the tension of all its piles, which shows only that the load arrives whole."
    bridge = hand.ito_takeda_bridge_uplift(HEIGHT, CLEARANCE)
    yield Row(
        "Ito and Takeda, access bridge",
        "kN/m²",
        recomputed=(8 - 4.5 * CLEARANCE / HEIGHT) * head,
        hand=bridge,
        model=held_pressure(shortcuts, "ito_takeda_bridge"),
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
        model=held_pressure(shortcuts, "goda") * WIDTH,
        note=note,
    )
    yield Row(
        "Watanabe and Kimura",
        "kN/m²",
        recomputed=f"{11.9 * math.exp(-12 * DEPTH / 171.9) * (1 - CLEARANCE / HEIGHT) * head:.1f}",
        hand=hand.watanabe_kimura_uplift(HEIGHT, PERIOD, DEPTH, CLEARANCE),
        model=held_pressure(shortcuts, "watanabe_kimura"),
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
    lasts, angle = 2.0, math.radians(30)
    delays = [hand.pulse_delay(x, angle, PERIOD, DEPTH) for x in (np.arange(100) + 0.5) * LENGTH / 100]
    peak = max(np.mean([hand.uplift_pulse(t - delay, lasts) for delay in delays]) for t in np.linspace(1.3, 1.8, 51))
    pulse = {"kind": "uplift_pulse", "pulse_duration": lasts, "angle": 30.0}
    total = run_wharf(shortcuts, {"method": "ito_takeda"}, pulse).peak_uplift
    yield Row(
        "Total uplift on 30 m at 30°, over that head-on",
        "",
        hand=float(peak),
        model=total / (hand.ito_takeda_uplift(HEIGHT) * LENGTH * WIDTH),
        note="t0 is not printed; 2 s is assumed.",
    )
    mean = hand.watanabe_kimura_uplift(1, PERIOD, DEPTH, 0.58) / UNIT_WEIGHT
    note = (
        "The formula gives the mean over the deck, head-on; the gauge read the peak by the wall. The drop at 60° is "
        "escaping air, which a phase lag does not model."
    )
    for angle, measured in ((0, 3.3), (60, 1.4)):
        yield Row(
            f"p/w0H at s/H = 0.58, {angle}°", "", hand=mean, measured=measured, standing=Standing.CONTRAST, note=note
        )


@case("W1", "Morison force on a vertical pile")
def morison_pile(shortcuts: bool) -> Iterator[Row]:
    for name, height, period in (("Inertia governs", 1.0, 5.0), ("Drag governs", 5.0, 9.0)):
        exact = hand.morison_pile(height, period, DEPTH, DIAMETER)
        wave = {"kind": "morison", "height": height, "period": period}
        worst = run_wharf(shortcuts, wave, {}, alone=True)
        yield Row(f"{name}: force at the worst phase", "kN", hand=exact.peak_force, model=worst.applied_force[1])
        for part, phase, moment in (("drag", 0.0, exact.drag_moment), ("inertia", -90.0, exact.inertia_moment)):
            found = run_wharf(shortcuts, wave | {"phase": phase}, {}, alone=True).largest.moment
            yield Row(f"{name}: {part} moment at the bed", "kN·m", hand=moment, model=found)


@case("W2", "A rigid deck under the uplift pulse, as an oscillator")
def deck_under_pulse(shortcuts: bool) -> Iterator[Row]:
    mass, stiffness = (
        WEIGHT * LENGTH * WIDTH / waves.GRAVITY,
        24 * STEEL * math.pi * WALL * (DIAMETER - WALL) / PILE_LENGTH,
    )
    times, factors = np.transpose([*UPLIFT_PULSE, (10.0, 0.0)])
    for lasts in (0.1, 0.5, 2.0):
        motion = hand.oscillator_under_force(times * lasts, factors, mass, stiffness, 0.05)
        result = run_wharf(shortcuts, {"method": "ito_takeda"}, {"kind": "uplift_pulse", "pulse_duration": lasts})
        yield Row(
            f"Amplification of pile tension, t0 = {lasts:g} s",
            "",
            hand=motion.peak_displacement * stiffness,
            model=result.amplification.tension,
            model_tolerance=TRANSIENT,
        )
    yield Row("Period in heave", "s", hand=hand.natural_period(mass, stiffness), model=result.main_period)
