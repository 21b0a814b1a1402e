"""Classical solutions for piles in soil that stiffens or yields, and for an oscillator under a record. kN and m."""

from collections.abc import Iterator

import numpy as np

from pierfe import hand
from pierfe.description import Record
from pierfe.dimensions import GRAVITY
from validation import TRANSIENT, Row, case
from validation.pile_models import moment, one_pile, solve, sway

EI = 5e5


@case("Matlock", "A long pile in soil whose modulus grows with depth (Matlock and Reese)")
def matlock_reese(shortcuts: bool) -> Iterator[Row]:
    nh = 8000.0
    length = (EI / nh) ** 0.2
    curves = [{"depth": depth, "points": [[1.0, nh * depth]]} for depth in (0, 70)]
    free, fixed = (
        solve(one_pile(EI, 1, 0, {"model": "table", "curves": curves}, fixed=held), shortcuts) for held in (False, True)
    )
    series, turn = hand.matlock_reese(), -float(free.tables["blocks"]["displacement"][0, 3])
    note = "The hand values are the exact series. The tables in use give 2.435, 1.623 and 0.93, up to 0.3% more."
    for quantity, by_hand, model in (
        ("Free head: deflection Ay", series.ay, sway(free) * EI / length**3),
        ("Free head: slope, which is By", series.by, turn * EI / length**2),
        ("Fixed head: deflection", series.fixed_deflection, sway(fixed) * EI / length**3),
        ("Fixed head: moment", series.fixed_moment, moment(fixed, "head_moment") / length),
    ):
        yield Row(quantity, "", hand=by_hand, model=model, note=note)


@case("PHRI", "Kubo's similarity law for the PHRI curves")
def phri_similarity(shortcuts: bool) -> Iterator[Row]:
    note = "A free head, loaded at the ground. The pile and the soil are assumed; the law holds for any."
    for soil, k in (("s", 900.0), ("c", 1500.0)):
        results = {}
        for load in (10, 100, 1000):
            analysis = {"kind": "static", "loads": {"H": load}}
            model = one_pile(EI, 0.8, 0, {"model": f"phri_{soil}", "k": k}, fixed=False, analysis=analysis)
            results[load] = solve(model, shortcuts)
        for load in (100, 1000):
            law, name = hand.phri_similarity(load / 10, "s" if soil == "s" else "c"), f"{load} kN over 10 kN"
            for quantity, ratio, read in (("deflection", law.deflection, sway), ("moment", law.moment, moment)):
                found = read(results[load]) / read(results[10])
                yield Row(f"Type {soil.upper()}: {quantity}, {name}", "", hand=ratio, model=found, note=note)


@case("Oscillator", "An elastic oscillator under a record")
def oscillator(shortcuts: bool) -> Iterator[Row]:
    note = "The record is synthetic: a sweep from 0.5 to 6.5 Hz. The hand value is exact between its samples."
    times = np.arange(401) * 0.01
    values = 3 * np.sin(np.pi * times / 4) ** 2 * np.sin(2 * np.pi * (0.5 + 0.75 * times) * times)
    record = Record(tuple(times.tolist()), tuple(values.tolist()), "m/s2")
    for period, damping in ((0.3, 0.05), (1.0, 0.05), (1.0, 0.2)):
        weight = GRAVITY * 12 * EI / 10**3 * (period / (2 * np.pi)) ** 2
        analysis = {"kind": "ground_motion", "record": record, "direction": "y", "damping": damping, "duration": 4}
        model = one_pile(
            EI, 1, 10, {"model": "none"}, fixed=True, pile={"fixed_at": 0}, deck={"weight": weight}, analysis=analysis
        )
        yield Row(
            f"Peak displacement, T = {period} s, {damping:.0%} damping",
            "mm",
            hand=1000 * hand.oscillator_under_record(values, 0.01, period, damping).peak_displacement,
            model=1000 * float(solve(model, shortcuts).tables["blocks"]["peak_displacement"][0, 1]),
            model_tolerance=TRANSIENT,
            note=note,
        )
