"""The deck as a beam on elastic foundation: it bends in plan, on its frames smeared into one modulus."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pierfe import hand
from pierfe.build.sections import cross_section
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.loads import Push, most_pushed, resultant, sideways, spans_of
from pierfe.crosschecks.sway import Sway, axes, main_axis
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Plan, Quantity, Trial, changed
from pierfe.description.analyses import Static
from pierfe.description.blocks import Block, Piles
from pierfe.description.decks import GrillageDeck, ShellDeck
from pierfe.description.layout import lay_out
from pierfe.description.loads import AtPoint
from pierfe.description.pier import Description
from pierfe.description.sections import General, Material
from pierfe.dimensions import Dimension as D
from pierfe.results import Result

_LEAST_FRAMES = 3
_ONE_FRAME = 0.5
"""Piles within this many metres of each other along the berth are one frame."""
_MODULUS, _HEIGHT = 1e8, 10.0
"""Young's modulus of the stand-in beam, and the height of the cantilevers that stand in for springs."""


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The deflection of the frame that is most loaded."""
    if all(block.deck.kind == "rigid" for block in pier.blocks):
        raise NotApplicableError("It is for a deck that bends, and no deck here does.")
    given = sideways(pier, analysis)
    block = most_pushed(pier, given)
    own = [push for push in given if push.block == block.name]
    way = main_axis(block, resultant(own))
    if block.deck.kind == "rigid" or abs(np.dot(way, axes(block)[0])) > 0.5:
        raise NotApplicableError("It is for a load across the berth, on a deck that bends.")
    if sum(abs(push.size(way)) for push in own if push.spread) > sum(push.size(way) for push in own) / 2:
        raise NotApplicableError("It is for loads at points, and most of this one is spread along the deck.")
    sway = Sway.of(pier, block, way, analysis.soil_factor)
    frames, (start, end) = _frames(sway), block.x
    start, end = min(start, *frames), max(end, *frames)
    pushes = [_at_frame(block, push.along(way), frames) for push in own if not push.spread]
    places = [block.to_block(*push.at)[0] for push in pushes]
    ei, k = _rigidity(pier, block), sway.stiffness / (end - start)
    spots = [min(max(x - start, 0.0), end - start) for x in places]
    beams = [hand.foundation_beam(p.size(way), ei, k, end - start, at) for p, at in zip(pushes, spots, strict=True)]
    deflections = [sum(beam.deflection(at) for beam in beams) for at in spots]
    worst = int(np.argmax(deflections))
    smeared = _smeared([start, *frames, end], frames, k, beams[0].beta)

    def read(result: Result, trial: Trial) -> float:
        under = (pile for pile in trial.piles if pile.block == block.name)
        pile = min(under, key=lambda each: math.dist(each.head[:2], pushes[worst].at))
        return float(readers.entry(result, "piles", pile.name, "head_displacement")[:2] @ way)

    row = block.to_block(*pushes[worst].at)[1]
    name = f"deflection of {block.name} at x = {pier.show(round(places[worst], 6), D.LENGTH)}"
    yield Plan(
        f"Hetényi's free beam, {pier.show(end - start, D.LENGTH)} long, under "
        f"{pier.show(sway.load(pushes), D.FORCE)} at the nearest frames. Its section stays plane, with "
        f"EI = {pier.show(ei, D.RIGIDITY)} in plan; k = K/L = {pier.show(k, D.PRESSURE)} and "
        f"β = (k/4EI)^¼ = {pier.show(beams[0].beta, D.PER_LENGTH)}; {sway.columns_working}.",
        [Quantity(name, D.DISPLACEMENT, deflections[worst], read)],
        [
            Assumption("the frames stand apart", lambda trial: _beam(trial, ei, smeared, row)),
            Assumption("deck and piles are the real ones, in three dimensions", lambda t: _beam(t, ei, frames, row)),
            *piles.as_columns(sway.kinds),
            piles.NO_TWIST,
            piles.NO_SHORTENING,
            decks.NO_STRUTS,
            decks.NO_SUPPORTS,
            decks.alone([block.name]),
            decks.loaded_by(pushes),
            piles.linear_soil(pier),
            decks.FIRST_ORDER,
            decks.ELASTIC,
        ],
    )


def _frames(sway: Sway) -> dict[float, float]:
    """The stiffness of each frame, by its x in the block's axes."""
    frames: dict[float, float] = {}
    for pile in sorted(sway.piles, key=lambda each: each.grid[0]):
        last = next(reversed(frames), -math.inf)
        x = last if pile.grid[0] - last < _ONE_FRAME else pile.grid[0]
        frames[x] = frames.get(x, 0.0) + sway.stiffnesses[pile.name]
    if len(frames) < _LEAST_FRAMES:
        raise NotApplicableError(f"It needs {_LEAST_FRAMES} frames or more to smear, and the block has {len(frames)}.")
    return frames


