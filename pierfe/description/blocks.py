"""Blocks: a deck and the piles under it."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pierfe.description import table_faults
from pierfe.description.base import Column, Count, Name, Quantity, Ref, Rows, Table, each
from pierfe.description.decks import Deck
from pierfe.description.framing import Strut
from pierfe.description.quantities import (
    Angle,
    Coordinate,
    Direction,
    Distance,
    Elevation,
    Extent,
    Factor,
    Freedom,
    PlanPoint,
    Stiffness,
)
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

SectionName = Annotated[str, Ref("sections")]
Rake = Annotated[float, Quantity(D.ANGLE, at_least=0, at_most=math.radians(60))]
Loss = Annotated[float, Quantity(D.LENGTH, at_least=0, plausible=(0, 0.05))]
Rate = Annotated[
    float, Quantity(D.LENGTH, at_least=0, plausible=(0, 0.01), implied=("/year", "/yr", "/y", "/a", "per year", "/年"))
]


class Spacing(Table):
    """Evenly spaced coordinates."""

    start: Coordinate
    """The first."""
    step: Coordinate
    """From each to the next."""
    count: Count
    """How many."""


class Segment(Table):
    """A length of pile with one section."""

    section: SectionName
    """Its section."""
    bottom: Elevation | None = None
    """Where it ends. The last segment runs to the tip."""


class Corrosion(Table):
    """Steel lost from every outer face between two elevations. Where zones overlap, the greater loss holds."""

    top: Elevation | None = None
    """Upper end of the zone; by default the pile's head."""
    bottom: Elevation | Literal["seabed"] | None = None
    """Lower end of the zone; by default the pile's tip."""
    loss: Loss | None = None
    """Thickness lost."""
    rate: Rate | None = None
    """Thickness lost in a year, in place of `loss`."""
    years: (
        Annotated[float, Quantity(D.NUMBER, at_least=0, plausible=(0, 500), implied=("years", "year", "yr", "年"))]
        | None
    ) = None
    """Years at that rate."""

    @property
    def depth(self) -> float:
        """The thickness lost."""
        return self.loss if self.loss is not None else (self.rate or 0.0) * (self.years or 0.0)

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if (self.loss is None, self.rate is None, self.years is None) not in (
            (False, True, True),
            (True, False, False),
        ):
            yield Fault((), "The loss is not given in exactly one way.", "Give `loss`, or both `rate` and `years`.")
        if self.top is not None and isinstance(self.bottom, float) and self.bottom >= self.top:
            yield Fault(("bottom",), "The zone's bottom is not below its top.", "Give both as elevations.")


class FixedPoint(Table):
    """A rule for the depth of a virtual fixed point, where the pile is clamped in place of its soil."""

    rule: Literal["beta", "first_zero", "ratio"]
    """1/β deep, at the first zero of Chang's fixed-head deflection, or a ratio of the free length deep."""
    ratio: Factor | None = None
    """Depth over free length, for the rule "ratio"."""
    ground: Literal["real", "virtual"] = "real"
    """Count from the ground at the pile, or from halfway between it and the berth's depth."""
    berth_depth: Elevation | None = None
    """Elevation of the berth's bed, for the virtual ground; by default the lowest point of the seabed."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.rule == "ratio" and self.ratio is None:
            yield Fault(("ratio",), 'The rule "ratio" needs this key.', "Give the depth over the free length.")
        if self.rule != "ratio" and self.ratio is not None:
            yield Fault(("ratio",), "This has no effect under this rule.", 'Remove it, or use rule = "ratio".')
        if self.ground == "real" and self.berth_depth is not None:
            yield Fault(("berth_depth",), "This has no effect on the real ground.", 'Add ground = "virtual".')


class PileOptions(Table):
    """What a group of piles shares, and a single pile may override."""

    section: SectionName | None = None
    """The section from head to tip."""
    segments: tuple[Segment, ...] = ()
    """Sections top down, in place of `section`."""
    head: Literal["fixed", "pinned"] = "fixed"
    """A pinned head carries no bending moment; it still carries torsion."""
    rigid_length: Distance = 0.0
    """Length below the deck's level that lies inside the deck and does not bend. Head forces are given at its end."""
    rake: Rake = 0.0
    """Angle from the vertical."""
    toward: Direction | None = None
    """The side on which a raked pile's tip lies, in the block's axes."""
    facing: Direction = math.pi / 2
    """The direction of a section's depth (an H section's web), in the block's axes."""
    fixed_at: Elevation | FixedPoint | None = None
    """Clamp the pile at this elevation, or at one found by rule, and leave out the soil."""
    seabed: Elevation | None = None
    """The ground at this pile, in place of the site's."""
    scour: Distance | None = None
    """Scour at this pile, in place of the site's."""
    p_multiplier: Factor = 1.0
    """Factor on the lateral soil reaction, for a row in the shadow of another."""
    tip_stiffness: Stiffness | None = None
    """A linear spring along the axis at the tip or fixed point, in place of the rigid hold."""
    corrosion: tuple[Corrosion, ...] = ()
    """Zones of lost steel."""


