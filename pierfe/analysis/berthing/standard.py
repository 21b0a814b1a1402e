"""The kinetic-energy method of practice, to stand beside the transient."""

import math
from dataclasses import dataclass

import numpy as np

from pierfe.analysis.berthing.solve import Solution
from pierfe.build.ships import SWAY, Approach, sway_factor
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import figure
from pierfe.hand.fenders import absorb_on_curve
from pierfe.hand.ships import berthing_energy, eccentricity_factor
from pierfe.model import Array
from pierfe.results import Figure, Result


@dataclass(frozen=True)
class Standard:
    """½·M·V²·Cm·Ce, and what it does to the fenders that are met first: their indices, and the worst of them."""

    cm: float
    ce: float
    energy: float
    fenders: tuple[int, ...]
    force: float
    compression: float


def standard_method(approach: Approach, flexibility: Array) -> Standard | None:
    """The fenders met first share the energy with the hull and the structure behind them. None for a ship at rest."""
    pier, ship, body, analysis = approach.pier, approach.ship, approach.body, approach.analysis
    if not analysis.velocity:
        return None
    met = np.flatnonzero(approach.gaps <= approach.gaps.min() + 1e-9)
    along = approach.arms[met, 0]
    arm = float(np.clip(0.0, along.min(), along.max()))
    if not along.min() < 0 < along.max():
        met = met[np.abs(along - arm) <= 1e-6]
    across = float(approach.arms[met[0], 1])
    ce = eccentricity_factor(body.yaw_radius, math.hypot(arm, across), math.atan2(arm, across))
    cm = sway_factor(ship, body.mass, pier.site.water_density, analysis.depth(pier) or 0.0, "ueda")
    energy = berthing_energy(body.mass, analysis.velocity, cm, ce)
    curves = [approach.curves[n] for n in met]
    points = np.unique(np.concatenate([curve.compressions for curve in curves]))
    points = np.append(points, points[-1] + 2 * math.sqrt(2 * energy / min(curve.beyond for curve in curves)))
    together = np.sum([curve.force(points) for curve in curves], axis=0)
    behind = float(flexibility[np.ix_(met, met)].mean()) + approach.hull_flexibility / len(met)
    curve = list(zip(points.tolist(), together.tolist(), strict=True))
    squeezed = absorb_on_curve(energy, curve, 1 / behind if behind > 0 else math.inf).compression
    return Standard(cm, ce, energy, tuple(met.tolist()), max(each.highest(squeezed) for each in curves), squeezed)


def add_standard_method(solution: Solution, result: Result) -> None:
    """Its figures, and a note of its working."""
    approach = solution.march.approach
    if (found := standard_method(approach, solution.berth.flexibility)) is None:
        return
    show, first = approach.pier.show, approach.fenders[found.fenders[0]].name
    for key, label, value, dimension, headline in (
        ("force", "Fender force by the kinetic-energy method", found.force, D.FORCE, True),
        ("compression", "Fender compression by that method", found.compression, D.DISPLACEMENT, True),
        ("energy", "Berthing energy, ½·M·V²·Cm·Ce", found.energy, D.ENERGY, False),
        ("cm", "Its mass factor Cm", found.cm, D.NUMBER, False),
        ("ce", "Its eccentricity factor Ce", found.ce, D.NUMBER, False),
    ):
        result.figures[f"energy_method.{key}"] = Figure(label, value, dimension, first * headline, headline)
    takers = f"Fender {first} takes" if len(found.fenders) == 1 else f"{len(found.fenders)} fenders share"
    result.notes.append(
        f"The kinetic-energy method: ½ × {show(approach.body.mass, D.MASS)} × "
        f"({show(approach.velocity[SWAY], D.SPEED)})² × Cm {figure(found.cm, 3)} × Ce {figure(found.ce, 3)} = "
        f"{show(found.energy, D.ENERGY)}. {takers} it, with the hull and the elastic structure in series. The method "
        "knows nothing of other fenders, roll, yaw rate, steady forces or the deck's inertia."
    )
