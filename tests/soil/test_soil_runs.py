"""The soil as whole runs meet it."""

import math

import numpy as np
import pytest

from pierfe.analysis.runs import run_description
from pierfe.analysis.soil_curves import add_soil_curves
from pierfe.build.options import Options
from pierfe.build.soil import lateral_curve
from pierfe.build.structure import Structure
from pierfe.description.loading import from_dict
from pierfe.errors import InputError
from pierfe.results import Result

CLAY = {"model": "api_clay", "cohesion": 25, "cohesion_gradient": 1.5, "strain_50": 0.01}
LATERAL = {
    "chang": {"model": "chang", "k": 10000, "limit": 120},
    "phri_s": {"model": "phri_s", "k": 900},
    "phri_c": {"model": "phri_c", "k": 1500},
    "sand": {"model": "api_sand", "phi": 33, "k": 16000, "loading": "cyclic"},
    "clay": CLAY,
    "cyclic clay": CLAY | {"loading": "cyclic"},
    "table": {"model": "table", "curves": [{"points": [[0.005, 60], [0.02, 150], [0.06, 110]]}]},
}
FRICTION = {"shaft": {"model": "api_sand", "friction": 40}, "tip": {"model": "api", "bearing": 3000}}
SHAFT, TIP = 40 * math.pi * 0.8 * 20, 3000 * math.pi * 0.16


def pile(layer, force, **analysis):
    return from_dict(
        {
            "site": {"seabed": 0, "layers": [{"bottom": -30, "effective_weight": 8} | layer]},
            "materials": {"steel": {"E": 2e8, "density": 0}},
            "sections": {"pipe": {"shape": "pipe", "diameter": 0.8, "wall": 0.016, "material": "steel"}},
            "blocks": [
                {
                    "name": "B",
                    "level": 2,
                    "x": [-1, 1],
                    "y": [-1, 1],
                    "deck": {"kind": "rigid"},
                    "piles": [{"name": "P", "x": 0, "y": 0, "tip": -20, "section": "pipe"}],
                }
            ],
            "loads": [{"case": "F", "kind": "point", "block": "B", "at": [0, 0], "force": force}],
            "analyses": [{"name": "a", "kind": "static", "loads": {"F": 1}} | analysis],
        }
    )


def solve(pier):
    return run_description(pier).results["a"]


def head(layer, force, **analysis):
    result = solve(pile(layer, force, **analysis))
    assert result.converged, result.reason
    return result.tables["piles"]["head_displacement"][0]


@pytest.mark.parametrize("load", [3, 400])
@pytest.mark.parametrize("name", LATERAL)
def test_every_spring_of_a_run_lies_on_the_published_curve(name, load):
    pier = pile({"lateral": LATERAL[name]}, [0, load, 0])
    soil = solve(pier).tables["soil"]
    moved = np.abs(soil["movement"][:, 1]) > 1e-6
    rows = zip(soil["elevation"][moved], soil["movement"][moved, 1], strict=True)
    published = [-lateral_curve(pier.site, 0, z, 0.8).published(y) for z, y in rows]
    assert len(published) >= 3
    assert soil["reaction"][moved, 1] == pytest.approx(published, rel=0.01)


@pytest.mark.parametrize("name", LATERAL)
def test_a_round_pile_answers_alike_at_45_degrees(name):
    layer = {"lateral": LATERAL[name]}
    straight, skew = head(layer, [400, 0, 0]), head(layer, [400 / math.sqrt(2), 400 / math.sqrt(2), 0])
    assert skew[:2] == pytest.approx([straight[0] / math.sqrt(2)] * 2, rel=1e-3)


@pytest.mark.parametrize("name", ["chang", "phri_c", "sand", "clay"])
def test_unloading_follows_masings_rule(name):
    layer = {"lateral": LATERAL[name]}
    full, half = head(layer, [0, 400, 0])[1], head(layer, [0, 200, 0])[1]
    left = head(layer, [0, 400, 0], after={"F": 1}, loads={"F": -1})[1]
    assert left > 0.1 * full
    assert left == pytest.approx(full - 2 * half, abs=0.02 * full)


def test_a_soil_factor_scales_the_reactions():
    factored = head({"lateral": LATERAL["phri_c"]}, [0, 200, 0], soil_factor=2)
    assert factored == pytest.approx(head({"lateral": {"model": "phri_c", "k": 3000}}, [0, 200, 0]), rel=1e-6)


@pytest.mark.parametrize(("capacity", "words"), [(SHAFT, "pulling out"), (-SHAFT - TIP, "bearing capacity")])
def test_the_tip_bears_but_does_not_pull(capacity, words):
    layer = {"lateral": LATERAL["chang"]} | FRICTION
    assert head(layer, [0, 0, 0.98 * capacity])[2] * capacity > 0
    beyond = solve(pile(layer, [0, 0, 1.02 * capacity]))
    assert words in beyond.reason
    assert "piles" not in beyond.tables


def test_linear_axial_springs_give_the_closed_form():
    layer = {"lateral": LATERAL["chang"], "shaft": {"model": "linear", "k": 8000}, "tip": {"model": "linear", "k": 2e5}}
    ea = 2e8 * math.pi * 0.784 * 0.016
    decay = math.sqrt(8000 * math.pi * 0.8 / ea)
    base, tanh = 2e5 * math.pi * 0.16 / (ea * decay), math.tanh(20 * decay)
    flexibility = 2 / ea + (1 + base * tanh) / (ea * decay * (base + tanh))
    assert head(layer, [0, 0, -1000])[2] == pytest.approx(-1000 * flexibility, rel=0.005)


def test_the_curves_used_are_tabulated_with_their_factor():
    result = Result("a", "static")
    add_soil_curves(
        Structure(pile({"lateral": LATERAL["sand"]} | FRICTION, [0, 100, 0]), Options(soil_factor=0.5)), result
    )
    lateral = result.tables["soil_lateral_curves"]
    assert lateral["reaction"] == pytest.approx(lateral["published"], rel=0.01)
    assert result.tables["soil_tip_curves"]["reaction"].max() == pytest.approx(TIP / 2)
    assert {"soil_lateral_curves", "soil_shaft_curves", "soil_tip_curves"} <= set(result.charts)


def test_a_general_section_in_the_soil_needs_its_width():
    data = pile({"lateral": LATERAL["chang"]}, [0, 1, 0]).origin.data
    general = {"shape": "general", "area": 0.04, "inertia": [0.003, 0.003], "torsion": 0.006, "material": "steel"}
    with pytest.raises(InputError, match="needs a width"):
        from_dict(data | {"sections": {"pipe": general}})
