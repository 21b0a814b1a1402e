"""Assumptions about piles and their soil."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from pierfe.crosschecks.piles import Kinds, PileKind, Stretch, upright
from pierfe.crosschecks.trial import Assumption, Trial, changed
from pierfe.description.blocks import Corrosion, Segment
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.description.soil import Chang, Layer

LONG = 5.0
"""β times the embedment at which a pile is within 0.05% of an infinitely long one."""
STIFFER, SOFTER = 1e4, 1e-5
"""Factors that make a stiffness as good as infinite or nil, and leave the matrix well conditioned."""


def as_columns(kinds: Kinds) -> list[Assumption]:
    """Piles of one section, clamped 1/β below the virtual ground."""

    def clamped(level: str) -> Callable[[Trial], Trial]:
        def changes(pile: Pile) -> dict[str, Any]:
            kind = kinds[pile.name]
            return {"fixed_at": getattr(kind, level)} if kind.k else {}

        return lambda trial: trial.with_piles(changes)

    return [
        Assumption("the ground is the real one, not halfway to the berth's bed", clamped("virtual_foot")),
        Assumption("piles stand on soil springs, not on fixed points", clamped("foot")),
        *_in_changs_soil(kinds, stepped=False),
    ]


def as_changs(kinds: Kinds) -> list[Assumption]:
    """Infinitely long piles in uniform soil, whose section changes only above the ground."""
    return _in_changs_soil(kinds, stepped=True)


def _in_changs_soil(kinds: Kinds, stepped: bool) -> list[Assumption]:
    where = "below the ground" if stepped else "along the piles"
    return [
        Assumption("piles end at their tips", lambda trial: _long(trial, kinds)),
        Assumption(f"section and corrosion change {where}", lambda trial: one_section(trial, kinds, stepped)),
        Assumption("the soil changes with depth", lambda trial: _uniform_soil(trial, kinds)),
        Assumption("piles deform in shear", _no_shear),
        Assumption("piles are raked", lambda t: replace(t, piles=tuple(upright(t.pier, pile) for pile in t.piles))),
    ]


def _long(trial: Trial, kinds: Kinds) -> Trial:
    tips = {kind: kind.ground - LONG / min(kind.beta(0), kind.beta(1)) for kind in set(kinds.values()) if kind.k}
    longer = trial.with_piles(lambda pile: {"tip": min(pile.spec.tip, tips.get(kinds[pile.name], pile.spec.tip))})
    if longer == trial:
        return trial
    *upper, last = trial.pier.site.layers
    layers = (*upper, changed(last, bottom=min(last.bottom, *tips.values())))
    return longer.with_pier(site=changed(trial.pier.site, layers=layers))


def one_section(trial: Trial, kinds: Kinds, stepped: bool = False) -> Trial:
    """Each pile has the section of its kind throughout, or below the ground if it is ``stepped``."""

    def keys(kind: PileKind, above: tuple[Stretch, ...]) -> dict[str, Any]:
        zones = [(top, bottom, section.loss) for top, bottom, section in above]
        corrosion = tuple(
            Corrosion.model_construct(top=top, bottom=bottom, loss=loss)
            for top, bottom, loss in (*zones, (kind.ground if above else None, None, kind.section.loss))
            if loss
        )
        parts = [*((section.name, bottom) for _, bottom, section in above), (kind.section.name, None)]
        segments = tuple(Segment.model_construct(section=name, bottom=bottom) for name, bottom in parts)
        return {"section": None, "segments": segments, "corrosion": corrosion}

    simpler = {kind: keys(kind, kind.stretches if stepped else ()) for kind in set(kinds.values())}
    return trial.with_piles(lambda pile: simpler[kinds[pile.name]] if pile.spec.segments or pile.spec.corrosion else {})


def _uniform_soil(trial: Trial, kinds: Kinds) -> Trial:
    """One layer, in which each pile's own multiplier gives it its own k."""
    site, ks = trial.pier.site, [kind.k for kind in kinds.values() if kind.k]
    models = {(layer.lateral, None if getattr(layer.lateral, "k", None) else layer.spt) for layer in site.layers}
    if not ks or (len(models) == 1 and isinstance(site.layers[0].lateral, Chang)):
        return trial
    layer = Layer.model_construct(bottom=site.layers[-1].bottom, lateral=Chang.model_construct(k=ks[0]))
    unit = ks[0] * trial.analysis.soil_factor
    own = trial.with_piles(lambda pile: {"p_multiplier": k / unit} if (k := kinds[pile.name].k) else {})
    return own.with_pier(site=changed(site, layers=(layer,)))


