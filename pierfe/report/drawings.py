"""The dimensioned drawings of a description."""

import math
from collections.abc import Hashable, Iterator
from string import ascii_uppercase

import numpy as np

from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.report import sheet as s
from pierfe.report.drawn_piles import PileStyles
from pierfe.report.plan import plans
from pierfe.report.section import Cut, section
from pierfe.report.sheet import Drawing, Sheet
from pierfe.results import Scene

__all__ = ["Drawing", "drawings"]

MOST_SECTIONS = 6


def drawings(pier: Description, scene: Scene | None = None) -> list[Drawing]:
    """The plan, and a section of each block that differs. A scene adds the beams, or is all there is of a bridge."""
    if not pier.blocks:
        return list(_projections(pier, scene)) if scene else []
    styles = PileStyles(pier)
    alike = dict(zip(ascii_uppercase[:MOST_SECTIONS], _alike_blocks(pier), strict=False))
    found = list(plans(pier, styles, scene, {letter: cuts[0].block for letter, cuts in alike.items()}))
    for letter, (cut, *others) in alike.items():
        name = "section" if letter == "A" else f"section_{letter.lower()}"
        also = f"; {', '.join(each.block.name for each in others[:6])}{' and more' * (len(others) > 6)} alike"
        title = f"Section {letter}–{letter}: block {cut.block.name}, with all its piles{also if others else ''}"
        found.append(section(name, cut, styles, scene).drawing(title))
        if any(_raked_along(cut, pile) for pile in cut.piles):
            along = section(f"{name}_along", Cut(pier, cut.block, cut.piles, 0), styles, scene)
            found.append(along.drawing(f"Elevation of block {cut.block.name}, along its x"))
    return found


def _alike_blocks(pier: Description) -> list[list[Cut]]:
    """The blocks, gathered where their sections would be the same drawing."""
    piles: dict[str, list[Pile]] = {block.name: [] for block in pier.blocks}
    for pile in pier.piles:
        piles[pile.block].append(pile)
    groups: dict[Hashable, list[Cut]] = {}
    for block in pier.blocks:
        cut = Cut(pier, block, piles[block.name])
        fenders = frozenset(each.at[1:] for each in pier.fenders if each.block == block.name)
        look = (block.level, block.y, repr(block.deck), cut.seabed(block.y[0]), frozenset(cut.distinct()), fenders)
        groups.setdefault(look, []).append(cut)
    return list(groups.values())


def _raked_along(cut: Cut, pile: Pile) -> bool:
    angle = cut.block.angle
    return abs(pile.axes[2][0] * math.cos(angle) + pile.axes[2][1] * math.sin(angle)) > 1e-3


def _projections(pier: Description, scene: Scene) -> Iterator[Drawing]:
    """A plan, and an elevation of the longer side, of whatever a scene holds."""
    shapes = [shape for shape in scene.shapes if shape.kind not in ("seabed", "water", "ship", "hinge")]
    if not shapes:
        return
    points = np.concatenate([shape.points for shape in shapes])
    long = int(np.ptp(points[:, 1]) > np.ptp(points[:, 0]))
    site = pier.site
    for name, title, ways in (("plan", "Plan", [long, 1 - long]), ("section", "Elevation", [long, 2])):
        left, bottom, right, top = box = s.bounds(points[:, ways].tolist())
        levels = {"seabed": site.seabed_at(float(points[:, 1].mean())), "water": site.water_level}
        heights = [bottom, top, *(z for z in levels.values() if z is not None and name == "section")]
        pad = 0.04 * max(right - left, max(heights) - min(heights), 1.0)
        window = (left - pad, min(heights) - pad, right + pad, max(heights) + pad)
        sheet = Sheet(name, window, (40, 34, 100, 8), 380, pier.units)
        if name == "section":
            _waters(sheet, pier, long)
        elif site.water_level is not None:
            sheet.band(window[1], window[3], s.WATER)
        for shape in shapes:
            cells = [[sheet.at(*point) for point in cell] for cell in shape.points[:, ways][shape.cells].tolist()]
            radius = 0.0 if shape.radius is None else float(np.median(shape.radius)) * sheet.scale
            for cell in cells:
                if len(cell) == 1:
                    sheet.circle(cell[0], max(radius, 2), "#e3b577")
                elif len(cell) > 2:
                    sheet.area([cell], s.DECK, s.INK, 0.5)
            sheet.lines([cell for cell in cells if len(cell) == 2], "#4a6785", max(2 * radius, 1.2))
        (x0, y0), (x1, y1) = sheet.at(*box[:2]), sheet.at(*box[2:])
        piers = [each for shape in shapes if shape.kind == "buoy" for each in shape.points[:, long].tolist()]
        sheet.dimensions((x0, sheet.bottom + 18), (x1, sheet.bottom + 18), (left, *piers, right))
        sheet.dimensions((sheet.left - 16, y0), (sheet.left - 16, y1), (bottom, top))
        sheet.text((sheet.right + 8, sheet.bottom + 18), f"{'xy'[long]} →", "start", s.QUIET)
        yield sheet.drawing(title)


def _waters(sheet: Sheet, pier: Description, long: int) -> None:
    site, (left, bottom, right, _) = pier.site, sheet.window
    profile = [
        (each, max(site.seabed_at(each if long else 0.0), bottom)) for each in np.linspace(left, right, 121).tolist()
    ]
    notes = [(profile[-1][1], f"seabed {sheet.level(site.seabed_at(right if long else 0.0))}", s.GROUND_LINE)]
    if site.water_level is not None:
        sheet.band(bottom, site.water_level, s.WATER)
        notes.append((site.water_level, f"water {sheet.level(site.water_level)}", s.WATER_LINE))
    bed = [sheet.at(*point) for point in profile]
    sheet.area([[*bed, (sheet.right, sheet.bottom), (sheet.left, sheet.bottom)]], s.SOILS[0])
    sheet.lines([bed], s.GROUND_LINE, 1.3)
    sheet.callouts(notes, 1)
