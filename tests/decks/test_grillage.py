"""Beams against closed forms, and the layout of a grillage."""

import math

import numpy as np
import pytest
from pytest import approx

from pierfe.errors import InputError

SIMPLE = ("x", "y", "z", "rx")
LINE = {"kind": "line", "start": [0.0, 0.0], "end": [10.0, 0.0], "force": [0, 0, -12.0]}


def only(result):
    return result.summary()["beams"]["B/P1–P2"]


def test_a_clamped_beam_under_a_uniform_load(w):
    result = w.beam([LINE])
    beam = only(result)
    assert [beam[key] for key in ("max_hogging", "max_sagging", "max_shear")] == approx([100, 50, 60], rel=1e-3)
    assert result.tables["blocks"]["displacement"][0, 2] == approx(-12e4 / 384 / 2.5e6, rel=2e-3)
    along = result.tables["beam_forces"]
    assert along["shear"] == approx(60 - 12 * along["distance"], abs=1e-2)


@pytest.mark.parametrize("shear", [False, True])
def test_a_point_load_and_a_couple_inside_a_member_act_as_they_do_at_a_node(w, shear):
    load = w.point([3.0, 0.0], [40, 70, -100], moment=[20, 50, -30])
    beam = {"shear_deformation": True, "shear_area": 0.05} if shear else {}
    inside = w.beam([load], beam=beam)
    at_node = w.beam(
        [load, LINE | {"case": "idle"}], beam=beam, analysis={"kind": "static", "loads": {"c": 1}, "refine": 5}
    )
    assert only(inside) | {"yield_ratio": 0} == approx(only(at_node) | {"yield_ratio": 0}, rel=1e-4)


def test_the_peak_under_a_point_load_and_the_signs(w):
    result = w.beam([w.point([3.3, 0.0], [0, 10, -100])], SIMPLE)
    along = result.tables["beam_forces"]
    assert only(result)["max_sagging"] == approx(100 * 3.3 * 6.7 / 10, rel=1e-4)
    assert along["shear"][[0, -1]] == approx([67, -33], rel=1e-4)
    assert along["plan_moment"].min() < -20  # Pushed to its left, it is stretched on its left.


def test_the_peak_between_samples(w):
    result = w.beam([LINE | {"end": [5.0, 0.0]}], SIMPLE)
    assert only(result)["max_sagging"] == approx(9 / 128 * 12 * 100, rel=1e-4)


def test_a_hinge_carries_no_moment(w):
    result = w.beam([LINE], deck={"hinges": [{"x": 5.0}]})
    assert only(result)["max_hogging"] == approx(12 * 25 / 2, rel=1e-4)
    assert only(result)["max_sagging"] == approx(0, abs=1e-4)


def test_a_beam_forms_hinges_at_its_ends_and_in_its_span(w):
    def under(share):
        analysis = {"kind": "static", "loads": {"c": share}, "plasticity": "hinges", "p_delta": False}
        return only(w.beam([LINE], analysis=analysis, beam={"plastic_moment": 75.0}))

    beam = under(0.95)
    assert [beam["max_hogging"], beam["max_sagging"]] == approx([75, 0.95 * 150 - 75], rel=2e-3)
    with pytest.raises(AssertionError, match="carried"):
        under(1.1)


def test_a_panel_gives_its_beams_triangles_and_trapezia(w):
    block = w.block("grillage", x=[0.0, 8.0], y=[0.0, 4.0], piles=[w.piles(x=[0.0, 8.0], y=[0.0, 4.0])])
    beams = w.run(block, [{"kind": "surcharge", "pressure": 10.0}]).summary()["beams"]
    assert [beams[name]["max_shear"] for name in ("B/P1–P2", "B/P1–P3")] == approx([60, 20], rel=0.02)


def test_beams_run_over_a_missing_pile_and_join_where_they_cross(w):
    def names(piles):
        return set(w.run(w.block("grillage", piles=piles), [w.point([6, 4], [0, 0, -1])]).tables["beams"]["beam"])

    assert {"B/P2–P5", "B/P4–P5", "B/P5–P6"} <= names([w.piles(y=[1.0, 4.0, 7.0], missing=[5])])
    assert "B/P2–(6, 4)" in names([w.piles(), w.piles("Q", x=[1.0, 11.0], y=4.0)])


