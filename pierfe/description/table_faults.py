"""Checks across keys: of names, of the site, and of a deck's shape."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING

from pierfe.description import limits, plan
from pierfe.description.base import UnreadError
from pierfe.description.refusal import quoted
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault, Key

if TYPE_CHECKING:
    from pierfe.description.blocks import Block
    from pierfe.description.pier import Description
    from pierfe.description.site import Site

_WIDEST_DECK = 3000.0


def repeated_names(pier: "Description", part: str) -> Iterator[Fault]:
    """Entries of a list at the top that share a name. Analyses give theirs to files, so theirs must differ more."""
    seen: dict[str, str] = {}
    for n, entry in enumerate(getattr(pier, part)):
        with suppress(UnreadError):
            form = _as_file(entry.name) if part == "analyses" else entry.name
            if form not in seen:
                seen[form] = entry.name
            elif seen[form] == entry.name:
                yield Fault((part, n, "name"), f"The name {quoted(entry.name)} is used twice.", "Give each its own.")
            else:
                problem = f"{quoted(entry.name)} and {quoted(seen[form])} would write to the same files."
                yield Fault((part, n, "name"), problem, "Make them differ by more than letter case or punctuation.")


def _as_file(name: str) -> str:
    return re.sub(r'[<>:"/\\|?*]', "_", unicodedata.normalize("NFC", name).casefold()).rstrip(". ")


def seabed_order(site: "Site") -> Iterator[Fault]:
    """A profile runs from sea to land."""
    if not isinstance(site.seabed, tuple):
        return
    if not site.seabed:
        yield Fault(("seabed",), "The profile has no points.", "Give an elevation, or [[y, z], …].")
    for n, (before, point) in enumerate(pairwise(site.seabed), start=1):
        if point[0] <= before[0]:
            advice = "List the points as [y, z] with y growing; give a step a small width."
            yield Fault(("seabed", n), "This point is not to landward of the one before.", advice)


def layer_order(site: "Site", pier: "Description") -> Iterator[Fault]:
    """Layers run top down."""
    for n, (above, layer) in enumerate(pairwise(site.layers), start=1):
        with suppress(UnreadError):
            if layer.bottom >= above.bottom:
                own, other = pier.show(layer.bottom, D.LENGTH), pier.show(above.bottom, D.LENGTH)
                problem = f"The bottom, at {own}, is not below that of the layer above, at {other}."
                yield Fault(("layers", n, "bottom"), problem, "List layers top down, by elevation and not by depth.")


def extent(block: "Block", axis: str) -> Iterator[Fault]:
    """An extent runs from low to high."""
    start, end = getattr(block, axis)
    if end - start < plan.NEAR:
        yield Fault((axis,), "The extent is reversed or has no length.", "Write [from, to], the smaller first.")


def deck_size(block: "Block", pier: "Description") -> Iterator[Fault]:
    """No deck is kilometres wide."""
    width, axis = min((block.x[1] - block.x[0], "x"), (block.y[1] - block.y[0], "y"))
    if width > _WIDEST_DECK:
        problem = f"A deck {pier.show(width, D.LENGTH)} wide is not plausible."
        yield Fault((axis,), problem, 'Did you mean mm? Then write each number with its unit, as in "5000 mm".')


def restraints(block: "Block") -> Iterator[Fault]:
    """Only a rigid deck has one centre to hold."""
    if block.restrain and block.deck.kind != "rigid":
        problem = f"A {block.deck.kind} deck has no rigid centre to hold."
        yield Fault(("restrain",), problem, "Hold it at points with `supports`.")


def deck_shape(block: "Block") -> Iterator[Fault]:
    """The outline lies within the extents, and the openings lie apart within the outline."""
    rings: dict[Key, plan.Ring] = {("openings", n): ring for n, ring in enumerate(block.openings)}
    if block.outline:
        rings = {("outline",): block.outline, **rings}
    if sum(map(len, rings.values())) > limits.CORNERS:
        yield Fault(next(iter(rings))[:1], f"The deck has more than {limits.CORNERS} corners.", "Split it into blocks.")
        return
    faults = [fault for key, ring in rings.items() for fault in _ring_faults(key, ring)]
    yield from faults
    (x0, x1), (y0, y1) = block.x, block.y
    if faults or x1 <= x0 or y1 <= y0:
        return
    for n, (x, y) in enumerate(block.outline):
        if max(x0 - x, x - x1, y0 - y, y - y1) > plan.NEAR:
            yield Fault(("outline", n), "The corner lies outside the block's extents.", "Move it, or widen x or y.")
    for n, ring in enumerate(block.openings):
        if plan.edges_meet(block.edge, ring) or not plan.contains(block.edge, ring[0]):
            advice = "Move it in; or, for a notch in the edge, give the deck an `outline`."
            yield Fault(("openings", n), "The opening is not wholly inside the deck.", advice)
        elif any(_overlap(ring, other) for other in block.openings[:n]):
            yield Fault(("openings", n), "The opening meets another.", "Make one opening of the two.")


def _overlap(first: plan.Ring, second: plan.Ring) -> bool:
    return plan.edges_meet(first, second) or plan.contains(first, second[0]) or plan.contains(second, first[0])


def _ring_faults(key: Key, ring: plan.Ring) -> Iterator[Fault]:
    if len(ring) < 3:
        yield Fault(key, "A shape needs three corners or more.", "Write them as [[x, y], …].")
    elif ring[0] == ring[-1]:
        yield Fault((*key, len(ring) - 1), "The last corner repeats the first.", "Remove it: the shape closes itself.")
    elif not plan.is_simple(ring):
        yield Fault(key, "The shape crosses or touches itself.", "List each corner once, in order round the edge.")
