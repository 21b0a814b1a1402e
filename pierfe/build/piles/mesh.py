"""A pile's nodes, the stations at which distributed things act, and the smooth diagrams between them.

The pile is cut into panels. Soil, mass and loads act at each panel's three Gauss points, with Gauss weights, which is
far more exact than even spacing. The members' diagrams then have steps and kinks at the stations. Spreading each
station's force back over its panel as a parabola removes them, and leaves the panel's ends as they are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from pierfe.model import Array

_POINTS = 0.5 + np.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18

SHOWN = 4
"""Of the samples that are searched for peaks, one in so many goes into tables and pictures."""


@dataclass(frozen=True)
class Panel:
    """A stretch of pile, as distances from the head, and how many intervals its diagrams are sampled in."""

    top: float
    bottom: float
    intervals: int
    loaded: bool = True


class Mesh:
    """Positions along one pile, as distances from its head, and the matrices that carry results to its samples.

    Attributes:
        nodes: Where the nodes are.
        stations: Where distributed things act; ``weights`` is the length and ``hosts`` the node of each.
        samples: Where diagrams are given. A place where they may jump is there twice.
        shown: Which samples go into tables and pictures.
        members: The member that holds each sample.
        force_matrix: From a force at the top and bottom of each member in turn, to that force at the samples.
        moment_matrix: The same for a bending moment.
        line_matrix: From the nodes to the samples, straight between nodes.
        curve_matrix: From deflections and then slopes at the nodes, to deflections at the samples.
    """

    def __init__(
        self, panels: Sequence[Panel], joints: Sequence[float], extras: Sequence[float], nearest: float
    ) -> None:
        """Place the nodes.

        Args:
            joints: Panel ends that need a node: the pile's ends, changes of section and attachments.
            extras: Places at or near which a node is wanted.
            nearest: Nodes nearer than this are one.
        """
        stations: list[float] = []
        weights: list[float] = []
        smooth: list[tuple[Panel, int]] = []
        for panel in panels:
            length = panel.bottom - panel.top
            if panel.loaded and length > 10 * nearest:
                smooth.append((panel, len(stations)))
                stations += (panel.top + length * _POINTS).tolist()
                weights += (length * _WEIGHTS).tolist()
            elif panel.loaded:
                stations.append(panel.top + length / 2)
                weights.append(length)
        self.stations, self.weights = np.array(stations), np.array(weights)
        nodes = [panels[0].top, panels[-1].bottom]
        for place in (*joints, *stations):
            if all(abs(place - node) >= nearest for node in nodes):
                nodes.append(place)
        for place in extras:
            if all(
                abs(place - node) >= max(nearest, 0.15 * min(abs(place - each) for each in joints)) for node in nodes
            ):
                nodes.append(place)
        self.nodes = np.sort(nodes)
        self.hosts = np.abs(self.stations[:, None] - self.nodes).argmin(axis=1)
        self._sample(panels, joints)
        self._interpolate()
        for panel, first in smooth:
            self._smooth(panel, self.hosts[first : first + 3])

    def node_near(self, distance: float) -> int:
        """The node nearest to a distance from the head."""
        return int(np.abs(self.nodes - distance).argmin())

    def _sample(self, panels: Sequence[Panel], joints: Sequence[float]) -> None:
        samples: list[float] = []
        sides, shown = [], []
        self._rows: dict[Panel, tuple[int, int]] = {}
        for panel in panels:
            first = 0 if panel.top in joints else 1
            self._rows[panel] = (len(samples), first)
            for n in range(first, panel.intervals + 1):
                samples.append(panel.top + (panel.bottom - panel.top) * n / panel.intervals)
                sides.append(1e-9 if n == 0 else -1e-9)
                shown.append(n % SHOWN == 0)
        self.samples, self.shown = np.array(samples), np.array(shown)
        self.members = np.clip(np.searchsorted(self.nodes, self.samples + sides) - 1, 0, len(self.nodes) - 2)

    def _interpolate(self) -> None:
        rows, above, count = np.arange(len(self.samples)), self.members, len(self.nodes)
        length = np.diff(self.nodes)[above]
        t = (self.samples - self.nodes[above]) / length
        self.line_matrix = np.zeros((len(rows), count))
        self.line_matrix[rows, above], self.line_matrix[rows, above + 1] = 1 - t, t
        self.curve_matrix = np.zeros((len(rows), 2 * count))
        self.curve_matrix[rows, above] = 1 - t**2 * (3 - 2 * t)
        self.curve_matrix[rows, above + 1] = t**2 * (3 - 2 * t)
        self.curve_matrix[rows, count + above] = length * t * (1 - t) ** 2
        self.curve_matrix[rows, count + above + 1] = -length * t**2 * (1 - t)
        self.force_matrix = np.zeros((len(rows), 2 * (count - 1)))
        self.force_matrix[rows, 2 * above], self.force_matrix[rows, 2 * above + 1] = 1 - t, t
        self.moment_matrix = self.force_matrix.copy()

    def _smooth(self, panel: Panel, hosts: Array) -> None:
        start, first = self._rows[panel]
        steps, kinks = (part[first:] for part in _corrections(panel.intervals))
        rows = slice(start, start + len(steps))
        for node, step, kink in zip(hosts.tolist(), steps.T, kinks.T, strict=True):
            above, below = (1 / (self.nodes[n] - self.nodes[n - 1]) for n in (node, node + 1))
            ends = slice(2 * node - 2, 2 * node + 2)
            self.force_matrix[rows, ends] += step[:, None] * (0, -1, 1, 0)
            self.moment_matrix[rows, ends] += (
                (panel.bottom - panel.top) * kink[:, None] * (above, -above, -below, below)
            )


@cache
def _corrections(intervals: int) -> tuple[Array, Array]:
    """On a panel of unit length: what turns a unit step, and a unit kink, at each station into its smooth twin."""
    t = np.linspace(0, 1, intervals + 1)[:, None]
    parabolas = np.linalg.inv(np.vander(_POINTS, increasing=True)) / _WEIGHTS
    powers = np.arange(1, 4)
    once, twice = (t**powers / powers) @ parabolas, (t ** (powers + 1) / (powers * (powers + 1))) @ parabolas
    return once - (t > _POINTS), twice - np.maximum(t - _POINTS, 0)
