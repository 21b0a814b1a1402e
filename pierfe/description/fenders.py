"""Fenders: a linear spring, a tabulated curve, or a generic shape scaled to a size and a rating."""

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description import plan
from pierfe.description.base import Column, Name, Quantity, Ref, Rows, Table, each
from pierfe.description.quantities import Point, Stiffness
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

FenderShape = Literal["cone", "leg", "pneumatic", "cylinder", "v"]
Correction = Annotated[float, Quantity(D.NUMBER, above=0, plausible=(0.2, 5))]
Deflection = Annotated[float, Quantity(D.NUMBER, at_least=0, at_most=100)]
Reaction = Annotated[float, Quantity(D.NUMBER, at_least=0)]
BySpeed = tuple[tuple[Annotated[float, Quantity(D.SPEED, at_least=0)], Correction], ...]
ByAngle = tuple[tuple[Annotated[float, Quantity(D.ANGLE, at_least=0)], Correction], ...]

_FURTHEST_FROM_DECK = 20.0
_USED_BY = {
    "stiffness": {"stiffness"},
    "curve": {"curve", "reaction", "energy"},
    "shape": {"shape", "reaction", "energy", "length"},
}


class FenderFactors(Table):
    """Factors on a fender's reaction, and so on its energy. They multiply."""

    temperature: Correction = 1.0
    """Above 1 in the cold, below 1 in the heat."""
    speed: Correction | BySpeed = 1.0
    """A factor, or [[speed, factor], …] to be read at the ship's `velocity`."""
    angle: Correction | ByAngle = 1.0
    """A factor, or [[angle, factor], …] to be read at the hull's angle to the berth beside the fender, at time 0."""
    tolerance: Correction = 1.0
    """The maker's tolerance: say 0.9 for the energy, or 1.1 for the force."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        for key in ("speed", "angle"):
            table = getattr(self, key)
            if isinstance(table, tuple) and (not table or any(a[0] >= b[0] for a, b in pairwise(table))):
                yield Fault((key,), f"Give a factor, or points in the order of growing {key}.")


class Fender(Table):
    """A fender or a buffer, which pushes toward the sea (−y) and never pulls."""

    name: Name
    """The fender's name."""
    block: Annotated[str, Ref("blocks")]
    """The block that carries it."""
    at: Point
    """Where it is fixed. Its face stands `height` to seaward of that."""
    gap: Annotated[float, Quantity(D.LENGTH, at_least=0, plausible=(0, 30))] = 0.0
    """How far its face stands behind the berthing line, which the hull touches at time 0."""
    stiffness: Stiffness | None = None
    """The stiffness of a linear fender."""
    shape: FenderShape | None = None
    """A generic curve. Scale it by `height` with `reaction` or `energy`; a cylinder or a V also by `length`."""
    curve: (
        Annotated[
            tuple[tuple[Deflection, Reaction], ...],
            Rows(
                Column("deflection", aliases=("compression", "strain"), unit="%"),
                Column("reaction", aliases=("force", "load"), unit="%"),
            ),
        ]
        | None
    ) = None
    """[[% of height, % of reaction], …], straight between points; or a CSV file of deflection and reaction."""
    height: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.02, 20))] | None = None
    """Its size in the direction of compression: a cylinder's outer diameter."""
    reaction: Annotated[float, Quantity(D.FORCE, above=0)] | None = None
    """The rated reaction, which is 100% on the curve."""
    energy: Annotated[float, Quantity(D.ENERGY, above=0)] | None = None
    """The catalogue's rated energy. It scales the curve only where neither `reaction` nor `length` does."""
    length: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.1, 100))] | None = None
    """The length of a cylinder or a V, of the rubber in Iijima's formulas."""
    rated_deflection: Annotated[float, Quantity(D.NUMBER, above=0, at_most=100, plausible=(1, 100))] | None = None
    """In % of `height`. By default it is where the curve last stands at 100% of `reaction`, or else ends."""
    factors: FenderFactors = FenderFactors()
    """Corrections to the curve."""
    energy_loss: Annotated[float, Quantity(D.NUMBER, at_least=0, at_most=0.6)] = 0.0
    """The share by which the force is lower on unloading, and so the share of the energy that is not given back."""
    crushes: bool = False
    """Whether it keeps its dent, and springs back by no more than the first piece of its curve."""
    friction: Annotated[float, Quantity(D.NUMBER, at_least=0, at_most=1)] = 0.0
    """The coefficient of friction against the hull, along the berth."""
    shear_stiffness: Stiffness | None = None
    """Its stiffness along the berth until the hull slips; by default its first stiffness in compression."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        return each(self._kind_faults(), self._curve_faults(), self._loss_faults(), self._place_faults(pier))

    def _kind_faults(self) -> Iterator[Fault]:
        given = [key for key in _USED_BY if getattr(self, key) is not None]
        if len(given) != 1:
            yield Fault(tuple(given[1:2]), "A fender takes exactly one of stiffness, curve and shape.")
            return
        kind, long = given[0], self.shape in ("cylinder", "v")
        for key in ("reaction", "energy", "length"):
            if getattr(self, key) is not None and (key not in _USED_BY[kind] or (key == "length" and not long)):
                yield Fault((key,), f"It has no effect on a fender with this {kind}.", "Remove it.")
        if self.height is None and (kind != "stiffness" or self.rated_deflection):
            yield Fault(("height",), "The fender needs a height, for its deflections are percentages of that.")
        if kind != "stiffness" and not (self.reaction or self.energy or self.length):
            yield Fault(("reaction",), "The fender has no rating.", f"Give reaction or energy{', or length' * long}.")
        if self.reaction and self.length:
            yield Fault(("length",), "The length and the reaction would both scale the curve.", "Remove one.")

    def _curve_faults(self) -> Iterator[Fault]:
        if self.curve is None:
            return
        points = self.curve if self.curve[:1] == ((0, 0),) else ((0.0, 0.0), *self.curve)
        if len(points) < 2 or any(a[0] >= b[0] for a, b in pairwise(points)):
            yield Fault(("curve",), "The curve must start from [0, 0], and each deflection exceed the one before.")
        elif not all(reaction > 0 for _, reaction in points[1:]):
            yield Fault(("curve",), "The reaction must be above zero after the start.", "Give any slack as `gap`.")
        elif points[-1][0] <= 1 or max(reaction for _, reaction in points) <= 5:
            yield Fault(("curve",), "The points look like fractions.", "Give percentages, as in [30, 100].")
        elif (self.rated_deflection or 0) > points[-1][0]:
            yield Fault(("rated_deflection",), f"The curve ends before it, at {points[-1][0]:g}%.")

    def _loss_faults(self) -> Iterator[Fault]:
        if self.crushes and self.curve is None:
            yield Fault(("crushes",), "Only a fender with a `curve` can crush.", "Give one: [[5, 100], [70, 100]].")
        if self.crushes and self.energy_loss:
            yield Fault(("energy_loss",), "A fender that crushes loses its energy by that.", "Remove this key.")
        if self.shear_stiffness and not self.friction:
            yield Fault(
                ("shear_stiffness",), "Without `friction` nothing shears the fender.", "Give it, or remove this."
            )
        if self.shape and self.rated_deflection:
            yield Fault(("rated_deflection",), "A generic shape has its own rated deflection.", "Remove this key.")

    def _place_faults(self, pier: "Description") -> Iterator[Fault]:
        block = next((each for each in pier.blocks if each.name == self.block), None)
        if block is None or len(block.edge) < 3:
            return
        point = block.to_block(self.at[0], self.at[1])
        if not plan.contains(block.edge, point) and (away := plan.distance(block.edge, point)) > _FURTHEST_FROM_DECK:
            problem = f"The fender is {pier.show(away, D.LENGTH)} from the deck of {block.name}."
            yield Fault(("at",), problem, "Check `block`, and give `at` in the site's axes.")
