"""Blocks in plan, on piles and supports as springs: what block rotation and sharing between blocks start from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from pierfe import hand
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.loads import Push, plan_of
from pierfe.crosschecks.piles import SQUARE, Kinds, kinds_of, piles_under
from pierfe.crosschecks.sway import LEAST_RAKE, Sway, axes_at
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Trial, changed
from pierfe.description.blocks import Block
from pierfe.description.connections import Connection, Support
from pierfe.description.pier import Description
from pierfe.description.quantities import Freedom

IN_PLAN: tuple[Freedom, Freedom] = ("x", "y")
_RIGID = 1e7
"""A support that is fixed, as a multiple of the stiffness of the block's piles."""


@dataclass(frozen=True)
class PlanView:
    """One block, in axes that are turned by ``angle`` from the site's."""

    along_x: Sway
    along_y: Sway
    angle: float

    @classmethod
    def of(cls, pier: Description, block: Block, soil_factor: float, angle: float) -> "PlanView":
        """Raises NotApplicableError unless the block is free to turn on upright piles that keep it level."""
        under = piles_under(pier, [block.name])
        if raked := [pile.name for pile in under if pile.axes[2][2] < math.cos(LEAST_RAKE)]:
            raise NotApplicableError(f"It is for upright piles, and {raked[0]} is raked.")
        if "rz" in block.restrain or (abs(block.angle - angle) > SQUARE and set(IN_PLAN) & set(block.restrain)):
            raise NotApplicableError(f"Block {block.name} is restrained in plan.")
        kinds = kinds_of(pier, under, soil_factor)
        along_x, along_y = (Sway(pier, block, under, kinds, way) for way in axes_at(angle))
        if along_x.cantilever or along_y.cantilever:
            raise NotApplicableError(f"Block {block.name} stands on one pile or one row, and so tilts freely.")
        return cls(along_x, along_y, angle)

    @property
    def block(self) -> Block:
        """The block."""
        return self.along_x.block

    @cached_property
    def springs(self) -> list[hand.PlanSpring]:
        """First the piles, then the restraints and the supports."""
        kx, ky, rigid = self.along_x.stiffnesses, self.along_y.stiffnesses, _RIGID * self.along_x.stiffness
        springs = [hand.PlanSpring(*self.point(*p.head[:2]), kx[p.name], ky[p.name]) for p in self.along_x.piles]
        centre = self.point(*plan_of(self.block)[1])
        springs.append(hand.PlanSpring(*centre, *(rigid * (name in self.block.restrain) for name in IN_PLAN)))
        for each in filter(None, map(_in_plan, self.along_x.pier.supports)):
            if each.block == self.block.name:
                self.require_square(each)
                sizes = (rigid if name in each.fix else getattr(each.stiffness, name) or 0.0 for name in IN_PLAN)
                springs.append(hand.PlanSpring(*self.point(*each.at[:2]), *sizes))
        return springs

    def require_square(self, connection: Connection) -> None:
        """Refuse a joint or a support that acts along other axes than the view's."""
        if abs(connection.angle - self.angle) > SQUARE:
            raise NotApplicableError("Its joints and supports must all act along the same axes, and these do not.")

    def point(self, x: float, y: float) -> tuple[float, float]:
        """A point or a vector of the site in the view's axes."""
        cos, sin = self.along_x.way
        return x * cos + y * sin, y * cos - x * sin

    def in_site(self, x: float, y: float) -> tuple[float, float]:
        """The reverse of `point`."""
        cos, sin = self.along_x.way
        return x * cos - y * sin, y * cos + x * sin

    def loads(self, pushes: Sequence[Push]) -> list[hand.PlanLoad]:
        """The forces on this block in the view's axes."""
        own = (push for push in pushes if push.block == self.block.name)
        return [hand.PlanLoad(*self.point(*push.at), *self.point(*push.force[:2]), push.moment) for push in own]

    def largest(self, found: hand.BlockRotation) -> tuple[float, float]:
        """The largest shear and the largest moment in any pile."""
        pairs = zip(self.along_x.columns.values(), found.forces, strict=False)
        shears = [(column, math.hypot(*force)) for column, force in pairs]
        moments = (shear * column.length / (2 if column.head == "fixed" else 1) for column, shear in shears)
        return max(shear for _, shear in shears), max(moments)


def in_plan(views: Sequence[PlanView]) -> list[Assumption]:
    """Columns that neither twist nor shorten, under decks that do not tilt."""

    def plain_supports(trial: Trial) -> Trial:
        return trial.with_pier(supports=decks.simplified(trial.pier.supports, "S", _in_plan))

    kinds: Kinds = {name: kind for view in views for name, kind in view.along_x.kinds.items()}
    return [
        *piles.as_columns(kinds),
        piles.NO_TWIST,
        decks.NO_TILT,
        piles.NO_SHORTENING,
        decks.NO_STRUTS,
        Assumption("the supports act in all their directions, with any gaps and rods", plain_supports),
    ]


def _in_plan(support: Support) -> Support | None:
    """What of a support is linear and acts along x and y, at the level of the deck."""
    closed = [name for name in IN_PLAN if not any(way[1] == name for way in support.gap)]
    springs = changed(support.stiffness, **{name: None for name, _ in support.stiffness if name not in closed})
    fix = tuple(name for name in support.fix if name in IN_PLAN)
    return changed(support, at=support.at[:2], fix=fix, stiffness=springs, gap={}) if fix or springs.given else None
