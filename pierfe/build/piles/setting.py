"""What lies at each distance from a pile's head: its section, its soil and its water."""

from functools import cache

from pierfe.build.fixed_points import fixed_elevation
from pierfe.build.options import Options
from pierfe.build.sections import CrossSection, cross_section
from pierfe.build.soil import SoilCurve, lateral_curve, shaft_curve, tip_curve
from pierfe.description.layout import Pile
from pierfe.description.pier import Description


class Setting:
    """One pile in its site.

    Attributes:
        top: The distance at which the pile leaves the deck; ``end`` is that of its tip or its clamp.
        soil: The distance at which its springs begin; ``end`` if it has none.
    """

    def __init__(self, pier: Description, pile: Pile, options: Options) -> None:
        self.pier, self.pile, self.options = pier, pile, options
        fixed_at = fixed_elevation(pier, pile, options.soil_factor)
        self.clamped = fixed_at is not None
        self.top = pile.spec.rigid_length
        self.end = pile.along(pile.spec.tip if fixed_at is None else fixed_at)
        self.soil = self.end if self.clamped else min(max(pile.along(pile.ground), self.top), self.end)
        self.lateral_factor = options.soil_factor * pile.spec.p_multiplier
        self._section = cache(lambda name, loss: cross_section(pier, name, loss))

    def elevation(self, place: float) -> float:
        """The elevation at a distance from the head."""
        return self.pile.head[2] - place * self.pile.axes[2][2]

    def section(self, place: float) -> CrossSection:
        """The corroded section."""
        level = self.elevation(place)
        return self._section(self.pile.section_at(level), self.pile.loss_at(level))

    def lateral(self, place: float, way: int) -> SoilCurve | None:
        """The soil per metre, against motion along the section's depth (0) or width (1), before any factor."""
        if place <= self.soil:
            return None
        return lateral_curve(self.pier.site, self.pile.ground, self.elevation(place), self.section(place).widths[way])

    def shaft(self, place: float) -> SoilCurve | None:
        """The soil per metre along the axis."""
        if place <= self.soil:
            return None
        section = self.section(place)
        return shaft_curve(
            self.pier.site, self.pile.ground, self.elevation(place), section.perimeter, max(section.widths)
        )

    def tip(self) -> SoilCurve | None:
        """The soil under the tip."""
        if self.clamped:
            return None
        section = self.section(self.end - 1e-6)
        return tip_curve(self.pier.site, self.pile.ground, self.pile.spec.tip, section.tip_area, max(section.widths))
