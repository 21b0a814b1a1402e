"""A floating bridge on submerged spheres, its loads and its analyses."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description.analyses import Analysis, Damping
from pierfe.description.base import Count, Quantity, Ref, Table, Whole
from pierfe.description.loads import Load
from pierfe.description.quantities import Direction, Elevation, Force, LineLoad
from pierfe.description.sections import General, Pipe, Round
from pierfe.description.waves import Coefficient, WaveHeight, WavePeriod
from pierfe.dimensions import GRAVITY
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

SectionName = Annotated[str, Ref("sections")]


class FloatingPiers(Table):
    """The piers, all alike: a column from a pin on the seabed up to the girder, through a buoyant sphere."""

    column: SectionName
    """The column's section: a pipe or a solid round."""
    flooded: bool = False
    """Whether a pipe column is open to the sea."""
    radius: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.01, 100))]
    """The sphere's radius."""
    centre: Elevation
    """Elevation of its centre."""
    mass: Annotated[float, Quantity(D.MASS, at_least=0)]
    """Its mass with any ballast, and without the column that runs through it."""
    added_mass_coefficient: Coefficient = 0.5
    """The water that moves with it, as a share of the water that it displaces."""
    drag_coefficient: Coefficient = 0.5
    """The sphere's Cd under a "morison" load, unless that load's own Cd is 0."""
    head: Literal["pinned", "fixed"] = "pinned"
    """Whether the girder rests on a bearing that is free to turn, or is built into the column."""
    restoring_stiffness: Annotated[float, Quantity(D.STIFFNESS, at_least=0)] | None = None
    """A pier's sideways stiffness at the girder, in place of the one that its net buoyancy gives."""

    @property
    def volume(self) -> float:
        """The sphere's volume."""
        return 4 / 3 * math.pi * self.radius**3


@dataclass(frozen=True)
class Stretch:
    """A force that is spread evenly between two elevations of a pier; upward is positive."""

    bottom: float
    top: float
    force: float


