"""Every bridge starts at its hand value and ends at the model that `pierfe.run` gives."""

import math
import random

import numpy as np
import pytest
from pytest import approx

import pierfe

EI = 2e8 * math.pi / 64 * (0.8**4 - 0.776**4)
BETA = (12000 * 0.8 / (4 * EI)) ** 0.25
SLOPE = {
    "seabed": [[0, -9], [8, -5]],
    "water_level": 0.5,
    "layers": [
        {"bottom": -10, "spt": 3, "lateral": {"model": "chang", "limit": 60}},
        {"bottom": -40, "lateral": {"model": "phri_c", "k": 3000}},
    ],
}
SHIP = {"mass": 8000, "length": 110, "beam": 17, "draft": 6, "yaw_radius": 28}


def checked(pier, *methods):
    """The cross-check, which must hold, and must have these methods."""
    found = pierfe.crosscheck(pier, seconds=1e6)
    assert found.passed, found
    assert set(methods) <= {row.method for row in found}, found
    for row in found:
        assert row.steps[0].value == approx(row.hand, rel=0.005)
        assert not [step for step in row.steps if ";" in step.released], "a step did not run"
    return found


def row_of(found, method, words):
    return next(row for row in found if row.method == method and words in row.quantity)


@pytest.mark.parametrize(("restrain", "share", "term"), [([], 3, 0.5), (["rx", "ry"], 12, 2)])
def test_changs_deflection_of_one_pile(describe, block, restrain, share, term):
    pier = describe(blocks=[block(group={"x": 10, "y": 0}, x=[9, 11], y=[-1, 1], restrain=restrain)])
    row = row_of(checked(pier), "Chang's pile", "deflection")
    assert row.hand == approx(500 * ((1 + 10 * BETA) ** 3 + term) / (share * EI * BETA**3))
    assert (row.side, row.model) == ("agrees", approx(row.hand, rel=1e-3))


