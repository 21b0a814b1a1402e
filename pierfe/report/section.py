"""A section through a block, with the soil and water, and all of its piles projected onto it."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pierfe.build.sections import cross_section
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.description.soil import Layer
from pierfe.dimensions import figure
from pierfe.report import sheet as s
from pierfe.report.drawn_piles import PileStyles, lengths
from pierfe.report.sheet import Point, Sheet
from pierfe.results import Scene

Note = tuple[float, str, str]
_SOIL_MODELS = {
    "chang": "Chang springs",
    "phri_s": "PHRI S",
    "phri_c": "PHRI C",
    "api_sand": "API sand",
    "api_clay": "API clay",
    "table": "given p-y curves",
    "none": "no resistance",
}


@dataclass(frozen=True)
class Cut:
    """A vertical plane through a block's middle, along its own x (``way`` 0) or y (1)."""

    pier: Description
    block: Block
    piles: Sequence[Pile]
    way: int = 1

    def seen(self, point: Sequence[float]) -> Point:
        """A point of the site, projected."""
        return self.block.to_block(point[0], point[1])[self.way], point[2]

    def seabed(self, across: float) -> float:
        """The elevation of the seabed in the plane."""
        x, y = (across, sum(self.block.y) / 2) if self.way == 0 else (sum(self.block.x) / 2, across)
        return self.pier.site.seabed_at(self.block.to_site(x, y)[1])

    @property
    def extent(self) -> tuple[float, float]:
        """The ends of the deck."""
        return self.block.y if self.way else self.block.x

    def distinct(self) -> dict[Hashable, Pile]:
        """One of each set of piles that hide one another, under all that shows of it."""
        found: dict[Hashable, Pile] = {}
        for pile in self.piles:
            ends = (self.seen(pile.head)[0], self.seen(pile.point(pile.spec.tip))[0], pile.ground if self.way else 0)
            look = (*(round(end, 2) for end in ends), *lengths(pile), pile.spec.fixed_at, pile.spec.head)
            found.setdefault(look, pile)
        return found


def section(name: str, cut: Cut, styles: PileStyles, scene: Scene | None) -> Sheet:
    """The sheet of one section."""
    pier, block, piles = cut.pier, cut.block, list(cut.distinct().values())
    fenders = [each for each in pier.fenders if each.block == block.name]
    points = [(end, block.level) for end in cut.extent] + [(end, cut.seabed(end)) for end in cut.extent]
    points += [cut.seen(pile.point(pile.spec.tip)) for pile in piles] + [cut.seen(block.place(f.at)) for f in fenders]
    points += [cut.seen(pile.head) for pile in piles]
    points += [cut.seen(each.rod.anchor) for each in pier.supports if each.rod and each.block == block.name]
    points += [] if pier.site.water_level is None else [(cut.extent[0], pier.site.water_level)]
    left, bottom, right, top = s.bounds(points)
    pad = max(0.06 * max(top - bottom, right - left), max(styles.widths.values(), default=0))
    side = max(2.2 * pad, 0.4 * (top - bottom) - (right - left) / 2)
    sheet = Sheet(name, (left - side, bottom - pad, right + side, top + pad / 1.5), (130, 14, 170, 48), 400, pier.units)
    notes = list(_ground(sheet, cut))
    _framing(sheet, cut, scene)
    for pile in piles:
        notes += _pile(sheet, cut, pile, styles)
    _rakes(sheet, cut, piles)
    _deck(sheet, cut)
    notes += _supports(sheet, cut)
    for fender in fenders if cut.way and abs(math.sin(block.angle)) < 0.5 else ():
        x, y = sheet.at(*cut.seen(block.place(fender.at)))
        depth = math.copysign(max((fender.height or 0.0) * sheet.scale, 8), math.cos(block.angle))
        sheet.lines([[(x, sheet.at(0, block.level)[1]), (x, y)]], s.INK, 2)
        sheet.area([[(x, y - 6), (x, y + 6), (x - depth, y + 3.5), (x - depth, y - 3.5)]], s.RUBBER)
        notes.append((block.place(fender.at)[2], f"fender {sheet.level(block.place(fender.at)[2])}", s.INK))
    sheet.callouts([*notes, (block.level, f"deck axis {sheet.level(block.level)}", s.INK)], -1)
    _dimensions(sheet, cut, piles)
    sheet.key(styles.key({name for pile in piles for _, _, name in lengths(pile)}))
    return sheet