class Bridge(Table):
    """A continuous girder, a parabola in plan, on evenly spaced floating piers. Its chord runs from x = 0 along +x."""

    length: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.1, 20_000))]
    """The chord, from abutment to abutment."""
    rise: Annotated[float, Quantity(D.LENGTH, plausible=(-5000, 5000))]
    """How far the crown stands out toward the sea (−y). With 0 the girder is straight."""
    spans: Annotated[int, Whole(at_least=2, at_most=100)]
    """How many equal parts the piers cut the chord into. The piers are P1, P2, … from x = 0."""
    straight_spans: bool = False
    """Whether the girder runs straight from pier to pier."""
    level: Elevation
    """Elevation of the girder's axis."""
    section: SectionName
    """The girder's section: a general one or a pipe."""
    weight: Annotated[float, Quantity(D.LINE_LOAD, at_least=0)] = 0.0
    """Dead load, and mass, per length of girder, beyond the section's own."""
    ends: Literal["pinned", "fixed"]
    """Both are held in place and against twist. Pinned ends are free to bend, in plan and vertically."""
    piers: FloatingPiers
    """The piers."""

    def offset(self, x: float) -> float:
        """The y of the parabola."""
        return -4 * self.rise * x * (self.length - x) / self.length**2 + 0.0

    def upward_forces(self, pier: "Description", number: int) -> list[Stretch]:
        """The buoyancy and the weights on a pier, counted from 1. It carries half of each span beside it."""
        site, piers = pier.site, self.piers
        bed, water, unit = site.seabed_at(0.0), site.water_level or 0.0, GRAVITY * site.water_density
        column = pier.sections[piers.column]
        assert isinstance(column, Pipe | Round)
        floating = _area(column) if piers.flooded else math.pi / 4 * column.diameter**2
        corners = [(x, self.offset(x)) for x in (self.length * (number + n) / self.spans for n in (-1, 0, 1))]
        carried = sum(math.dist(*ends) for ends in pairwise(corners)) / 2
        wet = ((bed, piers.centre - piers.radius), (piers.centre + piers.radius, water))
        return [
            Stretch(piers.centre, piers.centre, unit * piers.volume - GRAVITY * piers.mass),
            *(Stretch(low, high, unit * floating * (high - low)) for low, high in wet),
            Stretch(bed, self.level, -_weight(pier, piers.column) * (self.level - bed)),
            Stretch(self.level, self.level, -(_weight(pier, self.section) + self.weight) * carried),
        ]

    def faults(self, pier: "Description") -> Iterator[Fault]:
        wrong = [*self._section_faults(pier), *self._level_faults(pier)]
        yield from wrong
        if abs(self.rise) > self.length / 2:
            yield Fault(("rise",), "The rise is over half of the length.", "Check the units of both.")
        elif not wrong:
            yield from self._floating_faults(pier)

    def _section_faults(self, pier: "Description") -> Iterator[Fault]:
        column = pier.sections[self.piers.column]
        if not isinstance(pier.sections[self.section], General | Pipe):
            yield Fault(("section",), 'The girder needs a section of shape "general" or "pipe".')
        if not isinstance(column, Pipe | Round) or getattr(column, "reinforcement", None):
            yield Fault(("piers", "column"), 'The column needs a section of shape "pipe", or "round" with no bars.')
        elif column.diameter >= self.piers.radius:
            yield Fault(("piers", "column"), "The column is over half as wide as the sphere.", "Check both sizes.")
        elif self.piers.flooded and isinstance(column, Round):
            yield Fault(("piers", "flooded"), "A solid column cannot flood.")

    def _level_faults(self, pier: "Description") -> Iterator[Fault]:
        site, piers = pier.site, self.piers
        if site.water_level is None or isinstance(site.seabed, tuple):
            yield Fault((), "A floating bridge needs water on a level bed.", "Give site.water_level and one seabed.")
            return
        if self.level <= site.water_level:
            yield Fault(("level",), "The girder is not above the water.")
        low, high = site.seabed + piers.radius, site.water_level - piers.radius
        if not low < piers.centre < high:
            advice = f"Put its centre between {pier.show(low, D.LENGTH)} and {pier.show(high, D.LENGTH)}."
            problem = "The sphere is not clear of both the seabed and the surface."
            yield Fault(("piers", "centre"), problem, advice if low < high else "It is too large for this depth.")
        if 2 * piers.radius >= self.length / self.spans:
            yield Fault(("piers", "radius"), "The spheres of neighbouring piers would touch.")

    def _floating_faults(self, pier: "Description") -> Iterator[Fault]:
        forces, bed = self.upward_forces(pier, 1), pier.site.seabed_at(0.0)  # The end piers carry the longest spans.
        net = sum(each.force for each in forces)
        advice = "Give a larger `radius`, or less `mass` or `weight`."
        if net <= 0:
            problem = f"The piers would sink: with its share of the girder, P1 is {pier.show(-net, D.FORCE)} heavier"
            yield Fault(("piers",), f"{problem} than the water that it displaces.", advice)
        elif sum(each.force * ((each.bottom + each.top) / 2 - bed) for each in forces) <= 0:
            problem = "The piers would topple and sink: their weight acts too high for their buoyancy to right them."
            yield Fault(("piers",), problem, f"Raise the `centre`. {advice}")


def _area(section: Table) -> float:
    if isinstance(section, Pipe):
        return math.pi * section.wall * (section.diameter - section.wall)
    assert isinstance(section, Round | General)
    return math.pi / 4 * section.diameter**2 if isinstance(section, Round) else section.area


def _weight(pier: "Description", name: str) -> float:
    section = pier.sections[name]
    return GRAVITY * _area(section) * pier.materials[section.material].density


def _number_faults(key: str, numbers: tuple[int, ...], count: int) -> Iterator[Fault]:
    if max(numbers, default=0) > count:
        yield Fault((key,), f"The bridge has only {count} {key}.")
    elif len(set(numbers)) < len(numbers):
        yield Fault((key,), "A number is given twice.")


class PierForce(Load):
    """The same force on each of some piers of a floating bridge."""

    kind: Literal["pier_force"] = "pier_force"
    force: tuple[Force, Force, Force]
    """Along x, y and z."""
    piers: tuple[Count, ...] = ()
    """Their numbers; by default all."""
    on: Literal["girder", "sphere"] = "girder"
    """Where on the pier it acts."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if pier.bridge:
            yield from _number_faults("piers", self.piers, pier.bridge.spans - 1)


class GirderLoad(Load):
    """An even load on some spans of a floating bridge, such as traffic or wind."""

    kind: Literal["girder_load"] = "girder_load"
    load: tuple[LineLoad, LineLoad, LineLoad]
    """Per length of girder, along x, y and z."""
    spans: tuple[Count, ...] = ()
    """Their numbers, from x = 0; by default all."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if pier.bridge:
            yield from _number_faults("spans", self.spans, pier.bridge.spans)


