"""The hand methods for ships, fenders, waves and oscillators, against numerical integration."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from pierfe import hand
from pierfe.physics.waves import kinematics


def followed(rates, start, end):
    times = np.linspace(0, end, 6001)
    return times, solve_ivp(rates, (0, end), start, t_eval=times, rtol=1e-9, atol=1e-12).y


def test_ship_that_yaws_against_a_spring():
    mass, radius, arm, k = 5e4, 50.0, 35.0, 8e3

    def rates(t, s):
        return s[2], s[3], -k * (s[0] + arm * s[1]) / mass, -arm * k * (s[0] + arm * s[1]) / (mass * radius**2)

    times, (sway, yaw, *_) = followed(rates, [0, 0, 0.1, 0], 5)
    ce = hand.eccentricity_factor(radius, arm)
    found, moved = hand.spring_impact(mass, 0.1, k, ce), sway + arm * yaw
    assert (found.peak_deflection, found.time_of_peak) == approx((moved.max(), times[moved.argmax()]), rel=1e-3)
    assert hand.berthing_energy(mass, 0.1, ce=ce) == approx(k * moved.max() ** 2 / 2)


@pytest.mark.parametrize("alpha", [0.0, 0.39, 0.7])
def test_wakakuwas_equation(alpha):
    times, (moved, _) = followed(lambda t, s: (s[1], alpha * (0.07 - s[1]) - 6e3 / (0.6 * 6e4) * s[0]), [0, 0.07], 16)
    found = hand.wakakuwa_impact(6e4, 0.07, 6e3, alpha, 0.6)
    assert (found.peak_deflection, found.time_of_peak) == approx((moved.max(), times[moved.argmax()]), rel=1e-3)


@pytest.mark.parametrize(("height", "friction", "righting"), [(4, 0, 2e6), (9, 0.3, 3e5), (0, 0, 2e6), (6, 0, 0)])
def test_ship_that_yaws_and_rolls(height, friction, righting):
    mass, k, arm, yaw, roll = 5e4, 1e4, 40.0, 1.7e8, 1e6

    def rates(t, s):
        force = k * (s[0] - arm * s[1] - height * s[2])
        return *s[3:], -force / mass, (arm + friction * 12) * force / yaw, (height * force - righting * s[2]) / roll

    ship = {"arm": arm, "yaw_inertia": yaw, "height": height, "roll_inertia": roll, "roll_stiffness": righting}
    found = hand.yaw_roll_impact(mass, 0.1, k, **ship, friction=friction, half_beam=12)
    times, states = followed(rates, [0, 0, 0, 0.1, 0, 0], found.duration)
    forces = k * (states[0] - arm * states[1] - height * states[2])
    assert [found.force(t) for t in times[::200]] == approx(forces[::200], abs=1e-3)
    assert (found.peak_force, forces.min()) == approx((forces.max(), 0), abs=1e-3)


@pytest.mark.parametrize("backing", [math.inf, 5e3])
@pytest.mark.parametrize("energy", [20, 200, 400])
def test_energy_under_a_buckling_curve(energy, backing):
    curve = [(0.1, 500), (0.3, 900), (0.5, 770), (0.7, 1100)]
    found = hand.absorb_on_curve(energy, curve, backing)
    path = np.linspace(0, found.compression, 20_001)
    forces = np.interp(path, *np.transpose([(0, 0), *curve]))
    area = (forces[1:] + forces[:-1]) @ np.diff(path) / 2
    assert (area + forces[-1] ** 2 / (2 * backing), forces.max()) == approx((energy, found.peak_force), rel=1e-4)


def test_fenders_hold_the_energy_that_they_are_given():
    row = hand.absorb_in_parallel(100, [800, 1200, 900], [0.05, 0.0, 2.0])
    assert (np.dot(row.forces, row.compressions) / 2, row.forces[2]) == approx((100, 0))
    assert row.compressions[1] - row.compressions[0] == approx(0.05)
    chain = hand.absorb_in_series(100, [hand.required_fender_stiffness(100, 600, [9e3]), 9e3])
    assert (chain.force, sum(chain.energies)) == approx((600, 100))
    cylinder = hand.cylinder_fender(100, 0.8, 640)
    assert (cylinder.force * 0.4 / 2, 640 * cylinder.length * 0.4) == approx((100, cylinder.force))


@pytest.mark.parametrize("damping", [0.0, 0.2])
def test_oscillator_finds_its_peak_between_long_steps(damping):
    at, forces = [0, 0.1, 0.25, 0.9, 4.0], [0, 50, 10, 0, 0]
    times, (moved, _) = followed(
        lambda t, s: (s[1], np.interp(t, at, forces) / 2 - 2 * damping * 5 * s[1] - 25 * s[0]), [0, 0], 4.0
    )
    found = hand.oscillator_under_force(at, forces, 2, 50, damping)
    assert found.displacements == approx(np.interp(at, times, moved), abs=1e-5)
    assert found.peak_displacement == approx(np.abs(moved).max(), rel=1e-4)


def test_steady_shaking_reaches_the_harmonic_amplification():
    times = np.arange(0, 60, 0.005)
    moved = hand.oscillator_under_record(np.sin(0.8 * 2 * math.pi * times), 0.005, 1.0, 0.1).displacements
    assert moved[-2000:].max() * (2 * math.pi) ** 2 == approx(hand.harmonic_amplification(0.1, 0.8), rel=1e-3)


@pytest.mark.parametrize("diameter", [0.2, 2.0])
def test_morison_force_is_the_integral_over_the_depth(diameter):
    levels, phases = (np.arange(400) + 0.5) / 400 * -12, np.linspace(0, 2 * math.pi, 721)[:, None]
    water = kinematics(3, 8, 12, levels, phases)
    drag = diameter / 2 * water.horizontal_velocity * np.abs(water.horizontal_velocity)
    loads = 1.03 * (drag + 2 * math.pi / 4 * diameter**2 * water.horizontal_acceleration) * 12 / 400
    found = hand.morison_pile(3, 8, 12, diameter)
    assert (found.peak_force, found.peak_moment) == approx(
        (loads.sum(1).max(), (loads @ (levels + 12)).max()), rel=1e-3
    )


def test_uplift_ends_where_the_wave_no_longer_reaches():
    crest = hand.standing_crest(3, 10, 12)
    assert hand.goda_uplift(3, 10, 12, crest - 0.01) > 0 == hand.goda_uplift(3, 10, 12, crest + 0.01)
    assert hand.watanabe_kimura_uplift(3, 10, 12, 2.99) > 0 == hand.watanabe_kimura_uplift(3, 10, 12, 3.0)


def test_uedas_factor_from_the_block_coefficient():
    assert hand.cm_ueda(hand.ship_mass(200, 30, 11, 0.8), 200, 11) == approx(1 + math.pi * 11 / (2 * 0.8 * 30))
