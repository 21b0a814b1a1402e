"""Chang's pile: infinitely long, on uniform linear springs, under a deck that only sways."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions.piles import as_changs
from pierfe.crosschecks.loads import sideways
from pierfe.crosschecks.piles import PileKind
from pierfe.crosschecks.sway import Sway, counted, named, span
from pierfe.crosschecks.trial import NotApplicableError, Plan, Quantity
from pierfe.description.analyses import Static
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The deflection of the most loaded block, and the largest moment in its piles."""
    sway, pushes = Sway.under(pier, sideways(pier, analysis), analysis.soil_factor)
    units = unit_piles(sway)
    load, name = sway.load(pushes), sway.block.name
    deflection = load / stiffness(sway, units)
    moment = max(each.max_moment * each.stiffness * deflection for each in units)
    quantities = [
        Quantity(
            f"deflection of {name} along {named(sway.way)}", D.DISPLACEMENT, deflection, readers.sway(name, sway.way)
        ),
        Quantity(f"largest pile moment in {name}", D.MOMENT, moment, readers.largest("max_moment", name)),
    ]
    yield Plan(
        f"δ = H/K with H = {pier.show(load, D.FORCE)}; {working(sway, units)}.",
        quantities,
        [*as_changs(sway.kinds), *sway.static_assumptions(pushes)],
    )


def unit_piles(sway: Sway) -> list[hand.ChangPile]:
    """One of each of the ``alike`` piles, under a unit load."""
    if clamped := [pile.name for pile in sway.piles if sway.kinds[pile.name].k is None]:
        raise NotApplicableError(f"It is for piles in soil, and {clamped[0]} is clamped by `fixed_at`.")
    return [_unit_pile(kind, side, head, sway.top(kind)) for kind, side, head in sway.alike]


def stiffness(sway: Sway, units: list[hand.ChangPile]) -> float:
    """The sum of the piles' stiffnesses."""
    return sum(each.stiffness * len(group) for each, group in zip(units, sway.alike.values(), strict=True))


def working(sway: Sway, units: list[hand.ChangPile]) -> str:
    """How that stiffness was found."""
    pier, heads = sway.pier, sorted({head for *_, head in sway.alike})
    rules = " or ".join({"fixed": "12EIβ³/((1 + βh)³ + 2)", "free": "3EIβ³/((1 + βh)³ + ½)"}[head] for head in heads)
    stepped = any(section != kind.section for kind, *_ in sway.alike for *_, section in kind.stretches)
    return (
        f"K = Σ {rules}{', with the changes of section above the ground,' if stepped else ''} = "
        f"{pier.show(stiffness(sway, units), D.STIFFNESS)} for {counted(len(sway.piles))} with a {' or '.join(heads)} "
        f"head, EI = {span(pier, [kind.section.rigidity.bending[n] for kind, n, _ in sway.alike], D.RIGIDITY)}, "
        f"h = {span(pier, [sway.top(kind) - kind.ground for kind, *_ in sway.alike], D.LENGTH)} and "
        f"β = (kD/4EI)^¼ = {span(pier, [kind.beta(n) for kind, n, _ in sway.alike], D.PER_LENGTH)}, where k is the "
        "soil's mean over the top 1/β"
    )


def _unit_pile(kind: PileKind, side: int, head: hand.Head, top: float) -> hand.ChangPile:
    steps = [
        (bottom - kind.ground, upper - kind.ground, section.rigidity.bending[side])
        for upper, bottom, section in kind.stretches
    ]
    ei = kind.section.rigidity.bending[side]
    return hand.chang_pile(1.0, ei, kind.beta(side), top - kind.ground, head, steps=steps)
