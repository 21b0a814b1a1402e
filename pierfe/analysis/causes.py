"""Reads from the last state that stood why the next did not."""

from typing import Any

import numpy as np

from pierfe.analysis.cautions import listed
from pierfe.analysis.yielding import Yielding
from pierfe.build.piles.family import Family
from pierfe.build.piles.full import FullFamily
from pierfe.build.structure import Structure
from pierfe.model import Array, States

NEARLY = 0.9
"""The share of a capacity from which it counts as the one that ran out."""


def likely_cause(structure: Structure, state: States, yielding: Yielding) -> str:
    """A sentence or two that name the piles at their limit, and what to change."""
    found = _at_limit(structure, state)
    sentences = {
        "lateral": "The soil gives way sideways around {}: lengthen the piles, add more, or lower the load.",
        "bearing": "The soil's bearing capacity is spent under {}: lengthen the piles, add more, or lower the load.",
        "pull": "The soil cannot keep {} from pulling out: lengthen the piles, or add weight.",
        "squash": "Axial force alone crushes or tears {}: use a heavier section, or more piles or less rake.",
        "yield": "Yielding of {} leaves too little strength: use stronger sections, more piles, or a lower load.",
    }
    if structure.options.plasticity == "elastic":
        del found["yield"], found["squash"]
    causes = [sentences[name].format(listed("pile", piles)) for name, piles in found.items() if piles]
    beams = yielding.ratios(yielding.forces(state))[0].max(axis=1, initial=0.0) > NEARLY
    parts = {
        each.part: None for each, flag in zip(yielding.elements, beams, strict=True) if flag and "pile" not in each.part
    }
    if parts:
        causes.append(f"Plastic hinges have formed in {next(iter(parts))}{' and others' if len(parts) > 1 else ''}.")
    if structure.options.p_delta and not causes:
        causes.append("The weight acting through the sway (P-delta) may have made it unstable.")
    return " ".join(causes) or (
        "No pile or soil was near its limit, so the load may be far beyond the structure, or a gap or a curve may "
        "turn too sharply. Check the sizes and units of the loads."
    )


def squashed(structure: Structure, state: States) -> bool:
    """Whether axial force alone has all but used up a pile that may yield."""
    return structure.options.plasticity != "elastic" and bool(_at_limit(structure, state)["squash"])


def soil_limits(structure: Structure, state: States) -> dict[str, str]:
    """A phrase for each way in which the soil is at its limit."""
    phrases = {
        "lateral": "the soil gives way around {}",
        "bearing": "the soil yields under {}",
        "pull": "{} pulling out",
    }
    found = _at_limit(structure, state)
    return {name: phrase.format(listed("pile", found[name])) for name, phrase in phrases.items() if found[name]}


def _at_limit(structure: Structure, state: States) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {"lateral": [], "bearing": [], "pull": [], "squash": [], "yield": []}
    for family in structure.families:
        for name, flags in _limits(family, state).items():
            found[name] += [pile.name for pile, flag in zip(family.piles, flags, strict=True) if flag]
    return found


def _limits(family: Family, state: States) -> dict[str, Array]:
    pattern, own = family.pattern, family.states(state, None)
    ends = own.ends[0]
    ratios = [each.yield_ratio(*(ends[:, n, :, k] for k in (2, 3, 4))) for n, each in enumerate(pattern.sections)]
    limits: dict[str, Any] = {"yield": (np.array(ratios) > 1).any(axis=(0, 2))}
    limits["squash"] = (np.abs(ends[..., 0, 2]) > NEARLY * np.array([each.squash for each in pattern.sections])).any(
        axis=1
    )
    if not isinstance(family, FullFamily):
        return limits
    factor, weights = pattern.options.soil_factor, pattern.mesh.weights
    forces = family.soil(state, own)[1][0]
    if pattern.lateral:
        stations = list(pattern.lateral)
        most = pattern.setting.lateral_factor * np.array([pair[1].ultimate for pair in pattern.lateral.values()])
        used = np.hypot(forces[:, stations, 0], forces[:, stations, 1]) / most
        limits["lateral"] = (used > NEARLY) @ weights[stations] > 0.5 * weights[stations].sum()
    if (pattern.shaft or pattern.tip) and not pattern.setting.pile.spec.tip_stiffness:
        friction = factor * sum(curve.ultimate * weights[station] for station, curve in pattern.shaft.items())
        tip = factor * pattern.tip.ultimate if pattern.tip else 0.0
        tension = ends[:, max(pattern.mesh.node_near(pattern.setting.soil) - 1, 0), 0, 2]
        limits["bearing"] = -tension > 0.8 * (friction + tip)
        limits["pull"] = tension > 0.8 * (friction + (tip if pattern.tip and not pattern.tip.sliders else 0.0))
    return limits
