"""How piles look in the drawings: the colour, width and name of each section, and where a pile is clamped."""

from itertools import pairwise

from pierfe.build.fixed_points import fixed_elevation
from pierfe.build.sections import cross_section
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension, figure, shown_unit
from pierfe.errors import AnalysisError

_COLOURS = ("#8fa9c4", "#e3b577", "#93c2a0", "#c9a0c6", "#d9928a", "#b9bd78", "#86c3cc", "#aaa6d8")


class PileStyles:
    """The sections that a description's piles use."""

    def __init__(self, pier: Description) -> None:
        self.pier = pier
        specs = {id(pile.spec): pile.spec for pile in pier.piles}.values()
        used = (name for spec in specs for name in [each.section for each in spec.segments] or [str(spec.section)])
        self.colours = {name: _COLOURS[n % len(_COLOURS)] for n, name in enumerate(dict.fromkeys(used))}
        sections = {name: cross_section(pier, name) for name in self.colours}
        self.widths = {name: max(section.widths) or section.depth for name, section in sections.items()}
        self.round = {name: section.round or not max(section.widths) for name, section in sections.items()}
        self.sizes = {name: section.widths for name, section in sections.items()}
        for wall in (wall for block in pier.blocks for wall in block.walls):
            depth = self.widths[wall.section] = sections[wall.section].depth
            self.round[wall.section], self.sizes[wall.section] = False, (wall.strip, depth)

    def key(self, names: set[str]) -> list[tuple[str, str]]:
        """The colour and the name, shape and size of some sections."""
        return [(colour, f"{name}: {self._size(name)}") for name, colour in self.colours.items() if name in names]

    def clamp(self, pile: Pile) -> float | None:
        """The elevation of a pile's fixed point; None if it has none, or if its rule finds none."""
        try:
            return fixed_elevation(self.pier, pile)
        except AnalysisError:
            return None

    def _size(self, name: str) -> str:
        spec = self.pier.sections[name]
        unit = shown_unit(Dimension.DISPLACEMENT, "kip-ft" if self.pier.units == "kip-ft" else "kN-m")
        keys = ("diameter", "wall") if hasattr(spec, "diameter") else ("depth", "width", "web", "flange")
        sizes = [
            figure(getattr(spec, key) / unit.size, 5) for key in keys if hasattr(spec, key) and hasattr(spec, keys[0])
        ]
        shape = spec.shape.replace("_", " ") if spec.shape != "h" else "H"
        return f"{shape} {' × '.join(sizes)} {unit.symbol}" if sizes else f"{shape} section"


def lengths(pile: Pile) -> list[tuple[float, float, str]]:
    """The top, bottom and section of each length of a pile."""
    joints = sorted({each.bottom for each in pile.spec.segments if each.bottom is not None}, reverse=True)
    levels = [pile.head[2], *(z for z in joints if pile.spec.tip < z < pile.head[2]), pile.spec.tip]
    return [(top, bottom, pile.section_at((top + bottom) / 2)) for top, bottom in pairwise(levels)]
