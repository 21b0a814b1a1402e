"""Spreads a description's rows and grids into single piles, placed in the site's axes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product

from pierfe.description.base import UnreadError
from pierfe.description.blocks import Block, Override, PileOptions, Piles, Spacing, Survey, SurveyedPile
from pierfe.description.site import Site
from pierfe.errors import Key

Vector = tuple[float, float, float]

_SHARED = {"tip", *PileOptions.model_fields}


@dataclass(frozen=True, slots=True)
class Pile:
    """One pile.

    Attributes:
        spec: Its group's keys, with its own overrides applied.
        key: Where the description gives it.
        grid: The x and y of its place in the group's grid, in the block's axes, before any override.
        head: Where its axis meets the deck's level.
        axes: Its own x, y and z in the site's axes: y the way it faces, z up along it. Unless the pile is turned or
            raked, these are the site's axes.
        ground: The elevation at which its axis enters the soil, after scour.
    """

    name: str
    block: str
    spec: Piles
    key: Key
    grid: tuple[float, float]
    head: Vector
    axes: tuple[Vector, Vector, Vector]
    ground: float

    def along(self, elevation: float) -> float:
        """The distance from the head to an elevation, along the pile."""
        return (self.head[2] - elevation) / self.axes[2][2]

    def point(self, elevation: float) -> Vector:
        """The point of the axis at an elevation."""
        distance, up = self.along(elevation), self.axes[2]
        return self.head[0] - distance * up[0], self.head[1] - distance * up[1], elevation

    def section_at(self, elevation: float) -> str:
        """The name of the section at an elevation."""
        segments = self.spec.segments
        if not segments:
            return str(self.spec.section)
        return next((s.section for s in segments if s.bottom is None or s.bottom < elevation), segments[-1].section)

    @property
    def corroded(self) -> list[tuple[float, float, float]]:
        """The top, bottom and thickness lost of each zone of corrosion."""
        ends = {None: self.spec.tip, "seabed": self.ground}
        return [
            (
                self.head[2] if zone.top is None else zone.top,
                ends[zone.bottom] if zone.bottom is None or isinstance(zone.bottom, str) else zone.bottom,
                zone.depth,
            )
            for zone in self.spec.corrosion
        ]

    def loss_at(self, elevation: float) -> float:
        """The thickness lost to corrosion at an elevation."""
        return max((loss for top, bottom, loss in self.corroded if bottom <= elevation <= top), default=0.0)


def coordinates(given: float | tuple[float, ...] | Spacing) -> tuple[float, ...]:
    """A group's `x` or `y` as a list."""
    if isinstance(given, Spacing):
        return tuple(given.start + n * given.step for n in range(given.count))
    return given if isinstance(given, tuple) else (given,)


def lay_out(site: Site, block: Block, key: Key) -> Iterator[Pile]:
    """The piles of the block that stands at ``key``."""
    for index in range(len(block.piles)):
        yield from lay_out_group(site, block, key, index)
    yield from lay_out_survey(site, block, key)
    for n, wall in enumerate(block.walls):
        for number, (y, x) in enumerate(product(coordinates(wall.group.y), coordinates(wall.group.x)), start=1):
            yield from _at_head(site, block, wall.group, f"{wall.name}{number}", (*key, "walls", n), (x, y), (x, y))


def lay_out_group(site: Site, block: Block, key: Key, index: int) -> Iterator[Pile]:
    """The piles of one of a block's groups."""
    group, key = block.piles[index], (*key, "piles", index)
    overrides, missing = {each.number: n for n, each in enumerate(group.overrides)}, set(group.missing)
    for number, (y, x) in enumerate(product(coordinates(group.y), coordinates(group.x)), start=1):
        if number in missing:
            continue
        spec, place, where = group, (x, y), key
        if number in overrides:
            override, where = group.overrides[overrides[number]], (*key, "overrides", overrides[number])
            spec = changed(group, override)
            place = (x if override.x is None else override.x, y if override.y is None else override.y)
        yield from _at_head(site, block, spec, f"{group.name}{number}", where, (x, y), place)


