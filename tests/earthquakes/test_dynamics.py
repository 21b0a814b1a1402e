"""Modes, spectra and ground motion against closed forms and simple oscillators."""

import math
import subprocess
import sys

import numpy as np
import pytest

from pierfe import hand
from pierfe.analysis import ground_motion, modes
from pierfe.analysis.runs import run_description
from pierfe.description import Record
from pierfe.description.loading import from_dict
from pierfe.dimensions import GRAVITY

AREA, INERTIA = math.pi / 4 * (0.8**2 - 0.776**2), math.pi / 64 * (0.8**4 - 0.776**4)
MASS, PILE = 200.0, 12 * 2e8 * INERTIA / 12**3
OMEGA = math.sqrt(4 * PILE / MASS)
TIMES = np.arange(0, 3.001, 0.02)
SHAKING = 2.0 * np.sin(np.pi * TIMES / 3) ** 2 * (np.sin(7.5 * TIMES) + 0.7 * np.sin(17 * TIMES + 1))
FLAT = {"points": [[0, 0.4], [5, 0.4]]}
SAND = {"bottom": -40, "effective_weight": 9, "lateral": {"model": "api_sand", "phi": 32, "k": 14000}}


def solve(analysis, *, site=(), density=0, piles=(), **block):
    """Four clamped piles 12 m long under a square deck of 200 t that cannot tilt, unless told otherwise."""
    group = {"name": "P", "x": [-4, 4], "y": [-4, 4], "tip": -26, "fixed_at": -12, "section": "pipe"} | dict(piles)
    deck = {"kind": "rigid", "weight": MASS * GRAVITY / 100}
    whole = {"name": "B", "level": 0, "x": [-5, 5], "y": [-5, 5], "restrain": ["rx", "ry"], "deck": deck}
    pier = from_dict(
        {
            "site": {"seabed": -10, "layers": [SAND]} | dict(site),
            "materials": {"steel": {"E": 2e8, "density": density, "yield_strength": 2.35e5}},
            "sections": {"pipe": {"shape": "pipe", "diameter": 0.8, "wall": 0.012, "material": "steel"}},
            "blocks": [whole | {"piles": [group]} | block],
            "loads": [
                {"case": "D", "kind": "self_weight"},
                {"case": "Q", "kind": "surcharge", "pressure": 20},
                {"case": "H", "kind": "point", "block": "B", "at": [0, 0], "force": [0, -100, 0]},
            ],
            "analyses": [{"name": "a"} | analysis],
        }
    )
    return run_description(pier).results["a"]


def summary(analysis, **changes):
    result = solve(analysis, **changes)
    assert result.converged, result.reason
    return result.summary()


def shaken(values=SHAKING, **keys):
    record = Record(tuple(TIMES.tolist()), tuple(values.tolist()), "m/s2")
    return {"kind": "ground_motion", "record": record, "direction": "y"} | keys


@pytest.mark.parametrize("water", [None, 1.0])
def test_a_cantilever_has_its_classical_periods_with_the_water_in_and_around_it(water):
    found = summary(
        {"kind": "modal", "modes": 4},
        site={"seabed": -12, "water_level": water},
        density=7.85,
        piles={"x": 0, "y": 0},
        deck={"kind": "rigid"},
        restrain=[],
    )
    mass = 7.85 * AREA + (1.03 * math.pi / 4 * (0.8**2 + 0.776**2) if water else 0)
    periods = [2 * math.pi * (12 / root) ** 2 * math.sqrt(mass / (2e8 * INERTIA)) for root in (1.87510, 4.69409)]
    assert found["periods"] == pytest.approx(np.repeat(periods, 2), rel=0.003)
    assert np.array(found["mass_shares"])[:2, :2] == pytest.approx(0.6131 * np.eye(2), abs=0.002)


def test_modes_that_do_not_exist_are_not_made_up():
    found = summary({"kind": "modal", "modes": 10})
    assert len(found["periods"]) == 4
    assert found["periods"][:2] == pytest.approx([2 * math.pi / OMEGA] * 2, rel=1e-4)
    assert "Only 4 of the 10" in found["warnings"][0]


@pytest.mark.parametrize(
    "analysis", [{"kind": "modal"}, shaken(), {"kind": "spectrum", "spectrum": FLAT, "direction": "x"}]
)
def test_a_structure_with_no_mass_is_told_so(analysis):
    assert "Nothing has mass" in solve(analysis, deck={"kind": "rigid"}).reason


def test_no_mode_of_many_equal_piles_is_passed_over(monkeypatch):
    case = {"density": 7.85, "site": {"water_level": -1}, "piles": {"x": [-4, 0, 4]}}
    sparse = summary({"kind": "modal", "modes": 18}, **case)["periods"]
    monkeypatch.setattr(modes, "FEW_MASSES", 10_000)
    assert sparse == pytest.approx(summary({"kind": "modal", "modes": 18}, **case)["periods"], rel=1e-6)


