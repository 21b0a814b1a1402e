"""Piles as bars that carry only axial force, from the deck down to their tips or the clamps given."""

from collections.abc import Iterable, Sequence

from pierfe.build.fixed_points import fixed_elevation
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions import piles
from pierfe.crosschecks.piles import Kinds, PileKind, section_at
from pierfe.crosschecks.trial import Assumption, Quantity, Trial
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D

_NEGLIGIBLE = 0.05
"""A force below this share of the largest is not worth a bridge."""


def bars_of(pier: Description, under: Iterable[Pile], soil_factor: float) -> Kinds:
    """Each pile's kind, as a bar of the section that it has at the ground."""
    known: dict[object, PileKind] = {}
    kinds = {}
    for pile in under:
        key = (id(pile.spec), pile.ground, pile.axes[2][2])
        if key not in known:
            clamp = fixed_elevation(pier, pile, soil_factor)
            foot = pile.spec.tip if clamp is None else clamp
            section = section_at(pier, pile, max(min(pile.ground, pile.head[2]), foot + 1e-3))
            known[key] = PileKind(pile.head[2], pile.ground, section, (), None, foot, foot)
        kinds[pile.name] = known[key]
    return kinds


def spring_of(pile: Pile, kinds: Kinds) -> float:
    """A bar's EA/l."""
    kind = kinds[pile.name]
    return kind.section.rigidity.axial / (pile.along(kind.foot) - pile.spec.rigid_length)


def as_bars(kinds: Kinds) -> list[Assumption]:
    """Members with next to no bending stiffness, which are better conditioned than pins."""

    def limp(trial: Trial) -> Trial:
        def keys(pile: Pile) -> dict[str, object]:
            hold = piles.STIFFER * spring_of(pile, kinds) / trial.analysis.soil_factor
            return {"fixed_at": kinds[pile.name].foot, "head": "fixed", "tip_stiffness": hold}

        return piles.scaled(piles.scaled(trial.with_piles(keys), "bending", piles.SOFTER), "torsion", piles.SOFTER)

    return [
        Assumption("piles bend, and the soil holds them sideways", limp),
        Assumption("section and corrosion change along the piles", lambda trial: piles.one_section(trial, kinds)),
        Assumption("the soil gives way along the piles", piles.held_at_tips),
    ]


def extremes(block: str, compressions: Sequence[float]) -> list[Quantity]:
    """The largest compression and the largest tension at the heads of a block's piles."""
    return [
        Quantity(
            f"largest pile {word} in {block}", D.FORCE, most, readers.largest("head_compression", block, sign=sign)
        )
        for word, sign in (("compression", 1.0), ("tension", -1.0))
        if (most := max(sign * force for force in compressions)) > _NEGLIGIBLE * max(map(abs, compressions))
    ]
