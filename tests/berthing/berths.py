"""Small berths for the tests, in kN and m."""

from pierfe.analysis.runs import run_description
from pierfe.description.loading import from_dict

SHIP = {"mass": 10_000, "length": 120, "beam": 18, "draft": 6.5, "yaw_radius": 30, "added_mass": 1}
BUCKLING = {"height": 1.0, "reaction": 600, "curve": [[20, 100], [45, 80], [60, 100], [65, 130]]}


def rigid_berth(fenders, ship=None, stiffness=None, **motion):
    """A massless deck, held fast or on a spring along y. Each fender stands at its `x`."""
    held = {"block": "B", "at": [0, 5], "fix": ["x", "z", "rx", "ry", "rz", *([] if stiffness else ["y"])]}
    return {
        "site": {"seabed": -12, "water_level": 0},
        "blocks": [{"name": "B", "level": 2, "x": [-100, 100], "y": [0, 10], "deck": {"kind": "rigid"}}],
        "supports": [held | ({"stiffness": {"y": stiffness}} if stiffness else {})],
        "fenders": [
            {"name": f"F{n + 1}", "block": "B", "at": [each.get("x", 0), 0]}
            | {k: v for k, v in each.items() if k != "x"}
            for n, each in enumerate(fenders)
        ],
        "ships": {"S": {key: value for key, value in (SHIP | (ship or {})).items() if value is not None}},
        "analyses": [{"name": "run", "kind": "berthing", "ship": "S", "velocity": 0.2, **motion}],
    }


def dolphin(fenders, ship=None, *, diameter=1.0, weight=20.0, density=0.0, piles=None, **motion):
    """The same on two piles, which stand in the dry unless they have a density."""
    berth = rigid_berth(fenders, ship, **motion)
    del berth["supports"]
    layers = [{"bottom": -50, "lateral": {"model": "chang", "k": 20_000}}]
    berth["site"] = {"seabed": -10, "layers": layers} | ({"water_level": 0} if density else {})
    berth["materials"] = {"steel": {"E": 2e8, "poisson": 0.3, "density": density, "yield_strength": "315 MPa"}}
    berth["sections"] = {"pipe": {"shape": "pipe", "diameter": diameter, "wall": diameter / 50, "material": "steel"}}
    group = {"name": "P", "x": 0, "y": [1, 7], "tip": -28, "section": "pipe", **(piles or {})}
    deck = {"kind": "rigid", "weight": weight}
    berth["blocks"] = [{"name": "B", "level": 2, "x": [-4, 4], "y": [0, 8], "deck": deck, "piles": [group]}]
    return berth


def result_of(description, detail=False, shortcuts=True):
    return run_description(from_dict(description), detail=detail, shortcuts=shortcuts).results["run"]


def solved(description, **options):
    result = result_of(description, **options)
    assert result.converged, result.reason
    return result.summary()


def warned(summary, words):
    return any(words in warning for warning in summary["warnings"])
