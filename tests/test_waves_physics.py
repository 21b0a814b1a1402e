import numpy as np
import pytest

from pierfe.physics import waves

G = waves.GRAVITY


def test_dispersion_holds_from_a_puddle_to_the_ocean():
    period, depth = np.geomspace(0.3, 300, 40)[:, None], np.geomspace(0.01, 5000, 40)
    k = waves.wave_number(period, depth)
    assert G * k * np.tanh(k * depth) * (period / 2 / np.pi) ** 2 == pytest.approx(1, rel=1e-13)


def test_deep_and_shallow_limits():
    assert waves.wave_length(6, 1000) == pytest.approx(G * 36 / 2 / np.pi)
    assert waves.celerity(600, 2) == pytest.approx(np.sqrt(2 * G), rel=1e-5)
    assert waves.breaking_height(6, 1000) / waves.wave_length(6, 1000) == pytest.approx(1 / 7, rel=0.01)
    assert waves.breaking_height(600, 2) == pytest.approx(1.56)


def test_flow_is_incompressible_and_accelerations_are_rates_of_velocities():
    k, omega, step = waves.wave_number(8, 12), 2 * np.pi / 8, 1e-5

    def rate(name, dz=0.0, dphase=0.0):
        after, before = (waves.kinematics(2, 8, 12, -4 + s * dz, 0.7 + s * dphase) for s in (step, -step))
        return (getattr(after, name) - getattr(before, name)) / (2 * step)

    here = waves.kinematics(2, 8, 12, -4, 0.7)
    assert rate("horizontal_velocity", dphase=k) == pytest.approx(-rate("vertical_velocity", dz=1))
    assert rate("horizontal_velocity", dphase=-omega) == pytest.approx(here.horizontal_acceleration)
    assert rate("vertical_velocity", dphase=-omega) == pytest.approx(here.vertical_acceleration)


def test_water_follows_the_surface_and_the_bed_and_stops_beyond_them():
    motion = waves.kinematics(2, 8, 12, [1, 0, -12, -13], np.pi / 2)
    assert motion.vertical_velocity == pytest.approx([0, 2 * np.pi / 8, 0, 0])
    assert list(motion.horizontal_acceleration > 0) == [False, True, True, False]


def test_deep_water_does_not_overflow():
    assert waves.kinematics(1, 1, 4000, [0, -4000]).horizontal_velocity == pytest.approx([np.pi, 0])


def test_morison_drag_follows_the_flow_and_acts_on_the_resultant():
    assert waves.morison_force([2, -2], 0, 1, 1, 2, 1) == pytest.approx([2, -2])
    assert waves.morison_force(0, 3, 2, 1, 1, 1) == pytest.approx(3 * np.pi)  # The mass of the displaced water.
    assert np.hypot(*waves.morison_force([3, 4], 0, 1, 1, 2, speed=5)) == pytest.approx(
        waves.morison_force(5, 0, 1, 1, 2)
    )


@pytest.mark.parametrize(
    ("arguments", "word"), [((1, 0, 10, 0), "period"), ((1, 8, np.nan, 0), "depth"), ((-1, 8, 10, 0), "height")]
)
def test_bad_waves_are_refused(arguments, word):
    with pytest.raises(ValueError, match=word):
        waves.kinematics(*arguments)
