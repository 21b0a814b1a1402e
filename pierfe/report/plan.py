"""The plan: decks, piles, joints, supports, fenders and point loads, seen from above with the land at the top."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.loads import PointLoad
from pierfe.description.pier import Description
from pierfe.dimensions import figure
from pierfe.report import sheet as s
from pierfe.report.drawn_piles import PileStyles
from pierfe.report.sheet import Box, Drawing, Point, Sheet
from pierfe.results import Scene

LONGEST = 7.0
"""A plan longer than this many times its width also gets one of its first part, to a larger scale."""

_MOST_NAMES = 160
_MOST_LOADS = 8
_SIDES = ((1, "start"), (-1, "end"))


def plans(pier: Description, styles: PileStyles, scene: Scene | None, cuts: dict[str, Block]) -> Iterator[Drawing]:
    """The whole plan, and a part of it if it is long. ``cuts`` are the blocks that have a section, by its letter."""
    corners = [corner for block in pier.blocks for corner in block.rings[0]]
    places = [fender.at for fender in pier.fenders] + [
        each.rod.anchor if each.rod else each.at for each in pier.supports
    ]
    corners += [(at[0], at[1]) for at in places]
    left, bottom, right, top = whole = s.bounds(corners)
    yield _plan("plan", pier, styles, scene, whole, cuts).drawing("Plan")
    long, wide = max(right - left, top - bottom), min(right - left, top - bottom)
    if long > LONGEST * wide and len(pier.piles) > 40:
        part = (left, bottom, min(right, left + 3 * wide), min(top, bottom + 3 * wide))
        yield _plan("plan_detail", pier, styles, scene, part, {}, whole=False).drawing(
            "Plan of the first part, enlarged"
        )


def _plan(
    name: str,
    pier: Description,
    styles: PileStyles,
    scene: Scene | None,
    box: Box,
    cuts: dict[str, Block],
    whole: bool = True,
) -> Sheet:
    sizes = [*styles.widths.values(), *(1.3 * (fender.height or 0.0) for fender in pier.fenders)]
    pad = max(46 * (box[2] - box[0]) / 490, 46 * (box[3] - box[1]) / 300, *sizes)
    window = (box[0] - pad, box[1] - pad, box[2] + pad, box[3] + pad)
    sheet = Sheet(name, window, (56, 56, 96, 14), 400, pier.units)
    piles = [pile for pile in pier.piles if _within(window, pile.head)]
    sheet.clip(s.rectangle(sheet.left, sheet.bottom, sheet.right, sheet.top))
    _sea(sheet, pier)
    for block in pier.blocks:
        sheet.area([[sheet.at(*corner) for corner in ring] for ring in block.rings], s.DECK, s.INK, 1.1)
    _framing(sheet, scene)
    for pile in piles:
        _pile(sheet, pile, styles)
    key = list(_fittings(sheet, pier))
    for letter, block in cuts.items():
        _cut(sheet, letter, block)
    _names(sheet, pier, piles, styles)
    key += _loads(sheet, pier)
    sheet.clip(None)
    _dimensions(sheet, pier, box, whole)
    _axes(sheet, box)
    sheet.key([*styles.key({pile.section_at(pile.head[2]) for pile in piles}), *key])
    return sheet


def _within(box: Box, point: Sequence[float]) -> bool:
    return box[0] - 1e-6 <= point[0] <= box[2] + 1e-6 and box[1] - 1e-6 <= point[1] <= box[3] + 1e-6


def _sea(sheet: Sheet, pier: Description) -> None:
    """Water where the seabed lies under it, and a line along each break of the slope."""
    site, (_, low, _, high) = pier.site, sheet.window
    breaks = [(y, z) for y, z in site.seabed if low < y < high] if isinstance(site.seabed, tuple) else []
    profile = [(low, site.seabed_at(low)), *breaks, (high, site.seabed_at(high))]
    sheet.band(low, high, "#f6efdd")
    water = site.water_level
    for (y0, z0), (y1, z1) in pairwise(profile):
        if water is not None and min(z0, z1) < water:
            shore = y0 + (y1 - y0) * (water - z0) / (z1 - z0) if max(z0, z1) > water else math.nan
            sheet.band(shore if z0 > water else y0, shore if z1 > water else y1, s.WATER)
    rows = [sheet.at(0, y)[1] for y, _ in breaks]
    sheet.lines([[(sheet.left, row), (sheet.right, row)] for row in rows], s.GROUND_LINE, 0.6, "5 3")
    sheet.clip(None)
    marks = breaks or ([((low + high) / 2, profile[0][1])] if profile[0][1] == profile[-1][1] else profile)
    sheet.callouts([(y, f"seabed {sheet.level(z)}", s.GROUND_LINE) for y, z in marks], 1)
    sheet.clip(s.rectangle(sheet.left, sheet.bottom, sheet.right, sheet.top))


def _framing(sheet: Sheet, scene: Scene | None) -> None:
    for shape in scene.shapes if scene else ():
        if shape.kind in ("beam", "wall") and shape.cells.shape[1] >= 2 and sheet.scale > 1.5:
            paper = sheet.at(0, 0) + shape.points[:, :2] * (sheet.scale, -sheet.scale)
            cells = paper[shape.cells]
            seen = ((cells > (sheet.left, sheet.top)) & (cells < (sheet.right, sheet.bottom))).all(axis=2).any(axis=1)
            sheet.lines(cells[seen].tolist(), "#a9b0b9" if shape.kind == "beam" else s.INK, 2.5)


def _pile(sheet: Sheet, pile: Pile, styles: PileStyles) -> None:
    section = pile.section_at(pile.head[2])
    x, y = sheet.at(*pile.head[:2])
    radius = max(styles.widths[section] * sheet.scale / 2, 0.9)
    lean = math.hypot(*pile.axes[2][:2])
    if lean > 1e-9 and radius > 1.5:
        reach = (radius + 13) / lean
        sheet.arrow((x, y), (x - reach * pile.axes[2][0], y + reach * pile.axes[2][1]), width=0.8)
    if styles.round[section] or radius < 1.5:
        sheet.circle((x, y), radius, styles.colours[section], width=0.7 if radius > 1.5 else 0.3)
        return
    (ax, ay, _), (bx, by, _), _ = pile.axes
    wide, deep = (size * sheet.scale / 2 for size in styles.sizes[section])
    ring = [(x + a * ax + b * bx, y - a * ay - b * by) for a, b in s.rectangle(-wide, -deep, wide, deep)]
    sheet.area([ring], styles.colours[section], s.INK, 0.7)


def _fittings(sheet: Sheet, pier: Description) -> Iterator[tuple[str, str]]:
    """Draw the fenders, joints and supports, and yield their entries for the key."""
    fenders = pier.fenders
    for fender in fenders:
        x, y = sheet.at(*fender.at[:2])
        depth = max((fender.height or 0.0) * sheet.scale, 8)
        base, face = 0.7 * depth, 0.45 * depth
        sheet.area([[(x - base, y), (x + base, y), (x + face, y + depth), (x - face, y + depth)]], s.RUBBER)
        sheet.reserve((x, y + depth / 2), depth / 2)
        sheet.label([((x + base + 3, y + 8), "start"), ((x, y + depth + 8), "middle")], fender.name, size=9)
    for joint in pier.joints:
        x, y = sheet.at(*joint.at[:2])
        sheet.area([[(x - 5, y), (x, y - 5), (x + 5, y), (x, y + 5)]], "#f2c230", s.INK)
        sheet.reserve((x, y), 4)
    for support in pier.supports:
        x, y = sheet.at(*(support.rod.anchor if support.rod else support.at)[:2])
        sheet.lines([[sheet.at(*support.at[:2]), (x, y)]], s.SUPPORT, 1.4)
        sheet.area([[(x, y), (x - 6, y - 10), (x + 6, y - 10)]], s.SUPPORT, s.INK)
        sheet.reserve((x, y - 5), 6)
    entries = [
        (s.RUBBER, "fender", fenders),
        ("#f2c230", "joint", pier.joints),
        (s.SUPPORT, "support or anchor", pier.supports),
    ]
    yield from ((colour, meaning) for colour, meaning, things in entries if things)


def _loads(sheet: Sheet, pier: Description) -> list[tuple[str, str]]:
    loads = [load for load in pier.loads if isinstance(load, PointLoad)]
    if not 0 < len(loads) <= _MOST_LOADS:
        return []
    for load in loads:
        (x, y), (along, across, _) = sheet.at(*load.at[:2]), load.force
        size = math.hypot(along, across)
        tail = (x - 28 * along / size, y + 28 * across / size) if size else (x, y)
        if size:
            sheet.arrow(tail, (x, y), s.ACCENT, 1.4)
        else:
            sheet.circle((x, y), 3, "#fff", s.ACCENT, 1.4)
        places = [
            ((tail[0] + side * 5, tail[1] + drop), anchor) for drop in (-1, 9, -11, 16) for side, anchor in _SIDES
        ]
        sheet.label(places, load.case, s.ACCENT, 9)
    return [(s.ACCENT, "point load, with its case")]


def _cut(sheet: Sheet, letter: str, block: Block) -> None:
    """The marks of a section beside a block, with arrows the way that it looks."""
    look = (-math.cos(block.angle), math.sin(block.angle))
    for y, out in zip(block.y, (-1, 1), strict=True):
        near, far = (sheet.at(*block.to_site(block.x[1], y + out * reach / sheet.scale)) for reach in (24, 38))
        sheet.lines([[near, far]], s.INK, 1.6)
        sheet.arrow(far, (far[0] + 13 * look[0], far[1] + 13 * look[1]))
        sheet.label([((far[0] - 8 * look[0], far[1] - 8 * look[1]), "middle")], letter, size=11)


def _names(sheet: Sheet, pier: Description, piles: Sequence[Pile], styles: PileStyles) -> None:
    for pile in piles[:_MOST_NAMES]:
        sheet.reserve(sheet.at(*pile.head[:2]), 0.35 * styles.widths[pile.section_at(pile.head[2])] * sheet.scale)
    for block in pier.blocks:
        left, _, right, top = s.bounds(block.rings[0])
        if _within(sheet.window, (left, top)):
            x, y = sheet.at((left + min(right, sheet.window[2])) / 2, top)
            turned = f", turned {figure(math.degrees(block.angle))}°" if block.angle else ""
            sheet.label([((x, y - rise), "middle") for rise in (22, 12, -12)], block.name + turned, size=11)
    if len(piles) > _MOST_NAMES:
        return
    for pile in piles:
        x, y = sheet.at(*pile.head[:2])
        off = max(styles.widths[pile.section_at(pile.head[2])] * sheet.scale / 2, 1) * 0.75 + 2
        places = [((x + off, y - off - 2), "start"), ((x + off, y + off + 2), "start")]
        sheet.label(places, pile.name[len(pile.block) + 1 :], s.QUIET, 8)


def _dimensions(sheet: Sheet, pier: Description, box: Box, whole: bool) -> None:
    """Chains through the rows of the blocks that lie square to the axes; a turned block has its own along its sides."""
    square = {block.name: block for block in pier.blocks if abs(math.sin(2 * block.angle)) < 1e-9}
    marks: list[Point] = [corner for block in square.values() for corner in block.rings[0]]
    marks += [square[pile.block].to_site(*pile.grid) for pile in pier.piles if pile.block in square]
    marks = [mark for mark in marks if _within(box, mark)]
    for way in (0, 1):
        fine = sorted({round(mark[way], 4) for mark in marks})
        ends = [box[way], box[way + 2]]
        chains = [fine] if len({round(b - a, 3) for a, b in pairwise(fine)}) <= 12 and len(fine) > 2 else []
        chains += [ends] if whole else []
        for n, chain in enumerate(chains):
            first, last = (sheet.at(end, end)[way] for end in (chain[0], chain[-1]))
            row, column = sheet.bottom + 16 + 29 * n, sheet.left - 18 - 24 * n
            start, end = ((column, at) if way else (at, row) for at in (first, last))
            sheet.dimensions(start, end, chain)
    for block in pier.blocks:
        if block.name not in square and all(_within(box, corner) for corner in block.rings[0]):
            _own_dimensions(sheet, block, [pile.grid for pile in pier.piles if pile.block == block.name])


def _own_dimensions(sheet: Sheet, block: Block, places: Sequence[Point]) -> None:
    (x0, x1), (y0, y1), gap = block.x, block.y, 16 / sheet.scale
    for way, line in enumerate(([(x0, y0 - gap), (x1, y0 - gap)], [(x0 - gap, y0), (x0 - gap, y1)])):
        low, high = extent = (block.x, block.y)[way]
        rows = {place[way] for place in places if low < place[way] < high}
        start, end = (sheet.at(*block.to_site(*point)) for point in line)
        sheet.dimensions(start, end, [*extent, *rows] if (high - low) * sheet.scale > 18 * len(rows) + 30 else extent)


def _axes(sheet: Sheet, box: Box) -> None:
    """The directions of the axes, and the coordinates of the corner from which the dimensions start."""
    x, y = sheet.right + 16, sheet.bottom + 42
    sheet.arrow((x, y), (x + 22, y), s.QUIET)
    sheet.arrow((x, y), (x, y - 22), s.QUIET)
    sheet.text((x + 25, y), "x", "start", s.QUIET)
    sheet.text((x + 6, y - 19), "y, to land", "start", s.QUIET)
    corner = f"({sheet.length(box[0])}; {sheet.length(box[1])})"
    x, y = sheet.at(box[0], box[1])
    sheet.lines([[(x - 7, y), (x + 7, y)], [(x, y - 7), (x, y + 7)]], s.QUIET, 0.6)
    sheet.label([((x - 4, y + 13), "end"), ((x, y + 24), "middle")], corner, s.QUIET, 8)
