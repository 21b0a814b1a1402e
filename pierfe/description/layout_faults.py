"""Checks of the piles once they are laid out: against the ground, their deck and each other."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from pierfe.description import plan, table_faults
from pierfe.description.base import UnreadError, each
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile, lay_out_group, lay_out_survey
from pierfe.description.refusal import quoted
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault, Key

if TYPE_CHECKING:
    from pierfe.description.pier import Description

_UNKNOWN_WIDTH = 0.05
_MOST_TOLD = 20

Finding = tuple[Pile, Key, str, str]
"""A pile, the key within its table, what is said of the pile, and the suggestion."""


def layout_faults(pier: "Description") -> Iterator[Fault]:
    """The faults of single piles. Each is told for the first pile of its group that has it."""
    piles = laid_out(pier)
    widths = _widths(pier, piles)
    under = defaultdict(list)
    for pile in piles:
        under[pile.key[1]].append(pile)
    yield from each(
        _told(_same_names(piles)),
        _told(_in_one_place(piles, widths)),
        _told(_above_ground(piles, pier)),
        _told(_corroded_through(piles, pier)),
        *(_told(_off_deck(under[n], block, widths)) for n, block in enumerate(pier.blocks)),
    )


def laid_out(pier: "Description") -> Sequence[Pile]:
    """Every pile; or, where keys were refused, those of the groups that do not need them."""
    if any(table_faults.seabed_order(pier.site)):
        return ()
    with suppress(UnreadError):
        return pier.piles
    piles: list[Pile] = []
    for b, block in enumerate(pier.blocks):
        for n in range(len(vars(block).get("piles", ()))):
            with suppress(UnreadError):
                piles += list(lay_out_group(pier.site, block, ("blocks", b), n))
        with suppress(UnreadError):
            piles += list(lay_out_survey(pier.site, block, ("blocks", b)))
    return piles


def _told(findings: Iterator[Finding]) -> Iterator[Fault]:
    alike: dict[Key, list[Finding]] = defaultdict(list)
    for finding in findings:
        alike[(*finding[0].key, *finding[1])].append(finding)
    for key, ((pile, _, said, suggestion), *others) in list(alike.items())[:_MOST_TOLD]:
        more = f" The like is true of {len(others):,} more." if others else ""
        yield Fault(key, f"Pile {pile.name} {said}.{more}", suggestion)


def _widths(pier: "Description", piles: Sequence[Pile]) -> dict[int, float]:
    """The least width at the head, by the identity of a pile's keys."""
    widths = {}
    for identity, pile in {id(pile.spec): pile for pile in piles}.items():
        sizes = {}
        with suppress(UnreadError, KeyError):
            sizes = vars(pier.sections[pile.section_at(pile.head[2])])
        known = [sizes[name] for name in ("diameter", "width", "depth") if isinstance(sizes.get(name), float)]
        widths[identity] = min(known, default=_UNKNOWN_WIDTH)
    return widths


def _same_names(piles: Sequence[Pile]) -> Iterator[Finding]:
    seen: dict[str, Pile] = {}
    for pile in piles:
        first = seen.setdefault(pile.name, pile)
        if first is not pile and (first.key[1] == pile.key[1] or first.block != pile.block):
            yield pile, ("name",), f"has the name of a pile of {Fault(first.key, '').path}", "Rename one of the two."


def _in_one_place(piles: Sequence[Pile], widths: dict[int, float]) -> Iterator[Finding]:
    """Piles that overlap from end to end. A raked pair shares only its head."""
    size = max(widths.values(), default=1.0)
    cells: dict[tuple[int, int], list[Pile]] = defaultdict(list)
    for pile in piles:
        x, y = pile.head[0] / size, pile.head[1] / size
        # With cells twice the greatest width across, all that is within that width lies in four of them.
        near = (
            other
            for i in {int((x - 1) // 2), int((x + 1) // 2)}
            for j in {int((y - 1) // 2), int((y + 1) // 2)}
            for other in cells.get((i, j), ())
        )
        if other := next((other for other in near if _overlap(pile, other, widths)), None):
            yield pile, (), f"stands in the same place as {other.name}", "Move or remove one of them."
        else:
            cells[int(x // 2), int(y // 2)].append(pile)


def _overlap(a: Pile, b: Pile, widths: dict[int, float]) -> bool:
    top, bottom = min(a.head[2], b.head[2]), max(a.spec.tip, b.spec.tip)
    reach = 0.45 * (widths[id(a.spec)] + widths[id(b.spec)])  # A little under touching, as in a wall of piles.
    if top <= bottom and a.head[2] == b.head[2]:  # A tip above the deck is a fault of its own.
        bottom = top - 10
    return top > bottom and all(math.dist(a.point(z), b.point(z)) < reach for z in (top, bottom))


def _above_ground(piles: Sequence[Pile], pier: "Description") -> Iterator[Finding]:
    for pile in piles:
        if pile.ground - 1e-3 < pile.spec.tip < pile.head[2] and not isinstance(pile.spec.fixed_at, float):
            tip, ground = pier.show(pile.spec.tip, D.LENGTH), pier.show(pile.ground, D.LENGTH)
            said = f"does not reach the ground: its tip is at {tip}, and the ground, after any scour, at {ground}"
            yield pile, ("tip",), said, "Lengthen it, or check the seabed."


def _off_deck(piles: Sequence[Pile], block: Block, widths: dict[int, float]) -> Iterator[Finding]:
    """Piles whose heads are wholly clear of the deck."""
    if any(each(table_faults.extent(block, "x"), table_faults.extent(block, "y"), table_faults.deck_shape(block))):
        return
    edge, (x0, x1), (y0, y1) = block.edge, block.x, block.y
    for pile in piles:
        x, y = head = block.to_block(*pile.head[:2])
        radius = widths[id(pile.spec)] / 2
        inside = plan.contains(edge, head) if block.outline else x0 <= x <= x1 and y0 <= y <= y1
        if not inside and plan.distance(edge, head) > radius:
            yield (
                pile,
                (),
                "stands outside its deck",
                "Check its x and y, and the block's: both are in the block's axes.",
            )
        for ring in block.openings:
            if plan.contains(ring, head) and plan.distance(ring, head) > radius:
                yield pile, (), "stands in an opening of its deck", "List its number under `missing`, or move it."


def _corroded_through(piles: Sequence[Pile], pier: "Description") -> Iterator[Finding]:
    for pile in {(id(pile.spec), pile.ground): pile for pile in reversed(piles) if pile.spec.corrosion}.values():
        ends = [segment.bottom for segment in pile.spec.segments if segment.bottom is not None]
        for n, (top, bottom, loss) in enumerate(pile.corroded):
            top, bottom = min(top, pile.head[2]), max(bottom, pile.spec.tip)
            levels = [z - 1e-6 for z in (top, *ends) if bottom < z <= top] if loss else []
            for name in dict.fromkeys(map(pile.section_at, levels)):
                most = pier.sections[name].greatest_loss if name in pier.sections else math.inf
                if not most:
                    said = f"corrodes where its section is {quoted(name)}, which has no steel face to lose"
                    yield (
                        pile,
                        ("corrosion", n),
                        said,
                        "End the zone before that section, or reduce the section itself.",
                    )
                elif loss > most - 1e-6:
                    lost, there = pier.show(loss, D.DISPLACEMENT), pier.show(most, D.DISPLACEMENT)
                    said = f"corrodes through: it loses {lost}, and section {quoted(name)} has {there} to lose"
                    yield pile, ("corrosion", n), said, 'Check the unit, as in "0.1 mm"; or list the pile as `missing`.'
