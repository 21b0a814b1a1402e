import math

import numpy as np
import pytest

import pierfe
from pierfe import hand
from pierfe.description.loading import from_dict
from pierfe.errors import InputError
from pierfe.physics import waves

DEPTH, DIAMETER = 14.0, 1.2
WAVE = {"height": 4.0, "period": 8.0}


def dolphin(load, analysis=None, weight=0.0, site=None, section=None, **pile):
    return from_dict(
        {
            "site": site or {"seabed": 1 - DEPTH, "water_level": 1.0},
            "materials": {"steel": {"E": 2e8, "density": 0}},
            "sections": {
                "s": {"material": "steel", **(section or {"shape": "pipe", "diameter": DIAMETER, "wall": 0.03})}
            },
            "blocks": [
                {
                    "name": "B",
                    "level": 5.0,
                    "x": [-2, 2],
                    "y": [-2, 60 if "y" in pile else 2],
                    "deck": {"kind": "rigid", "weight": weight},
                    "piles": [{"name": "P", "x": 0, "y": 0, "tip": -30, "fixed_at": 1 - DEPTH, "section": "s", **pile}],
                }
            ],
            "loads": [{"case": "w", "kind": "morison", **load}],
            "analyses": [{"name": "a", "kind": "static", "loads": {"w": 1}, **(analysis or {})}],
        }
    )


def run(*arguments, shortcuts=True, **keys):
    result = pierfe.run(dolphin(*arguments, **keys), shortcuts=shortcuts)["a"]
    assert result.converged, result.reason
    return result


@pytest.mark.parametrize(("height", "period"), [(4, 8), (8, 11), (0.3, 1.6)])
def test_worst_phase_gives_the_closed_form(height, period):
    exact = hand.morison_pile(height, period, DEPTH, DIAMETER)
    force = run({"height": height, "period": period}).applied_force
    assert force == pytest.approx([0, exact.peak_force, 0], rel=1e-4, abs=1e-9)


@pytest.mark.parametrize("shortcuts", [True, False])
def test_moment_at_the_bed_under_a_crest_and_a_quarter_period_before(shortcuts):
    exact = hand.morison_pile(4, 8, DEPTH, DIAMETER)
    for phase, moment in ((0, exact.drag_moment), (-90, exact.inertia_moment)):
        result = run(WAVE | {"phase": phase}, shortcuts=shortcuts)
        assert result.applied_force[1] > 0
        assert result.summary()["piles"]["B/P1"]["max_moment"] == pytest.approx(moment, rel=1e-4)


def test_current_on_a_raked_pile_acts_across_its_axis():
    rake = math.radians(25)
    force = run({"current": 2.0}, rake=25, toward="+y").applied_force
    size = 0.5 * 1.03 * DIAMETER * (2 * math.cos(rake)) ** 2 * DEPTH / math.cos(rake)
    assert force == pytest.approx([0, size * math.cos(rake), size * math.sin(rake)], abs=1e-6)


def test_wave_and_current_on_a_raked_pile_match_a_direct_sum():
    load = WAVE | {"direction": 20, "phase": -30, "current": 0.8, "current_direction": 100}
    pier = dolphin(load, rake=20, toward=50)
    pile, travel = pier.piles[0], np.array([math.cos(math.radians(20)), math.sin(math.radians(20)), 0])
    points = np.array([pile.point(1 - DEPTH * (n + 0.5) / 2000) for n in range(2000)])
    water = waves.kinematics(4, 8, DEPTH, points[:, 2] - 1, waves.wave_number(8, DEPTH) * points @ travel + math.pi / 6)
    normal = np.eye(3) - np.outer(pile.axes[2], pile.axes[2])
    current = 0.8 * np.array([math.cos(math.radians(100)), math.sin(math.radians(100)), 0])
    u = (np.outer(water.horizontal_velocity, travel) + np.outer(water.vertical_velocity, (0, 0, 1)) + current) @ normal
    a = (np.outer(water.horizontal_acceleration, travel) + np.outer(water.vertical_acceleration, (0, 0, 1))) @ normal
    per_metre = 1.03 * (DIAMETER / 2 * np.linalg.norm(u, axis=1)[:, None] * u + math.pi / 2 * DIAMETER**2 * a)
    expected = per_metre.mean(axis=0) * DEPTH / pile.axes[2][2]
    assert pierfe.run(pier)["a"].applied_force == pytest.approx(expected, rel=1e-4)


