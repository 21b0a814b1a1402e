"""The floating bridge on submerged spheres: D1 and D2, in tf and m."""

from collections.abc import Iterator
from typing import Literal

from pierfe import hand
from pierfe.physics.waves import GRAVITY
from validation import Row, Standing, case

SPAN, RISE, BAY, LOAD = 480.0, 24.0, 30.0, 10.0
STEEL, AREA, INERTIA, HALF_WIDTH = 2.1e7, 0.2126, 1.21, 3.6
POINTS = [(x, 4 * RISE * x * (SPAN - x) / SPAN**2) for x in (BAY * index for index in range(17))]
"""The ends and the piers, on a parabola."""
CROWN = 8

VARIANTS: tuple[tuple[str, Literal["pinned", "fixed"], float, tuple[str, str, str]], ...] = (
    ("Pinned ends", "pinned", 0.0, ("16.87", "176", "393")),
    ("Fixed ends", "fixed", 0.0, ("18.47", "324", "360")),
    ("Fixed ends, 5.4 tf/m piers", "fixed", 5.4, ("16.94", "282", "335")),
)
"""A name, the ends, a pier's spring, and the recomputed deflection, crown moment and thrust."""


def printed_stress() -> float:
    """Return the stress in kgf/cm² from the paper's own crown moment and thrust."""
    return (296 * HALF_WIDTH / INERTIA + hand.arch_thrust(LOAD / BAY, SPAN, RISE) / AREA) / 10


@case("D1", "A floating bridge under 10 tf on every pier")
def static_response(shortcuts: bool) -> Iterator[Row]:
    yield Row("Thrust wL²/8f", "tf", printed="400", hand=hand.arch_thrust(LOAD / BAY, SPAN, RISE))
    yield Row(
        "Stress from the printed forces",
        "kgf/cm²",
        printed="276",
        hand=printed_stress(),
        note="The scan gives the area in m² for cm².",
    )
    unknown = (
        "The end fixity, the piers' springs and E are not printed, and no choice gives both deflection and moment."
    )
    for name, ends, spring, (deflection, moment, thrust) in VARIANTS:
        arch = hand.polygon_arch(POINTS, [LOAD] * 15, STEEL * INERTIA, STEEL * AREA, ends, spring)
        note = "The spring is fitted to the printed deflection." if spring else unknown
        yield Row(
            f"{name}: deflection",
            "cm",
            printed="16.9",
            recomputed=deflection,
            hand=100 * arch.deflections[CROWN],
            standing=Standing.INFERRED if spring else Standing.CONTRAST,
            note=note,
        )
        yield Row(
            f"{name}: crown moment",
            "tf·m",
            printed="296",
            recomputed=moment,
            hand=arch.moments[CROWN],
            standing=Standing.UNEXPLAINED,
            note=unknown,
        )
        yield Row(
            f"{name}: thrust",
            "tf",
            printed="400",
            recomputed=thrust,
            hand=arch.thrust,
            standing=Standing.CONTRAST,
            note="The printed thrust is that of an arch that does not shorten.",
        )
        if ends == "fixed" and not spring:
            yield Row(
                f"{name}: end moment",
                "tf·m",
                recomputed="6.3e2",
                hand=-arch.moments[0],
                note="About twice the crown's, and the paper does not check it.",
            )


@case("D2", "Wave force and resonance of the floating bridge")
def resonance(shortcuts: bool) -> Iterator[Row]:
    force = hand.sphere_wave_force(1, 4.5, 40, 5.5, 28) / GRAVITY
    note = "The paper's formula is garbled and its period is not printed. This is inertia on the sphere alone at 4.5 s."
    yield Row("Force on a pier, H = 1 m", "tf", printed="10", hand=force, standing=Standing.INFERRED, note=note)
    amplification = hand.harmonic_amplification(0.22)
    yield Row("Amplification at resonance", "", printed="2.27", hand=amplification)
    note = "The paper's static figures of D1, amplified. Within 0.4%: it rounds the factor and cuts the product short."
    yield Row(
        "Deflection at resonance", "cm", printed="38.3", hand=16.9 * amplification, printed_tolerance=0.004, note=note
    )
    yield Row(
        "Stress at resonance",
        "kgf/cm²",
        printed="626",
        hand=printed_stress() * amplification,
        printed_tolerance=0.004,
        note=note,
    )
