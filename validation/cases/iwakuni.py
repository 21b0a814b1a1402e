"""B3, the berthing of the J. Ed. Warren at Iwakuni: the one full-scale measurement. In tf, m and s, with g = 9.8."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from pierfe import hand
from validation import Row, Standing, case

G = 9.8
WEIGHT, LENGTH, DRAFT, DEPTH = 89_200.0, 246.0, 13.14, 17.4
MASS = WEIGHT / G
YAW_RADIUS = math.sqrt((240**2 + 35.5**2) / 12)
DOLPHIN, FENDERS = 1756.0, 903.0
STIFFNESS = hand.series_stiffness(DOLPHIN, FENDERS)
DAMPING = hand.wakakuwa_damping(WEIGHT, LENGTH, DRAFT, DEPTH, g=G)
STRIP = 0.037
"""The thickness of a steel strip on the hull, which meets three of the nine fenders before the rest."""
ALLOWANCE = 0.021
"""What the paper adds to the total deflection for that strip."""

QUANTITIES = {"total": "cm", "fender": "cm", "dolphin": "cm", "time of peak": "s"}


@dataclass(frozen=True)
class Berthing:
    """One of the two contacts, with figures keyed and in units as `QUANTITIES`."""

    name: str
    arm: float
    velocity: float
    printed: dict[str, str]
    measured: dict[str, float]

    @property
    def ce(self) -> float:
        return hand.eccentricity_factor(YAW_RADIUS, self.arm)


SOUTH = Berthing(
    "South",
    56.0,
    0.0712,
    printed={"total": "32.29", "fender": "21.32", "dolphin": "10.96", "time of peak": "8.44"},
    measured={"total": 33.5, "fender": 22.5, "dolphin": 11.0, "time of peak": 8.25},
)
NORTH = Berthing(
    "North",
    42.0,
    0.0207,
    printed={"total": "12.18", "fender": "8.04", "dolphin": "4.14", "time of peak": "10.19"},
    measured={"fender": 8.11, "time of peak": 10.05},
)


def with_allowance(deflection: float, time: float) -> dict[str, float]:
    """Add the paper's allowance to a total deflection, and split the sum by the two stiffnesses as it does."""
    total = 100 * (deflection + ALLOWANCE)
    return {
        "total": total,
        "fender": total * STIFFNESS / FENDERS,
        "dolphin": total * STIFFNESS / DOLPHIN,
        "time of peak": time,
    }


def with_real_strip(berthing: Berthing) -> dict[str, float]:
    """Integrate Wakakuwa's equation to its first peak, with a third of the fenders acting before the others."""
    from scipy.integrate import solve_ivp

    first = hand.series_stiffness(DOLPHIN, FENDERS / 3)
    all_touch = STRIP * FENDERS / 3 / first

    def force(s: float) -> float:
        return first * min(s, all_touch) + STIFFNESS * max(s - all_touch, 0)

    def rates(_: float, state: tuple[float, float]) -> tuple[float, float]:
        return state[1], DAMPING * (berthing.velocity - state[1]) - force(state[0]) / (berthing.ce * MASS)

    path = solve_ivp(rates, (0, 15), (0, berthing.velocity), events=lambda _, state: state[1], rtol=1e-8, atol=1e-10)
    total = float(path.y_events[0][0][0])
    dolphin = force(total) / DOLPHIN
    return {
        "total": 100 * total,
        "fender": 100 * (total - dolphin),
        "dolphin": 100 * dolphin,
        "time of peak": float(path.t_events[0][0]),
    }


@case("B3", "Berthing of the J. Ed. Warren, by Wakakuwa's equation")
def as_the_paper(shortcuts: bool) -> Iterator[Row]:
    yield Row("Water damping α", "1/s", printed="0.3929", hand=DAMPING)
    note = "With the paper's allowance of 2.1 cm for a steel strip on the hull."
    for berthing, bare in ((SOUTH, "30.19"), (NORTH, "10.07")):
        peak = hand.wakakuwa_impact(MASS, berthing.velocity, STIFFNESS, DAMPING, berthing.ce)
        yield Row(
            f"{berthing.name}: total from the equation alone", "cm", recomputed=bare, hand=100 * peak.peak_deflection
        )
        for key, value in with_allowance(peak.peak_deflection, peak.time_of_peak).items():
            yield Row(
                f"{berthing.name}: {key}",
                QUANTITIES[key],
                printed=berthing.printed[key],
                hand=value,
                measured=berthing.measured.get(key),
                note=note if QUANTITIES[key] == "cm" else "",
            )


@case("B3", "The same berthing under other assumptions")
def other_assumptions(shortcuts: bool) -> Iterator[Row]:
    def contrast(berthing: Berthing, label: str, key: str, value: float, recomputed: str, note: str) -> Row:
        return Row(
            f"{berthing.name}, {label}: {key}",
            QUANTITIES[key],
            recomputed=recomputed,
            hand=value,
            measured=berthing.measured[key],
            standing=Standing.CONTRAST,
            note=note,
        )

    note = "The strip as it is: 301 tf/m at once and 602 more after 3.7 cm, with no allowance."
    for berthing, figures in (
        (SOUTH, {"fender": "22.4", "dolphin": "10.3", "time of peak": "8.8"}),
        (NORTH, {"fender": "9.1", "time of peak": "11.6"}),
    ):
        peaks = with_real_strip(berthing)
        for key, figure in figures.items():
            yield contrast(berthing, "real strip", key, peaks[key], figure, note)

    note = "A constant added mass in place of the water's damping, with no allowance."
    for label, cm, total, time in (
        ("Ueda's mass", hand.cm_ueda(WEIGHT, LENGTH, DRAFT), "28.9", "6.4"),
        ("cylinder's mass", hand.cm_cylinder(WEIGHT, LENGTH, DRAFT), "25.6", "5.6"),
    ):
        peak = hand.spring_impact(cm * MASS, SOUTH.velocity, STIFFNESS, SOUTH.ce)
        yield contrast(SOUTH, label, "total", 100 * peak.peak_deflection, total, note)
        yield contrast(SOUTH, label, "time of peak", peak.time_of_peak, time, note)
