"""Piles that work along their axes: A17 and A20, in tf and m."""

import math
from collections.abc import Iterator

import numpy as np

from pierfe import hand
from validation import Row, Standing, case

MAIZURU_SPRINGS = (26_000.0, 45_000.0, 40_000.0)
MAIZURU_BEAM = 56_000.0
MAYA_RAKES = ((math.radians(-7), math.radians(20)), (math.radians(-20), math.radians(10)))


@case("A17", "Axial springs and redistribution (Maizuru)")
def redistribution(shortcuts: bool) -> Iterator[Row]:
    note = "The scan breaks off in the numbers. The springs and the beam are printed; the pile and the reactions are assumed."
    ea, free_length, friction, load = 357_000.0, 9.0, 6.0, 40.0
    depths = np.linspace(-free_length, 20, 2900, endpoint=False) + 0.005
    shortening = float(np.clip(load - friction * depths, 0, load).sum()) * 0.01 / ea
    yield Row(
        "Spring under 40 tf",
        "tf/m",
        recomputed=load / shortening,
        hand=hand.axial_stiffness(load, ea, free_length, friction),
        note=note,
    )

    reactions, bending = (10.0, 40.0, 10.0), np.array([-0.5, 1, -0.5])
    settlements = np.linalg.solve(np.diag(MAIZURU_SPRINGS) + MAIZURU_BEAM * np.outer(bending, bending), reactions)
    forces = hand.redistribute_axial(reactions, MAIZURU_BEAM, MAIZURU_SPRINGS)
    for row, force, other in zip(("Sea", "Middle", "Land"), forces, settlements * MAIZURU_SPRINGS, strict=True):
        yield Row(
            f"{row} pile, from reactions of 10, 40 and 10 tf", "tf", recomputed=float(other), hand=force, note=note
        )


@case("A20", "Four raked piles as a truss (Maya)")
def raked_truss(shortcuts: bool) -> Iterator[Row]:
    misprints = {
        ("V1", 4): "The minus sign is missing: with no V2, equilibrium makes P3 and P4 opposite.",
        ("V2", 4): "With the printed 0.419 for P3, the paper's own third equation needs 0.615.",
    }
    for name, (*vertical, horizontal), printed, recomputed in (
        ("V1", (1, 0, 0), ("0.632", "0.397", "0.116", "0.111"), ("0.6312", "0.3975", "0.1163", "-0.1109")),
        ("V2", (0, 1, 0), ("-0.076", "0.080", "0.419", "0.613"), ("-0.0756", "0.0798", "0.4192", "0.6154")),
        ("H", (0, 0, 1), ("-0.931", "0.983", "-1.084", "1.034"), ("-0.9311", "0.9835", "-1.0836", "1.0339")),
    ):
        first, second = hand.raked_truss(MAYA_RAKES, vertical, horizontal).forces
        for pile, force in enumerate(first + second, 1):
            note = misprints.get((name, pile), "")
            yield Row(
                f"P{pile} per unit {name}",
                "",
                printed=printed[pile - 1],
                recomputed=recomputed[pile - 1],
                hand=force,
                standing=Standing.MISPRINT if note else Standing.CHECKED,
                note=note,
            )