class InfluenceLines(Analysis):
    """What one section of a floating bridge's girder feels as a force moves along the girder."""

    kind: Literal["influence_lines"] = "influence_lines"
    force: tuple[Force, Force, Force]
    """The moving force, along x, y and z."""
    x: Annotated[float, Quantity(D.LENGTH, at_least=0)] | None = None
    """The section, along the chord; by default the crown. The nearest node is taken."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if not any(self.force):
            yield Fault(("force",), "The force is zero.", "Give one such as [0, 1, 0].")
        if pier.bridge and self.x is not None and self.x > pier.bridge.length:
            yield Fault(("x",), f"The bridge ends at {pier.show(pier.bridge.length, D.LENGTH)}.")


class WaveResponse(Analysis):
    """The steady response of a floating bridge to regular waves, over a range of periods and directions."""

    kind: Literal["wave_response"] = "wave_response"
    height: WaveHeight
    """Height of the waves, from crest to trough. The response is proportional to it."""
    periods: tuple[WavePeriod, ...] = ()
    """The periods; by default a fine sweep over `period_range`."""
    period_range: tuple[WavePeriod, WavePeriod] | None = None
    """The shortest and longest period of the sweep; by default 2 s to 20 s."""
    directions: tuple[Direction, ...] = (math.pi / 2,)
    """The ways that the waves travel; by default square to the chord, toward +y."""
    damping: Damping = 0.05
    """The damping ratio of every mode, with that which the water gives."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.periods and self.period_range:
            yield Fault(("period_range",), "Give `periods` or `period_range`, not both.")
        elif self.period_range and self.period_range[0] >= self.period_range[1]:
            yield Fault(("period_range",), "Give the shorter period first.")
        if len(self.periods) > 500:
            yield Fault(("periods",), "Give at most 500 periods.")
        if not 0 < len(self.directions) <= 72:
            yield Fault(("directions",), "Give from 1 to 72 directions.")
        if not self.damping:
            yield Fault(("damping",), "With no damping the response at resonance has no bound.", "Give a ratio.")


_OWN = {"loads": ("pier_force", "girder_load"), "analyses": ("influence_lines", "wave_response")}
_SHARED = {"loads": ("self_weight", "morison"), "analyses": ("static", "modal")}
_ANALYSIS_KEYS = {"name", "kind", "refine", "loads", "after", "modes"}


def kind_faults(pier: "Description") -> Iterator[Fault]:
    """A description is of a floating bridge or of blocks on piles, and holds nothing of the other kind."""
    for table, own in _OWN.items():
        allowed = (*_SHARED[table], *own)
        for n, entry in enumerate(getattr(pier, table)):
            if pier.bridge is None and entry.kind in own:
                yield Fault((table, n, "kind"), f'"{entry.kind}" is for a floating bridge, and there is no [bridge].')
            elif pier.bridge and entry.kind not in allowed:
                problem = f'"{entry.kind}" is for blocks on piles, not for a floating bridge.'
                yield Fault((table, n, "kind"), problem, f"Choose from: {', '.join(allowed)}.")
    if pier.bridge:
        yield from _idle_keys(pier)


def _idle_keys(pier: "Description") -> Iterator[Fault]:
    for name in ("blocks", "joints", "supports", "struts", "walls", "fenders", "ships"):
        if getattr(pier, name, None):
            yield Fault((name,), "A floating bridge is a description of its own.", "Move these to another file.")
    for name in ("layers", "scour"):
        if getattr(pier.site, name):
            yield Fault(("site", name), "This has no effect: a floating bridge is pinned to the bed.", "Remove it.")
    for n, analysis in enumerate(pier.analyses):
        keys = type(analysis).model_fields
        idle = keys.keys() - _ANALYSIS_KEYS if analysis.kind in _SHARED["analyses"] else {"soil_factor"}
        for key in sorted(idle) if analysis.kind in (*_SHARED["analyses"], *_OWN["analyses"]) else ():
            if getattr(analysis, key) != keys[key].default:
                yield Fault(("analyses", n, key), "This has no effect: a floating bridge is linear, and has no soil.")
