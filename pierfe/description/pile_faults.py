"""Checks of the keys of a group of piles, or of one pile that differs from its group. None needs the piles laid out."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import TYPE_CHECKING

from pierfe.description import limits
from pierfe.description.base import UnreadError, each
from pierfe.description.blocks import Block, FixedPoint, Piles, Spacing
from pierfe.description.layout import changed, coordinates, surveyed
from pierfe.description.layout_faults import laid_out
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault, Key

if TYPE_CHECKING:
    from pierfe.description.pier import Description

_SHORTEST = 1e-3
_NODES_A_PILE = 60


def too_many_piles(pier: "Description") -> Iterator[Fault]:
    """The group that passes the limit, found without spreading any grid."""
    total = 0
    for key, count in _counts(pier):
        total += count
        if total > limits.PILES:
            problem = f"This brings the piles to {total:,}, past the limit of {limits.PILES:,}."
            yield Fault(key, problem, "Check the counts, or describe a part of the structure.")
            return


def too_many_nodes(pier: "Description") -> Iterator[Fault]:
    """Analyses whose refined mesh would pass the limit, by an estimate."""
    piles = sum(count for _, count in _counts(pier))
    for n, analysis in enumerate(pier.analyses):
        if (nodes := round(piles * _NODES_A_PILE * vars(analysis).get("refine", 1))) > limits.NODES:
            problem = f"The mesh would have about {nodes:,} nodes, past the limit of {limits.NODES:,}."
            yield Fault(("analyses", n, "refine"), problem, "Lower it, or refine a part of the structure.")


def _counts(pier: "Description") -> Iterator[tuple[Key, int]]:
    for b, block in enumerate(vars(pier).get("blocks", ())):
        for n, group in enumerate(vars(block).get("piles", ())):
            yield ("blocks", b, "piles", n), _places(group) * (1 if vars(group).get("pair") is None else 2)
        with suppress(UnreadError):
            yield from ((("blocks", b, "walls", n), _places(wall.group)) for n, wall in enumerate(block.walls))
        with suppress(UnreadError):
            yield ("blocks", b, "survey"), len(block.survey.piles) if block.survey else 0


def _places(group: Piles) -> int:
    """The places in a group's grid. A key that was refused counts as one place."""
    count = 1
    for given in (vars(group).get("x"), vars(group).get("y")):
        count *= (
            vars(given).get("count", 1) if isinstance(given, Spacing) else len(given) if isinstance(given, tuple) else 1
        )
    return count


def group_faults(block: Block, pier: "Description") -> Iterator[Fault]:
    """What is wrong with a block's groups and their overrides."""
    for n, group in enumerate(block.piles):
        own = list(spec_faults(group, block, pier))
        yield from _within(
            ("piles", n),
            [
                *own,
                *each(_numbers(group), _idle_toward(group), _idle_soil(group), _segments_reached(group, block, pier)),
            ],
        )
        for m, override in enumerate(vars(group).get("overrides", ())):
            with suppress(UnreadError):
                faults = spec_faults(changed(group, override), block, pier)
                yield from _within(("piles", n, "overrides", m), [fault for fault in faults if fault not in own])


def survey_faults(block: Block, pier: "Description") -> Iterator[Fault]:
    """What is wrong with a block's surveyed piles. A fault that several share is told once."""
    if block.survey is None:
        return
    told: set[Fault] = set()
    for n, row in enumerate(block.survey.piles):
        with suppress(UnreadError):
            if row.tip is None and block.survey.tip is None:
                faults = [Fault(("tip",), "The pile has no tip.", "Give it here, or for the whole survey.")]
            else:
                faults = list(spec_faults(surveyed(block.survey, row), block, pier))
            yield from _within(("survey", "piles", n), [fault for fault in faults if fault not in told])
            told.update(faults)


def _within(key: Key, faults: list[Fault]) -> Iterator[Fault]:
    return (Fault((*key, *fault.key), fault.problem, fault.suggestion) for fault in faults)


def spec_faults(spec: Piles, block: Block, pier: "Description") -> Iterator[Fault]:
    """What is wrong with the keys that some piles share."""
    return each(
        _section(spec),
        _zones(spec, block),
        _segments(spec, block, pier),
        _rake(spec),
        _length(spec, block, pier),
        _soil(spec, pier),
    )


def _numbers(group: Piles) -> Iterator[Fault]:
    for axis in "xy":
        if getattr(group, axis) == ():
            yield Fault((axis,), "The list is empty.", "Give a position, or remove the group.")
            return
    count = len(coordinates(group.x)) * len(coordinates(group.y))
    beyond = f"The group has no such pile: its numbers run from 1 to {count}.", "They count with x varying fastest."
    yield from (Fault(("missing", n), *beyond) for n, number in enumerate(group.missing) if number > count)
    missing, seen = set(group.missing), set()
    if sum(number <= count for number in missing) == count:
        yield Fault(("missing",), "Every pile of the group is missing.", "Remove the group.")
    for n, override in enumerate(group.overrides):
        key = ("overrides", n, "number")
        if override.number > count:
            yield Fault(key, *beyond)
        elif override.number in missing:
            yield Fault(key, "This pile is listed as missing.", "Remove it from one of the two lists.")
        elif override.number in seen:
            yield Fault(key, "This pile is overridden twice.", "Put its changes together.")
        seen.add(override.number)


def _section(spec: Piles) -> Iterator[Fault]:
    if spec.section is None and not spec.segments:
        yield Fault((), "The piles have no section.", "Give `section`, or `segments` top down.")
    elif spec.section is not None and spec.segments:
        yield Fault(("segments",), "Both `section` and `segments` are given.", "Keep one.")


