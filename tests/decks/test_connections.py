"""Joints, supports, struts and walls."""

import math

import numpy as np
import pytest
from pytest import approx

from pierfe.errors import InputError

EI = 2e8 * math.pi / 64 * (0.8**4 - 0.776**4)
EA = 2e8 * math.pi / 4 * (0.8**2 - 0.776**2)
SWAY = 6 * 12 * EI / 12**3
LEVEL = ["z", "rx", "ry", "rz"]


def pair(w):
    return [w.block(restrain=LEVEL), w.block(name="C", origin=[12.0, 0.0], restrain=LEVEL)]


@pytest.mark.parametrize(("sway", "contact"), [(0.01, 0.0), (0.06, 0.02), (-0.06, 0.0)])
def test_a_gap_bears_only_once_it_has_closed(w, sway, contact):
    joint = {"blocks": ["B", "C"], "at": [12, 4], "gap": {"+x": 0.02}}
    result = w.run(pair(w), [w.point([6, 4], [sway * SWAY, 0, 0])], joints=[joint])
    assert result.summary()["joints"]["J1"]["force"][0] == approx(-contact * SWAY, rel=1e-3, abs=1e-6)


def test_a_turned_spring_acts_along_its_own_axis(w):
    joint = {"name": "key", "blocks": ["C", "B"], "at": [12, 4], "angle": 90, "stiffness": {"x": SWAY}}
    result = w.run(pair(w), [w.point([6, 4], [0, 300, 0])], joints=[joint])
    assert result.summary()["joints"]["key"]["force"] == approx([100, 0, 0, 0, 0, 0], abs=0.01)


@pytest.mark.parametrize("push", [-100.0, 100.0])
def test_a_tie_rod_only_pulls(w, push):
    rod = {"block": "B", "at": [6, 8], "rod": {"section": "pipe", "anchor": [6, 508, 2]}}
    result = w.run(w.block(restrain=LEVEL), [w.point([6, 4], [0, push, -7])], supports=[rod])
    supports = result.summary()["supports"]
    assert supports["S1"]["force"][0] == approx(max(-push, 0) / (1 + SWAY * 500 / EA), rel=1e-4, abs=1e-6)
    assert supports["B/restrain"]["force"][2] == approx(7, rel=1e-3)


def test_settlement_of_a_support_and_of_a_pile(w):
    sunk = {"kind": "settlement", "displacement": [0, 0, -0.01]}
    beam = w.beam([sunk | {"supports": ["S2"], "piles": ["B/P2"]}]).summary()["beams"]["B/P1–P2"]
    assert [beam["start_moment"], beam["end_moment"]] == approx([-1500, 1500], rel=1e-3)
    piles = w.run(w.block(restrain=LEVEL), [sunk | {"piles": ["B/P1"]}]).tables["piles"]
    assert piles["head_compression"][:2] == approx([-EA * 0.01 / 12, 0], rel=1e-3, abs=0.1)


def test_a_pinned_brace_carries_what_statics_gives(w):
    piles = [w.piles("A", x=6.0, y=1.0, head="pinned"), w.piles("C", x=6.0, y=7.0, head="pinned")]
    struts = [{"name": "S", "between": ["A", "C"], "elevation": [2.0, -9.9], "section": "pipe", "ends": "pinned"}]
    result = w.run(w.block(piles=piles, struts=struts, restrain=["ry"]), [w.point([6, 1], [0, 100, 0])])
    brace, shears = result.summary()["beams"]["B/S1"], result.tables["piles"]["head_shear"]
    assert brace["compression"] * 6 / math.hypot(6, 11.9) == approx(100, rel=0.03)
    assert brace["max_sagging"] == approx(0, abs=1e-3)
    assert shears[1] < 2


