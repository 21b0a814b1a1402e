"""What piles and beams share: how a section yields under an analysis's options."""

from dataclasses import replace
from functools import lru_cache

from pierfe.build.options import Options
from pierfe.build.sections import CrossSection
from pierfe.model import Fibres, Hinges, Law

GRADING = (0.004, 0.012, 0.028, 0.055, 0.1)
"""Nodes near the fixed end of a member with fibres, as shares of its span. Curvature is straight within an element, so
the elements must shorten toward the hinge for its moment to come out right."""
TRANSIENT_SLOPE = 1e-3
"""The least slope of yielded steel in a transient, as a share of E: it adds 2 MPa for each 1% of strain. With less,
Newton's method stalls on the short elements of a hinge."""


def yielding_of(section: CrossSection, options: Options) -> Hinges | Fibres | None:
    """A section without fibres falls back on hinges, and one without any strength stays elastic."""
    if options.plasticity == "elastic":
        return None
    fibres = section.fibres() if options.plasticity == "fibre" else None
    if fibres and options.dynamic:
        return _for_transient(fibres)
    return fibres or section.hinges(options.interaction)


@lru_cache(maxsize=256)
def _for_transient(section: Fibres) -> Fibres:
    def sloped(law: Law) -> Law:
        if law.name != "Steel01":
            return law
        strength, modulus, slope = law.arguments
        assert isinstance(slope, float | int)
        return replace(law, arguments=(strength, modulus, max(slope, TRANSIENT_SLOPE)))

    return Fibres(tuple((y, z, area, sloped(law)) for y, z, area, law in section.fibres))
