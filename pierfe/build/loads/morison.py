"""Morison forces on piles, which are integrated finely and then gathered at each pile's stations."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pierfe.build.loading import Loading
from pierfe.build.loads.sea import Flow, worst_phase
from pierfe.build.piles.family import Family
from pierfe.build.structure import Structure
from pierfe.description.waves import Morison
from pierfe.dimensions import Dimension as D
from pierfe.errors import AnalysisError
from pierfe.model import Array

_SHOALING = 0.7
"""At this share of the depth, a long wave is about 10% higher and its water 30% faster."""


def morison(load: Morison, structure: Structure, loading: Loading) -> None:
    """A wave and a current on every pile, at one phase."""
    waves = PileWaves(load, structure)
    phase = worst_phase(waves.flow, waves.resultant, loading)
    waves.add(loading, phase)
    loading.warnings += waves.warnings


class PileWaves:
    """One Morison load on the piles of a structure, at any phase.

    Attributes:
        warnings: Where the theory is used outside its range.
    """

    def __init__(self, load: Morison, structure: Structure) -> None:
        pier, water = structure.pier, structure.pier.site.water_level or 0.0
        scours = [pier.site.scour if pile.spec.scour is None else pile.spec.scour for pile in pier.piles]
        depths = [water - pile.ground - scour for pile, scour in zip(pier.piles, scours, strict=True)]
        if max(depths, default=0.0) <= 0:
            raise AnalysisError(f'No pile stands in water, so case "{load.case}" loads nothing. Check `water_level`.')
        self.flow = Flow(load, pier, load.depth or max(depths))
        self.families = [_WetFamily(family, self.flow) for family in structure.families]
        widest = max(float(each.widths.max(initial=0.0)) for each in self.families)
        self.warnings = list(self.flow.warnings(widest))
        if others := [name for name in ("struts", "walls") if getattr(pier, name, ())]:
            self.warnings.append(f'Case "{load.case}" acts on the piles alone: the {" and ".join(others)} get no wave.')
        shallowest = min(depth for depth in depths if depth > 0)
        if (
            load.height
            and not _SHOALING < shallowest / self.flow.depth <= max(depths) / self.flow.depth < 1 / _SHOALING
        ):
            self.warnings.append(
                f'Case "{load.case}": the wave is that of a level bed {pier.show(self.flow.depth, D.LENGTH)} deep, but '
                f"the piles stand in {pier.show(shallowest, D.LENGTH)} to {pier.show(max(depths), D.LENGTH)} of water. "
                "Shoaling and breaking on a slope are left out; bracket them with another `depth` and `height`."
            )

    def resultant(self, phase: float) -> Array:
        """The sum of the forces."""
        return np.asarray(sum(each.forces(phase).sum(axis=(0, 1)) for each in self.families))

    def add(self, loading: Loading, phase: float) -> None:
        """Add the forces to a loading."""
        for each in self.families:
            each.family.load(loading, each.forces(phase))


class _WetFamily:
    """The points at which the water's force on a family's piles is sampled."""

    def __init__(self, family: Family, flow: Flow) -> None:
        self.family, self.flow = family, flow
        setting, pile = family.pattern.setting, family.piles[0]
        top, bottom = max(setting.top, pile.along(flow.highest)), min(setting.end, pile.along(pile.ground))
        cuts = [pile.along(level) for level in flow.levels]
        places, lengths, shares = [np.empty(0)], [np.empty(0)], [np.empty((len(family.pattern.mesh.stations), 0))]
        for stations, upper, lower in _panels(family):
            if (start := max(upper, top)) < (end := min(lower, bottom)):
                found, weights = flow.quadrature([start, *(cut for cut in cuts if start < cut < end), end])
                places.append(found)
                lengths.append(weights)
                shares.append(_lagrange(family.pattern.mesh.stations, stations, found))
        along, self.lengths = np.concatenate(places), np.concatenate(lengths)
        self.shares = np.concatenate(shares, axis=1) * self.lengths
        sections = [setting.section(place) for place in along.tolist()]
        if bare := next((section for section in sections if not all(section.widths)), None):
            raise AnalysisError(f'Waves act on the width of pile {pile.name}. Give section "{bare.name}" a `width`.')
        points = family.points(along)
        self.water = flow.at(points, self.lengths * pile.axes[2][2])
        # Flow along the pile's own x meets its depth, and flow along its own y meets its width.
        faces = np.array([section.widths[::-1] for section in sections]).reshape(-1, 2)
        self.widths = faces + 2 * flow.growth(points[0, :, 2])[:, None]

    def forces(self, phase: float) -> Array:
        """(piles, stations, 3) forces in the site's axes."""
        across = self.family.axes[:, :2]
        into = across.transpose(0, 2, 1)
        velocity, acceleration, wet = self.water(phase)
        per_metre = self.flow.per_metre(velocity @ into, acceleration @ into, self.widths)
        return np.asarray(self.shares @ (per_metre * wet[..., None]) @ across)


def _panels(family: Family) -> Iterator[tuple[list[int], float, float]]:
    """The stations, top and bottom of each panel: three Gauss points, or one in the middle of a sliver."""
    stations, weights = family.pattern.mesh.stations.tolist(), family.pattern.mesh.weights.tolist()
    first = 0
    while first < len(stations):
        three = weights[first : first + 3]
        count = 3 if len(three) == 3 and np.allclose(three, np.array([1, 1.6, 1]) * three[0], 1e-9, 0) else 1
        middle, half = stations[first + count // 2], sum(three[:count]) / 2
        yield list(range(first, first + count)), middle - half, middle + half
        first += count


def _lagrange(stations: Array, own: Sequence[int], places: Array) -> Array:
    """(stations, places) shares of a force that keep its sum, its moment and its second moment within a panel."""
    shares = np.zeros((len(stations), len(places)))
    for n in own:
        shares[n] = math.prod((places - stations[m]) / (stations[n] - stations[m]) for m in own if m != n)
    return shares