def _at_frame(block: Block, push: Push, frames: dict[float, float]) -> Push:
    x, y = block.to_block(*push.at)
    nearest = min(frames, key=lambda each: abs(each - x))
    return replace(push, at=push.at if abs(nearest - x) < 1e-9 else block.to_site(nearest, y), moment=0.0)


def _rigidity(pier: Description, block: Block) -> float:
    """EI in plan of the slab and of the beams along the berth, where they cross the middle of the deck."""
    deck, middle, parts = block.deck, sum(block.x) / 2, []
    if isinstance(deck, ShellDeck):
        width, rigidity = block.y[1] - block.y[0], pier.materials[deck.material].E * deck.thickness
        parts.append((sum(block.y) / 2, rigidity * width, rigidity * width**3 / 12))
    for span in spans_of(pier, block):
        if span.axis == 0 and span.start[0] <= middle < span.end[0]:
            section = cross_section(pier, span.section).rigidity
            parts.append((span.start[1], section.axial, section.bending[1]))
    if not parts:
        raise NotApplicableError("Neither a slab nor a beam runs along the berth.")
    y, axial, own = np.transpose(parts)
    return float(own.sum() + axial @ (y - np.average(y, weights=axial)) ** 2)


def _smeared(stops: Sequence[float], frames: dict[float, float], k: float, beta: float) -> dict[float, float]:
    """Springs at Gauss points, which sum to a continuous foundation; and one of next to nothing at each frame."""
    springs = dict.fromkeys(frames, 1e-6 * k)
    for start, end in pairwise(stops):
        if end - start < _ONE_FRAME:
            springs[start if start in frames else end] += k * (end - start)
            continue
        for low, high in pairwise(np.linspace(start, end, math.ceil((end - start) * beta / 0.5) + 1).tolist()):
            for share in (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3)):
                springs[low + share * (high - low)] = k * (high - low) / 2
    return dict(sorted(springs.items()))


def _beam(trial: Trial, ei: float, springs: dict[float, float], row: float) -> Trial:
    """In place of the block, one beam on cantilevers, whose heads it is too soft in torsion to hold."""

    def section(inertia: float, area: float) -> General:
        return General.model_construct(material="hand", area=area, inertia=(inertia, inertia), torsion=1e-9 * largest)

    (block,) = trial.pier.blocks
    inertias = [stiffness * _HEIGHT**3 / (3 * _MODULUS) for stiffness in springs.values()]
    largest, foot = max(inertias), block.level - _HEIGHT
    sections = {f"S{n}": section(inertia, 1.0) for n, inertia in enumerate(inertias)}
    groups = tuple(
        Piles.model_construct(name=f"{name}_", x=x, y=row, tip=foot, fixed_at=foot, section=name)
        for name, x in zip(sections, springs, strict=True)
    )
    deck = GrillageDeck.model_construct(beams_x="beam")
    beam = changed(block, deck=deck, piles=groups, survey=None, walls=(), struts=(), outline=(), openings=())
    loads = tuple(
        changed(load, at=block.to_site(block.to_block(*load.at[:2])[0], row)) if isinstance(load, AtPoint) else load
        for load in trial.pier.loads
    )
    simple = trial.with_pier(
        blocks=(beam,),
        loads=loads,
        materials={"hand": Material.model_construct(E=_MODULUS, density=0.0)},
        sections=sections | {"beam": section(ei / _MODULUS, 1.0)},
    )
    return replace(simple, piles=tuple(lay_out(simple.pier.site, beam, ("blocks", 0))))
