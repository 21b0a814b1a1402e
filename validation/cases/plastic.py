"""A18, the plastic design of a two-pile frame, in kgf and cm."""

import math
from collections.abc import Iterator

from pierfe import hand
from validation import Row, Standing, case

DIAMETER, WALL = 60.96, 0.9
EI = 2.1e6 * math.pi / 64 * (DIAMETER**4 - (DIAMETER - 2 * WALL) ** 4)
YIELD_STRENGTH = 2300.0
HEIGHTS = (1200.0, 910.0)
AXIAL_STRESSES = (260.0, 285.0)
DESIGN_LOAD = 14_400.0


@case("A18", "Plastic design")
def plastic_design(shortcuts: bool) -> Iterator[Row]:
    modulus = hand.pipe_plastic_modulus(DIAMETER, WALL)
    yield Row("Plastic modulus", "cm³", printed="3247", hand=modulus)
    moments = [
        hand.plastic_moment(modulus, YIELD_STRENGTH, stress / YIELD_STRENGTH, "linear") for stress in AXIAL_STRESSES
    ]
    first, last = hand.sway_collapse([hand.Column(EI, height) for height in HEIGHTS], moments)
    note = "The heights, 12.0 and 9.1 m, are not printed."
    for quantity, unit, printed, value in (
        ("First hinges: sway", "cm", "5.62", first.sway),
        ("First hinges: load", "tf", "20.68", first.load / 1000),
        ("First hinges: factor on 14.4 tf", "", "1.44", first.load / DESIGN_LOAD),
        ("Collapse: sway", "cm", "9.90", last.sway),
        ("Collapse: load", "tf", "25.4", last.load / 1000),
        ("Collapse: factor on 14.4 tf", "", "1.76", last.load / DESIGN_LOAD),
    ):
        yield Row(quantity, unit, printed=printed, hand=value, standing=Standing.INFERRED, note=note)
