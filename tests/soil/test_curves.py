"""The soil curves against their formulas, written out again here."""

import math

import numpy as np
import pytest

from pierfe.build.soil import lateral_curve, overburden, shaft_curve, tip_curve
from pierfe.description.loading import from_dict
from pierfe.errors import InputError
from pierfe.physics.soil import sand_coefficients

Y = np.geomspace(1e-6, 3, 2000)
NONE = {"model": "none"}
CLAY = {"model": "api_clay", "cohesion": 20, "strain_50": 0.01}


def site(*layers):
    layers = [{"bottom": -50, "effective_weight": 8, "lateral": NONE} | layer for layer in layers]
    return from_dict({"site": {"seabed": 0, "layers": layers}}).site


def soft_clay(depth, cyclic):
    ultimate = min(3 * 20 + 8 * depth + 0.5 * 20 * depth / 0.8, 9 * 20) * 0.8
    critical, y = 6 * 0.8 / (8 * 0.8 / 20 + 0.5), Y / (2.5 * 0.01 * 0.8)
    if not cyclic:
        return ultimate * np.minimum(0.5 * y ** (1 / 3), 1)
    falling = 0.72 * (1 - (1 - min(depth / critical, 1)) * np.clip((y - 3) / 12, 0, 1))
    return ultimate * np.minimum(0.5 * y ** (1 / 3), falling)


def sand(depth, cyclic):
    c1, c2, c3 = sand_coefficients(math.radians(35))
    most = min(c1 * depth + c2 * 0.8, c3 * 0.8) * 8 * depth * (0.9 if cyclic else max(0.9, 3 - depth))
    return most * np.tanh(21000 * depth * Y / most)


@pytest.mark.parametrize("depth", [0.05, 1.5, 4.0, 30.0])
@pytest.mark.parametrize(
    ("lateral", "formula"),
    [
        ({"model": "chang", "k": 9000}, lambda x: 9000 * 0.8 * Y),
        ({"model": "chang", "k": 9000, "limit": 150}, lambda x: np.minimum(9000 * Y, 150) * 0.8),
        ({"model": "phri_s", "k": 700}, lambda x: 700 * x * 0.8 * Y**0.5),
        ({"model": "phri_c", "k": 1500}, lambda x: 1500 * 0.8 * Y**0.5),
        ({"model": "api_sand", "phi": 35, "k": 21000}, lambda x: sand(x, False)),
        ({"model": "api_sand", "phi": 35, "k": 21000, "loading": "cyclic"}, lambda x: sand(x, True)),
        (CLAY, lambda x: soft_clay(x, False)),
        (CLAY | {"loading": "cyclic"}, lambda x: soft_clay(x, True)),
    ],
)
def test_springs_follow_the_published_curve_from_a_micron_to_metres(lateral, formula, depth):
    curve = lateral_curve(site({"lateral": lateral}), 0, -depth, 0.8)
    assert curve.published(Y) == pytest.approx(formula(depth), rel=1e-9)
    error = curve.reaction(Y) / formula(depth) - 1
    assert np.abs(error).max() < 0.01
    assert abs(error.mean()) < 0.004
    assert curve.reaction(-Y) == pytest.approx(-curve.reaction(Y))
    assert len(curve.sliders) <= 23


def test_a_straightened_start_leaves_the_rest_of_the_curve():
    curve = lateral_curve(site({"lateral": CLAY}), 0, -2, 0.8)
    straight = curve.straight_below(1e-4)
    assert straight.reaction(Y[Y > 1e-4]) == pytest.approx(curve.reaction(Y[Y > 1e-4]))
    assert straight.reaction(2e-5) == pytest.approx(10 * straight.reaction(2e-6))


def test_sand_coefficients_match_the_api_chart():
    assert sand_coefficients(math.radians(30)) == pytest.approx((1.9, 2.7, 29), rel=0.02)
    assert sand_coefficients(math.radians(40)) == pytest.approx((4.6, 4.4, 104), rel=0.02)