def test_marine_growth_widens_its_zone_alone():
    whole = run(WAVE | {"marine_growth": "100 mm"}).applied_force[1]
    assert whole == pytest.approx(hand.morison_pile(4, 8, DEPTH, DIAMETER + 0.2).peak_force, rel=1e-4)
    zones = [{"thickness": 0.1, "bottom": -2.3}, {"thickness": 0.05, "top": -1, "bottom": -4}]
    force = run({"current": 1.0, "marine_growth": zones}).applied_force[1]
    assert force == pytest.approx(0.5 * 1.03 * (DIAMETER * DEPTH + 0.2 * 3.3 + 0.1 * 1.7))


@pytest.mark.parametrize(("phase", "surface"), [(0, 2.0), (180, -2.0), (40, 2 * math.cos(math.radians(40)))])
def test_stretching_scales_the_force_with_the_wet_length(phase, surface):
    still, stretched = (run(WAVE | {"phase": phase, "surface": s}).applied_force[1] for s in ("still", "wheeler"))
    assert stretched / still == pytest.approx(1 + surface / DEPTH, rel=2e-3)


def test_piles_half_a_wave_length_apart_cancel():
    half = float(waves.wave_length(8, DEPTH)) / 2
    assert run(WAVE, y=[0, half]).applied_force[1] == pytest.approx(0, abs=1e-6)


def test_a_rectangle_meets_the_flow_with_the_face_that_it_shows():
    section = {"shape": "rectangle", "depth": 1.0, "width": 0.4}
    for direction, index, face in (("+y", 1, 0.4), ("+x", 0, 1.0)):
        force = run({"current": 1.0, "direction": direction}, section=section).applied_force
        assert force[index] == pytest.approx(0.5 * 1.03 * face * DEPTH)


def test_warnings_past_the_limits_of_the_theory():
    assert not run({"height": 2.0, "period": 8.0}).warnings
    assert any("breaking" in each for each in run({"height": 6.0, "period": 5.0}).warnings)
    assert any("fifth of the wave length" in each for each in run({"height": 0.2, "period": 1.5}).warnings)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"load": WAVE, "site": {"seabed": -13}}, "water_level"),
        ({"load": {"height": 1.0}}, "both a height and a period"),
        ({"load": {"current": 1.0, "phase": 10}}, "no effect"),
        ({"load": {"current": 1.0}, "analysis": {"kind": "wave_train"}}, "does not change in time"),
        ({"load": WAVE, "analysis": {"kind": "uplift_pulse", "pulse_duration": 1}}, "under `after`"),
    ],
)
def test_faults(keys, words):
    with pytest.raises(InputError, match=words):
        dolphin(**keys)


def test_a_train_amplifies_an_inertia_force_as_an_oscillator_does():
    load = {"height": 0.5, "period": 6.0, "drag_coefficient": 0}
    result = run(load, {"kind": "wave_train", "damping": 0.3, "waves": 3}, weight=300.0)
    assert result.amplification.sway == pytest.approx(
        hand.harmonic_amplification(0.3, result.main_period / 6), rel=0.02
    )
    assert result.amplification.sway > 1.2
    assert result.time_step_change < 0.01


def test_a_slow_train_finds_the_worst_phase_of_wave_and_current():
    load = {"height": 3.0, "period": 30.0, "current": 0.5}
    result = run(load, {"kind": "wave_train", "waves": 1})
    assert result.peak_force == pytest.approx(run(load).applied_force[1], rel=2e-3)
    assert result.amplification.pile_moment == pytest.approx(1, abs=0.01)
