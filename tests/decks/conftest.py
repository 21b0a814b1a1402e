"""Small wharves, written as plain data, and a way to run them."""

import pytest

from pierfe.analysis.runs import run_description
from pierfe.description.loading import from_dict

DECKS = {
    "rigid": {"kind": "rigid"},
    "grillage": {"kind": "grillage", "beams_x": "beam", "beams_y": "beam"},
    "shell": {"kind": "shell", "thickness": 0.4, "material": "concrete", "mesh_size": 1.2},
}
DECKS["ribbed"] = DECKS["shell"] | {"beams_x": "beam", "beams_y": "beam"}


class Wharves:
    """Makes and runs descriptions. The beams have EI = 2.5e6 kN·m² in the vertical plane."""

    @staticmethod
    def piles(name="P", x=(1.0, 6.0, 11.0), y=(1.0, 7.0), **keys):
        return {"name": name, "x": x, "y": y, "tip": -20.0, "fixed_at": -10.0, "section": "pipe"} | keys

    def block(self, kind="rigid", deck=None, **keys):
        given = {"name": "B", "level": 2.0, "x": [0.0, 12.0], "y": [0.0, 8.0], "piles": [self.piles()]}
        return given | {"deck": DECKS[kind] | (deck or {})} | keys

    @staticmethod
    def point(at, force, **keys):
        return {"kind": "point", "block": "B", "at": at, "force": force} | keys

    @staticmethod
    def describe(blocks, loads=(), analysis=None, density=0.0, beam=None, **keys):
        general = {"shape": "general", "area": 1.0, "inertia": [0.1, 0.06], "torsion": 0.1, "material": "concrete"}
        return from_dict(
            {
                "site": {"seabed": -8.0},
                "materials": {
                    "steel": {"E": 2e8, "poisson": 0.3, "density": 0.0},
                    "concrete": {"E": 2.5e7, "poisson": 0.2, "density": density},
                },
                "sections": {
                    "pipe": {"shape": "pipe", "diameter": 0.8, "wall": 0.012, "material": "steel"},
                    "beam": general | (beam or {}),
                    "sheet": general | {"inertia": [0.004, 0.004], "width": 1.0},
                },
                "blocks": blocks if isinstance(blocks, list) else [blocks],
                "loads": [{"case": "c"} | load for load in loads],
                "analyses": [{"name": "a"} | (analysis or {"kind": "static", "loads": {"c": 1.0}})],
            }
            | keys
        )

    def attempt(self, *arguments, detail=False, **keys):
        return run_description(self.describe(*arguments, **keys), detail=detail).results["a"]

    def run(self, *arguments, **keys):
        result = self.attempt(*arguments, **keys)
        assert result.converged, result.reason
        return result

    def beam(self, loads, fix=("x", "y", "z", "rx", "ry", "rz"), deck=None, analysis=None, **keys):
        """A beam of 10 m along x, on two supports."""
        block = self.block("grillage", deck, x=[0.0, 10.0], y=[-1.0, 1.0], piles=[self.piles(x=[0.0, 10.0], y=0.0)])
        block["piles"][0] |= {"head": "fixed" if "ry" in fix else "pinned"}
        supports = [{"block": "B", "at": [x, 0.0], "fix": list(fix)} for x in (0.0, 10.0)]
        return self.run(block, loads, analysis, supports=supports, detail=True, **keys)


@pytest.fixture
def w():
    return Wharves()
