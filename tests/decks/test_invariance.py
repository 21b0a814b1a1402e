"""Every kind of deck keeps its loads and masses, and gives the same forces turned, mirrored or reordered."""

import math

import numpy as np
import pytest
from pytest import approx

from pierfe.build.loads.registry import combine
from pierfe.build.options import Options
from pierfe.build.structure import Structure
from pierfe.dimensions import GRAVITY

KINDS = ["rigid", "grillage", "shell", "ribbed"]
OUTLINE = [(0, 0), (12, 0), (12, 5), (9, 8), (0, 8)]
OPENING = [(2, 3), (4, 3), (4, 5), (2, 5)]


def wharf(w, kind, angle=0.0, mirror=1, order=1, plain=False):
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))

    def turned(x, y, *z):
        return [mirror * x * cos - y * sin, mirror * x * sin + y * cos, *z]

    def own(ring):
        return [[mirror * x, y] for x, y in ring][::order]

    piles = [
        w.piles("A", x=[mirror * x for x in (1.0, 6.0, 11.0)], y=1.0),
        w.piles("C", x=[mirror * x for x in (1.0, 6.0)], y=7.0, rake=10, toward="+y"),
    ]
    shape = {"outline": own(OUTLINE), "openings": [own(OPENING)]}
    if plain:
        piles[1]["x"], shape = piles[0]["x"], {}
    block = w.block(kind, {"weight": 10.0}, x=sorted([0, mirror * 12]), angle=angle, piles=piles[::order], **shape)
    loads = [
        {"kind": "self_weight"},
        w.point(turned(3.0, -0.5, 1.0), turned(100, 400, -50)),
        {"kind": "surcharge", "pressure": 20.0, "region": [turned(*at) for at in [(-1, 2), (7, 1.5), (3, 7)]]},
        {"kind": "line", "start": turned(5, 0.2), "end": turned(8, 7), "force": turned(3, 0, -30)},
    ]
    supports = [] if plain else [{"block": "B", "at": turned(3.3, 8), "stiffness": {"y": 5e3}, "angle": angle}]
    return {"blocks": block, "loads": loads[::order], "supports": supports, "density": 2.5}


def forces(result):
    piles = result.tables["piles"]
    order = np.argsort(piles["pile"])
    found = [piles[key][order] for key in ("head_moment", "head_compression", "head_shear")]
    if "beams" in result.tables:
        found += [np.sort(result.tables["beams"][key]) for key in ("max_sagging", "max_hogging", "max_torsion")]
    if "slabs" in result.tables:
        found.append(result.tables["slabs"]["max_hogging_y"])
    return np.concatenate(found)


@pytest.mark.parametrize("kind", KINDS)
def test_turned_mirrored_and_reordered(w, kind):
    plain = forces(w.run(**wharf(w, kind)))
    for change in ({"angle": 37.0, "order": -1}, {"mirror": -1}):
        assert forces(w.run(**wharf(w, kind, **change))) == approx(plain, rel=1e-4, abs=1e-2)


def test_a_symmetric_slab_has_a_symmetric_mesh(w):
    one, other = (forces(w.run(**wharf(w, "shell", mirror=mirror, plain=True))) for mirror in (1, -1))
    assert other == approx(one, rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_loads_and_masses_keep_their_sums_and_moments(w, kind):
    given = wharf(w, kind, angle=20.0) | {"density": 0.0}
    rigid = wharf(w, "rigid", angle=20.0) | {"density": 0.0}
    found = []
    for keys in (given, rigid):
        structure = Structure(w.describe(**keys), Options(dynamic=True))
        points, loads = np.array(structure.model.points), combine(structure, {"c": 1}).nodal
        masses = structure.model.mass_array()
        polar = masses[:, 0] @ (points[:, :2] ** 2).sum(axis=1) + masses[:, 5].sum()
        moments = (np.cross(points, loads[:, :3]) + loads[:, 3:]).sum(axis=0)
        found.append([*loads[:, :3].sum(axis=0), *moments, *masses[:, :3].sum(axis=0), *masses[:, 0] @ points, polar])
    assert found[0][:-1] == approx(found[1][:-1], rel=1e-6)
    assert found[0][-1] == approx(found[1][-1], rel=5e-3)
    assert found[0][6] == approx(10 * (96 - 4.5 - 4) / GRAVITY)


@pytest.mark.parametrize("kind", ["rigid", "grillage"])
def test_periods_do_not_change_as_the_block_is_turned(w, kind):
    one, other = (
        w.run(**wharf(w, kind, angle), analysis={"kind": "modal", "modes": 5}).figures["periods"].value
        for angle in (0, 37)
    )
    assert other == approx(one, rel=1e-5)
