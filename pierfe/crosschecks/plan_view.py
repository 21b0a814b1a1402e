"""Blocks in plan, on piles and supports as springs: what block rotation and sharing between blocks start from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pierfe import hand
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.loads import Push, plan_of
from pierfe.crosschecks.piles import Kinds, kinds_of, piles_under
from pierfe.crosschecks.sway import LEAST_RAKE, Sway, axes
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Trial
from pierfe.description.blocks import Block
from pierfe.description.connections import Springs, Support
from pierfe.description.pier import Description
from pierfe.description.quantities import Freedom

_RIGID = 1e7
"""A support that is fixed, as a multiple of the stiffness of the block's piles."""
IN_PLAN: tuple[Freedom, Freedom] = ("x", "y")


@dataclass(frozen=True)
class PlanView:
    """One block. Its ``springs`` are first its piles, then its supports, in axes that are turned by ``angle``."""

    along_x: Sway
    springs: list[hand.PlanSpring]
    turned: bool

    @classmethod
    def of(cls, pier: Description, block: Block, soil_factor: float, own_axes: bool = False) -> "PlanView":
        """In the site's axes, or with ``own_axes`` in the block's, if it has no supports."""
        under, supports = piles_under(pier, [block.name]), [each for each in pier.supports if each.block == block.name]
        if raked := [pile.name for pile in under if pile.axes[2][2] < 1 - LEAST_RAKE**2 / 2]:
            raise NotApplicableError(f"It is for upright piles, and {raked[0]} is raked.")
        turned, kinds = own_axes and not supports, kinds_of(pier, under, soil_factor)
        if "rz" in block.restrain or (block.angle and not turned and set(IN_PLAN) & set(block.restrain)):
            raise NotApplicableError(f"Block {block.name} is restrained in plan.")
        sways = [Sway(pier, block, under, kinds, way) for way in (axes(block) if turned else ((1.0, 0.0), (0.0, 1.0)))]
        if any(each.cantilever for each in sways):
            raise NotApplicableError(f"Block {block.name} stands on one pile or one row, and so tilts freely.")
        view = cls(sways[0], [], turned)
        kx, ky = (each.stiffnesses for each in sways)
        view.springs.extend(
            hand.PlanSpring(*view.point(*pile.head[:2]), kx[pile.name], ky[pile.name]) for pile in under
        )
        rigid = _RIGID * sways[0].stiffness
        if restrained := [name for name in IN_PLAN if name in block.restrain]:
            centre = view.point(*plan_of(block)[1])
            view.springs.append(hand.PlanSpring(*centre, *(rigid * (name in restrained) for name in IN_PLAN)))
        for each in supports:
            sizes = (rigid if name in each.fix else getattr(each.stiffness, name) or 0.0 for name in IN_PLAN)
            view.springs.append(hand.PlanSpring(*view.point(*each.at[:2]), *sizes))
        return view

    @property
    def block(self) -> Block:
        """The block."""
        return self.along_x.block

    def point(self, x: float, y: float) -> tuple[float, float]:
        """A point of the site in the view's axes."""
        return self.block.to_block(x, y) if self.turned else (x, y)

    def loads(self, pushes: Sequence[Push]) -> list[hand.PlanLoad]:
        """The forces on this block in the view's axes."""
        ways = axes(self.block) if self.turned else ((1.0, 0.0), (0.0, 1.0))
        own = (push for push in pushes if push.block == self.block.name)
        return [hand.PlanLoad(*self.point(*push.at), *map(push.size, ways), push.moment) for push in own]

    def largest(self, found: hand.BlockRotation) -> tuple[float, float]:
        """The largest shear and the largest moment in any pile."""
        pairs = zip(self.along_x.columns.values(), found.forces, strict=False)
        shears = [(column, abs(complex(*force))) for column, force in pairs]
        moments = (shear * column.length / (2 if column.head == "fixed" else 1) for column, shear in shears)
        return max(shear for _, shear in shears), max(moments)


def in_plan(views: Sequence[PlanView]) -> list[Assumption]:
    """Columns that neither twist nor shorten, under decks that do not tilt."""
    kinds: Kinds = {name: kind for view in views for name, kind in view.along_x.kinds.items()}
    return [
        *piles.as_columns(kinds),
        piles.NO_TWIST,
        decks.NO_TILT,
        piles.NO_SHORTENING,
        Assumption("the supports act in all their directions", _plain_supports),
        decks.PILES_ONLY,
    ]


def _plain_supports(trial: Trial) -> Trial:
    """Linear, along x and y only, at the level of the deck."""
    supports = []
    for each in trial.pier.supports:
        springs = Springs.model_construct(**{name: k for name in IN_PLAN if (k := getattr(each.stiffness, name))})
        fix = tuple(name for name in each.fix if name in IN_PLAN)
        if fix or springs.model_fields_set:
            supports.append(Support.model_construct(block=each.block, at=each.at[:2], fix=fix, stiffness=springs))
    return trial if alike(supports, trial.pier.supports) else replace(trial).with_pier(supports=tuple(supports))


def alike(simple: Sequence[object], given: Sequence[object]) -> bool:
    """Whether two lists of tables have the same values, their names apart."""

    def values(table: object) -> object:
        return {key: value for key, value in table.model_dump().items() if key != "name"}  # type: ignore[attr-defined]

    return list(map(values, simple)) == list(map(values, given))
