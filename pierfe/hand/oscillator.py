"""One mass on a linear spring with viscous damping. Any consistent units; ``damping`` is the ratio to critical."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pierfe.hand._common import finite, not_negative, positive

_SAMPLES_A_PERIOD = 400  # A sampled peak is then within 0.003% of the true one.


def natural_period(mass: float, stiffness: float) -> float:
    """Return 2π·√(m/K): a deck's period when all the mass is in the deck (Chopra, "Dynamics of Structures", ch. 2)."""
    positive(mass=mass, stiffness=stiffness)
    return 2 * math.pi * math.sqrt(mass / stiffness)


def harmonic_amplification(damping: float, frequency_ratio: float = 1.0) -> float:
    """Return the steady amplitude over the static one, 1/2h at resonance (Chopra, "Dynamics of Structures", ch. 3)."""
    not_negative(damping=damping, frequency_ratio=frequency_ratio)
    if damping == 0 and frequency_ratio == 1:
        raise ValueError("At resonance with no damping the amplitude grows without limit.")
    return 1 / math.hypot(1 - frequency_ratio**2, 2 * damping * frequency_ratio)


@dataclass(frozen=True, eq=False)
class Oscillation:
    """The motion at the given times, and the size and time of the largest displacement, between them too."""

    displacements: NDArray[np.float64]
    velocities: NDArray[np.float64]
    peak_displacement: float
    time_of_peak: float


def oscillator_under_force(
    times: ArrayLike, forces: ArrayLike, mass: float, stiffness: float, damping: float = 0.0
) -> Oscillation:
    """Follow the mass from rest under a force that is straight between points, up to the last of ``times``.

    The exact recurrence of Nigam and Jennings, "Calculation of Response Spectra from Strong-Motion Earthquake Records",
    so the steps may be long and uneven. To include the free vibration, add a later point with no force.
    """
    omega = 2 * math.pi / natural_period(mass, stiffness)
    finite(times=times, forces=forces)
    if not 0 <= damping < 1:
        raise ValueError(f"'damping' is a ratio, at least 0 and below 1, not {damping:g}.")
    t, p = np.asarray(times, dtype=np.float64), np.asarray(forces, dtype=np.float64) / mass
    if t.ndim != 1 or t.shape != p.shape or t.size < 2 or np.any(np.diff(t) <= 0):
        raise ValueError("Give two or more rising times, and one force for each.")
    steps, rates = np.diff(t), np.diff(p) / np.diff(t)
    # z = u′ + ζω·u + i·ωd·u obeys the first-order equation z′ = pole·z + p.
    pole = omega * complex(-damping, math.sqrt(1 - damping**2))

    def advance(start: NDArray[np.complex128] | float, by: NDArray[np.float64]) -> NDArray[np.complex128]:
        growth = np.expm1(pole * by)
        return np.asarray(start * (1 + growth) + p[:-1] * growth / pole + rates * (growth / pole - by) / pole)

    history = [0j]
    for carried, forced in zip(np.exp(pole * steps).tolist(), advance(0.0, steps).tolist(), strict=True):
        history.append(carried * history[-1] + forced)
    z = np.array(history)

    # A straight line plus a dying wave is largest within the first or the last period of a step.
    period = 2 * math.pi / pole.imag
    window = np.minimum(steps, period)
    peak = (0.0, float(t[0]))
    for part in np.linspace(0, 1, 1 + math.ceil(_SAMPLES_A_PERIOD * window.max() / period)):
        for offset in [part * window] + ([steps - part * window] if steps.max() > period else []):
            sizes = np.abs(advance(z[:-1], offset).imag) / pole.imag
            index = int(np.argmax(sizes))
            if sizes[index] > peak[0]:
                peak = (float(sizes[index]), float(t[index] + offset[index]))
    displacements = z.imag / pole.imag
    return Oscillation(displacements, z.real + pole.real * displacements, *peak)


def oscillator_under_record(accelerations: ArrayLike, step: float, period: float, damping: float = 0.05) -> Oscillation:
    """Return the motion relative to ground whose ``accelerations`` are sampled every ``step`` from time zero.

    It is Nigam and Jennings' `oscillator_under_force` under the ground's inertia force. The peak is the spectral
    displacement.
    """
    positive(step=step, period=period)
    finite(accelerations=accelerations)
    ground = np.asarray(accelerations, dtype=np.float64)
    return oscillator_under_force(step * np.arange(ground.size), -ground, 1.0, (2 * math.pi / period) ** 2, damping)
