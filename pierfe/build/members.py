"""What piles and beams share: how a section yields under an analysis's options."""

from pierfe.build.options import Options
from pierfe.build.sections import CrossSection
from pierfe.model import Fibres, Hinges

GRADING = (0.004, 0.012, 0.028, 0.055, 0.1)
"""Nodes near the fixed end of a member with fibres, as shares of its span. Curvature is straight within an element, so
the elements must shorten toward the hinge for its moment to come out right."""


def yielding_of(section: CrossSection, options: Options) -> Hinges | Fibres | None:
    """A section without fibres falls back on hinges, and one without any strength stays elastic."""
    if options.plasticity == "elastic":
        return None
    fibres = section.fibres() if options.plasticity == "fibre" else None
    return fibres or section.hinges(options.interaction)
