"""Decks in plan: A6, A7 and A16 (Maizuru) in tf and m, A8 (Hiroshima) in kgf and cm."""

import math
from collections.abc import Iterator

from pierfe import hand
from validation import Row, Standing, case

MAIZURU_FRAMES = (-8.0, -4.0, 0.0, 4.0, 8.0)
MAIZURU_ROWS = {0.0: 88.0, 3.0: 167.0, 6.0: 297.0}
"""One pile's stiffness by the y of its row, from sea to land."""


@case("A6", "Two blocks share a blow (Maizuru)")
def two_blocks(shortcuts: bool) -> Iterator[Row]:
    blocks = [[hand.PlanSpring(centre + x, 0, 724, 724) for x in MAIZURU_FRAMES] for centre in (-9.25, 9.25)]
    loads = [[hand.PlanLoad(-9.25 + 1.78, 0, fy=94.9)], [hand.PlanLoad(9.25 - 2.85, 0, fy=24.6)]]
    joined = hand.share_between_blocks(blocks, loads, [hand.ShearKey(0, 1, 0, 0)])
    yield Row("Joint shear", "tf", printed="13.5", recomputed="13.46", hand=joined.key_forces[0])
    struck = joined.blocks[0]
    for index, printed in enumerate(("18.5", "17.4", "16.3", "15.2", "14.1"), 1):
        yield Row(f"Frame {index} from the joint", "tf", printed=printed, hand=struck.forces[-index][1])
    yield Row("Largest sway of a frame", "cm", printed="2.6", hand=100 * struck.displacement(-1.25, 0)[1])


@case("A7", "Force along the berth (Maizuru)")
def along_the_berth(shortcuts: bool) -> Iterator[Row]:
    seaward = hand.share_by_stiffness(43, list(MAIZURU_ROWS.values()))[0]
    note = "The paper gives no stiffnesses here; those it gives for the same block in A16 do not reproduce its figure."
    yield Row(
        "Seaward row", "tf", printed="7.02", recomputed="6.86", hand=seaward, standing=Standing.UNEXPLAINED, note=note
    )


@case("A8", "The hinged deck as a beam on elastic foundation (Hiroshima)")
def deck_on_springs(shortcuts: bool) -> Iterator[Row]:
    beam = hand.foundation_beam(95_000, 210_000 * 7.419e8, 36.30, 2700)
    yield Row("β", "1/m", printed="0.04913", hand=100 * beam.beta, note="The scan has 7,419e8 cm⁴ for I = 7.419e8.")
    note = "The length, 27 m, is not printed. Held to 0.3%, which is 8 cm of that length."
    for place, x, printed, recomputed in (("ends", 0, "0.9123", "0.914"), ("centre", 1350, "1.004", "1.006")):
        yield Row(
            f"Deflection at the {place}",
            "cm",
            printed=printed,
            recomputed=recomputed,
            hand=beam.deflection(x),
            printed_tolerance=0.003,
            standing=Standing.INFERRED,
            note=note,
        )


@case("A16", "Block rotation (Maizuru)")
def block_rotation(shortcuts: bool) -> Iterator[Row]:
    piles = [hand.PlanSpring(x, y, k, k) for y, k in MAIZURU_ROWS.items() for x in MAIZURU_FRAMES]
    centre = hand.block_rotation(piles, []).centre[1]
    block = hand.block_rotation(piles, [hand.PlanLoad(0, centre - 0.6, fx=60)])
    yield Row("Centre of rigidity from the land row", "m", printed="1.9", recomputed="1.864", hand=6 - centre)
    yield Row("Sway", "cm", printed="2.175", hand=100 * block.sway[0])
    yield Row("Rotation, as sin(θ/2)", "", printed="0.000176", hand=math.sin(block.rotation / 2))
    for index, (row, printed) in enumerate((("Sea", "10.204"), ("Middle", "18.484"), ("Land", "31.300"))):
        yield Row(
            f"{row} row", "tf", printed=printed, hand=sum(fx for fx, _ in block.forces[5 * index : 5 * index + 5])
        )
    yield Row("End piles, across the berth", "cm", printed="0.282", hand=100 * block.displacement(8, 0)[1])
    yield Row(
        "End frame, across the berth",
        "tf",
        printed="1.6",
        recomputed="1.56",
        hand=sum(fy for _, fy in block.forces[4::5]),
    )
