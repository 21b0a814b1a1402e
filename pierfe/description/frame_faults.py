"""Checks of a block's beams, slab, walls and struts against its piles."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from pierfe.description import limits
from pierfe.description.base import each
from pierfe.description.beam_grid import SHORTEST, BeamGrid
from pierfe.description.blocks import Block, Wall
from pierfe.description.decks import BeamedDeck, GrillageDeck, ShellDeck
from pierfe.description.framing import Strut
from pierfe.description.layout import Pile
from pierfe.description.pile_faults import spec_faults
from pierfe.description.refusal import quoted
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault, Key

if TYPE_CHECKING:
    from pierfe.description.pier import Description


def frame_faults(block: Block, pier: "Description") -> Iterator[Fault]:
    """What is wrong with the members of a block other than its piles."""
    walls = (_under(("walls", n), _wall(wall, block, pier)) for n, wall in enumerate(block.walls))
    if faults := list(each(*walls)):
        yield from faults
    elif block.struts or isinstance(block.deck, BeamedDeck):
        piles = [pile for pile in pier.piles if pile.block == block.name]
        struts = (_under(("struts", n), _strut(strut, piles, block, pier)) for n, strut in enumerate(block.struts))
        yield from each(_under(("deck",), each(_beams(block, piles), _mesh(block, pier))), _strut_names(block), *struts)


def strut_ends(strut: Strut, piles: Sequence[Pile]) -> dict[str, tuple[Pile, Pile]]:
    """The two piles of each of a strut's members, by the member's name."""
    first, second = (_named(name, piles) for name in strut.between)
    if "" in first and "" in second:
        return {f"{first[''].block}/{strut.name}1": (first[""], second[""])}
    return {f"{pile.block}/{strut.name}{n}": (pile, second[n]) for n, pile in first.items() if n in second}


def _named(name: str, piles: Sequence[Pile]) -> dict[str, Pile]:
    """A pile under "", or a group's piles under their numbers."""
    own = {pile.name[len(pile.block) + 1 :]: pile for pile in piles}
    if name in own:
        return {"": own[name]}
    return {short[len(name) :]: pile for short, pile in own.items() if pile.spec.name == name}


def _under(key: Key, faults: Iterator[Fault]) -> Iterator[Fault]:
    return (Fault((*key, *fault.key), fault.problem, fault.suggestion) for fault in faults)


def _beams(block: Block, piles: Sequence[Pile]) -> Iterator[Fault]:
    deck = block.deck
    if not isinstance(deck, BeamedDeck) or not (deck.beams_x or deck.beams_y or deck.beams):
        return
    grid = BeamGrid(block, piles)
    for n, beams in enumerate(deck.beams):
        axis, at = beams.line
        if not any(span.axis != axis and abs(span.start[axis] - at) < SHORTEST for span in grid.spans):
            yield Fault(("beams", n), "No beam lies on this line.", "Give the x or y of a line of two piles or more.")
    ends = {end for span in grid.spans for end in (span.start, span.end)}
    loose = [name for name, place in grid.junctions.items() if place not in ends]
    advice = "Beams join heads that share an x or a y. Line it up (a survey has `design_x`), or use a shell deck."
    if isinstance(deck, GrillageDeck) and loose:
        yield Fault((), f"No beam reaches pile {loose[0]}.", advice)
    elif not grid.spans:
        yield Fault((), "No two pile heads share an x or a y, so there is no beam.", "Remove the beams' sections.")
    elif isinstance(deck, GrillageDeck):
        yield from _hinges(deck, grid)


def _hinges(deck: GrillageDeck, grid: BeamGrid) -> Iterator[Fault]:
    for n, hinge in enumerate(deck.hinges):
        axis, at = hinge.line
        room = [min(at - span.start[axis], span.end[axis] - at) for span in grid.spans if span.axis == axis]
        if max(room, default=-math.inf) <= 1e-9 - SHORTEST:
            advice = f"Give the {'xy'[axis]} of a place on the spans along {'xy'[axis]}, in the block's axes."
            yield Fault(("hinges", n), "No beam crosses this hinge.", advice)
        elif any(other.line[0] == axis and abs(other.line[1] - at) < SHORTEST for other in deck.hinges[:n]):
            yield Fault(("hinges", n), "This hinge is given twice.", "Remove one.")


def _mesh(block: Block, pier: "Description") -> Iterator[Fault]:
    if isinstance(block.deck, ShellDeck) and block.deck.mesh_size:
        size = block.deck.mesh_size / max((analysis.refine for analysis in pier.analyses), default=1)
        count = round((block.x[1] - block.x[0]) * (block.y[1] - block.y[0]) / size**2)
        if count > limits.SHELLS:
            problem = f"The slab would have about {count:,} elements, past the limit of {limits.SHELLS:,}."
            yield Fault(("mesh_size",), problem, "Raise it, or lower `refine`.")


def _wall(wall: Wall, block: Block, pier: "Description") -> Iterator[Fault]:
    extent = wall.y if wall.axis else wall.x
    if not isinstance(extent, tuple) or (isinstance(wall.x, tuple) and isinstance(wall.y, tuple)):
        yield Fault((), "The wall does not run along x or along y.", "Give one of them as [from, to], and not both.")
        return
    strips = (extent[1] - extent[0]) / wall.strip
    if strips <= 0:
        yield Fault(("xy"[wall.axis],), "The extent is reversed or has no length.", "Write the smaller first.")
    elif not math.isclose(strips, round(strips), rel_tol=0.005):
        problem = f"The wall is {strips:.2f} strips long, which is not a whole number."
        yield Fault(("strip",), problem, "Change its length, or give the section for another length of wall.")
    yield from spec_faults(wall.group, block, pier)
    sizes = vars(pier.sections[wall.section])
    width = sizes.get("width") or sizes.get("diameter")
    width = width[0] if isinstance(width, tuple) else width
    if width and width > 1.001 * wall.strip:
        problem = f"The section is {pier.show(width, D.LENGTH)} wide, more than the strip that it stands for."
        yield Fault(("strip",), problem, "Give the length of wall of one such section.")


def _strut_names(block: Block) -> Iterator[Fault]:
    for n, strut in enumerate(block.struts):
        if any(other.name == strut.name for other in block.struts[:n]):
            yield Fault(("struts", n, "name"), f"The name {quoted(strut.name)} is used twice.", "Give each its own.")


def _strut(strut: Strut, piles: Sequence[Pile], block: Block, pier: "Description") -> Iterator[Fault]:
    for n, name in enumerate(strut.between):
        if not _named(name, piles):
            groups = ", ".join(dict.fromkeys(pile.spec.name for pile in piles))
            advice = f'Leave out the name of the block, as in "A1". Its groups are: {groups}.'
            yield Fault(("between", n), f"The block has no pile or group {quoted(name)}.", advice)
            return
    members = strut_ends(strut, piles)
    if not members:
        yield Fault(("between",), "These have no pile numbers in common.", "Name two piles, or two groups.")
    for ends in members.values():
        for pile, elevation in zip(ends, strut.elevations, strict=True):
            foot = pile.spec.fixed_at if isinstance(pile.spec.fixed_at, float) else pile.spec.tip
            if not foot < elevation <= block.level:
                low, high = pier.show(foot, D.LENGTH), pier.show(block.level, D.LENGTH)
                yield Fault(("elevation",), f"This is not on pile {pile.name}.", f"Keep between {low} and {high}.")
                return
        if math.dist(*map(Pile.point, ends, strut.elevations)) < 5 * SHORTEST:
            yield Fault(("elevation",), f"The strut from pile {ends[0].name} has no length.", "Lower it.")
            return
