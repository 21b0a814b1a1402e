"""Fenders against their own curves, by energy."""

import math

import numpy as np
import pytest
from pytest import approx

import pierfe
from pierfe.build.fenders import curve_of
from pierfe.description.loading import from_dict
from tests.berthing.berths import BUCKLING, result_of, rigid_berth, solved, warned


def curve(speed=0.1, angle=0.0, **keys):
    return curve_of(from_dict(rigid_berth([keys])).fenders[0], speed, angle)


def speed_for(energy):
    return math.sqrt(2 * energy / 10_000)


@pytest.mark.parametrize(("shape", "rated"), [("cone", 0.72), ("leg", 0.575), ("pneumatic", 0.6), ("v", 0.45)])
def test_a_generic_shape_is_scaled_by_either_rating(shape, rated):
    by_force = curve(shape=shape, height=2, reaction=900)
    assert by_force.rated == approx(2 * rated)
    assert by_force.force(by_force.rated) == approx(900)
    by_energy = curve(shape=shape, height=2, energy=500)
    assert by_energy.catalogue_energy == approx(500)
    assert by_energy.rated_energy == approx(470 if shape == "cone" else 500)


def test_factors_multiply_and_tables_are_read_at_the_berthing():
    factors = {"temperature": 1.1, "tolerance": 0.9, "speed": [[0, 1], [0.2, 1.2]], "angle": [[0, 1], [10, 0.8]]}
    found = curve(0.1, math.radians(-5), **BUCKLING, factors=factors)
    assert found.force(0.2) == approx(600 * 1.1 * 0.9 * 1.1 * 0.9)


def test_a_curve_is_read_from_a_file(tmp_path):
    (tmp_path / "rubber.csv").write_text("deflection (%),reaction (%)\n0,0\n25,100\n60,90\n")
    (tmp_path / "berth.toml").write_text(
        'site = { seabed = -9 }\nblocks = [{ name = "B", level = 2, x = [0, 9], y = [0, 9], deck = { kind = "rigid" }, '
        'restrain = ["x", "y", "z", "rx", "ry", "rz"] }]\n'
        'fenders = [{ name = "F", block = "B", at = [1, 0], height = 2, reaction = 50, curve = "rubber.csv" }]\n'
    )
    assert curve_of(pierfe.load(tmp_path / "berth.toml").fenders[0], 0, 0).force([0.5, 1.2]) == approx([50, 45])


def test_a_buckling_fender_stops_on_its_falling_branch_and_reports_the_crest():
    energy = 60 + 0.15 * (600 + 528) / 2
    fender = solved(rigid_berth([BUCKLING], velocity=speed_for(energy)))["fenders"]["F1"]
    assert fender["peak_compression"] == approx(0.35, rel=2e-3)
    assert fender["peak_force"] == approx(600)
    assert fender["energy_share"] == approx(energy / (60 + 135 + 81), rel=3e-3)


def test_a_curve_of_hundreds_of_points_is_followed():
    points = [[x, 100 * math.sin(x / 40)] for x in np.linspace(0, 60, 151).tolist()]
    energy = 600 * 0.4 * (1 - math.cos(55 / 40))
    found = solved(rigid_berth([{"height": 1, "reaction": 600, "curve": points}], velocity=speed_for(energy)))
    assert found["fenders"]["F1"]["peak_compression"] == approx(0.55, rel=1e-3)


def test_a_fender_past_its_curve_bottoms_out_and_never_pulls():
    result = result_of(rigid_berth([BUCKLING], velocity=speed_for(500)), detail=True)
    assert result.converged
    assert warned(result.summary(), "bottomed out")
    beyond, area = 10 * 3600, 60 + 135 + 81 + 34.5
    assert result.tables["fenders"]["peak_force"][0] == approx(math.sqrt(780**2 + 2 * beyond * (500 - area)), rel=5e-3)
    assert result.tables["history"]["fender_F1_force"].min() >= 0


