"""The kinds of deck."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description.base import OneOf, Quantity, Ref, Table
from pierfe.description.quantities import Coordinate, Elevation
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

Thickness = Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.003, 30))]
BeamSection = Annotated[str, Ref("sections")]


class AnyDeck(Table):
    """The keys of every deck."""

    weight: Annotated[float, Quantity(D.PRESSURE, at_least=0, plausible=(0, 2000))] = 0.0
    """Dead load, and mass, per area, beyond the members' own."""
    thickness: Thickness | None = None
    """Depth of the slab, for buoyancy where it is under water. It adds neither weight nor stiffness."""
    soffit: Elevation | None = None
    """Elevation of the slab's underside, for buoyancy and waves; by default half the `thickness` below the level."""


class RigidDeck(AnyDeck):
    """A deck that does not deform."""

    kind: Literal["rigid"] = "rigid"


class GridLine(Table):
    """A line of constant x or y, in the block's axes."""

    x: Coordinate | None = None
    """Its x."""
    y: Coordinate | None = None
    """Its y, in place of `x`."""

    @property
    def line(self) -> tuple[int, float]:
        """The axis that it cuts, 0 for x or 1 for y, and where."""
        return (1, self.y or 0.0) if self.x is None else (0, self.x)

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if (self.x is None) == (self.y is None):
            yield Fault((), "The line is not given in exactly one way.", "Give `x` or `y`.")


class Hinge(GridLine):
    """A line on which each beam that crosses it is free to bend in the vertical plane."""


class BeamLine(GridLine):
    """The beams that lie on one line and have a section of their own, as under a crane's rail."""

    section: BeamSection
    """Their section."""


class BeamedDeck(AnyDeck):
    """The keys of a deck that may have beams."""

    beams_x: BeamSection | None = None
    """Section of the beams that join neighbouring pile heads along the block's x."""
    beams_y: BeamSection | None = None
    """Section of those along its y."""
    beams: tuple[BeamLine, ...] = ()
    """Lines of piles whose beams have another section."""
    cantilevers: bool = False
    """Whether the beams run on past the outer piles to the deck's edge."""


class GrillageDeck(BeamedDeck):
    """Beams between the pile heads. The slab only passes its loads to them."""

    kind: Literal["grillage"] = "grillage"
    hinges: tuple[Hinge, ...] = ()
    """Hinges inside spans. One on a line of piles frees the beams on both sides of each head."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if not (self.beams_x or self.beams_y or self.beams):
            yield Fault((), "The grillage has no beams.", "Name their sections in `beams_x` and `beams_y`.")


class ShellDeck(BeamedDeck):
    """An elastic slab, with or without beams in its mid-plane."""

    kind: Literal["shell"] = "shell"
    thickness: Thickness
    """Depth of the slab."""
    material: Annotated[str, Ref("materials")]
    """Its material, whose density gives its own weight."""
    mesh_size: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.02, 20))] | None = None
    """Size of the elements away from the piles; by default a sixth of the piles' spacing."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.cantilevers and not (self.beams_x or self.beams_y or self.beams):
            yield Fault(("cantilevers",), "This has no effect without beams.", "Remove it, or give `beams_y`.")


Deck = Annotated[RigidDeck | GrillageDeck | ShellDeck, OneOf("kind")]
