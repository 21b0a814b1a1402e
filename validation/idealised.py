"""Descriptions that make a hand method's assumptions, in tf and m: members that bend but hardly shorten or twist."""

import math
from collections.abc import Sequence
from typing import Any

from pierfe.analysis.runs import run_description
from pierfe.description.loading import from_dict
from pierfe.dimensions import GRAVITY
from pierfe.results import Result

Keys = dict[str, Any]

STEEL = 2.1e7
LEVEL = ["z", "rx", "ry"]
"""What to restrain for a deck that sways and turns in plan, but does not tilt."""


def member(ei: float, area: float = 50.0) -> Keys:
    """A section of this rigidity in every plane."""
    return {"shape": "general", "material": "steel", "area": area, "inertia": [ei / STEEL] * 2, "torsion": 1e-8}


def clamped(name: str, x: Any, y: Any, length: float, section: str, **keys: Any) -> Keys:
    """Piles that are clamped some way below a deck at level 0."""
    return {"name": name, "x": x, "y": y, "tip": -length, "fixed_at": -length, "section": section} | keys


def block(x: tuple[float, float], y: tuple[float, float], piles: list[Keys], **keys: Any) -> Keys:
    """A block, called B and rigid unless the keys say otherwise."""
    return {"name": "B", "level": 0.0, "x": x, "y": y, "deck": {"kind": "rigid"}, "piles": piles} | keys


def push(x: float, y: float, force: tuple[float, float, float], **keys: Any) -> Keys:
    """A point load, on block B unless the keys say otherwise."""
    return {"kind": "point", "block": "B", "at": [x, y], "force": force} | keys


def solve(shortcuts: bool, sections: Keys, blocks: list[Keys], loads: list[Keys], **keys: Any) -> Result:
    """The static result, which is in kN and m."""
    data = {
        "units": "tf-m",
        "site": {"seabed": -1.0},
        "materials": {"steel": {"E": STEEL, "density": 0}},
        "sections": sections,
        "blocks": blocks,
        "loads": [load | {"case": "all"} for load in loads],
        "analyses": [{"name": "twin", "kind": "static", "loads": {"all": 1.0}}],
    }
    result = run_description(from_dict(data | keys), shortcuts=shortcuts).results["twin"]
    if not result.converged:
        raise RuntimeError(result.reason)
    return result


def truss_forces(
    shortcuts: bool, rakes: Sequence[Sequence[float]], down: Sequence[float], sideways: float
) -> list[float]:
    """The compression in equally long piles that hardly bend, and meet in two joints which a pinned bar ties."""
    blocks = []
    for name, y, angles in zip("BC", (0, 20), rakes, strict=True):
        piles = [
            clamped(group, 0, y, 20 * math.cos(angle), "pile", head="pinned")
            | {"rake": math.degrees(abs(angle)), "toward": "+y" if angle > 0 else "-y"}
            for group, angle in zip("PQ", angles, strict=True)
        ]
        blocks.append(block((-1, 1), (y - 10, y + 10), piles, name=name, restrain=["x", "rx", "ry", "rz"]))
    loads = [push(0, 0, (0, sideways, -down[0])), push(0, 20, (0, 0, -down[1]), block="C")]
    bar = {"blocks": ["B", "C"], "at": [0, 10], "tie": ["y"]}
    twin = solve(shortcuts, {"pile": member(100, area=0.1)}, blocks, loads, joints=[bar])
    return [float(force) / GRAVITY for force in twin.tables["piles"]["head_compression"]]
