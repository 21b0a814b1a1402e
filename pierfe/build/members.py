"""What piles and beams share: how a section yields under an analysis's options."""

from pierfe.build.options import Options
from pierfe.build.sections import CrossSection
from pierfe.model import Fibres, Hinges


def yielding_of(section: CrossSection, options: Options) -> Hinges | Fibres | None:
    """A section without fibres falls back on hinges, and one without any strength stays elastic."""
    if options.plasticity == "elastic":
        return None
    fibres = section.fibres() if options.plasticity == "fibre" else None
    return fibres or section.hinges(options.interaction)
