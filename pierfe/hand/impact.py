"""A ship against a linear, massless berth, in time. Any consistent units, but the defaults are in t and m."""

import math
from dataclasses import dataclass

import numpy as np

from pierfe.hand._common import finite, fraction, not_negative, positive, root
from pierfe.physics.waves import GRAVITY, SEA_WATER_DENSITY


@dataclass(frozen=True)
class Impact:
    """The largest force, the total deflection at the contact that goes with it, and when it comes."""

    peak_force: float
    peak_deflection: float
    time_of_peak: float


def spring_impact(mass: float, velocity: float, stiffness: float, ce: float = 1.0) -> Impact:
    """Return F = V·√(Ce·m·K), for a ship with constant added mass included in ``mass`` (Iijima 1964, §2 iii c).

    ``ce`` is the `eccentricity_factor`: 4/7 at the quarter point of a uniform ship.
    """
    positive(mass=mass, velocity=velocity, stiffness=stiffness)
    fraction(ce=ce)
    omega = math.sqrt(stiffness / (ce * mass))
    return Impact(stiffness * velocity / omega, velocity / omega, math.pi / (2 * omega))


def wakakuwa_damping(
    mass: float, length: float, draft: float, depth: float, density: float = SEA_WATER_DENSITY, g: float = GRAVITY
) -> float:
    """Return α = ρ·g·d²·L/(m·√(gH)) per second, where H is the mean of draft and water depth (Wakakuwa, §5).

    The hull's side makes long waves as it slows. ``mass`` is the ship's own.
    """
    positive(mass=mass, length=length, draft=draft, depth=depth, density=density, g=g)
    if depth < draft:
        raise ValueError(f"A ship of draft {draft:g} is aground in a depth of {depth:g}.")
    return density * g * draft**2 * length / (mass * math.sqrt(g * (draft + depth) / 2))


def wakakuwa_impact(mass: float, velocity: float, stiffness: float, damping: float, ce: float = 1.0) -> Impact:
    """Return the first peak of s″ + α·s′ + K/(Ce·m)·s = α·v0, with s(0) = 0 and s′(0) = v0 (Wakakuwa, §5).

    ``damping`` is `wakakuwa_damping`, ``mass`` has no added water, and ``ce`` is the `eccentricity_factor`, the inverse
    of the paper's β. The water keeps the ship's first speed, so nothing after the first peak is meant.
    """
    not_negative(damping=damping)
    omega = velocity / spring_impact(mass, velocity, stiffness, ce).peak_deflection
    if damping >= 2 * omega:
        raise ValueError(
            f"The berth is too soft for Wakakuwa's equation: α = {damping:g} is at least twice the ship's frequency on "
            f"it, {omega:g} rad/s, so the ship never stops."
        )
    w = math.sqrt(4 * omega**2 - damping**2)
    time = 2 / w * (math.pi - math.atan2(w, damping))
    deflection = velocity * (damping / omega**2 + math.exp(-damping * time / 2) / omega)
    return Impact(stiffness * deflection, deflection, time)


@dataclass(frozen=True)
class RollingImpact(Impact):
    """The first contact, which lasts ``duration``: its force is the sum of amplitude·sin(frequency·t), faster first."""

    duration: float
    frequencies: tuple[float, float]
    amplitudes: tuple[float, float]

    def force(self, time: float) -> float:
        """Return the force at a time after the first touch; zero once the ship has left."""
        finite(time=time)
        waves = zip(self.amplitudes, self.frequencies, strict=True)
        return sum(size * math.sin(omega * time) for size, omega in waves) if 0 < time < self.duration else 0.0


def _first_contact(
    frequencies: tuple[float, float], amplitudes: tuple[float, float], stiffness: float
) -> RollingImpact:
    (fast, slow), (first, second) = frequencies, amplitudes

    def force(t: float) -> float:
        return first * math.sin(fast * t) + second * math.sin(slow * t)

    def rate(t: float) -> float:
        return first * fast * math.cos(fast * t) + second * slow * math.cos(slow * t)

    horizon = 1.5 * math.pi / (fast if first >= second else slow)  # The larger wave's trough: contact is over by then.
    times = np.linspace(0, horizon, min(round(200 * fast * horizon), 1_000_000))
    forces = first * np.sin(fast * times) + second * np.sin(slow * times)
    forces[-1] = 0
    last = 1 + int(np.argmax(forces[1:] <= 0))
    top = int(np.argmax(forces[:last]))
    time = root(rate, float(times[top - 1]), float(times[top + 1]))
    duration = root(force, float(times[last - 1]), float(times[last]))
    return RollingImpact(force(time), force(time) / stiffness, time, duration, frequencies, amplitudes)


def yaw_roll_impact(
    mass: float,
    velocity: float,
    stiffness: float,
    *,
    arm: float,
    yaw_inertia: float,
    height: float,
    roll_inertia: float,
    roll_stiffness: float,
    friction: float = 0.0,
    half_beam: float = 0.0,
) -> RollingImpact:
    """Solve a ship that sways, yaws and rolls against a linear buffer, after Hayashi and Shirai (1961).

    The mass and inertias include added water; ``roll_stiffness`` is the ship's own weight times its metacentric height.
    The contact is ``arm`` along the hull and ``height`` above the centre of gravity. Angles stay small, and friction
    μ·F acts throughout, turning the ship as a positive arm does: give a negative arm where the two oppose.
    """
    positive(mass=mass, velocity=velocity, stiffness=stiffness, yaw_inertia=yaw_inertia, roll_inertia=roll_inertia)
    not_negative(roll_stiffness=roll_stiffness, friction=friction, half_beam=half_beam)
    finite(arm=arm, height=height)
    beta = 1 + arm * (arm + friction * half_beam) * mass / yaw_inertia
    if beta <= 0:
        raise ValueError("This friction turns the ship into the buffer faster than the buffer can stop it.")
    sway, roll = stiffness / mass, roll_stiffness / roll_inertia
    planar, coupling = beta * sway, height**2 * stiffness / roll_inertia
    # ω1² − ω2², as a sum of terms that cannot be negative.
    spread = math.sqrt((planar + coupling - roll) ** 2 + 4 * coupling * roll)
    fast = (planar + coupling + roll + spread) / 2
    slow = planar * roll / fast
    share = min(max((fast - roll) / spread, 0.0), 1.0) if spread and slow else 1.0
    frequencies, rate = (math.sqrt(fast), math.sqrt(slow)), stiffness * velocity
    amplitudes = (rate * share / frequencies[0], rate * (1 - share) / frequencies[1] if slow else 0.0)
    return _first_contact(frequencies, amplitudes, stiffness)