def _segments(spec: Piles, block: Block, pier: "Description") -> Iterator[Fault]:
    top = block.level
    for n, segment in enumerate(spec.segments):
        key, last = ("segments", n, "bottom"), n == len(spec.segments) - 1
        if segment.bottom is None:
            if not last:
                yield Fault(key, "This segment has no bottom.", "Give its elevation: only the last runs to the tip.")
        elif segment.bottom >= top:
            end, start = pier.show(segment.bottom, D.LENGTH), pier.show(top, D.LENGTH)
            problem = f"The segment ends at {end}, not below its top at {start}."
            yield Fault(key, problem, "List segments top down, by elevation and not by length.")
        elif last and segment.bottom > spec.tip + _SHORTEST:
            yield Fault(key, "The last segment ends above the tip.", "Leave out its bottom, or add a segment.")
        else:
            top = segment.bottom


def _segments_reached(group: Piles, block: Block, pier: "Description") -> Iterator[Fault]:
    """A single pile may stop short of its group's lower segments, but the group may not."""
    lowest = min([group.tip, *(override.tip for override in group.overrides if override.tip is not None)])
    for n, segment in enumerate(group.segments[:-1]):
        if segment.bottom is not None and segment.bottom <= lowest < block.level:
            problem = (
                f"The segment ends at or below the tip, at {pier.show(lowest, D.LENGTH)}, so the next has no length."
            )
            yield Fault(("segments", n, "bottom"), problem, "Raise it, or remove the segments below.")
            return


def _zones(spec: Piles, block: Block) -> Iterator[Fault]:
    for n, zone in enumerate(spec.corrosion):
        if isinstance(zone.bottom, float) and zone.bottom >= block.level:
            yield Fault(("corrosion", n), "The zone misses the pile: it is above the deck.", "Give it by elevations.")


def _rake(spec: Piles) -> Iterator[Fault]:
    if (spec.rake or spec.pair) and spec.toward is None:
        advice = 'Add `toward`, the side on which its tip lies, such as "+y".'
        yield Fault(("rake" if spec.rake else "pair",), "The pile is raked, but not said which way.", advice)


def _idle_toward(group: Piles) -> Iterator[Fault]:
    raked = any(table.model_fields_set & {"rake", "pair"} for table in (group, *group.overrides))
    if group.toward is not None and not raked and not group.rake:
        yield Fault(("toward",), "This has no effect on a vertical pile.", "Give `rake`, or remove it.")


def _idle_soil(group: Piles) -> Iterator[Fault]:
    """Keys of the soil on piles that are all clamped at a given elevation."""
    if isinstance(group.fixed_at, float) and not any("fixed_at" in each.model_fields_set for each in group.overrides):
        tables = [((), group), *((("overrides", n), each) for n, each in enumerate(group.overrides))]
        for place, table in tables:
            for key, given in (("p_multiplier", table.p_multiplier != 1), ("scour", table.scour)):
                if given:
                    advice = 'Remove it and lower `fixed_at`, or let a rule find the point: { rule = "beta" }.'
                    yield Fault((*place, key), "This has no effect on a pile clamped at an elevation.", advice)


def idle_scour(pier: "Description") -> Iterator[Fault]:
    """The site's scour, where every pile is clamped at a given elevation."""
    piles = laid_out(pier) if pier.site.scour else ()
    if piles and all(isinstance(pile.spec.fixed_at, float) for pile in piles):
        advice = 'Remove it and lower each `fixed_at`, or let a rule find the points: { rule = "beta" }.'
        yield Fault(("scour",), "This has no effect, for every pile is clamped at an elevation.", advice)


def _length(spec: Piles, block: Block, pier: "Description") -> Iterator[Fault]:
    def shown(elevation: float) -> str:
        return pier.show(elevation, D.LENGTH)

    end = spec.tip
    if end > block.level - _SHORTEST:
        problem = f"The tip, at {shown(end)}, is not below the deck, at {shown(block.level)}."
        yield Fault(("tip",), problem, "It is an elevation, not a length or a depth: is a minus sign missing?")
        return
    if isinstance(spec.fixed_at, float):
        end = spec.fixed_at
        if not spec.tip <= end <= block.level - _SHORTEST:
            advice = f"Give an elevation between the tip, at {shown(spec.tip)}, and the deck, at {shown(block.level)}."
            yield Fault(("fixed_at",), f"The fixed point, at {shown(end)}, is not on the pile.", advice)
            return
    if spec.rigid_length > (block.level - end) / math.cos(min(spec.rake, spec.pair or spec.rake)) - _SHORTEST:
        advice = "Give only the length from the deck's level to its soffit."
        yield Fault(("rigid_length",), "This leaves nothing of the pile to bend.", advice)


def _soil(spec: Piles, pier: "Description") -> Iterator[Fault]:
    rule, layers = spec.fixed_at, pier.site.layers
    if isinstance(rule, float) or (isinstance(rule, FixedPoint) and rule.rule == "ratio"):
        return
    if not layers:
        advice = "Add `site.layers`, or clamp the piles at an elevation with `fixed_at`."
        yield Fault(("fixed_at",) if rule else (), "The piles need soil, and the site has none.", advice)
    elif spec.tip < (bottom := min(layer.bottom for layer in layers)) - 1e-9:
        tip, end = pier.show(spec.tip, D.LENGTH), pier.show(bottom, D.LENGTH)
        problem = f"The tip, at {tip}, is below the last layer, which ends at {end}."
        yield Fault(("tip",), problem, "Take the layers deeper, or shorten the pile.")