class Override(PileOptions):
    """Changes to one pile of a group. Keys left out keep the group's values."""

    number: Count
    """The pile's number in its group."""
    x: Coordinate | None = None
    """Its position as driven."""
    y: Coordinate | None = None
    """Its position as driven."""
    tip: Elevation | None = None
    """Its tip."""


class Piles(PileOptions):
    """A pile, a row or a grid of piles, called BLOCK/NAME1, BLOCK/NAME2, … with x varying fastest."""

    name: Name
    """The group's name."""
    x: Coordinate | tuple[Coordinate, ...] | Spacing
    """Where the axes meet the deck's level: a number, a list or { start, step, count }."""
    y: Coordinate | tuple[Coordinate, ...] | Spacing
    """As `x`. Every x is taken with every y."""
    tip: Elevation
    """Elevation of the tips."""
    pair: Rake | None = None
    """Adds a second pile at each head, raked by this angle the opposite way. The two are called NAME1a and NAME1b."""
    missing: tuple[Count, ...] = ()
    """Numbers of piles that are not there. The others keep their numbers."""
    overrides: tuple[Override, ...] = ()
    """Single piles that differ."""


class SurveyedPile(PileOptions):
    """One pile of a survey, called BLOCK/NAME. Keys left out keep the survey's values."""

    name: Name
    """The pile's name."""
    x: Coordinate
    """Where its axis meets the deck's level."""
    y: Coordinate
    """Where its axis meets the deck's level."""
    tip: Elevation | None = None
    """Its tip."""
    design_x: Coordinate | None = None
    """Where it was meant to stand, which lines it up with the others of its row for beams; by default `x`."""
    design_y: Coordinate | None = None
    """As `design_x`."""


_SURVEY_COLUMNS = (
    Column("name", None, ("pile", "pile no", "pile name", "pile id", "id", "no", "number", "杭番号", "杭名")),
    Column("x", D.LENGTH),
    Column("y", D.LENGTH),
    Column("tip", D.LENGTH, ("toe", "tip level", "toe level", "tip elevation", "先端標高"), required=False),
    Column("toward", D.ANGLE, required=False, words=True),
    Column("section", None, ("断面",), required=False),
    Column("head", None, required=False),
    Column("rake", D.ANGLE, required=False),
    *(Column(name, D.LENGTH, required=False) for name in ("seabed", "scour", "fixed_at", "design_x", "design_y")),
)


class Survey(PileOptions):
    """Piles that are listed one by one, and what they share."""

    piles: Annotated[tuple[SurveyedPile, ...], Rows(*_SURVEY_COLUMNS)]
    """The piles."""
    tip: Elevation | None = None
    """Elevation of the tips that the list does not give."""

    @cached_property
    def group(self) -> Piles:
        """What the piles share, as a group with no grid."""
        shared: dict[str, Any] = {name: getattr(self, name) for name in ("tip", *PileOptions.model_fields)}
        return Piles.model_construct(name="survey", x=(), y=(), **shared)


