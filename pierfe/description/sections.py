"""Materials and cross-sections."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description.base import Count, OneOf, Quantity, Ref, Table
from pierfe.description.quantities import Factor
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

MaterialName = Annotated[str, Ref("materials")]
Across = Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.005, 30))]
Plate = Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.0005, 2))]
Area = Annotated[float, Quantity(D.AREA, above=0)]
Inertia = Annotated[float, Quantity(D.INERTIA, above=0)]
Modulus = Annotated[float, Quantity(D.VOLUME, above=0)]
Capacity = Annotated[float, Quantity(D.MOMENT, above=0)]


class Material(Table):
    """A linear material, with a strength if it may yield."""

    E: Annotated[float, Quantity(D.PRESSURE, above=0, plausible=(3e5, 1e16))]
    """Young's modulus."""
    poisson: Annotated[float, Quantity(D.NUMBER, at_least=0, at_most=0.499)] = 0.3
    """Poisson's ratio."""
    density: Annotated[float, Quantity(D.DENSITY, at_least=0, plausible=(0, 25))]
    """Mass per volume. With 0, members have neither weight nor mass."""
    yield_strength: Annotated[float, Quantity(D.PRESSURE, above=0, plausible=(2e3, 3e6))] | None = None
    """The stress at which it yields, in tension and compression alike."""
    hardening: Annotated[float, Quantity(D.NUMBER, at_least=0, at_most=0.5)] = 0.0
    """The slope after yield, as a share of E."""
    compressive_strength: Annotated[float, Quantity(D.PRESSURE, above=0, plausible=(2e3, 3e5))] | None = None
    """The strength of concrete, for filled pipes and reinforced sections. It has none in tension."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.hardening and self.yield_strength is None:
            yield Fault(("hardening",), "A material that never yields cannot harden.", "Give its yield_strength.")
        if self.yield_strength and self.yield_strength > self.E / 10:
            yield Fault(("yield_strength",), "This is over a tenth of E.", "Check the units of both.")


class StiffnessFactors(Table):
    """Factors on a section's elastic stiffness, as for cracking. Strength and mass do not change."""

    axial: Factor = 1.0
    """On EA."""
    bending: Factor = 1.0
    """On EI, both ways."""
    torsion: Factor = 1.0
    """On GJ."""


class Shape(Table):
    """The keys of every section."""

    shape: str
    """Its shape."""
    material: MaterialName
    """Its material."""
    shear_deformation: bool = False
    """Whether members deform in shear as well as in bending."""
    stiffness_factors: StiffnessFactors = StiffnessFactors()
    """Factors on its elastic stiffness."""
    plastic_moment: Capacity | tuple[Capacity, Capacity] | None = None
    """In place of the one worked out: one value, or [deflecting along the depth, along the width]."""

    @property
    def greatest_loss(self) -> float:
        """The corrosion of every outer face that leaves nothing of some part; 0 if the section cannot corrode."""
        return 0.0


class Tube(Shape):
    """The keys of a pipe, empty or filled."""

    diameter: Across
    """Outer diameter."""
    wall: Plate
    """Thickness of the wall."""

    @property
    def greatest_loss(self) -> float:
        return self.wall

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.wall >= self.diameter / 2:
            wall, radius = pier.show(self.wall, D.LENGTH), pier.show(self.diameter / 2, D.LENGTH)
            problem = f"A wall of {wall} leaves no bore in a pipe whose radius is {radius}."
            yield Fault(("wall",), problem, 'Check its unit, as in "12 mm", or use shape = "round".')


class Pipe(Tube):
    """An open pipe, flooded below the water level."""

    shape: Literal["pipe"] = "pipe"
    thinness_limit: Factor | None = None
    """The diameter over wall beyond which a run warns of local buckling; by default 90 × 235 MPa / yield strength."""


class FilledPipe(Tube):
    """A pipe filled with concrete that bends with it."""

    shape: Literal["filled_pipe"] = "filled_pipe"
    fill: MaterialName
    """The material inside."""


class HSection(Shape):
    """An H of three plates, without fillets."""

    shape: Literal["h"] = "h"
    depth: Across
    """Overall depth, along the web."""
    width: Across
    """Width of the flanges."""
    web: Plate
    """Thickness of the web."""
    flange: Plate
    """Thickness of each flange."""

    @property
    def greatest_loss(self) -> float:
        return min(self.web, self.flange) / 2

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.web >= self.width:
            yield Fault(("web",), "The web is as thick as the flanges are wide.", 'Check its unit, as in "13 mm".')
        if 2 * self.flange >= self.depth:
            yield Fault(("flange",), "The two flanges fill the whole depth.", 'Check its unit, as in "21 mm".')


