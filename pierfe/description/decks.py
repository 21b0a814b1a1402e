"""The kinds of deck."""

from typing import Annotated, Literal

from pierfe.description.base import OneOf, Quantity, Table
from pierfe.dimensions import Dimension as D


class AnyDeck(Table):
    """The keys of every deck."""

    weight: Annotated[float, Quantity(D.PRESSURE, at_least=0, plausible=(0, 2000))] = 0.0
    """Dead load, and mass, per area, beyond the members' own."""


class RigidDeck(AnyDeck):
    """A deck that does not deform."""

    kind: Literal["rigid"] = "rigid"


Deck = Annotated[RigidDeck, OneOf("kind")]