def test_moduli_are_initial_slopes_or_stated_secants():
    in_sand = lateral_curve(site({"lateral": {"model": "api_sand", "phi": 35, "k": 21000}}), 0, -2, 1)
    assert (in_sand.modulus, in_sand.secant_at) == (pytest.approx(42000), 0)
    phri = lateral_curve(site({"lateral": {"model": "phri_c", "k": 1000}}), 0, -2, 1)
    assert (phri.modulus, phri.secant_at) == (pytest.approx(10000), 0.01)


def test_coefficients_come_from_blow_counts():
    def reaction(layer):
        return lateral_curve(site(layer), 0, -1, 1).published(1.0)

    assert reaction({"spt": 10, "lateral": {"model": "chang"}}) == pytest.approx(15000)
    assert reaction({"spt": 10, "lateral": {"model": "phri_c"}}) == pytest.approx(540 * 10**0.648)
    assert reaction({"lateral": {"model": "phri_s", "spt_gradient": 2}}) == pytest.approx(592 * 2**0.654)
    assert lateral_curve(site({"spt": 0, "lateral": {"model": "chang"}}), 0, -1, 1) is None


def test_overburden_counts_from_the_ground_at_the_pile():
    layered = site({"bottom": -4, "effective_weight": 5}, {"effective_weight": 10})
    assert [overburden(layered, ground, -10) for ground in (2, -1, -6)] == pytest.approx([90, 75, 40])


def test_cohesion_grows_from_the_top_of_its_layer():
    layered = site({"bottom": -20}, {"lateral": CLAY | {"cohesion_gradient": 2}})
    assert lateral_curve(layered, 0, -25, 1).ultimate == pytest.approx(9 * 30)


def test_tables_are_interpolated_in_depth_and_held_beyond():
    curves = [
        {"depth": 1, "points": [[0, 0], [0.01, 10], [0.05, 6]]},
        {"depth": 3, "points": [[0.02, 60]]},
    ]
    ground = site({"lateral": {"model": "table", "curves": curves}})
    moves = [0.01, 0.02, 0.05, 1]
    assert lateral_curve(ground, 0, -0.5, 2).reaction(moves) == pytest.approx([10, 9, 6, 6])
    assert lateral_curve(ground, 0, -2, 2).reaction(moves) == pytest.approx([20, 34.5, 33, 33])
    assert lateral_curve(ground, 0, -9, 2).reaction(moves) == pytest.approx([30, 60, 60, 60])
    assert lateral_curve(ground, 0, -0.5, 2).softens


def test_axial_curves():
    clay = site({"shaft": {"model": "api_clay", "cohesion": 20}, "tip": {"model": "api", "bearing": 180}})
    peak = 0.5 * (20 / 40) ** -0.5 * 20 * 3
    assert shaft_curve(clay, 0, -5, 3, 1).reaction([0.0031, 0.01, 0.5]) == pytest.approx([peak / 2, peak, 0.9 * peak])
    assert tip_curve(clay, 0, -50, 2, 1).reaction([0.013, 0.1, 1]) == pytest.approx([180, 360, 360])
    dense = site({"shaft": {"model": "api_sand", "beta": 0.4, "limit": 80}, "tip": {"model": "api", "nq": 20}})
    assert [shaft_curve(dense, 0, z, 3, 1).ultimate for z in (-10, -40)] == pytest.approx([96, 240])
    assert tip_curve(dense, 0, -10, 2, 1).ultimate == pytest.approx(3200)


@pytest.mark.parametrize(
    ("layers", "words"),
    [
        ([{"lateral": {"model": "chang"}}], "spt"),
        ([{"lateral": {"model": "phri_s", "k": 1, "spt_gradient": 1}}], "exactly one"),
        ([{"lateral": {"model": "table", "curves": [{"points": [[0.2, 1], [0.1, 2]]}]}}], "must grow"),
        ([{"bottom": -2, "effective_weight": None}, {"lateral": CLAY}], "effective_weight"),
        ([{"shaft": {"model": "api_sand", "friction": 10, "limit": 5}}], "no effect"),
    ],
)
def test_incomplete_soil_is_refused(layers, words):
    with pytest.raises(InputError, match=words):
        site(*layers)
