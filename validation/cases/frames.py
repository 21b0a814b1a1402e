"""Plane frames and cantilevers: A13, A14 and A15, in tf and m."""

import math
from collections.abc import Iterator

import numpy as np

from pierfe import hand
from validation import Row, Standing, case

STEEL = 2.1e7
SHEET_PILE_FRAME = (hand.Column(12_000, 14, pressure=(1, 5)), hand.Column(16_000, 13), hand.Column(16_000, 10))
"""A wall and two piles. Assumed: the paper prints no numbers for Shimizu."""


@case("A13", "Sheet piles in the frame (Shimizu, Nanao)")
def sheet_pile_frame(shortcuts: bool) -> Iterator[Row]:
    frame = hand.sway_frame(10, SHEET_PILE_FRAME)
    # By virtual work, the deck takes the pressure weighted by the wall's shape in a unit sway.
    points, weights = np.polynomial.legendre.leggauss(3)
    up = (points + 1) / 2
    from_wall = 14 * float(weights / 2 @ ((5 - 4 * up) * (3 * up**2 - 2 * up**3)))
    stiffnesses = [12 * column.ei / column.length**3 for column in SHEET_PILE_FRAME]
    sway = (10 + from_wall) / sum(stiffnesses)
    note = "No numbers are printed for Shimizu: the frame and its loads are assumed."
    yield Row("Shimizu: sway", "cm", recomputed=100 * sway, hand=100 * frame.sway, note=note)
    yield Row(
        "Shimizu: shear at the wall's head",
        "tf",
        recomputed=stiffnesses[0] * sway - from_wall,
        hand=frame.shears[0],
        note=note,
    )
    note = "The paper's three resistances, added: the abutment, 12 piles at 5 tf, and 5 m of wall at 1.57 tf/m."
    yield Row("Nanao: total resistance", "tf", printed="137.3", hand=69.5 + 12 * 5 + 5 * 1.57, note=note)


@case("A14", "Dolphins as frames and cantilevers (Yokkaichi, Kawasaki)")
def dolphins(shortcuts: bool) -> Iterator[Row]:
    note = "The printed formula gives 2.707, and so does slope-deflection."
    yield Row(
        "Two-span frame: M/P",
        "m",
        printed="2.719",
        recomputed="2.707",
        hand=hand.two_span_frame_moment(1, 16, 32),
        standing=Standing.MISPRINT,
        note=note,
    )
    steel = hand.cantilever_capacity(99, STEEL * math.pi / 64 * (0.5**4 - 0.462**4), 11.5)
    note = "99 tf·m over 11.5 m is 8.6 tf; the printed deflection follows from the printed 9.0."
    yield Row(
        "Steel pile: load",
        "tf",
        printed="9.0",
        recomputed="8.6",
        hand=steel.load,
        standing=Standing.MISPRINT,
        note=note,
    )
    yield Row(
        "Steel pile: deflection",
        "m",
        printed="0.26",
        recomputed="0.25",
        hand=steel.deflection,
        standing=Standing.MISPRINT,
        note=note,
    )
    timber = hand.cantilever_capacity(1400 * math.pi / 32 * 0.25**3, 8e5 * math.pi / 64 * 0.25**4, 10)
    yield Row("Timber pile: load", "kgf", printed="214.65", hand=1000 * timber.load)
    yield Row("Timber pile: deflection", "cm", printed="46.7", hand=100 * timber.deflection)
    yield Row("Seven timber piles: energy", "tf·m", printed="0.352", hand=7 * timber.energy)


@case("A15", "Slope-deflection with a hinge inside a member (Hiroshima)")
def hinged_member(shortcuts: bool) -> Iterator[Row]:
    ei, u, v, w, turn = 50_000.0, 1.5, 4.5, 2.0, 0.001
    note = "The scan is garbled and has no numbers. The member is assumed, and recomputed as two cantilevers that meet."
    flexibility = (u**3 + v**3) / (3 * ei)
    # The shear in the hinge closes the gap that the two tips would otherwise open.
    loaded, turned, settled = (
        w * (v**4 - u**4) / (8 * ei) / flexibility,
        turn * u / flexibility,
        turn * (u + v) / flexibility,
    )
    for action, moments, recomputed in (
        (
            "Uniform load",
            hand.hinged_member_moments(ei, u + v, u, load_per_length=w),
            (-w * u**2 / 2 - loaded * u, w * v**2 / 2 - loaded * v),
        ),
        ("Rotation of A", hand.hinged_member_moments(ei, u + v, u, rotations=(turn, 0)), (turned * u, turned * v)),
        (
            "Settlement of B",
            hand.hinged_member_moments(ei, u + v, u, chord_rotation=turn),
            (-settled * u, -settled * v),
        ),
    ):
        for end, moment, other in zip("AB", moments, recomputed, strict=True):
            yield Row(f"{action}: moment at {end}", "tf·m", recomputed=other, hand=moment, note=note)
