"""Loads on decks and piles."""

from typing import Annotated, ClassVar, Literal

from pierfe.description.base import Name, Quantity, Table
from pierfe.description.connections import BlockName
from pierfe.description.quantities import Direction, Force, Moment, Point
from pierfe.dimensions import Dimension as D


class Load(Table):
    """The keys of every load."""

    moves_ground: ClassVar[bool] = False

    case: Name
    """The load case that it belongs to."""
    kind: str
    """What it is."""


class SelfWeight(Load):
    """The weight of decks and members, less their buoyancy."""

    kind: Literal["self_weight"] = "self_weight"


class PointLoad(Load):
    """A force at a point of a deck."""

    kind: Literal["point"] = "point"
    block: BlockName
    """The block."""
    at: Point
    """Where: at the deck's level, or at an elevation on a rigid arm."""
    force: tuple[Force, Force, Force]
    """Along x, y and z."""
    moment: tuple[Moment, Moment, Moment] = (0.0, 0.0, 0.0)
    """About x, y and z."""


class Seismic(Load):
    """A share of the weight of decks and members, acting sideways."""

    kind: Literal["seismic"] = "seismic"
    coefficient: Annotated[float, Quantity(D.NUMBER, plausible=(-3, 3))]
    """The share."""
    direction: Direction
    """The way that it acts."""
