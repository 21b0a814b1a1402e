"""Ships and fenders by energy: A1, A2, A3 and A5, in tf, m and s with g = 9.8."""

import math
from collections.abc import Iterator

from pierfe import hand
from validation import Row, Standing, case

YOKKAICHI_MASS, YOKKAICHI_VELOCITY = 43_000 / 9.8, 0.15
YOKKAICHI_DOLPHIN, YOKKAICHI_HULL = 634.0, 16_400.0
QUARTER_POINT = hand.eccentricity_factor(1 / math.sqrt(12), 1 / 4)

MAIZURU_FENDER = 82 * 1.5
MAIZURU_COMPRESSIONS = (0.20, 0.42, 0.25, 0.10)


@case("A1", "Ship mass")
def ship_mass(shortcuts: bool) -> Iterator[Row]:
    yield Row("From the dimensions", "t", printed="3.83e4", hand=hand.ship_mass(200, 25.8, 10.3))
    full = hand.ship_mass_from_gross_tonnage(7000, "full")
    yield Row("7,000 GT, full", "t", printed="14000", hand=full)
    yield Row("7,000 GT, half laden", "t", printed="9000", hand=hand.ship_mass_from_gross_tonnage(7000, "half"))
    yield Row("7,000 GT, light", "t", printed="4000", hand=hand.ship_mass_from_gross_tonnage(7000, "light"))
    added = full * (hand.cm_cylinder(full, 142, 8.2) - 1)
    yield Row(
        "Added cylinder of water",
        "t",
        printed="8e3",
        recomputed="7724",
        hand=added,
        note="Printed to the nearest thousand.",
    )


@case("A2", "Rubber fenders (Maya, Muroran)")
def rubber_fenders(shortcuts: bool) -> Iterator[Row]:
    cylinder, vee = hand.cylinder_fender(21, 0.762, 65), hand.v_fender(17.6, 0.5, 165)
    yield Row("Cylinder: length", "m", printed="4.5", recomputed="4.45", hand=cylinder.length)
    yield Row("Cylinder: reaction", "tf", recomputed="110", hand=cylinder.force)
    yield Row("V type: length", "m", printed="2.75", hand=vee.length)
    yield Row("V type: reaction", "tf", printed="104.4", hand=vee.force)


@case("A3", "Ship, fender and dolphin in series (Yokkaichi)")
def springs_in_series(shortcuts: bool) -> Iterator[Row]:
    def force(*springs: float) -> float:
        stiffness = hand.series_stiffness(YOKKAICHI_DOLPHIN, YOKKAICHI_HULL, *springs)
        return hand.spring_impact(YOKKAICHI_MASS, YOKKAICHI_VELOCITY, stiffness, QUARTER_POINT).peak_force

    def misprint(quantity: str, unit: str, printed: str, recomputed: str, value: float, note: str) -> Row:
        return Row(
            quantity, unit, printed=printed, recomputed=recomputed, hand=value, standing=Standing.MISPRINT, note=note
        )

    yield Row("Mass left at the quarter point", "", recomputed=4 / 7, hand=QUARTER_POINT)
    note = "The paper's own formula and inputs do not give its figure. Later rows keep its hull of 4 × 4,100 tf/m."
    yield misprint("Hull stiffness", "tf/m", "4.1e3", "408", hand.hull_stiffness(2.1e7 * 1.5, 210), note)
    yield misprint("Force with no fender", "tf", "178", "185.6", force(), note)
    note = "The paper works from 48.4 tf·m, which its mass and speed do not give."
    yield misprint(
        "Ship's energy", "tf·m", "48.4", "49.4", hand.berthing_energy(YOKKAICHI_MASS, YOKKAICHI_VELOCITY), note
    )
    yield misprint("Force with the 540 tf/m fender", "tf", "125.5", "127.1", force(540), note)
    energy = 48.4 * QUARTER_POINT
    needed = hand.required_fender_stiffness(energy, 125.5, (YOKKAICHI_DOLPHIN, YOKKAICHI_HULL))
    note = "The paper takes 291 tf/m for fender and dolphin together, for 289.8, and rounds the result up."
    yield misprint("Fender for 125.5 tf", "tf/m", "540", "534", needed, note)
    shares = hand.absorb_in_series(energy, (YOKKAICHI_DOLPHIN, 540, YOKKAICHI_HULL)).energies
    note = "Within 1%: the paper's three shares add to 27.5 tf·m, where 4/7 of 48.4 is 27.66."
    yield Row("Energy in the dolphin", "tf·m", printed="12.4", hand=shares[0], printed_tolerance=0.01, note=note)
    yield Row("Energy in the fender", "tf·m", printed="14.6", hand=shares[1], printed_tolerance=0.01, note=note)
    yield Row("Energy in the hull", "tf·m", printed="0.5", hand=shares[2])


@case("A5", "Several fenders share the energy (Maizuru)")
def several_fenders(shortcuts: bool) -> Iterator[Row]:
    stored = sum(MAIZURU_FENDER * squeeze**2 / 2 for squeeze in MAIZURU_COMPRESSIONS)
    note = "The paper sizes its fender from 0.21·K, though its four terms add to 0.217·K."
    yield Row(
        "Energy at the printed compressions", "tf·m", printed="17.2", hand=stored, standing=Standing.MISPRINT, note=note
    )
    row = hand.absorb_in_parallel(stored, [MAIZURU_FENDER] * 4, [0.42 - squeeze for squeeze in MAIZURU_COMPRESSIONS])
    note = "At the printed compressions. The paper rounds 51.66 up to 51.8, which takes 0.3%."
    for number, printed, force in zip((4, 5, 6, 7), ("24.6", "51.8", "30.8", "12.3"), row.forces, strict=True):
        yield Row(
            f"Curved hull: fender {number}", "tf", printed=printed, hand=force, printed_tolerance=0.003, note=note
        )
    together = sum(hand.absorb_in_parallel(17.2, [MAIZURU_FENDER] * 4).forces)
    yield Row("Four fenders together", "tf", printed="130", hand=together)
    yield Row(
        "Parallel berthing: each group of four",
        "tf",
        printed="92",
        hand=sum(hand.absorb_in_parallel(34.4, [MAIZURU_FENDER] * 16).forces) / 4,
    )
    along = hand.force_along_berth(together, 0.65, math.radians(5))
    yield Row(
        "Force along the berth",
        "tf",
        printed="85",
        recomputed="84",
        hand=along,
        printed_tolerance=0.01,
        note="Printed as about 85.",
    )
