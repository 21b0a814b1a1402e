"""One block that sways one way without turning: the frame that most of the hand methods start from."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pierfe import hand
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.loads import Push, most_pushed, resultant
from pierfe.crosschecks.piles import (
    SQUARE,
    Kinds,
    PileKind,
    Way,
    kinds_of,
    piles_under,
    require_fixed_points,
    side_along,
)
from pierfe.crosschecks.trial import Assumption, NotApplicableError
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.description.quantities import Freedom
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import figure, shown_unit
from pierfe.hand import Head

LEAST_RAKE = math.radians(2)
"""A pile that leans less than this along the sway is taken as upright."""
IN_LINE = 0.1
"""Heads that lie within this many metres of a line form one row, which cannot keep a deck from tilting."""


@dataclass(frozen=True)
class Sway:
    """A block's piles under a deck that moves along ``way``."""

    pier: Description
    block: Block
    piles: Sequence[Pile]
    kinds: Kinds
    way: Way

    @classmethod
    def of(cls, pier: Description, block: Block, way: Way, soil_factor: float) -> "Sway":
        """Raises NotApplicableError unless the piles' bending is what resists the sway."""
        under = piles_under(pier, [block.name])
        if any(name in block.restrain and _has_part(way, axis) for name, axis in zip("xy", axes(block), strict=True)):
            raise NotApplicableError(f"Block {block.name} is restrained along {named(way)}.")
        for support in pier.supports:
            fixed = [axis for name, axis in zip("xy", axes_at(support.angle), strict=True) if name in support.fix]
            if support.block == block.name and any(abs(np.dot(way, axis)) > 0.5 for axis in fixed):
                raise NotApplicableError(f"A support holds block {block.name} along {named(way)}, not its piles.")
        for pile in under:
            if abs(np.dot(pile.axes[2][:2], way)) > math.sin(LEAST_RAKE):
                raise NotApplicableError(f"It is for upright piles, and {pile.name} is raked along the sway.")
        return cls(pier, block, under, kinds_of(pier, under, soil_factor), way)

    @classmethod
    def under(cls, pier: Description, pushes: Sequence[Push], soil_factor: float) -> tuple["Sway", list[Push]]:
        """The most loaded block, swaying along its load, and the parts of all forces that act that way.

        A block that is not alike in all directions sways along that one of its own axes which has more of the load.
        """
        block = most_pushed(pier, pushes)
        own = [push for push in pushes if push.block == block.name]
        total, under = resultant(own), piles_under(pier, [block.name])
        if math.hypot(*total) <= 1e-9 * sum(math.hypot(*push.force[:2]) for push in own):
            raise NotApplicableError("The horizontal forces have no resultant.")
        way = (total[0] / math.hypot(*total), total[1] / math.hypot(*total))
        round_piles = all(pier.sections[pile.section_at(pile.ground)].shape in _ROUND for pile in under)
        alike = len({tilts(block, under, axis) for axis in axes(block)}) == 1
        if not (round_piles and alike and not {"x", "y"} & set(block.restrain)):
            way = main_axis(block, total)
        return cls.of(pier, block, way, soil_factor), [push.along(way) for push in pushes]

    def load(self, pushes: Iterable[Push]) -> float:
        """The sum of the forces on the block, along the sway."""
        return sum(push.size(self.way) for push in pushes if push.block == self.block.name)

    @cached_property
    def cantilever(self) -> bool:
        """Whether the deck is free to tilt with the heads that are fixed to it."""
        return tilts(self.block, self.piles, self.way)

    @cached_property
    def alike(self) -> dict[tuple[PileKind, int, Head], list[Pile]]:
        """The piles by their kind, the side along which they bend, and how their heads are held."""
        groups: dict[tuple[PileKind, int, Head], list[Pile]] = {}
        for pile in self.piles:
            kind = self.kinds[pile.name]
            head: Head = "free" if self.cantilever or pile.spec.head == "pinned" else "fixed"
            groups.setdefault((kind, side_along(pile, kind, self.way), head), []).append(pile)
        shapes = {(self.top(kind), kind.ground, kind.foot, kind.section, side) for kind, side, _ in groups}
        if self.cantilever and len(shapes) > 1:
            raise NotApplicableError(
                f"The piles of block {self.block.name} stand in one row and differ, so no head is either fixed or free."
            )
        return groups

    def top(self, kind: PileKind) -> float:
        """The elevation at which a pile is taken to be loaded."""
        return self.block.level if self.cantilever else kind.top

    @cached_property
    def columns(self) -> dict[str, hand.Column]:
        """Each pile as a column on its virtual fixed point."""
        require_fixed_points(self.piles, self.kinds)
        columns: dict[str, hand.Column] = {}
        for (kind, side, head), group in self.alike.items():
            column = hand.Column(kind.section.rigidity.bending[side], self.top(kind) - kind.virtual_foot, head)
            columns |= {pile.name: column for pile in group}
        return {pile.name: columns[pile.name] for pile in self.piles}

    @cached_property
    def stiffnesses(self) -> dict[str, float]:
        """Each column's stiffness in sway."""
        known = {each: hand.sway_stiffness(each.ei, each.length, each.head) for each in set(self.columns.values())}
        return {name: known[column] for name, column in self.columns.items()}

    @property
    def stiffness(self) -> float:
        """The sum of the columns' stiffnesses."""
        return sum(self.stiffnesses.values())

    @property
    def columns_working(self) -> str:
        """How that stiffness was found."""
        columns, pier = self.columns.values(), self.pier
        rules = " or ".join(sorted({"12EI/l³" if each.head == "fixed" else "3EI/l³" for each in columns}))
        feet = " or ".join(sorted({_FEET[bool(kind.k), kind.foot != kind.virtual_foot] for kind, *_ in self.alike}))
        return (
            f"K = Σ {rules} = {pier.show(self.stiffness, D.STIFFNESS)} for {counted(len(self.piles))} with "
            f"EI = {span(pier, [each.ei for each in columns], D.RIGIDITY)} and "
            f"l = {span(pier, [each.length for each in columns], D.LENGTH)}, down to {feet}"
        )

    def assumptions(self, *, turns: bool = True, shortens: bool = True, beside: Sequence[str] = ()) -> list[Assumption]:
        """What keeps the deck to its sway, and the block to itself and those ``beside`` it.

        Without ``shortens`` the piles keep their real axial stiffness, and the step of the tilt takes its effect too.
        """
        pairs = zip(_TILTS, axes(self.block), strict=True)
        tilting = [name for name, axis in pairs if not (self.cantilever and tilts(self.block, self.piles, axis))]
        return [
            *([piles.NO_RIGID_LENGTH] if self.cantilever else []),
            *([decks.NO_TURN] if turns else []),
            decks.held(decks.NO_TILT.released, *tilting),
            *([piles.NO_SHORTENING] if shortens else []),
            decks.NO_STRUTS,
            decks.NO_SUPPORTS,
            decks.alone({self.block.name, *beside}),
        ]

    def static_assumptions(self, pushes: Sequence[Push]) -> list[Assumption]:
        """The same, and all else that parts a linear frame under these forces from a static analysis."""
        on_pile = len(self.piles) == 1 and all(push.at == self.piles[0].head[:2] for push in pushes)
        return [*self.assumptions(turns=not on_pile), *as_linear_statics(self.pier, pushes)]


