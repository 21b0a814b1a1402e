"""Struts and braces between piles."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from pierfe.build.beams import Beam, Beams, graded
from pierfe.build.members import yielding_of
from pierfe.build.sections import cross_section
from pierfe.description.frame_faults import strut_ends
from pierfe.description.framing import Strut
from pierfe.description.layout import Pile
from pierfe.description.loads import EarthPressure
from pierfe.description.pier import Description
from pierfe.errors import AnalysisError
from pierfe.model import Fibres

if TYPE_CHECKING:
    from pierfe.build.structure import Structure


def attachments(pier: Description) -> dict[str, tuple[float, ...]]:
    """By pile, the elevations that need a node: where struts meet it, and the corners of a wall's pressure."""
    levels = defaultdict(set)
    for _, strut, ends in _members(pier):
        for pile, elevation in zip(ends, strut.elevations, strict=True):
            levels[pile.name].add(elevation)
    for load in pier.loads:
        if isinstance(load, EarthPressure):
            for pile in strips(pier, load):
                levels[pile.name].update(level for level, _ in load.pressure)
    return {name: tuple(sorted(own)) for name, own in levels.items()}


def strips(pier: Description, load: EarthPressure) -> list[Pile]:
    """The strips of the wall that a pressure acts on."""
    own = (pile for pile in pier.piles if pile.block == load.block and pile.key[2] == "walls")
    return [pile for pile in own if pile.spec.name == load.wall]


def add_struts(structure: "Structure") -> Beams:
    """Add the struts to a structure that has its piles."""
    pier, model, options = structure.pier, structure.model, structure.options
    struts = Beams(model, options, "strut")
    count = math.ceil(options.refine * (4 if options.plain_members else 8))
    for name, strut, ends in _members(pier):
        first, second = (_node(structure, name, *end) for end in zip(ends, strut.elevations, strict=True))
        start, end = model.points[first], model.points[second]
        depth = (0.0, 0.0, 1.0) if math.dist(start[:2], end[:2]) > 1e-9 else (0.0, 1.0, 0.0)
        beam = Beam(name, cross_section(pier, strut.section), start, end, depth)
        stops = [n / count for n in range(1, count)]
        if strut.ends == "fixed" and isinstance(yielding_of(beam.section, options), Fibres):
            stops = graded(stops, (0.0, 1.0))
        if strut.ends == "pinned":
            first, second = (struts.hinge(beam, node, (4, 5)) for node in (first, second))
        struts.add_cut(beam, (first, second), stops)
    if struts.beams and options.dynamic:
        struts.add_mass(pier.site)
    return struts


def _members(pier: Description) -> Iterator[tuple[str, Strut, tuple[Pile, Pile]]]:
    for block in pier.blocks:
        piles = [pile for pile in pier.piles if pile.block == block.name] if block.struts else []
        for strut in block.struts:
            yield from ((name, strut, ends) for name, ends in strut_ends(strut, piles).items())


def _node(structure: "Structure", strut: str, pile: Pile, elevation: float) -> int:
    family, n = structure.places[pile.name]
    setting = family.pattern.setting
    if pile.along(elevation) >= setting.end:
        raise AnalysisError(f"Strut {strut} meets pile {pile.name} below its fixed point. Raise it, or use springs.")
    if pile.along(elevation) <= setting.top:
        return structure.model.arm(int(family.heads[n]), pile.point(elevation))
    return family.node(n, elevation)
