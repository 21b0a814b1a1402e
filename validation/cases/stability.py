"""Bearing, buckling and overall stability: A12 and A19, in tf and m."""

import math
from collections.abc import Iterator

import numpy as np

from pierfe import hand
from pierfe.dimensions import GRAVITY
from validation import Row, case
from validation.idealised import block, clamped, member, push, solve


@case("A12", "Bearing, buckling and embedment")
def bearing_and_buckling(shortcuts: bool) -> Iterator[Row]:
    for embedment, resistance, printed in ((1.5, 100, "33"), (2.0, 130, "38"), (2.5, 140, "33")):
        friction = hand.skin_friction_from_test(resistance, 40, 1.2 * embedment)
        yield Row(f"Shiogama: skin friction over {embedment} m", "tf/m²", printed=printed, hand=friction)

    ram, pile, drop, set_per_blow = 2.0, 1.2, 1.5, 0.01
    together = ram * math.sqrt(2 * 9.8 * 0.7 * drop) / (ram + pile)
    work = (ram + pile) / 9.8 * together**2 / 2
    note = "No numbers are printed. The hammer is assumed, and recomputed from the momentum of an inelastic blow."
    yield Row(
        "Hiley's resistance",
        "tf",
        recomputed=work / set_per_blow,
        hand=hand.hiley_resistance(ram * drop, ram, pile, set_per_blow),
        note=note,
    )

    area, ei, strength = 0.0139, 8790.0, 30_000.0
    modulus, half_waves = hand.bjerrum_modulus(strength, area, ei), np.geomspace(1, 100, 5000)
    buckling = min(hand.euler_load(ei, length) + modulus * (length / math.pi) ** 2 for length in half_waves.tolist())
    note = (
        "The section is not printed, so one is assumed; at Bjerrum's modulus its least buckling load must be its "
        "squash load. Tetmajer's and Okabe's formulas are in the hand library, but the paper has no check on them."
    )
    yield Row("Buckling load at Bjerrum's modulus", "tf", recomputed=strength * area, hand=buckling, note=note)


def _on_rock(shortcuts: bool, force: tuple[float, float, float]) -> tuple[float, float, float]:
    """What an A-frame presses on the rock: down at its windward tip, down in all, and sideways in all.

    Its legs hardly bend. They meet 31 m up, 9.3 m from the leeward tip; the windward tip is 18 m from that.
    """
    rakes = np.arctan(np.array([9.3 - 18, 9.3]) / 31)
    legs = [
        clamped(name, 0, 0, 31, "leg", head="pinned", rake=math.degrees(abs(rake)), toward=toward)
        for name, toward, rake in zip("WL", ("-y", "+y"), rakes, strict=True)
    ]
    frame = block((-1, 1), (-1, 1), legs, restrain=["x", "rx", "ry", "rz"])
    twin = solve(shortcuts, {"leg": member(100, area=0.1)}, [frame], [push(0, 0, force)])
    axial = twin.tables["piles"]["head_compression"] / GRAVITY
    return axial[0] * math.cos(rakes[0]), axial @ np.cos(rakes), axial @ np.sin(rakes)


@case("A19", "Stability of raked pile pairs (Ofunato)")
def raked_pairs(shortcuts: bool) -> Iterator[Row]:
    bare = hand.rigid_body_stability(150, 31, 888, 9.3, 0.5)
    held = hand.rigid_body_stability(150, 31, 888, 9.3, 0.5, adhesion=95, adhesion_arm=18)
    # It overturns when the pull on the windward tip has used up the weight there.
    (resting, weight, _), (lifting, _, thrust) = _on_rock(shortcuts, (0, 0, -888)), _on_rock(shortcuts, (0, 150, 0))
    yield Row("Overturning", "", printed="1.8", hand=bare.overturning, model=-resting / lifting)
    yield Row("Sliding", "", printed="3.0", hand=bare.sliding, model=0.5 * weight / thrust)
    yield Row("Overturning, with adhesion", "", printed="2.1", hand=held.overturning, model=-(resting + 95) / lifting)