_TILTS: tuple[Freedom, Freedom] = ("ry", "rx")
"""How a deck tilts as it sways along its x, and along its y."""
_ROUND = ("pipe", "filled_pipe", "round")
_FEET = {
    (False, False): "the fixed points given",
    (True, False): "1/β below the ground",
    (True, True): "1/β below the virtual ground",
}


def as_linear_statics(pier: Description, pushes: Sequence[Push]) -> list[Assumption]:
    """Rigid decks under these forces alone, and nothing nonlinear."""
    return [decks.loaded_by(pushes), decks.RIGID_DECK, piles.linear_soil(pier), decks.FIRST_ORDER, decks.ELASTIC]


def axes_at(angle: float) -> tuple[Way, Way]:
    """The site's x and y, turned by an angle."""
    cos, sin = round(math.cos(angle), 15), round(math.sin(angle), 15)
    return (cos, sin), (-sin, cos)


def axes(block: Block) -> tuple[Way, Way]:
    """A block's own x and y."""
    return axes_at(block.angle)


def main_axis(block: Block, force: tuple[float, float]) -> Way:
    """The one of a block's axes along which most of a force acts, in the force's sense."""
    axis = max(axes(block), key=lambda each: abs(np.dot(each, force)))
    return axis if np.dot(axis, force) >= 0 else (-axis[0], -axis[1])


def tilts(block: Block, under: Sequence[Pile], way: Way) -> bool:
    """Whether nothing but their own bending keeps fixed heads from turning, in a sway along ``way``."""
    if all(pile.spec.head == "pinned" for pile in under):
        return False
    holds = [name in block.restrain for name, axis in zip(_TILTS, axes(block), strict=True) if _has_part(way, axis)]
    return not all(holds) and bool(np.ptp([np.dot(pile.head[:2], way) for pile in under]) < IN_LINE)


def _has_part(way: Way, axis: Way) -> bool:
    return bool(abs(np.dot(way, axis)) > SQUARE)


def named(way: Way) -> str:
    """A direction in words."""
    for name, part, other in (("x", *way), ("y", *way[::-1])):
        if abs(other) < SQUARE:
            return name if part > 0 else f"−{name}"
    return f"{figure(math.degrees(math.atan2(way[1], way[0])), 3)}° from x"


def span(pier: Description, values: Iterable[float], dimension: D) -> str:
    """A value, or the least and the greatest of several."""
    values = list(values)
    least, most = figure(min(values) / shown_unit(dimension, pier.units).size), pier.show(max(values), dimension)
    return most if pier.show(min(values), dimension) == most else f"{least} to {most}"


def counted(count: int) -> str:
    """A number of piles in words."""
    return "one pile" if count == 1 else f"{count:,} piles"
