"""Finite-element models of single piles, for the cases that need little else. Units are kN and m."""

from typing import Any

from pierfe.analysis.runs import run_description
from pierfe.description.loading import from_dict
from pierfe.description.pier import Description
from pierfe.results import Result

Keys = dict[str, Any]


def one_pile(ei: float, width: float, free_length: float, lateral: Keys, *, fixed: bool, **changes: Keys) -> Keys:
    """A pile 60 m into level ground at elevation 0, with a unit load along y on its head.

    ``changes`` are keys for its ``pile``, ``layer``, ``deck``, ``material``, ``load`` and ``analysis``.
    """
    section = {"shape": "general", "area": 1.0, "inertia": [ei / 2e8] * 2, "torsion": ei / 1e8, "width": width}
    pile = {"name": "P", "x": 0, "y": 0, "tip": -60, "section": "pile"} | changes.get("pile", {})
    block = {"name": "B", "level": free_length, "x": [-0.5, 0.5], "y": [-0.5, 0.5], "piles": [pile]}
    push = {"kind": "point", "block": "B", "at": [0, 0], "force": [0, 1, 0]}
    return {
        "site": {"seabed": 0, "layers": [{"bottom": -70, "lateral": lateral} | changes.get("layer", {})]},
        "materials": {"steel": {"E": 2e8, "density": 0} | changes.get("material", {})},
        "sections": {"pile": section | {"material": "steel"}},
        "blocks": [block | {"deck": {"kind": "rigid"} | changes.get("deck", {}), "restrain": ["rx", "ry"] * fixed}],
        "loads": [{"case": "H"} | changes.get("load", push)],
        "analyses": [{"name": "a"} | changes.get("analysis", {"kind": "static", "loads": {"H": 1}})],
    }


def chang_soil(beta: float, width: float, ei: float) -> Keys:
    """The linear soil in which a pile has this β."""
    return {"model": "chang", "k": 4 * ei * beta**4 / width}


def solve(model: Keys | Description, shortcuts: bool) -> Result:
    """The result of a model's one analysis, which must converge."""
    pier = model if isinstance(model, Description) else from_dict(model)
    result = run_description(pier, shortcuts=shortcuts).results["a"]
    if not result.converged:
        raise RuntimeError(result.reason)
    return result


def sway(result: Result) -> float:
    """How far the first pile's head moves along y."""
    return float(result.tables["piles"]["head_displacement"][0, 1])


def moment(result: Result, which: str = "max_moment") -> float:
    """The first pile's greatest moment, or that at its head."""
    return float(result.tables["piles"][which][0])