def _ground(sheet: Sheet, cut: Cut) -> Iterator[Note]:
    """Draw the water and the layers, name the layers on the right, and yield the levels for the left."""
    site, (left, bottom, right, top) = cut.pier.site, sheet.window
    profile = [(across, cut.seabed(across)) for across in np.linspace(left, right, 241).tolist()]
    bed = [sheet.at(across, min(max(z, bottom), top)) for across, z in profile]
    if site.water_level is not None:
        sheet.band(bottom, site.water_level, s.WATER)
        row = sheet.at(0, site.water_level)[1]
        sheet.lines([[(sheet.left, row), (sheet.right, row)]], s.WATER_LINE, 0.9)
        sheet.area([[(sheet.left + 32, row), (sheet.left + 28, row - 6), (sheet.left + 36, row - 6)]], s.WATER_LINE)
        yield site.water_level, f"water {sheet.level(site.water_level)}", s.WATER_LINE
    sheet.clip([*bed, (sheet.right, sheet.bottom), (sheet.left, sheet.bottom)])
    sheet.band(bottom, top, "#f1ece0")
    above, names = max(z for _, z in profile), []
    for n, layer in enumerate(site.layers):
        if layer.bottom < above and above > bottom:
            sheet.band(layer.bottom, above, s.SOILS[n % len(s.SOILS)])
            names.append(((above + max(layer.bottom, bottom)) / 2, _layer_name(n, layer), s.GROUND_LINE))
            if layer.bottom > bottom:
                names.append((layer.bottom, sheet.level(layer.bottom), s.QUIET))
            above = layer.bottom
    sheet.lines([[sheet.at(end, layer.bottom) for end in (left, right)] for layer in site.layers], s.GROUND_LINE, 0.5)
    sheet.clip(None)
    sheet.lines([bed], s.GROUND_LINE, 1.3)
    sheet.callouts(names, 1)
    low, high = min(z for _, z in profile) - 1e-6, max(z for _, z in profile) + 1e-6
    breaks = [z for _, z in site.seabed if low <= z <= high] if isinstance(site.seabed, tuple) else []
    for z in breaks or [cut.seabed(sum(cut.extent) / 2)]:
        if bottom <= z <= top:
            yield z, f"seabed {sheet.level(z)}", s.GROUND_LINE


def _layer_name(n: int, layer: Layer) -> str:
    name = layer.name or _SOIL_MODELS.get(layer.lateral.model, layer.lateral.model)
    return f"{n + 1}. {name}" + ("" if layer.spt is None else f", N = {figure(layer.spt)}")


def _pile(sheet: Sheet, cut: Cut, pile: Pile, styles: PileStyles) -> Iterator[Note]:
    def on(elevation: float) -> Point:
        return sheet.at(*cut.seen(pile.point(elevation)))

    (head_x, head_y), (tip_x, tip_y) = on(pile.head[2]), on(pile.spec.tip)
    lean = math.atan2(tip_x - head_x, tip_y - head_y)
    half = 0.0
    for top, bottom, name in lengths(pile):
        half = max(styles.widths[name] * sheet.scale / 2, 1.0)
        dx, dy = half * math.cos(lean), -half * math.sin(lean)
        (x0, y0), (x1, y1) = on(top), on(bottom)
        ring = [(x0 - dx, y0 - dy), (x0 + dx, y0 + dy), (x1 + dx, y1 + dy), (x1 - dx, y1 - dy)]
        sheet.area([ring], styles.colours[name], s.INK, 0.6)
        yield bottom, f"{'tip' if bottom == pile.spec.tip else 'new section'} {sheet.level(bottom)}", s.QUIET
    if (clamp := styles.clamp(pile)) is not None:
        x, y = on(clamp)
        sheet.lines([[(x - half - 7, y), (x + half + 7, y)]], s.ACCENT, 1.6)
        hatch = np.arange(x - half - 4, x + half + 8, 4).tolist()
        sheet.lines([[(each, y), (each - 4, y + 5)] for each in hatch], s.ACCENT, 0.7)
        yield clamp, f"fixed point {sheet.level(clamp)}", s.ACCENT
    if cut.way and abs(pile.ground - cut.seabed(cut.seen(pile.point(pile.ground))[0])) > 0.02:
        x, y = on(pile.ground)
        sheet.lines([[(x - half - 9, y), (x + half + 9, y)]], s.GROUND_LINE, 1.3, "3 2")
        yield pile.ground, f"ground at pile {sheet.level(pile.ground)}", s.GROUND_LINE
    if pile.spec.head == "pinned":
        sheet.circle((head_x + 8 * math.sin(lean), head_y + 8), 3, "#fff", s.INK, 1)


