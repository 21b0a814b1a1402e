"""Loads on a floating bridge."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pierfe.build.bridge.structure import BridgeStructure
from pierfe.build.loading import Loading
from pierfe.build.loads.sea import Flow, worst_phase
from pierfe.description.bridge import GirderLoad, PierForce
from pierfe.description.loads import SelfWeight
from pierfe.description.waves import Morison
from pierfe.dimensions import GRAVITY
from pierfe.dimensions import Dimension as D
from pierfe.model import Array

_LEAST_SUBMERGENCE = 1.5
"""In radii, to the centre. Any shallower, a sphere's added mass and its force change much with the period."""


def combine(structure: BridgeStructure, factors: Mapping[str, float]) -> Loading:
    """The loading of some load cases, each times its factor."""
    total = Loading.none(structure.model)
    for load in structure.pier.loads:
        if load.case in factors:
            loading = Loading.none(structure.model)
            if isinstance(load, SelfWeight):
                _dead_load(structure, loading)
            elif isinstance(load, GirderLoad):
                _load_girder(structure, loading, np.array(load.load), load.spans)
            elif isinstance(load, PierForce):
                nodes = structure.bearings if load.on == "girder" else structure.spheres
                loading.nodal[nodes[np.array(load.piers) - 1] if load.piers else nodes, :3] += load.force
            else:
                assert isinstance(load, Morison)
                _morison(structure, loading, load)
            total += loading * factors[load.case]
    return total


def _dead_load(structure: BridgeStructure, loading: Loading) -> None:
    _load_girder(structure, loading, np.array([0.0, 0.0, -GRAVITY * structure.line_mass]), ())
    for each in structure.upward[0][:-1]:  # The last is the girder's weight, which the girder itself brings.
        loading.nodal[structure.columns, 2] += each.force * structure.spread(each.bottom, each.top)


def _load_girder(structure: BridgeStructure, loading: Loading, load: Array, spans: Sequence[int]) -> None:
    span = np.arange(len(structure.beams)) // structure.per_span + 1
    lengths = (structure.lengths * (np.isin(span, spans) if spans else 1))[:, None]
    force, moment = load * lengths / 2, np.cross(structure.axes[:, 0], load) * lengths**2 / 12
    ends = np.stack([np.hstack([force, moment]), np.hstack([force, -moment])], axis=1)
    loading.nodal[structure.girder[:-1]] += ends[:, 0]
    loading.nodal[structure.girder[1:]] += ends[:, 1]
    loading.keep(structure, ends)


def _morison(structure: BridgeStructure, loading: Loading, load: Morison) -> None:
    waves = PierWaves(load, structure)
    loading.nodal += waves.nodal(worst_phase(waves.flow, lambda at: waves.nodal(at)[:, :3].sum(axis=0), loading))
    loading.warnings += [
        *waves.flow.warnings(float(waves.widths.max())),
        *sphere_warnings(structure, waves.flow.height),
    ]


def sphere_warnings(structure: BridgeStructure, height: float) -> Iterator[str]:
    """Word of a sphere that is too near the surface to be taken as deep in the water."""
    piers, show = structure.bridge.piers, structure.pier.show
    depth = structure.water - piers.centre
    if depth - piers.radius < height / 2:
        yield "The troughs uncover the spheres, which the wave force and the buoyancy leave out. Lower their `centre`."
    elif depth < _LEAST_SUBMERGENCE * piers.radius:
        yield (
            f"The spheres' centres are only {show(depth, D.LENGTH)} deep, under {_LEAST_SUBMERGENCE:g} radii. So near "
            "the surface they make waves of their own, and their added mass and wave force are rough."
        )


class PierWaves:
    """One Morison load on the spheres and columns, at any phase."""

    def __init__(self, load: Morison, structure: BridgeStructure) -> None:
        self.structure = structure
        self.flow = flow = Flow(load, structure.pier, load.depth or structure.water - structure.bed)
        below, (top, _) = structure.wet_stretches
        stretches = [below, (top, min(flow.highest, structure.bridge.level))]
        cuts = {*flow.levels, *structure.levels.tolist()}
        found = [flow.quadrature([low, *(cut for cut in cuts if low < cut < high), high]) for low, high in stretches]
        levels, lengths = (np.concatenate(part) for part in zip(*found, strict=True))
        points = np.repeat(structure.points[structure.spheres, None], len(levels), axis=1)
        points[..., 2] = levels
        self.shares = structure.shares(levels) * lengths
        self.widths = (structure.column.depth + 2 * flow.growth(levels))[:, None]
        self.at_columns, self.at_spheres = flow.at(points, lengths), flow.at(structure.points[structure.spheres], 1e-9)

    def on_columns(self, phase: float) -> Array:
        """(piers, levels, 2) forces in plan."""
        velocity, acceleration, wet = self.at_columns(phase)
        per_metre = self.flow.per_metre(velocity[..., :2], acceleration[..., :2], self.widths)
        return np.asarray(self.shares @ (per_metre * wet[..., None]))

    def on_spheres(self, phase: float) -> Array:
        """(piers, 3) forces, from the water's motion at the centres."""
        piers, density = self.structure.bridge.piers, self.structure.pier.site.water_density
        radius = piers.radius + float(self.flow.growth(np.array(piers.centre)))
        velocity, acceleration, _ = self.at_spheres(phase)
        drag = piers.drag_coefficient / 2 * np.linalg.norm(velocity, axis=1, keepdims=True) * velocity
        inertia = (1 + piers.added_mass_coefficient) * 4 / 3 * radius * acceleration
        return np.asarray(density * math.pi * radius**2 * (inertia + drag * bool(self.flow.load.drag_coefficient)))

    def nodal(self, phase: float) -> Array:
        """(nodes, 6) loads."""
        loads = np.zeros((self.structure.nodes, 6))
        loads[self.structure.columns, :2] = self.on_columns(phase)
        loads[self.structure.spheres, :3] += self.on_spheres(phase)
        return loads
