"""Small descriptions for the cross-check."""

import pytest

from pierfe.description.loading import from_dict

STEEL = {"E": 2e8, "density": 0, "yield_strength": 315e3}


def _block(name="B1", start=0.0, group=None, **keys):
    piles = {"name": "P", "x": [start + 2, start + 6, start + 10], "y": [1, 7], "tip": -30, "section": "pipe"}
    deck = {"kind": "rigid", "weight": 25}
    plan = {"name": name, "level": 2.0, "x": [start, start + 12], "y": [0, 8]}
    return plan | {"deck": deck, "piles": [piles | (group or {})]} | keys


def _describe(**keys):
    usual = {
        "site": {"seabed": -8.0, "layers": [{"bottom": -40, "lateral": {"model": "chang", "k": 12000}}]},
        "materials": {"steel": STEEL, "concrete": {"E": 2.5e7, "poisson": 0.2, "density": 2.45}},
        "sections": {
            "pipe": {"shape": "pipe", "diameter": 0.8, "wall": 0.012, "material": "steel"},
            "thick": {"shape": "pipe", "diameter": 0.8, "wall": 0.02, "material": "steel", "shear_deformation": True},
            "h": {"shape": "h", "depth": 0.5, "width": 0.4, "web": 0.014, "flange": 0.022, "material": "steel"},
            "beam": {"shape": "rectangle", "depth": 1.2, "width": 0.8, "material": "concrete"},
        },
        "blocks": [_block()],
        "loads": [{"case": "H", "kind": "point", "block": "B1", "at": [10, 0], "force": [0, 500, 0]}],
        "analyses": [{"name": "a", "kind": "static", "loads": {"H": 1}}],
    }
    return from_dict(usual | keys)


@pytest.fixture
def block():
    """Makes a block of six piles; ``group`` changes the piles' keys."""
    return _block


@pytest.fixture
def describe():
    """Makes a description of one such block under a force at its corner, with some tables replaced."""
    return _describe
