"""Cross-sections against handbook values, and their fibres against the closed forms."""

import math

import numpy as np
import pytest

from pierfe.build.sections import cross_section
from pierfe.description.loading import from_dict
from pierfe.errors import InputError

MATERIALS = {
    "steel": {"E": 2e8, "density": 7.85, "yield_strength": 3e5},
    "concrete": {"E": 2.5e7, "poisson": 0.2, "density": 2.4, "compressive_strength": 3e4},
}
PIPE = {"shape": "pipe", "diameter": 0.8, "wall": 0.012}
H = {"shape": "h", "depth": 0.4, "width": 0.4, "web": 0.013, "flange": 0.021}
BARS = {"material": "steel", "diameter": 0.025, "cover": 0.0475}
BEAM = {"shape": "rectangle", "depth": 1.0, "width": 0.6, "material": "concrete"}


def section(keys, loss=0.0):
    data = {"site": {"seabed": 0}, "materials": MATERIALS, "sections": {"s": {"material": "steel"} | keys}}
    return cross_section(from_dict(data), "s", loss)


def places(cut):
    return np.array([fibre[:3] for fibre in cut.fibres().fibres]).T


@pytest.mark.parametrize(
    "keys",
    [
        *(PIPE | {"wall": wall} for wall in (0.006, 0.055, 0.1, 0.3)),
        {"shape": "round", "diameter": 0.3},
        {"shape": "rectangle", "depth": 0.5, "width": 0.2},
        H,
        H | {"web": 0.045, "flange": 0.07},
        H | {"width": 0.15, "web": 0.012, "flange": 0.01},
    ],
)
def test_fibres_have_the_area_inertia_and_plastic_modulus(keys):
    cut = section(keys, 0.001)
    y, z, area = places(cut)
    assert area.sum() * 2e8 == pytest.approx(cut.rigidity.axial)
    assert (2e8 * area @ z**2, 2e8 * area @ y**2) == pytest.approx(cut.rigidity.bending, rel=0.002)
    assert (3e5 * area @ abs(z), 3e5 * area @ abs(y)) == pytest.approx(cut.plastic_moments, rel=0.002)


def test_a_pipe_is_as_strong_in_every_direction():
    y, z, area = places(section(PIPE))
    moduli = [area @ abs(y * math.cos(turn) + z * math.sin(turn)) for turn in np.linspace(0, math.pi, 181)]
    assert moduli == pytest.approx([(0.8**3 - 0.776**3) / 6] * 181, rel=0.01)


def test_corrosion_takes_stiffness_but_leaves_mass_and_width():
    new, old, smaller = section(PIPE), section(PIPE, 0.003), section(PIPE | {"diameter": 0.794, "wall": 0.009})
    assert old.rigidity.bending == pytest.approx(smaller.rigidity.bending)
    assert (old.mass, old.widths) == (new.mass, new.widths)
    assert old.too_thin and not new.too_thin


def test_handbook_values():
    square = section({"shape": "rectangle", "depth": 1, "width": 1, "shear_deformation": True})
    assert square.rigidity.torsion == pytest.approx(0.1406 * 2e8 / 2.6, rel=1e-3)
    thin = section(PIPE | {"wall": 0.001, "shear_deformation": True})
    assert thin.rigidity.shear[0] / (thin.area * 2e8 / 2.6) == pytest.approx(2.6 / 4.9, rel=1e-3)
    # The rolled H-400×400×13×21 has 2% more, in its fillets.
    assert np.divide(section(H).rigidity.bending, 2e8) == pytest.approx([66600e-8, 22400e-8], rel=0.02)


def test_stress_adds_as_a_vector_in_a_pipe_and_at_the_corner_of_a_rectangle():
    pipe, bar = section(PIPE), section({"shape": "rectangle", "depth": 0.6, "width": 0.2})
    assert pipe.stress(0, 30, 40) == pytest.approx(50 * 0.4 / (math.pi / 64 * (0.8**4 - 0.776**4)))
    assert bar.stress(-12, 12, 4) == pytest.approx(100 + 1000 + 1000)
    assert bar.yield_ratio(-12, 12, 4) == pytest.approx(2100 / 3e5)
    assert bar.strain(-0.001, 0.01, -0.01) == pytest.approx(0.005)
    assert np.isnan(section(BEAM).yield_ratio(0, 1, 0))


def test_a_filled_pipe_adds_its_core():
    empty, filled = section(PIPE), section(PIPE | {"shape": "filled_pipe", "fill": "concrete"})
    core = math.pi / 4 * 0.776**2
    assert filled.rigidity.bending[0] - empty.rigidity.bending[0] == pytest.approx(2.5e7 * core * 0.776**2 / 16)
    assert filled.mass - empty.mass == pytest.approx(2.4 * core)
    assert empty.added_area - filled.added_area == pytest.approx(core)
    assert filled.displaced == pytest.approx(math.pi * 0.16)
    # A thin ring and a circular segment of concrete, with the neutral axis at the half-angle t.
    t = np.linspace(0.1, math.pi / 2, 5000)
    ring, block = 3e5 * 0.012 * 0.394, 3e4 * 0.388**2
    axial = ring * (4 * t - 2 * math.pi) + block * (t - np.sin(2 * t) / 2)
    moment = 4 * ring * 0.394 * np.sin(t) + 2 / 3 * block * 0.388 * np.sin(t) ** 3
    assert filled.plastic_moments[0] == pytest.approx(np.interp(0, axial, moment), rel=0.015)


def test_reinforced_concrete_against_the_cracked_section():
    beam = section(BEAM | {"reinforcement": BARS | {"bars": [6, 2]}})
    steel = 6 * math.pi / 4 * 0.025**2
    assert beam.plastic_moments[0] == pytest.approx(steel * 3e5 * (0.94 - steel * 3e5 / (2 * 3e4 * 0.6)), rel=0.02)
    x = max(np.roots([0.3, 16 * steel, -8 * steel]))
    cracked = 0.6 * x**3 / 3 + 8 * steel * ((0.94 - x) ** 2 + (x - 0.06) ** 2)
    assert beam.yield_ratio(0, 3e5 * cracked / (8 * (0.94 - x)), 0) == pytest.approx(1, rel=0.02)
    assert beam.yield_ratio(2 * steel * 3e5, 0, 0) == pytest.approx(1)
    assert beam.yield_ratio(-1000, 700, 0) < beam.yield_ratio(0, 700, 0)


def test_a_given_plastic_moment_holds_and_leaves_no_fibres():
    cut = section(PIPE | {"plastic_moment": 500})
    assert cut.hinges("cosine").moments == (500, 500)
    assert cut.yield_ratio(0, 300, 400) == pytest.approx(1)
    assert cut.fibres() is None


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (PIPE | {"wall": 0.5}, "no bore"),
        (PIPE | {"diameter": 800}, "diameter"),
        (H | {"flange": 0.2}, "whole depth"),
        (BEAM | {"reinforcement": BARS | {"bars": [30, 2]}}, "do not fit"),
        (BEAM | {"material": "steel", "reinforcement": BARS | {"bars": [3, 2]}}, "compressive_strength"),
    ],
)
def test_impossible_sections_are_refused(keys, words):
    with pytest.raises(InputError, match=words):
        section(keys)
