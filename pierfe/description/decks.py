"""The kinds of deck."""

from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description.base import OneOf, Quantity, Table
from pierfe.description.quantities import Elevation
from pierfe.dimensions import Dimension as D

if TYPE_CHECKING:
    pass

Thickness = Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.003, 30))]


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


Deck = Annotated[RigidDeck, OneOf("kind")]