def test_two_keyed_blocks(describe, block):
    pier = describe(
        blocks=[block(), block("B2", 12.0)],
        joints=[{"blocks": ["B1", "B2"], "at": [12, 4], "tie": ["y"]}],
        supports=[{"block": "B2", "at": [24, 8], "stiffness": {"y": 8000}}],
    )
    found, full = checked(pier, "block rotation", "sharing by 12EI/l³"), pierfe.run(pier)["a"].summary()
    row = row_of(found, "sharing between blocks", "sway of B1")
    assert row.model == full["blocks"]["B1"]["displacement"][1]
    assert [step.released[:11] for step in row.steps[:4]] == ["nothing", "piles stand", "piles twist", "the deck ti"]
    assert sum(row.shares) == approx(row.difference)
    assert row.side == "unsafe"
    assert row_of(found, "sharing between blocks", "joint").model == approx(abs(full["joints"]["J1"]["force"][1]))
    twist = row_of(found, "block rotation", "rotation")
    torsion, springs = 6 * EI / 1.3 / 32, 12 * EI * BETA**3 / ((1 + 10 * BETA) ** 3 + 2) * (4 * 16 + 6 * 9)
    assert twist.steps[2].value / twist.steps[1].value == approx(springs / (springs + torsion), rel=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_any_block_on_a_layered_slope(describe, block, seed):
    pick = random.Random(seed).choice
    segments = [{"section": "thick", "bottom": -2}, {"section": "pipe", "bottom": -12}, {"section": "thick"}]
    group = pick([{}, {"section": "h"}, {"section": "h", "facing": "x"}, {"section": None, "segments": segments}])
    group |= pick([{}, {"head": "pinned"}, {"rigid_length": 0.8}, {"overrides": [{"number": 2, "head": "pinned"}]}])
    group |= pick([{}, {"corrosion": [{"bottom": "seabed", "loss": 0.002}]}, {"p_multiplier": 0.6, "tip": -20}])
    one = block(group=group, angle=pick([0, 0, 25]), restrain=pick([[], [], ["rx"], ["x"]]))
    one["piles"][0] = {key: value for key, value in one["piles"][0].items() if value is not None}
    loads = [
        {
            "case": "H",
            "kind": "point",
            "block": "B1",
            "at": [8, 5, 1],
            "force": [pick([0, 40]), pick([-150, 150]), -50],
        },
        {"case": "D", "kind": "self_weight"},
    ]
    analysis = {"name": "a", "kind": "static", "loads": {"H": 1}, "after": {"D": 1}, "soil_factor": pick([1, 2])}
    checked(
        describe(site=SLOPE, blocks=[one], loads=loads, analyses=[analysis]), "Chang's pile", "virtual fixed points"
    )


@pytest.mark.parametrize(
    "deck", [{"kind": "grillage", "beams_x": "beam", "beams_y": "beam"}, {"kind": "shell", "mesh_size": 2.0}]
)
def test_a_deck_that_bends(describe, block, deck):
    deck |= {"thickness": 0.4, "material": "concrete"} if deck["kind"] == "shell" else {}
    group = {"x": {"start": 2, "step": 8, "count": 6}, "y": [1, 4], "fixed_at": -5.0}
    row = row_of(
        checked(describe(blocks=[block(group=group, deck=deck, x=[0, 44], y=[0, 5])])), "beam on elastic foundation", ""
    )
    assert row.steps[1].released == "the frames stand apart"
    assert row.model > row.hand


@pytest.mark.parametrize("toward", ["+y", 60])
def test_raked_pairs(describe, block, toward):
    found = checked(describe(blocks=[block(group={"rake": 20, "pair": 20, "toward": toward})]))
    row = row_of(found, "raked-pile truss", "compression")
    assert toward != "+y" or row.hand == approx(500 / 12 / math.sin(math.radians(20)))
    assert any(each.method == "Chang's pile" and "raked" in each.reason for each in found.omissions)


def test_period_and_earthquake(describe, block, tmp_path):
    times = np.arange(0, 2, 0.02)
    np.savetxt(tmp_path / "pulse.txt", np.column_stack([times, np.sin(6 * times) * np.sin(math.pi * times / 2)]))
    analyses = [
        {"name": "modes", "kind": "modal", "modes": 1},
        {"name": "design", "kind": "spectrum", "direction": 30, "spectrum": {"points": [[0, 0.4], [3, 0.1]]}},
        {"name": "pulse", "kind": "ground_motion", "direction": "y", "record": str(tmp_path / "pulse.txt")},
    ]
    analyses[2]["record_unit"] = "m/s2"
    found = checked(describe(analyses=analyses), "single-mass response")
    stiffness = 6 * 12 * EI / (10 + 1 / BETA) ** 3
    assert row_of(found, "single-mass period", "y").hand == approx(
        2 * math.pi * math.sqrt(25 * 96 / 9.80665 / stiffness)
    )
    assert len(found) == 6


@pytest.mark.parametrize(("target", "quantity"), [(0.6, "collapse load"), (-0.08, "load at the target")])
def test_collapse(describe, block, target, quantity):
    group = {"x": 6, "fixed_at": -11.0, "overrides": [{"number": 2, "fixed_at": -7.0}]}
    loads = [
        {"case": "D", "kind": "self_weight"},
        {"case": "E", "kind": "seismic", "coefficient": 0.2, "direction": "y"},
    ]
    push = {"name": "a", "kind": "pushover", "after": {"D": 1}, "loads": {"E": 1}, "target": target}
    pier = describe(blocks=[block(group=group)], loads=loads, analyses=[push])
    row = row_of(checked(pier), "plastic collapse", quantity)
    assert row.model == approx(pierfe.run(pier)["a"].peak_load)
    assert any("P-delta" in step.released for step in row.steps)


def test_a_rolling_ship_on_two_buckling_fenders(describe):
    fenders = [
        {"name": f"F{x}", "block": "B1", "at": [x, 0], "shape": "leg", "height": 0.6, "reaction": 300} for x in (2, 10)
    ]
    ship = SHIP | {"roll_radius": 6, "metacentric_height": 1.5, "added_mass": 1.6, "hull_stiffness": 5e4}
    berthing = {"name": "a", "kind": "berthing", "ship": "S", "velocity": 0.12, "centre_x": -15, "centre_z": -1}
    pier = describe(fenders=fenders, ships={"S": ship}, analyses=[berthing])
    found = checked(pier, "series springs", "yaw-and-roll impact")
    energy = 8000 * 1.6 * 0.12**2 / 2 * 28**2 / (28**2 + 21**2)
    assert row_of(found, "berthing energy", "energy").hand == approx(energy / 2)
    full = pierfe.run(pier)["a"].fenders["F2"].peak_compression
    assert row_of(found, "series springs", "compression").model == approx(full)


def test_wakakuwas_water_between_two_dolphins(describe, block):
    fenders = [{"name": name, "block": name, "at": [x, 0], "stiffness": 4000} for name, x in (("B1", 6), ("B2", 36))]
    berthing = {"name": "a", "kind": "berthing", "ship": "S", "velocity": 0.1, "water": "wakakuwa", "water_depth": 8}
    pier = describe(blocks=[block(), block("B2", 30.0)], fenders=fenders, ships={"S": SHIP}, analyses=[berthing])
    assert abs(row_of(checked(pier), "Wakakuwa's equation", "force").difference) < 0.03


def test_each_combination_of_an_envelope(describe):
    envelope = {"name": "all", "kind": "envelope", "combinations": {"one": {"H": 1}, "back": {"H": -2}}}
    one, back = (row for row in checked(describe(analyses=[envelope])) if row.quantity == "rotation of B1")
    assert (one.analysis, back.analysis, back.model) == ("all/one", "all/back", approx(-2 * one.model))
