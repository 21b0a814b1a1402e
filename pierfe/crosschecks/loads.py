"""Loads as the hand methods see them: forces in the plane of a deck."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from pierfe.crosschecks.piles import Way
from pierfe.crosschecks.trial import NotApplicableError
from pierfe.description import loads as given
from pierfe.description.analyses import Static
from pierfe.description.blocks import Block
from pierfe.description.pier import Description
from pierfe.physics.polygons import area_and_centroid


@dataclass(frozen=True)
class Push:
    """A force at a point of a deck, and a moment about the vertical, in the site's axes."""

    block: str
    at: tuple[float, float]
    force: tuple[float, float, float]
    moment: float = 0.0

    def size(self, way: Way) -> float:
        """The part of the force that acts one way."""
        return self.force[0] * way[0] + self.force[1] * way[1]

    def along(self, way: Way) -> "Push":
        """Only the part of the force that acts one way."""
        return replace(self, force=(self.size(way) * way[0], self.size(way) * way[1], 0.0))

    def as_load(self, case: str) -> given.PointLoad:
        """The same as a load of a description."""
        moment = (0.0, 0.0, self.moment)
        return given.PointLoad.model_construct(case=case, block=self.block, at=self.at, force=self.force, moment=moment)


def plan_of(block: Block) -> tuple[float, tuple[float, float]]:
    """A deck's area and its centroid."""
    area, (x, y) = area_and_centroid(block.rings)
    return area, (float(x), float(y))


def deck_weight(pier: Description, block: Block) -> float:
    """The weight in air of a deck, with its slab and its beams."""
    return block.deck.weight * plan_of(block)[0]


def pushes_of(pier: Description, *combinations: Mapping[str, float]) -> list[Push]:
    """What the hand methods can count of some combinations: nothing that acts on a pile, for one."""
    return [
        replace(push, force=_times(push.force, factors[load.case]), moment=push.moment * factors[load.case])
        for factors in combinations
        for load in pier.loads
        if factors.get(load.case)
        for push in _pushes(pier, load)
    ]


def sideways(pier: Description, analysis: Static) -> list[Push]:
    """The horizontal forces on the decks in a static analysis; there is at least one."""
    return horizontal(pushes_of(pier, analysis.after, analysis.loads))


def horizontal(pushes: Sequence[Push]) -> list[Push]:
    """The horizontal parts of some forces; there is at least one."""
    level = [replace(push, force=(*push.force[:2], 0.0)) for push in pushes if any(push.force[:2]) or push.moment]
    if not level:
        raise NotApplicableError("It needs a horizontal force on a deck: a point, mooring or seismic load.")
    return level


def most_pushed(pier: Description, pushes: Sequence[Push]) -> Block:
    """The block with the greatest horizontal force."""
    loaded = dict.fromkeys(push.block for push in pushes)
    return pier.block(max(loaded, key=lambda name: math.hypot(*resultant([p for p in pushes if p.block == name]))))


def resultant(pushes: Sequence[Push]) -> tuple[float, float]:
    """The sum of the horizontal forces."""
    return sum(push.force[0] for push in pushes), sum(push.force[1] for push in pushes)


def _times(force: tuple[float, float, float], factor: float) -> tuple[float, float, float]:
    return force[0] * factor, force[1] * factor, force[2] * factor


def _pushes(pier: Description, load: given.Load) -> Iterator[Push]:
    if isinstance(load, given.PointLoad):
        yield Push(load.block, (load.at[0], load.at[1]), load.force, load.moment[2])
    elif isinstance(load, given.SelfWeight | given.Seismic):
        share = (0.0, 0.0, -1.0)
        if isinstance(load, given.Seismic):
            cos, sin = (round(part(load.direction), 15) for part in (math.cos, math.sin))
            share = (load.coefficient * cos, load.coefficient * sin, 0.0)
        for block in pier.blocks:
            yield Push(block.name, plan_of(block)[1], _times(share, deck_weight(pier, block)))
