"""Joints between blocks, and supports on the shore."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal, TypeVar

from pierfe.description import plan
from pierfe.description.base import Name, Quantity, Ref, Table, each
from pierfe.description.quantities import FREEDOMS, Angle, Coordinate, Elevation, Freedom, Point
from pierfe.description.refusal import quoted
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.blocks import Block
    from pierfe.description.pier import Description

BlockName = Annotated[str, Ref("blocks")]
Gap = Annotated[float, Quantity(D.LENGTH, at_least=0, plausible=(0, 2))]
Shifting = Annotated[float, Quantity(D.STIFFNESS, at_least=0)]
Turning = Annotated[float, Quantity(D.ROTATIONAL_STIFFNESS, at_least=0)]
Way = Literal["+x", "-x", "+y", "-y", "+z", "-z"]

REACH = 5.0
"""How far off its deck a point may lie, on a rigid arm, before it is taken for a slip."""


def off_deck(block: "Block", at: tuple[float, ...]) -> float:
    """How far a point of the site is from a block's deck, in plan."""
    return plan.off_deck((block.edge, *block.openings), block.to_block(at[0], at[1]))


def reach_faults(pier: "Description", name: str, at: tuple[float, ...]) -> Iterator[Fault]:
    """An `at` key that is far from its deck. With an elevation it asks for an arm, which may be of any length."""
    for block in pier.blocks:
        if block.name == name and len(at) == 2 and (far := off_deck(block, at)) > REACH:
            advice = "Check the block, and that this is in the site's axes. For so long a rigid arm, give [x, y, z]."
            yield Fault(("at",), f"The point is {pier.show(far, D.LENGTH)} off the deck of {name}.", advice)


class Springs(Table):
    """A stiffness for each of some directions. With 0 a direction is free."""

    x: Shifting | None = None
    """Along x."""
    y: Shifting | None = None
    """Along y."""
    z: Shifting | None = None
    """Along z."""
    rx: Turning | None = None
    """About x."""
    ry: Turning | None = None
    """About y."""
    rz: Turning | None = None
    """About z."""

    @property
    def given(self) -> dict[int, float]:
        """The stiffness of each freedom that has one."""
        return {n: stiffness for n, name in enumerate(FREEDOMS) if (stiffness := getattr(self, name))}


class Connection(Table):
    """The keys of a joint and of a support."""

    name: Name | None = None
    """Its name in the results; by default J1, J2, … for joints and S1, S2, … for supports."""
    at: Point
    """Where: at the deck's level, or at an elevation on a rigid arm."""
    angle: Angle = 0.0
    """Turns the directions of its other keys, and of its forces, from +x toward +y."""
    stiffness: Springs = Springs()
    """Directions on springs."""
    gap: dict[Way, Gap] = {}
    """How far the (first) block moves each way before it bears, as in { "+x" = 0.03 }. The other way it stays free,
    unless that has a gap too. It bears on the `stiffness` of that direction, or without one on a hard stop."""

    def _holds(self, key: str, held: tuple[Freedom, ...], other: bool = False) -> Iterator[Fault]:
        yielding = {*(FREEDOMS[n] for n in self.stiffness.given), *(way[1] for way in self.gap)}
        if both := [name for name in held if name in yielding]:
            yield Fault((key,), f"{quoted(both[0])} is held, and has a spring or a gap as well.", "Keep one of them.")
        if not (held or yielding or other):
            yield Fault((), "This holds nothing.", f"Give `{key}`, `stiffness` or `gap`.")

    def _name_faults(self, others: tuple["Connection", ...], prefix: str) -> Iterator[Fault]:
        if [each.name or f"{prefix}{n}" for n, each in enumerate(others, start=1)].count(self.name or "") > 1:
            yield Fault(("name",), f"The name {quoted(str(self.name))} is used twice.", "Give each its own.")


class Joint(Connection):
    """A connection between two blocks at a point: a shear key, a spring, or a gap that closes."""

    blocks: tuple[BlockName, BlockName]
    """The two blocks. Forces are given as they act on the first."""
    tie: tuple[Freedom, ...] = ()
    """Directions in which the two move together."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.blocks[0] == self.blocks[1]:
            yield Fault(("blocks",), "The joint has the same block on both sides.", "Name two different blocks.")
        yield from each(
            self._holds("tie", self.tie),
            self._name_faults(pier.joints, "J"),
            *(reach_faults(pier, block, self.at) for block in dict.fromkeys(self.blocks)),
        )

    def point(self, pier: "Description") -> tuple[float, float, float]:
        """Where it is: without an elevation, midway between the levels of the two decks."""
        one, other = (pier.block(name).place(self.at) for name in self.blocks)
        return one[0], one[1], (one[2] + other[2]) / 2


class Rod(Table):
    """A straight tie rod, which pulls but does not push."""

    section: Annotated[str, Ref("sections")]
    """Its section."""
    anchor: tuple[Coordinate, Coordinate, Elevation]
    """Its fixed far end, [x, y, z]."""
    slack: Gap = 0.0
    """How much it lengthens before it pulls."""


class Support(Connection):
    """A connection from a block to firm ground: an abutment's hinge, a spring, a stop or a tie rod."""

    block: BlockName
    """The block."""
    fix: tuple[Freedom, ...] = ()
    """Directions that are held. A hinge on an abutment is ["x", "y", "z"]."""
    rod: Rod | None = None
    """A tie rod, in place of the other keys. Its force along x is its tension."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        yield from each(
            self._holds("fix", self.fix, self.rod is not None),
            self._name_faults(pier.supports, "S"),
            reach_faults(pier, self.block, self.at),
        )
        if self.rod and (self.fix or self.stiffness.given or self.gap or self.angle):
            yield Fault(("rod",), "A tie rod takes no `fix`, `stiffness`, `gap` or `angle`.", "Make two supports.")
        if self.rod and math.dist(self.rod.anchor, pier.block(self.block).place(self.at)) < 1e-3:
            yield Fault(("rod", "anchor"), "The rod has no length.", "Give the place of its far end.")


Kind = TypeVar("Kind", bound=Connection)


def named(connections: tuple[Kind, ...], prefix: str) -> dict[str, Kind]:
    """Joints or supports by their names."""
    return {each.name or f"{prefix}{n}": each for n, each in enumerate(connections, start=1)}