def test_a_period_is_found_as_often_as_it_is_repeated():
    piles = {"x": [-4, -2, 0, 2, 4], "y": [-4, -2, 2, 4]}
    periods = summary({"kind": "modal", "modes": 36}, site={"water_level": -1}, piles=piles)["periods"]
    assert periods[8:] == pytest.approx([periods[8]] * 28, rel=1e-5)


def test_a_share_of_a_surcharge_is_mass():
    found = summary({"kind": "modal", "modes": 1, "masses": {"Q": 0.5}})
    assert found["periods"][0] == pytest.approx(2 * math.pi / OMEGA * math.sqrt(1 + 1000 / GRAVITY / MASS), rel=1e-4)


@pytest.mark.parametrize("keys", [{"direction": "y"}, {"direction": 30}, {"direction": 30, "modes": 1}])
def test_one_mass_under_a_spectrum(keys):
    found = summary({"kind": "spectrum", "spectrum": {"points": [[0, 0.8], [2, 0.2]], "scale": 0.5}} | keys)
    force = MASS * GRAVITY * 0.5 * (0.8 - 0.3 * 2 * math.pi / OMEGA)
    assert found["base_shear"] == pytest.approx(force, rel=1e-4)
    assert math.hypot(*found["blocks"]["B"]["peak_displacement"][:2]) == pytest.approx(force / 4 / PILE, rel=1e-4)
    assert found["piles"]["B/P1"]["head_moment"] == pytest.approx(force / 4 * 6, rel=1e-4)


def test_sway_and_twist_of_close_periods_are_combined_by_cqc():
    xs, ys = np.array([-2.4, 2.7]), np.array([-2.4, 2.4])
    found = summary({"kind": "spectrum", "spectrum": FLAT, "direction": "y"}, piles={"x": list(xs), "y": list(ys)})
    twist = 2 * PILE * (xs @ xs + ys @ ys) + 4 * 2e8 / 2.6 * 2 * INERTIA / 12
    stiffness, roots = (
        np.array([[4 * PILE, 2 * PILE * xs.sum()], [2 * PILE * xs.sum(), twist]]),
        np.sqrt([MASS, MASS * 200 / 12]),
    )
    squares, vectors = np.linalg.eigh(stiffness / np.outer(roots, roots))
    sway, turn = vectors / roots[:, None] * vectors[0] * roots[0] * 0.4 * GRAVITY / squares
    r = math.sqrt(squares[0] / squares[1])
    rho = 0.02 * (1 + r) * r**1.5 / ((1 - r * r) ** 2 + 0.01 * r * (1 + r) ** 2)
    assert rho > 0.3

    def cqc(pair):
        return math.sqrt(pair @ pair + 2 * rho * pair[0] * pair[1])

    assert np.array(found["blocks"]["B"]["peak_displacement"])[[1, 5]] == pytest.approx(
        [cqc(sway), cqc(turn)], rel=1e-4
    )
    shear = PILE * math.hypot(cqc(sway + xs[0] * turn), cqc(ys[0] * turn))
    assert found["piles"]["B/P1"]["head_shear"] == pytest.approx(shear, rel=1e-4)


def test_the_missing_mass_is_loaded_and_warned_of():
    case = {"density": 7.85, "site": {"water_level": -1}, "deck": {"kind": "rigid", "weight": 0.5}}
    few, many = (summary({"kind": "spectrum", "spectrum": FLAT, "direction": "y", "modes": n}, **case) for n in (3, 40))
    rest = 1 - few["mass_share"]
    weight = 0.4 * GRAVITY * few["total_mass"][1]
    assert few["base_shear"] == pytest.approx(weight * math.hypot(1 - rest, rest), rel=1e-6)
    assert few["largest"]["moment"] == pytest.approx(many["largest"]["moment"], rel=0.01)
    assert any("hold only" in each for each in few["warnings"])


def test_peaks_add_to_held_loads_either_way():
    analysis = {"kind": "spectrum", "spectrum": FLAT, "direction": "y"}
    alone, both = (summary(analysis | keys, restrain=[])["piles"]["B/P1"] for keys in ({}, {"after": {"D": 1}}))
    assert both["head_compression"] == pytest.approx(alone["head_compression"] + MASS * GRAVITY / 4)
    assert both["head_tension"] == pytest.approx(alone["head_tension"] - MASS * GRAVITY / 4)
    pushed = summary(analysis | {"after": {"H": 1}}, restrain=[])["piles"]["B/P1"]
    assert pushed["head_shear"] == pytest.approx(alone["head_shear"] + 25)