def test_a_pair_shares_a_head_and_a_pile_out_of_place_hangs_on_an_arm(w):
    piles = [
        w.piles(overrides=[{"number": 2, "x": 6.3}, {"number": 3, "y": 2.5}]),
        w.piles("R", y=4.0, rake=10, pair=10, toward="+y"),
    ]
    result = w.run(w.block("grillage", piles=piles), [w.point([6, 4], [0, 50, -100])])
    assert len(result.tables["beams"]) == 12
    assert [text for text in result.warnings if "B/P3 is 1.5 m" in text]


def test_cantilevers_carry_the_overhang(w):
    result = w.run(w.block("grillage", {"cantilevers": True}), [w.point([6, 0], [0, 0, -100])])
    assert result.summary()["beams"]["B/(6, 0)–P2"]["end_moment"] == approx(-100)


def test_the_period_of_a_simple_beam(w):
    result = w.beam([], SIMPLE, analysis={"kind": "modal", "modes": 2}, density=2.5)
    assert np.isclose(result.figures["periods"].value, 2 / math.pi * 100 * math.sqrt(2.5 / 2.5e6), rtol=2e-3).any()


def test_a_mechanism_is_named(w):
    piles = [w.piles(x=[1.0, 11.0], y=4.0, head="pinned")]
    result = w.attempt(w.block("grillage", piles=piles), [w.point([6, 4], [0, 0, -1])])
    assert "mechanism" in result.reason and "turn about x" in result.reason
    piles = [w.piles(x=[1.0, 11.0], y=4.0)]
    hinges = {"hinges": [{"x": 3.0}, {"x": 6.0}, {"x": 9.0}]}
    result = w.attempt(w.block("grillage", hinges, piles=piles), [w.point([1, 4], [0, 0, -1])])
    assert "beam B/P1–P2 is free to" in result.reason
    result = w.attempt(w.block(piles=[w.piles(x=6.0, head="pinned")]), [w.point([6, 4], [0, 0, -1])])
    assert "the deck of B is free to turn about y" in result.reason


@pytest.mark.parametrize(
    ("deck", "said"),
    [
        ({"hinges": [{"y": 7.5}]}, "No beam crosses"),
        ({"hinges": [{"x": 3.0, "y": 3.0}]}, "exactly one way"),
        ({"beams": [{"y": 3.0, "section": "beam"}]}, "No beam lies"),
    ],
)
def test_bad_grillages_are_refused(w, deck, said):
    with pytest.raises(InputError, match=said):
        w.describe(w.block("grillage", deck), [{"kind": "self_weight"}])


@pytest.mark.parametrize("plasticity", ["hinges", "fibre"])
def test_a_portal_collapses_on_hinges_in_its_beam(w, plasticity):
    steel = {"E": 2e8, "density": 0, "yield_strength": 235e3}
    sections = {
        "pipe": {"shape": "pipe", "diameter": 0.8, "wall": 0.012, "material": "steel"},
        "beam": {"shape": "rectangle", "width": 0.15, "depth": 0.3, "material": "steel"},
    }
    push = {"kind": "pushover", "loads": {"c": 1}, "target": 0.8, "plasticity": plasticity, "p_delta": False}
    block = w.block("grillage", piles=[w.piles(x=6.0)])
    result = w.run(block, [w.point([6, 1], [0, 100, 0])], push, materials={"steel": steel}, sections=sections)
    moments = 235e3 * ((0.8**3 - 0.776**3) / 6 + 0.15 * 0.3**2 / 4)
    assert result.figures["peak_load"].value == approx(2 * moments / 12, rel=0.01)
    assert "beam B/P1–P2" in result.tables["hinges"]["member"]


def test_an_elastic_beam_past_yield_is_warned_of(w):
    assert any(
        "Beam B/P1–P2 reaches 2 times" in text for text in w.beam([LINE], beam={"plastic_moment": 50.0}).warnings
    )
