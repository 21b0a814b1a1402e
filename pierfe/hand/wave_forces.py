"""Closed forms for the force of a linear wave on a fixed body, in kN, m, t, s and rad."""

import math
from dataclasses import dataclass

from pierfe.hand._common import not_negative, positive
from pierfe.physics.waves import GRAVITY, SEA_WATER_DENSITY, kinematics, wave_number


def _peak(drag: float, inertia: float) -> float:
    """Return the largest value of drag·cos θ·|cos θ| + inertia·sin θ."""
    return inertia if inertia >= 2 * drag else drag + inertia**2 / (4 * drag)


@dataclass(frozen=True)
class PileWaveForce:
    """Amplitudes of the total force and of its moment about the bed. Inertia peaks a quarter period before drag."""

    drag: float
    inertia: float
    drag_moment: float
    inertia_moment: float

    @property
    def peak_force(self) -> float:
        """The force at its worst phase."""
        return _peak(self.drag, self.inertia)

    @property
    def peak_moment(self) -> float:
        """The moment at its own worst phase."""
        return _peak(self.drag_moment, self.inertia_moment)


def morison_pile(
    height: float,
    period: float,
    depth: float,
    diameter: float,
    cd: float = 1.0,
    cm: float = 2.0,
    density: float = SEA_WATER_DENSITY,
    g: float = GRAVITY,
) -> PileWaveForce:
    """Integrate the Morison force on a vertical pile from the bed to still water, with no current.

    Morison, O'Brien, Johnson and Schaaf, "The Force Exerted by Surface Waves on Piles". The wave does not break, and is
    over five diameters long.
    """
    positive(height=height, diameter=diameter, density=density, g=g)
    not_negative(cd=cd, cm=cm)
    k = float(wave_number(period, depth, g))
    kh = k * depth
    cosech = 2 * math.exp(-2 * kh) / -math.expm1(-4 * kh)  # 1/sinh(2kh), without overflow in deep water.
    drag = density * g * cd * diameter * height**2 / 16
    inertia = density * g * cm * math.pi * diameter**2 / 8 * height * math.tanh(kh)
    return PileWaveForce(
        drag=drag * (1 + 2 * kh * cosech),
        inertia=inertia,
        drag_moment=drag * depth * (1 + kh * cosech - math.tanh(kh) / (2 * kh)),
        inertia_moment=inertia * (depth - math.tanh(kh / 2) / k),
    )


def sphere_wave_force(
    height: float,
    period: float,
    depth: float,
    radius: float,
    above_bed: float,
    cm: float = 1.5,
    density: float = SEA_WATER_DENSITY,
    g: float = GRAVITY,
) -> float:
    """Return the amplitude Cm·ρ·V·u̇ of the horizontal force on a sphere whose centre is ``above_bed``.

    The inertia term of Morison's equation, for the piers of Tsutsui, Mizuta and others,
    没水球橋脚で支持された浮橋の波浪応答.
    It leaves out drag, diffraction and the nearness of the surface and the bed.
    """
    positive(height=height, depth=depth, radius=radius, cm=cm, density=density, g=g)
    if not radius <= above_bed <= depth - radius:
        raise ValueError(
            f"A sphere of radius {radius:g} centred {above_bed:g} above the bed is not wholly in the water."
        )
    acceleration = kinematics(height, period, depth, above_bed - depth, math.pi / 2, g).horizontal_acceleration
    return cm * density * 4 / 3 * math.pi * radius**3 * float(acceleration)