def lay_out_survey(site: Site, block: Block, key: Key) -> Iterator[Pile]:
    """A block's surveyed piles. Those that differ only in name and place share one ``spec``."""
    if block.survey is None:
        return
    specs: dict[Piles, Piles] = {}
    for n, row in enumerate(block.survey.piles):
        spec = surveyed(block.survey, row)
        grid = (row.x if row.design_x is None else row.design_x, row.y if row.design_y is None else row.design_y)
        where = (*key, "survey", "piles", n)
        yield from _at_head(site, block, specs.setdefault(spec, spec), row.name, where, grid, (row.x, row.y))


def changed(group: Piles, single: Override | SurveyedPile) -> Piles:
    """A group's keys with those of a single pile in their place."""
    changes = {name: getattr(single, name) for name in single.model_fields_set & _SHARED}
    if changes.get("tip", 0) is None:
        del changes["tip"]
    if changes.keys() & {"section", "segments"}:
        changes = {"section": None, "segments": (), **changes}
    return group.model_copy(update=changes) if changes else group


def surveyed(survey: Survey, row: SurveyedPile) -> Piles:
    """The keys of a surveyed pile, as those of a group called "survey" that has no grid."""
    if row.tip is None and survey.tip is None:
        raise UnreadError("tip")
    return changed(survey.group, row)


def _at_head(
    site: Site, block: Block, spec: Piles, name: str, key: Key, grid: tuple[float, float], place: tuple[float, float]
) -> Iterator[Pile]:
    head = (*block.to_site(*place), block.level)
    for suffix, rake in [("", spec.rake)] if spec.pair is None else [("a", spec.rake), ("b", -spec.pair)]:
        axes = _axes(rake, (spec.toward or 0.0) + block.angle, spec.facing + block.angle)
        seabed = _seabed(site, head, axes[2]) if spec.seabed is None else spec.seabed
        ground = seabed - (site.scour if spec.scour is None else spec.scour)
        yield Pile(f"{block.name}/{name}{suffix}", block.name, spec, key, grid, head, axes, ground)


@lru_cache(maxsize=256)
def _axes(rake: float, toward: float, facing: float) -> tuple[Vector, Vector, Vector]:
    """The axes of a vertical pile that faces ``facing``, tilted the shortest way until its tip lies ``toward``."""
    tx, ty, cos, sin = math.cos(toward), math.sin(toward), math.cos(rake), math.sin(rake)

    def tilted(x: float, y: float) -> Vector:
        part = x * tx + y * ty
        return _tidy(x + (cos - 1) * part * tx), _tidy(y + (cos - 1) * part * ty), _tidy(sin * part)

    fx, fy = math.cos(facing), math.sin(facing)
    return tilted(fy, -fx), tilted(fx, fy), (_tidy(-sin * tx), _tidy(-sin * ty), cos)


def _tidy(component: float) -> float:
    return 0.0 if abs(component) < 1e-15 else component


def _seabed(site: Site, head: Vector, up: Vector) -> float:
    """The elevation at which an axis first meets the seabed."""
    drift = up[1] / up[2]
    if not isinstance(site.seabed, tuple) or drift == 0 or site.seabed_at(head[1]) >= head[2]:
        return site.seabed_at(head[1])

    def clearance(z: float) -> float:
        return z - site.seabed_at(head[1] + (z - head[2]) * drift)

    lowest = min(z for _, z in site.seabed) - 1
    corners = [head[2] + (y - head[1]) / drift for y, _ in site.seabed]
    levels = sorted({head[2], lowest, *(z for z in corners if lowest < z < head[2])}, reverse=True)
    above, below = next((a, b) for a, b in pairwise(levels) if clearance(b) <= 0)
    return above + (below - above) * clearance(above) / (clearance(above) - clearance(below))
