"""The girder and the piers of a floating bridge, as members, springs and masses."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np

from pierfe.build.options import Options
from pierfe.build.sections import cross_section
from pierfe.build.structure import Structure
from pierfe.description.bridge import Stretch
from pierfe.description.pier import Description
from pierfe.dimensions import GRAVITY
from pierfe.model import GROUND, Array, Member
from pierfe.model.balance import Balance
from pierfe.model.types import axes_along, vector

MEMBERS_A_SPAN = 6
_RIGID = 1e4
"""How many times stiffer than a span or a column the springs are that stand for its pins."""


class BridgeStructure(Structure):
    """A floating bridge. It is linear: the tension that buoyancy puts in each column is a constant sideways stiffness.

    Attributes:
        girder: Its nodes from x = 0; ``beams`` are its members, with their ``lengths`` and their own ``axes``.
        bearings: The girder's node over each pier.
        abutments: The springs that hold its two ends.
        levels: The elevations of a column's nodes, from the bed up.
        columns: (piers, levels) nodes; ``stems`` are the members between them, and ``spheres`` the centres.
        pins: The spring that holds each column to the bed.
        upward: The weights and buoyancy on each pier.
    """

    def __init__(self, pier: Description, options: Options) -> None:
        super().__init__(pier, options)
        assert pier.bridge is not None
        self.bridge = bridge = pier.bridge
        self.bed, self.water = pier.site.seabed_at(0.0), pier.site.water_level or 0.0
        self.section, self.column = cross_section(pier, bridge.section), cross_section(pier, bridge.piers.column)
        self.line_mass = self.section.mass + bridge.weight / GRAVITY
        self.per_span = 2 * math.ceil(MEMBERS_A_SPAN * options.refine / 2)
        self.names = [f"P{number}" for number in range(1, bridge.spans)]
        self.upward = [bridge.upward_forces(pier, number) for number in range(1, bridge.spans)]
        self.levels = self._levels()
        self._add_girder()
        self.bearings = self.girder[self.per_span : -1 : self.per_span]
        nodes, members, pins = zip(*(self._add_pier(n) for n in range(len(self.names))), strict=True)
        self.columns, self.stems, self.pins = np.array(nodes), np.array(members), np.array(pins)
        self.spheres = self.columns[:, np.abs(self.levels - bridge.piers.centre).argmin()]
        if options.dynamic:
            self._add_masses()
        self.points = np.array(self.model.points)
        self.nodes = len(self.points)

    @property
    def surely_stable(self) -> bool:
        """Whether it is plain that nothing is a mechanism: the girder's ends are held, and it holds the piers."""
        return True

    @cached_property
    def balance(self) -> Balance:
        """The sums of forces. Buoyancy acts through the sway, so moments about the bridge at rest do not add up."""
        balance = Balance(self.model)
        balance.straight = False
        return balance

    @cached_property
    def net_buoyancy(self) -> Array:
        """What pulls on each pier's pin under dead load."""
        return np.array([sum(each.force for each in forces) for forces in self.upward])

    @cached_property
    def restoring_stiffness(self) -> Array:
        """The force at the girder that leans each pier, as a rigid body, by a unit length."""
        given, height = self.bridge.piers.restoring_stiffness, self.bridge.level - self.bed
        found = [self._tensions(forces) @ np.diff(self.levels) / height**2 for forces in self.upward]
        return np.array(found if given is None else [given] * len(found))

    @cached_property
    def wet_stretches(self) -> list[tuple[float, float]]:
        """Where the water reaches a column: below the sphere, and from the sphere to still water."""
        piers = self.bridge.piers
        return [(self.bed, piers.centre - piers.radius), (piers.centre + piers.radius, self.water)]

    def shares(self, elevations: Array) -> Array:
        """(levels, elevations) how a column's nodes share what acts between them, keeping its sum and its moment."""
        return np.array([np.interp(elevations, self.levels, row) for row in np.eye(len(self.levels))])

    def spread(self, bottom: float, top: float) -> Array:
        """Each node's share of what is even between two of a column's levels, or acts at one."""
        if top == bottom:
            return self.shares(np.array([top]))[:, 0]
        middles = (self.levels[1:] + self.levels[:-1]) / 2
        inside = (bottom < middles) & (middles < top)
        return np.asarray(self.shares(middles) @ (np.diff(self.levels) * inside) / (top - bottom))

    def _levels(self) -> Array:
        bridge, piers = self.bridge, self.bridge.piers
        marks = [self.bed, *(piers.centre + n * piers.radius for n in (-1, 0, 1)), self.water, bridge.level]
        longest = (bridge.level - self.bed) / 8 / self.options.refine
        parts = [np.linspace(low, high, math.ceil((high - low) / longest) + 1)[:-1] for low, high in pairwise(marks)]
        return np.append(np.concatenate(parts), bridge.level)

    def _add_girder(self) -> None:
        bridge, model, rigidity = self.bridge, self.model, self.section.rigidity
        xs = np.linspace(0, bridge.length, bridge.spans * self.per_span + 1)
        ys = np.array([bridge.offset(x) for x in xs.tolist()])
        if bridge.straight_spans:
            ys = np.interp(xs, xs[:: self.per_span], ys[:: self.per_span])
        points = np.stack([xs, ys, np.full_like(xs, bridge.level)], axis=1)
        nodes = [model.node(vector(point), "the girder") for point in points]
        self.girder, runs = np.array(nodes), np.diff(points, axis=0)
        self.beams = np.array(
            [model.member(Member(*ends, rigidity, (0, 0, 1), "the girder")) for ends in pairwise(nodes)]
        )
        self.lengths, self.axes = np.linalg.norm(runs, axis=1), np.array([axes_along(run) for run in runs])
        span = bridge.length / bridge.spans
        shift = _RIGID * max(rigidity.axial / span, 12 * max(rigidity.bending) / span**3)
        turn = 100 * _RIGID * max(rigidity.torsion, *rigidity.bending) / span
        held = {freedom: shift if freedom < 3 else turn for freedom in range(6 if bridge.ends == "fixed" else 4)}
        self.abutments = [model.tie(GROUND, nodes[n], held, "an abutment", axes_along(runs[n])) for n in (0, -1)]

    def _add_pier(self, n: int) -> tuple[list[int], list[int], int]:
        model, piers, rigidity = self.model, self.bridge.piers, self.column.rigidity
        bearing, part, height = int(self.bearings[n]), f"pier {self.names[n]}", self.bridge.level - self.bed
        x, y, _ = model.points[bearing]
        span = 192 * max(self.section.rigidity.bending) * (self.bridge.spans / self.bridge.length) ** 3
        pin = dict.fromkeys(range(3), _RIGID * min(rigidity.axial / height, span))
        nodes = [model.node((x, y, level), part) for level in self.levels[:-1].tolist()]
        nodes.append(bearing if piers.head == "fixed" else model.node(model.points[bearing], part))
        members = [model.member(Member(*ends, rigidity, (0, 1, 0), part)) for ends in pairwise(nodes)]
        foot = model.tie(GROUND, nodes[0], pin | {5: _RIGID * rigidity.torsion / height}, f"the pin of {part}")
        if piers.head == "pinned":
            model.tie(nodes[-1], bearing, pin, f"the bearing of {part}")
        if piers.restoring_stiffness is None:
            for ends, string in zip(
                pairwise(nodes), self._tensions(self.upward[n]) / np.diff(self.levels), strict=True
            ):
                model.tie(*ends, {0: string, 1: string}, f"the buoyancy of {part}")
        elif piers.restoring_stiffness:
            model.tie(GROUND, bearing, dict.fromkeys((0, 1), piers.restoring_stiffness), f"the buoyancy of {part}")
        return nodes, members, foot

    def _tensions(self, forces: list[Stretch]) -> Array:
        """The mean tension in each member of a column: all that pulls upward above its middle."""
        nodal = sum(each.force * self.spread(each.bottom, each.top) for each in forces)
        return np.cumsum(np.asarray(nodal)[::-1])[::-1][1:]

    def _add_masses(self) -> None:
        model, piers, density = self.model, self.bridge.piers, self.pier.site.water_density
        gyration = sum(self.section.rigidity.bending) / self.section.rigidity.axial
        for node, length in zip(self.girder.tolist(), np.convolve(self.lengths, (0.5, 0.5)).tolist(), strict=True):
            model.add_mass(node, (self.line_mass * length,) * 3, (self.section.mass * length * gyration, 0.0, 0.0))
        gross, height = math.pi / 4 * self.column.depth**2, self.bridge.level - self.bed
        water = density * (gross + (gross - self.column.area) * piers.flooded)
        own = self.column.mass * height * self.spread(self.bed, self.bridge.level)
        sideways = own + sum(water * (top - bottom) * self.spread(bottom, top) for bottom, top in self.wet_stretches)
        sphere = piers.mass + piers.added_mass_coefficient * density * piers.volume
        shell = 2 / 3 * piers.mass * piers.radius**2
        for nodes, centre in zip(self.columns.tolist(), self.spheres.tolist(), strict=True):
            for node, across, along in zip(nodes, sideways.tolist(), own.tolist(), strict=True):
                model.add_mass(node, (across, across, along))
            model.add_mass(centre, (sphere,) * 3, (shell, shell, 0.0))