class Bars(Table):
    """The keys of all reinforcement."""

    material: MaterialName
    """The bars' steel."""
    diameter: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.003, 0.2))]
    """Diameter of a bar."""
    cover: Plate
    """From the concrete's face to the surface of these bars."""

    @property
    def inset(self) -> float:
        """From the concrete's face to the bars' centres."""
        return self.cover + self.diameter / 2

    def faults(self, pier: "Description") -> Iterator[Fault]:
        steel = pier.materials.get(self.material)
        if steel and steel.yield_strength is None:
            yield Fault(("material",), f'The bars\' material "{self.material}" needs a yield_strength.')


class BarRing(Bars):
    """Bars evenly spaced on a circle."""

    bars: Count
    """How many; at least 4."""


class BarCage(Bars):
    """Bars evenly spaced along the four faces of a rectangle."""

    bars: tuple[Count, Count]
    """How many lie [across the width, down the depth] on each face, counting the corners; at least 2."""


class Solid(Shape):
    """The keys of a solid section."""

    def _concrete_faults(self, pier: "Description", fits: bool, enough: bool) -> Iterator[Fault]:
        concrete = pier.materials.get(self.material)
        if concrete and concrete.compressive_strength is None:
            yield Fault(("material",), f'"{self.material}" is reinforced, so it needs a compressive_strength.')
        if not enough:
            yield Fault(("reinforcement", "bars"), "Too few bars.", "Give at least 4 in a ring, or 2 on each face.")
        elif not fits:
            yield Fault(("reinforcement",), "The bars do not fit in the section.", "Check their diameter and cover.")


class Round(Solid):
    """A solid circle: timber, a steel bar, or concrete."""

    shape: Literal["round"] = "round"
    diameter: Across
    """Its diameter."""
    reinforcement: BarRing | None = None
    """Bars along it."""

    @property
    def greatest_loss(self) -> float:
        return self.reinforcement.cover if self.reinforcement else self.diameter / 2

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if ring := self.reinforcement:
            fits = math.pi * (self.diameter - 2 * ring.inset) > ring.bars * ring.diameter
            yield from self._concrete_faults(pier, fits, ring.bars >= 4)


class Rectangle(Solid):
    """A solid rectangle."""

    shape: Literal["rectangle"] = "rectangle"
    depth: Across
    """Its depth: upright in a beam, and along `facing` in a pile."""
    width: Across
    """Its width."""
    reinforcement: BarCage | None = None
    """Bars along it."""

    @property
    def greatest_loss(self) -> float:
        return self.reinforcement.cover if self.reinforcement else min(self.depth, self.width) / 2

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if cage := self.reinforcement:
            sides = zip((self.width, self.depth), cage.bars, strict=True)
            fits = all(side - 2 * cage.cover > count * cage.diameter for side, count in sides)
            yield from self._concrete_faults(pier, fits, min(cage.bars) >= 2)


class General(Shape):
    """Any section, by its properties. Pairs are for a beam's bending [in the vertical plane, in plan]."""

    shape: Literal["general"] = "general"
    area: Area
    """Its area."""
    inertia: tuple[Inertia, Inertia]
    """Second moments of area. In a pile the first is for deflection along `facing`."""
    torsion: Annotated[float, Quantity(D.INERTIA, at_least=0)]
    """Saint-Venant's torsion constant; 0 to neglect torsion."""
    width: Across | tuple[Across, Across] | None = None
    """The width that soil and water act on, which a pile on soil springs needs: one value, or a pair as `inertia`."""
    section_modulus: Modulus | tuple[Modulus, Modulus] | None = None
    """Elastic section modulus, for stresses: one value or a pair."""
    shear_area: Area | tuple[Area, Area] | None = None
    """Area that carries shear, with `shear_deformation`; by default 5/6 of the area."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.shear_area is not None and not self.shear_deformation:
            yield Fault(
                ("shear_area",), "This has no effect without shear deformation.", "Set shear_deformation = true."
            )
        if self.width is None and (pile := self._pile_on_springs(pier)):
            yield Fault(
                (), f"Pile {pile} has this section in the soil, which needs a width to act on.", "Give its width."
            )

    def _pile_on_springs(self, pier: "Description") -> str | None:
        for pile in pier.piles:
            spec = pile.spec
            buried = [each.section for each in spec.segments if each.bottom is None or each.bottom < pile.ground]
            if spec.fixed_at is None and any(
                pier.sections.get(name) is self for name in buried or [spec.section or ""]
            ):
                return pile.name
        return None


Section = Annotated[Pipe | FilledPipe | HSection | Round | Rectangle | General, OneOf("shape")]