def test_a_stiff_strut_halves_the_free_length(w):
    struts = [{"name": "S", "between": ["P1", "P2"], "elevation": -4.0, "section": "beam"}]
    block = w.block(piles=[w.piles(x=6.0, y=[-36.0, 44.0])], y=[-36, 44], struts=struts, restrain=LEVEL)
    result = w.run(block, [w.point([6, 4], [0, 100, 0])], beam={"inertia": [1e3, 1e3]})
    assert result.tables["piles"]["head_moment"] == approx([150, 150], rel=5e-3)


@pytest.mark.parametrize("kind", ["rigid", "grillage", "ribbed"])
def test_a_wall_takes_its_pressure_into_the_frame(w, kind):
    wall = {"name": "W", "x": [0, 12], "y": 7.5, "tip": -12.0, "fixed_at": -8.0, "section": "sheet"}
    block = w.block(kind, piles=[w.piles(y=[1.0, 4.0])], walls=[wall])
    pressure = {"kind": "earth_pressure", "block": "B", "wall": "W", "pressure": [[3, 0], [-2, 10], [-2, 20], [-7, 20]]}
    result = w.run(block, [pressure], detail=True)
    assert result.figures["applied_force"].value == approx([0, -12 * 125, 0])
    along = result.tables["pile_forces"]
    assert along["shear_y"][
        along["elevation"] == np.where(np.char.find(along["pile"], "W") > 0, -8, -10)
    ].sum() == approx(-1500)


def test_centres_and_shares(w):
    piles = [w.piles("A", y=1.0), w.piles("C", y=7.0, fixed_at=-4.0)]
    block = w.block(
        deck={"weight": 10.0}, piles=piles, restrain=["z", "rx", "ry"], outline=[[0, 0], [12, 0], [12, 8], [0, 8]]
    )
    centre = (1 + 8 * 7) / 9
    for supports in ([], [{"block": "B", "at": [0, 0], "stiffness": {"z": 1.0}}]):
        result = w.run(block, [w.point([3, centre], [90, 0, 0])], supports=supports, detail=True)
        centres, shares = result.tables["centres"], result.tables["shares"]
        assert centres["centre_of_rigidity"][0] == approx([6, centre], rel=1e-4)
        assert centres["centre_of_mass"][0] == approx([6, 4])
        assert centres["stiffness"][0] == approx([4.5 * SWAY] * 2, rel=1e-3)
        assert centres["rotation"][0] == approx(0, abs=1e-8)
        assert shares["share"] == approx([1 / 9, 8 / 9, 1 / 3, 1 / 3, 1 / 3], rel=1e-3)


@pytest.mark.parametrize(
    ("support", "said"),
    [
        ({}, "holds nothing"),
        ({"fix": ["y"], "gap": {"+y": 0.1}}, "is held, and has"),
        ({"fix": ["y"], "at": [60, 4]}, "48 m off the deck"),
        ({"fix": ["y"], "rod": {"section": "pipe", "anchor": [0, 30, 0]}}, "A tie rod takes no"),
    ],
)
def test_bad_supports_are_refused(w, support, said):
    with pytest.raises(InputError, match=said):
        w.describe(w.block(), [{"kind": "self_weight"}], supports=[{"block": "B", "at": [6, 8]} | support])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"struts": [{"name": "S", "between": ["P1", "Q"], "elevation": 0, "section": "pipe"}]}, "no pile or group"),
        ({"struts": [{"name": "S", "between": ["P1", "P2"], "elevation": -15, "section": "pipe"}]}, "not on pile"),
        ({"walls": [{"name": "W", "x": 1, "y": 8, "tip": -9, "fixed_at": -9, "section": "sheet"}]}, "does not run"),
        ({"walls": [{"name": "W", "x": [0, 7.5], "y": 8, "tip": -9, "fixed_at": -9, "section": "sheet"}]}, "whole"),
    ],
)
def test_bad_framing_is_refused(w, keys, said):
    with pytest.raises(InputError, match=said):
        w.describe(w.block(**keys), [{"kind": "self_weight"}])