def test_a_period_outside_the_table_is_warned_of():
    found = summary({"kind": "spectrum", "spectrum": {"points": [[0, 0.4], [0.3, 0.4]]}, "direction": "x"})
    assert any("outside the spectrum" in each for each in found["warnings"])


@pytest.mark.parametrize("damping", [0.0, 0.05])
def test_an_elastic_block_is_an_oscillator(damping):
    found = summary(shaken(damping=damping, scale=0.5))
    exact = hand.oscillator_under_record(np.append(0.5 * SHAKING, np.zeros(40)), 0.02, 2 * math.pi / OMEGA, damping)
    assert found["blocks"]["B"]["peak_displacement"][1] == pytest.approx(exact.peak_displacement, rel=0.005)
    assert found["piles"]["B/P3"]["max_moment"] == pytest.approx(exact.peak_displacement * PILE * 6, rel=0.005)


def test_two_components_are_one_record_at_an_angle_and_the_deck_lags_the_ground():
    ramp = np.minimum(TIMES, 1.0)
    second = shaken(0.8 * ramp)["record"]
    two = solve(shaken(0.6 * ramp, direction="x", second_record=second)).tables["history"]["B_displacement"]
    one = solve(shaken(ramp, direction=math.degrees(math.atan2(0.8, 0.6)))).tables["history"]["B_displacement"]
    assert two == pytest.approx(one, abs=1e-9)
    assert one[len(one) // 2, :2].max() < 0


def plastic_oscillator(values, strength):
    """Peak and final displacement of the block on an elastic-plastic spring, by central differences."""
    step, moved, speed, slip, peak = 2e-4, 0.0, 0.0, 0.0, 0.0
    for ground in np.interp(np.arange(0, 8, step), TIMES, values, right=0).tolist():
        reach = strength / (4 * PILE)
        slip = min(max(slip, moved - reach), moved + reach)
        speed += step * (-ground - 0.1 * OMEGA * speed - OMEGA**2 * (moved - slip))
        moved += step * speed
        peak = max(peak, abs(moved))
    return peak, slip


def test_hinged_piles_are_an_elastic_plastic_oscillator():
    pulse = 8 * np.sin(2 * np.pi * TIMES) * (TIMES < 0.5)
    analysis = shaken(pulse, plasticity="hinges", interaction="none", p_delta=False, time_step=0.01)
    found = summary(analysis, piles={"x": 0, "y": 0}, deck={"kind": "rigid", "weight": MASS * GRAVITY / 400})
    peak, slip = plastic_oscillator(pulse, 4 * 2 * 2.35e5 * (0.8**3 - 0.776**3) / 6 / 12)
    assert abs(slip) > 0.4 * peak
    assert found["blocks"]["B"]["peak_displacement"][1] == pytest.approx(peak, rel=0.01)
    assert found["blocks"]["B"]["residual_displacement"][1] == pytest.approx(slip, rel=0.015)
    assert found["energy"]["plastic"] > 0.5 * found["energy"]["input"]


def test_soil_takes_energy_by_hysteresis():
    found = summary(
        shaken(damping=0.0, duration=3, scale=2),
        piles={"x": 0, "y": 0, "fixed_at": None},
        deck={"kind": "rigid", "weight": 2},
    )
    assert found["energy"]["soil"] > 0.05 * found["energy"]["input"]
    assert found["energy"]["damping"] == 0
    assert found["blocks"]["B"]["residual_displacement"][1] is None


def test_straightening_the_start_of_a_phri_curve_leaves_the_response(monkeypatch):
    site = {"layers": [SAND | {"lateral": {"model": "phri_s", "k": 900}}]}
    case = {"site": site, "piles": {"x": 0, "y": 0, "fixed_at": None}, "deck": {"kind": "rigid", "weight": 2}}
    analysis = shaken(4 * np.sin(2 * np.pi * TIMES), duration=0.8)
    quick = summary(analysis, **case)
    monkeypatch.setattr(ground_motion, "straighten_starts", lambda *_: None)
    full = summary(analysis, **case)
    assert any("straight below" in note for note in quick["notes"])
    for key in ("sway", "moment"):
        assert quick["largest"][key] == pytest.approx(full["largest"][key], rel=0.005)


def test_a_coarse_step_is_warned_of():
    assert any("coarse" in each for each in summary(shaken(time_step=0.1))["warnings"])


@pytest.mark.parametrize("density", [0, 7.85])
def test_the_script_prints_the_periods_and_no_more(density, tmp_path):
    result = solve({"kind": "modal", "modes": 3}, density=density)
    (script := tmp_path / "modes.py").write_text(result.script, encoding="utf-8")
    label, *periods = subprocess.run(
        [sys.executable, script], capture_output=True, text=True, check=True
    ).stdout.split()
    assert label == "periods:"
    assert list(map(float, periods)) == pytest.approx(result.summary()["periods"], rel=1e-6)
