"""Slabs against closed forms, the rigid deck and themselves."""

import numpy as np
import pytest
from pytest import approx

from pierfe.build.decks import meshing

LOADS = [
    {"kind": "surcharge", "pressure": 20.0, "x": [0, 7]},
    {"kind": "bollard", "block": "B", "at": [2, 0.5], "pull": 300},
]


def test_a_thick_shell_is_a_rigid_deck(w):
    rigid, thick = (w.run(block, LOADS).tables["piles"] for block in (w.block(), w.block("shell", {"thickness": 12.0})))
    for key in ("head_moment", "head_compression", "head_displacement"):
        assert thick[key] == approx(rigid[key], abs=3e-3 * np.abs(rigid[key]).max())


@pytest.mark.parametrize("gmsh", [True, False])
def test_the_slab_carries_the_moment_and_shear_of_statics(w, gmsh, monkeypatch, capfd):
    if not gmsh:
        monkeypatch.setattr(meshing, "load_gmsh", lambda: None)
    meshing._mesh_part.cache_clear()
    piles = [w.piles(x=[1.0, 11.0], y=1.0, head="pinned")]
    block = w.block("shell", {"mesh_size": 0.4}, y=[0.0, 2.0], piles=piles)
    load = {"kind": "surcharge", "pressure": 10.0, "x": [1, 11]}
    result = w.run(block, [load], supports=[{"block": "B", "at": [1, 1], "fix": ["rx"]}], detail=True)
    meshing._mesh_part.cache_clear()
    slab = result.tables["slab_forces"]
    x = slab["at"][:, 0] - 1
    clear = np.abs(x - 5) < 3
    assert np.average(slab["moment_x"][clear] / (5 * x * (10 - x))[clear], weights=slab["area"][clear]) == approx(
        1, rel=0.01
    )
    left = clear & (x < 4.5)
    assert np.average(slab["shear_x"][left] / (50 - 10 * x[left]), weights=slab["area"][left]) == approx(1, rel=0.02)
    assert result.tables["slabs"]["max_sagging_x"][0] == approx(125, rel=0.03)
    assert any("gmsh" in text for text in result.warnings) != gmsh
    assert capfd.readouterr().out == ""


def test_pile_moments_converge_under_refinement(w):
    coarse, fine = (
        w.run(w.block("shell"), LOADS, {"kind": "static", "loads": {"c": 1}, "refine": n}).tables["piles"]
        for n in (1, 2)
    )
    assert coarse["head_moment"] == approx(fine["head_moment"], abs=0.015 * fine["head_moment"].max())


def test_a_thin_slab_leaves_its_beams_as_a_grillage(w):
    small = {"pipe": {"shape": "pipe", "diameter": 0.1, "wall": 0.04, "material": "steel"}}
    small["beam"] = {"shape": "rectangle", "width": 0.2, "depth": 0.2, "material": "concrete"}
    load = w.point([6.0, 1.0], [0.5, 0, 0])
    piles = [w.piles(y=1.0)]
    bare, ribbed = (
        w.run(w.block(kind, deck, piles=piles, y=[0.0, 2.0]), [load], sections=small).tables["piles"]["head_moment"]
        for kind, deck in (("grillage", {}), ("ribbed", {"thickness": 0.01}))
    )
    assert ribbed == approx(bare, rel=0.01)