def pile_sections(trial: Trial) -> set[str]:
    """The names of the sections that piles have."""
    specs = {id(pile.spec): pile.spec for pile in trial.piles}.values()
    return {name for spec in specs for name in (spec.section, *(each.section for each in spec.segments)) if name}


def _no_shear(trial: Trial) -> Trial:
    sections = trial.pier.sections
    slender = {name: changed(sections[name], shear_deformation=False) for name in pile_sections(trial)}
    return trial.with_pier(sections=sections | slender)


def scaled(trial: Trial, stiffness: str, factor: float) -> Trial:
    """The piles' "axial", "bending" or "torsion" stiffness times a factor."""
    sections = dict(trial.pier.sections)
    for name in pile_sections(trial):
        factors = sections[name].stiffness_factors
        factors = changed(factors, **{stiffness: getattr(factors, stiffness) * factor})
        sections[name] = changed(sections[name], stiffness_factors=factors)
    return trial.with_pier(sections=sections)


def held_at_tips(trial: Trial) -> Trial:
    """No springs along the piles."""
    site = trial.pier.site
    site = changed(site, layers=tuple(changed(layer, shaft=None, tip=None) for layer in site.layers))
    return trial.with_pier(site=site).with_piles(lambda pile: {"tip_stiffness": None})


def _keep_length(trial: Trial) -> Trial:
    held = all({"rx", "ry"} <= set(block.restrain) for block in trial.pier.blocks)
    if len(trial.piles) == 1 or (held and all(pile.axes[2][2] == 1 for pile in trial.piles)):
        return trial  # Their length then has no bearing on the sway.
    return scaled(held_at_tips(trial), "axial", STIFFER)


def _linear(trial: Trial) -> Trial:
    curves = [curve for layer in trial.pier.site.layers for curve in (layer.lateral, layer.shaft, layer.tip) if curve]
    straight = all(each.model in ("chang", "linear", "none") and not getattr(each, "limit", None) for each in curves)
    return trial if straight else replace(trial, linear=True)


def linear_soil(pier: Description) -> Assumption:
    """Each soil curve is its modulus at rest. In such a model no gap closes."""
    gaps = any(each.gap or getattr(each, "rod", None) for each in (*pier.joints, *pier.supports))
    return Assumption(
        f"the soil follows its curves, {'and gaps and rods theirs' if gaps else 'not one modulus'}", _linear
    )


def _massless(trial: Trial) -> Trial:
    materials = {name: changed(material, density=0.0) for name, material in trial.pier.materials.items()}
    sections = [trial.pier.sections[name] for name in pile_sections(trial)]
    used = {name for section in sections for name in (section.material, getattr(section, "fill", None))}
    return trial.with_pier(materials=trial.pier.materials | {name: materials[name] for name in used if name})


NO_TWIST = Assumption("piles twist", lambda trial: scaled(trial, "torsion", SOFTER))
NO_SHORTENING = Assumption("piles shorten and settle", _keep_length)
NO_RIGID_LENGTH = Assumption("piles are rigid within the deck", lambda t: t.with_piles(lambda _: {"rigid_length": 0.0}))
MASSLESS_PILES = [
    Assumption("piles have mass", _massless),
    Assumption("water moves with the piles", lambda t: t.with_pier(site=changed(t.pier.site, water_level=None))),
]