@pytest.mark.parametrize("fender", [BUCKLING, {"stiffness": 2000}])
def test_the_energy_lost_is_not_given_back_and_the_loading_is_unchanged(fender):
    elastic, lossy = (solved(rigid_berth([fender | {"energy_loss": loss}])) for loss in (0, 0.4))
    assert elastic["energy"]["ship"] == approx(200, rel=2e-3)
    assert 1 - lossy["energy"]["ship"] / 200 == approx(0.39, abs=0.015)
    assert lossy["fenders"]["F1"]["peak_compression"] == approx(elastic["fenders"]["F1"]["peak_compression"], rel=3e-3)


@pytest.mark.parametrize("curve", [[[5, 100], [70, 100]], [[5, 100], [12, 70], [70, 90]]])
def test_a_crushing_buffer_keeps_its_dent(curve):
    result = result_of(rigid_berth([{"height": 1, "reaction": 500, "curve": curve, "crushes": True}]), detail=True)
    found = result.summary()
    fender = found["fenders"]["F1"]
    assert result.converged
    assert fender["peak_energy"] == approx(200, rel=3e-3)
    assert fender["permanent_set"] == approx(fender["peak_compression"] - 0.05, rel=1e-3)
    assert found["energy"]["ship"] == approx(500 * 0.05 / 2, rel=0.01 if len(curve) == 2 else 0.25)
    assert result.tables["history"]["fender_F1_force"].min() >= 0


def test_hull_fender_and_structure_share_the_energy_as_the_standard_method_says():
    found = solved(rigid_berth([BUCKLING], {"hull_stiffness": 9000}, stiffness=7000))
    assert found["fenders"]["F1"]["peak_compression"] == approx(found["energy_method"]["compression"], rel=3e-3)
    assert found["blocks"]["B"]["peak_displacement"][1] == approx(600 / 7000, rel=3e-3)


def test_a_hull_too_soft_for_the_falling_branch_is_refused():
    assert "snap through" in result_of(rigid_berth([BUCKLING], {"hull_stiffness": 400})).reason


@pytest.mark.parametrize(
    ("fender", "ship", "motion", "words"),
    [
        ({}, {}, {}, "exactly one of stiffness"),
        ({"stiffness": 5, "reaction": 5}, {}, {}, "no effect"),
        ({"shape": "cone", "height": 1}, {}, {}, "no rating"),
        (BUCKLING | {"curve": [[0.3, 1], [0.6, 1]]}, {}, {}, "fractions"),
        (BUCKLING | {"curve": [[30, 100], [20, 90]]}, {}, {}, "exceed the one before"),
        ({"stiffness": 5, "crushes": True}, {}, {}, "can crush"),
        (BUCKLING, {"roll_radius": 7}, {}, "both roll_radius"),
        (BUCKLING, {"gross_tonnage": 7000}, {}, "exactly one of mass"),
        (BUCKLING, {"draft": 15}, {"water": "wakakuwa"}, "aground"),
        (BUCKLING, {}, {"centre_x": 90}, "No fender is beside"),
        (BUCKLING, {}, {"velocity": 0}, "does not move"),
    ],
)
def test_bad_input_is_refused(fender, ship, motion, words):
    with pytest.raises(pierfe.InputError, match=words):
        from_dict(rigid_berth([fender], ship, **motion))


def test_a_fender_sticks_from_the_touch_wherever_that_falls_in_a_step():
    """The hull never slips, so the shear grows as v·√(k·m)·sin ωt."""
    for gap in (0.01, 0.05, 0.09):
        fender = {"stiffness": 400, "friction": 0.5, "gap": gap}
        berth = rigid_berth([fender], {"yaw_radius": 5000}, velocity_along=0.08, time_step=0.5, duration=3)
        found = solved(berth)["fenders"]["F1"]
        assert found["peak_friction"] == pytest.approx(160 * math.sin(0.2 * (3 - gap / 0.2)), rel=0.01)