class Wall(Table):
    """A sheet-pile wall under the deck, as upright strips side by side, called BLOCK/NAME1, BLOCK/NAME2, …"""

    name: Name
    """The wall's name."""
    x: Coordinate | Extent
    """Its extent along the block's x, [from, to]; or its x, if it runs along y."""
    y: Coordinate | Extent
    """Its y; or its extent, if it runs along y."""
    tip: Elevation
    """Elevation of its toe."""
    section: SectionName
    """The section of one strip, such as a general section per metre of wall with a `width` of 1 m."""
    strip: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.1, 50))] = 1.0
    """The length of wall that the section stands for. Soil acts on the section's own width."""
    head: Literal["fixed", "pinned"] = "fixed"
    """How it is joined to the deck."""
    seabed: Elevation | None = None
    """The ground in front of it, in place of the site's. Soil springs begin there."""
    fixed_at: Elevation | FixedPoint | None = None
    """Clamp it at this elevation, or at one found by rule, and leave out the soil."""
    corrosion: tuple[Corrosion, ...] = ()
    """Zones of lost steel."""

    @property
    def axis(self) -> int:
        """The way that it runs: 0 along x, 1 along y."""
        return 0 if isinstance(self.x, tuple) else 1

    @cached_property
    def group(self) -> Piles:
        """The strips as a row of piles."""
        extent = self.y if self.axis else self.x
        start, end = extent if isinstance(extent, tuple) else (extent, extent)
        count = min(max(round((end - start) / self.strip), 1), 10**6)
        row = Spacing.model_construct(start=(start + end - (count - 1) * self.strip) / 2, step=self.strip, count=count)
        shared = ("name", "x", "y", "tip", "section", "head", "seabed", "fixed_at", "corrosion")
        keys: dict[str, Any] = {name: getattr(self, name) for name in shared} | {"xy"[self.axis]: row}
        return Piles.model_construct(**keys, facing=0.0 if self.axis else math.pi / 2)


class Block(Table):
    """A deck on piles."""

    name: Name
    """The block's name."""
    level: Elevation
    """Elevation of the deck's mid-plane or beam axes. Piles run up to it."""
    x: Extent
    """The deck's extent along the berth, [from, to]."""
    y: Extent
    """The deck's extent toward land, [from, to]."""
    outline: tuple[PlanPoint, ...] = ()
    """The corners of a deck that is not the whole rectangle."""
    openings: tuple[tuple[PlanPoint, ...], ...] = ()
    """Holes in the deck, each by its corners."""
    origin: PlanPoint = (0.0, 0.0)
    """Where the block's own axes start. Keys inside a block are in its own axes; all others are in the site's."""
    angle: Angle = 0.0
    """Turns the block's own axes about `origin`, from +x toward +y."""
    deck: Deck
    """The deck."""
    piles: tuple[Piles, ...] = ()
    """The piles."""
    survey: Survey | None = None
    """Piles listed one by one, as from a survey, beside or in place of `piles`."""
    walls: tuple[Wall, ...] = ()
    """Sheet-pile walls that are members of the frame."""
    struts: tuple[Strut, ...] = ()
    """Struts and braces between piles."""
    restrain: tuple[Freedom, ...] = ()
    """Directions held at a rigid deck's centre."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        from pierfe.description.frame_faults import frame_faults
        from pierfe.description.pile_faults import group_faults, survey_faults

        return each(
            table_faults.extent(self, "x"),
            table_faults.extent(self, "y"),
            table_faults.deck_size(self, pier),
            table_faults.deck_shape(self),
            table_faults.restraints(self),
            group_faults(self, pier),
            survey_faults(self, pier),
            frame_faults(self, pier),
        )

    def to_site(self, x: float, y: float) -> tuple[float, float]:
        """A point given in the block's axes, in the site's."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.origin[0] + x * cos - y * sin, self.origin[1] + x * sin + y * cos

    def to_block(self, x: float, y: float) -> tuple[float, float]:
        """A point given in the site's axes, in the block's."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        x, y = x - self.origin[0], y - self.origin[1]
        return x * cos + y * sin, y * cos - x * sin

    def place(self, at: tuple[float, ...]) -> tuple[float, float, float]:
        """An `at` key in full: at the deck's level unless it has an elevation."""
        return at[0], at[1], at[2] if len(at) > 2 else self.level

    @property
    def edge(self) -> tuple[tuple[float, float], ...]:
        """The corners of the deck's outline, in the block's axes."""
        (x0, x1), (y0, y1) = self.x, self.y
        return self.outline or ((x0, y0), (x1, y0), (x1, y1), (x0, y1))

    @property
    def rings(self) -> list[list[tuple[float, float]]]:
        """The deck's outline and then its openings, in the site's axes."""
        return [[self.to_site(*corner) for corner in ring] for ring in (self.edge, *self.openings)]
