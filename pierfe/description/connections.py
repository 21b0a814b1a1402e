"""Joints between blocks, and supports on the shore."""

from typing import Annotated

from pierfe.description.base import Ref, Table
from pierfe.description.quantities import Freedom, Point, RotationalStiffness, Stiffness

BlockName = Annotated[str, Ref("blocks")]


class Springs(Table):
    """A stiffness for each of some directions."""

    x: Stiffness | None = None
    y: Stiffness | None = None
    z: Stiffness | None = None
    rx: RotationalStiffness | None = None
    ry: RotationalStiffness | None = None
    rz: RotationalStiffness | None = None


class Joint(Table):
    """A connection between two blocks at a point."""

    blocks: tuple[BlockName, BlockName]
    """The two blocks."""
    at: Point
    """Where."""
    tie: tuple[Freedom, ...] = ()
    """Directions in which the two move together."""


class Support(Table):
    """A connection from a block to firm ground."""

    block: BlockName
    """The block."""
    at: Point
    """Where."""
    fix: tuple[Freedom, ...] = ()
    """Directions that are held."""
    stiffness: Springs = Springs()
    """Directions on springs."""