def _rakes(sheet: Sheet, cut: Cut, piles: Sequence[Pile]) -> None:
    """Letter each rake that shows in this plane, on the pile's axis."""
    for pile in piles:
        if abs(cut.seen(pile.head)[0] - cut.seen(pile.point(pile.spec.tip))[0]) > 0.01:
            levels = (pile.spec.tip + share * (pile.head[2] - pile.spec.tip) for share in (0.12, 0.22, 0.32))
            places = [(sheet.at(*cut.seen(pile.point(level))), "middle") for level in levels]
            sheet.label(places, f"{figure(math.degrees(math.acos(pile.axes[2][2])), 3)}°", boxed=True)


def _supports(sheet: Sheet, cut: Cut) -> Iterator[Note]:
    for support in cut.pier.supports:
        if support.block != cut.block.name:
            continue
        place = cut.block.place(support.at)
        x, y = sheet.at(*cut.seen(support.rod.anchor if support.rod else place))
        sheet.lines([[sheet.at(*cut.seen(place)), (x, y)]], s.SUPPORT, 1.4)
        sheet.area([[(x, y), (x + 10, y - 6), (x + 10, y + 6)]], s.SUPPORT, s.INK)
        yield place[2], f"{'tie rod' if support.rod else 'support'} {sheet.level(place[2])}", s.SUPPORT


def _deck(sheet: Sheet, cut: Cut) -> None:
    deck = cut.block.deck
    beams = [name for key in ("beams_x", "beams_y") if isinstance(name := getattr(deck, key, None), str)]
    depth = max([getattr(deck, "thickness", None) or 0.0, *(cross_section(cut.pier, name).depth for name in beams)])
    half = max(depth * sheet.scale / 2, 3.0)
    (x0, y), (x1, _) = (sheet.at(end, cut.block.level) for end in cut.extent)
    sheet.area([s.rectangle(x0, y + half, x1, y - half)], "#cfd3d8", s.INK, 1.0)
    for hinge in getattr(deck, "hinges", ()):
        if (place := getattr(hinge, "xy"[cut.way], None)) is not None:
            sheet.circle(sheet.at(place, cut.block.level), 3.2, "#fff", s.INK, 1.1)


def _framing(sheet: Sheet, cut: Cut, scene: Scene | None) -> None:
    """The struts and walls under the block's deck."""
    (x0, x1), (y0, y1) = cut.block.x, cut.block.y
    for shape in scene.shapes if scene else ():
        if shape.kind not in ("beam", "wall") or shape.cells.shape[1] < 2:
            continue
        runs = []
        for cell in shape.points[shape.cells[shape.points[shape.cells, 2].min(axis=1) < cut.block.level - 1e-6]]:
            x, y = cut.block.to_block(*cell.mean(axis=0)[:2])
            if x0 - 1 <= x <= x1 + 1 and y0 - 1 <= y <= y1 + 1:
                runs.append([sheet.at(*cut.seen(point)) for point in (*cell, cell[0])])
        sheet.lines(runs, "#7d8793", 2.5 if shape.kind == "beam" else 1.5)


def _dimensions(sheet: Sheet, cut: Cut, piles: Sequence[Pile]) -> None:
    """The rows and the deck's width above it, and the first pile's height above and below the ground beside it."""
    rows = sorted({round(each, 4) for each in (*cut.extent, *(pile.grid[cut.way] for pile in cut.piles))})
    chains = [rows, cut.extent] if 2 < len(rows) <= 40 else [cut.extent]
    for n, chain in enumerate(chains):
        row = sheet.top - 8 - 22 * n
        sheet.dimensions((sheet.at(chain[0], 0)[0], row), (sheet.at(chain[-1], 0)[0], row), chain)
    if piles:
        first = min(piles, key=lambda pile: cut.seen(pile.head)[0])
        levels = [first.spec.tip, max(min(first.ground, first.head[2]), first.spec.tip), first.head[2]]
        x = sheet.left + 17
        sheet.dimensions((x, sheet.at(0, levels[0])[1]), (x, sheet.at(0, levels[-1])[1]), levels)
    sheet.text((sheet.right, sheet.top - 8), f"{'xy'[cut.way]} →", "end", s.QUIET)
