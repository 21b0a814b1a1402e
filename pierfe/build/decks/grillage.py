"""A deck of beams between the pile heads."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from pierfe.build.beam_results import beam_readings, beam_shapes
from pierfe.build.beams import INTERVALS, Beam, graded, spaced
from pierfe.build.decks.elastic import ElasticDeck, carried
from pierfe.build.decks.spanning import Paths, Spanning
from pierfe.build.loading import Loading
from pierfe.build.members import yielding_of
from pierfe.build.options import Options
from pierfe.build.readings import Reading
from pierfe.description import decks
from pierfe.description.beam_grid import SHORTEST, BeamGrid, Span
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.model import Array, Fibres, Model, States, Vector
from pierfe.physics import polygons
from pierfe.results import Shape

LONG_ARM = 1.0
"""A pile further than this from its junction is not just out of place."""
_CELLS = 100_000
_MOST_PEAKS = 8
_FEW_SPANS = 24


class GrillageDeck(ElasticDeck):
    """Beams on the grid as designed. A pile that is off its place is joined to them by a rigid arm."""

    def __init__(self, model: Model, pier: Description, block: Block, piles: Sequence[Pile], options: Options) -> None:
        super().__init__(model, pier, block, piles, options)
        self.grid = grid = BeamGrid(block, piles)
        self.spanning = Spanning(grid.spans)
        spots = [load.spots(block) for load in pier.loads]
        self._spread = options.dynamic or any(each is None for each in spots)
        marks = self.spanning.paths(self.to_own(np.reshape([at[:2] for each in spots for at in each or ()], (-1, 2))))
        self.beams.marks = marks.spans, marks.distances
        meeting = _by_span(self.spanning.paths(np.vstack([self.attachments, self.to_own([self.centre])])))
        loaded = _by_span(marks)
        self._nodes: dict[tuple[float, float], int] = {}
        for n, (span, beam) in enumerate(zip(grid.spans, self.beams_of(grid.spans), strict=True)):
            self._add_span(span, beam, meeting.get(n, []), loaded.get(n, []))
        self.warnings += [*self.beams.warnings(), *self._doubts()]

    def _add_span(self, span: Span, beam: Beam, meeting: list[float], loaded: list[float]) -> None:
        for place, point in ((span.start, beam.start), (span.end, beam.end)):
            if place not in self._nodes:
                self._nodes[place] = self.model.node(point, self.part)
        assert isinstance(self.block.deck, decks.GrillageDeck)
        length, options = span.length, self.options
        hinges = _hinges(self.block.deck, span)
        count, stops = self._pieces(beam), [share for share in hinges if 0 < share < 1]
        if meeting:
            stops = spaced(1, stops, [at / length for at in meeting], max(SHORTEST / length, 0.01))
        if yielding := yielding_of(beam.section, options):
            count, reach = INTERVALS if self._spread else 1, (options.hinge_length or beam.section.depth) / length
            stops = spaced(1, stops, [at / length for at in loaded], max(SHORTEST / length, 0.025))
            stops = spaced(1, stops, (reach, 1 - reach), max(SHORTEST / length, 0.025))
        count = min(math.ceil(count * options.refine), int(length / 0.25) or 1)
        stops = spaced(count, stops, (), 0) if stops or count > 1 else []
        if isinstance(yielding, Fibres):
            peaks = {at / length for at in (*meeting, *loaded)}
            stops = graded(stops, (0.0, 1.0, *(peaks if len(peaks) <= _MOST_PEAKS else ())))
        self.beams.add_cut(beam, (self._nodes[span.start], self._nodes[span.end]), stops, hinges)

    def _pieces(self, beam: Beam) -> int:
        """Lumped masses swing too widely in plan, which shows in a deck of a few heavy beams."""
        if self.options.dynamic:
            return 8 if beam.section.mass and len(self.grid.spans) <= _FEW_SPANS else 4
        return 2 if self._spread else 1

    def _doubts(self) -> Iterator[str]:
        if (pieces := self.grid.pieces()) > 1:
            yield (
                f"The beams of {self.block.name} form {pieces} frames that nothing joins. If the slab ties them "
                "together, give beams both ways between piles that line up, or use a shell deck."
            )
        for pile in self.piles:
            if (arm := math.dist(pile.head, self.model.points[self._nodes[self.grid.junctions[pile.name]]])) > LONG_ARM:
                yield (
                    f"Pile {pile.name} is {self.pier.show(arm, D.LENGTH)} from its place in the grid, and is joined to "
                    "the beams there by a rigid arm. If the beams run to it, give it a group of its own."
                )

    @cached_property
    def cuts(self) -> tuple[Array, Array]:
        ends = np.vstack([self.spanning.starts, self.spanning.ends, self.rings[0].min(0), self.rings[0].max(0)])
        panels = math.prod(len(np.unique(at)) - 1 for at in ends.T)
        parts = INTERVALS if panels * INTERVALS**2 <= _CELLS else INTERVALS // 2
        lines = [hinge.line for hinge in getattr(self.block.deck, "hinges", ())]
        xs, ys = (
            np.union1d(polygons.divided(ends[:, n], parts), [at for axis, at in lines if axis == n]) for n in (0, 1)
        )
        return xs, ys

    def head(self, pile: Pile) -> int:
        return self._arm(self._nodes[self.grid.junctions[pile.name]], pile.head)

    def node_at(self, point: Vector) -> int:
        """A point off the beams is on an arm from the one that would take most of a load there."""
        paths, rows, distances, _ = self._route(np.array([point]))
        best, layout = int(np.round(paths.share, 9).argmax()), self.beams.layout
        nearer = int(distances[best] > layout.lengths[rows[best]] / 2)
        return self._arm(int(self.beams.outer(layout.nodes[rows[best]])[nearer]), point)

    def _route(self, points: Array) -> tuple[Paths, Array, Array, Array]:
        """The paths of loads at some points, with the member, the distance along it and the arm of each part."""
        paths = self.spanning.paths(self.to_own(points))
        arms = paths.arms @ self.axes[:2]
        arms[:, 2] = points[paths.source, 2] - self.block.level
        return paths, *self.beams.layout.locate(paths.spans, paths.distances), arms

    def load_points(self, loading: Loading, points: Array, actions: Array) -> None:
        paths, rows, distances, arms = self._route(points)
        self.beams.load(loading, rows, distances, carried(actions[paths.source], paths.share, arms))

    def load_weight(self, loading: Loading, direction: Vector, buoyant: bool) -> None:
        super().load_weight(loading, direction, buoyant)
        self.beams.load_weight(loading, direction, self.pier.site if buoyant else None)

    def add_masses(self, points: Array, masses: Array) -> None:
        """Sideways they move from where they are; up and down, from where their weight bears."""
        paths, rows, distances, arms = self._route(points)
        layout = self.beams.layout
        far = distances / layout.lengths[rows]
        nodes, source = layout.nodes[rows].T.ravel(), np.tile(paths.source, 2)
        parts = masses[source] * np.concatenate([paths.share * (1 - far), paths.share * far])
        self.lump(nodes, points[source], parts, sideways=True)
        self.lump(nodes, np.array(self.model.points)[nodes] + np.tile(arms, (2, 1)), parts, sideways=False)

    def add_own_mass(self) -> None:
        super().add_own_mass()
        self.beams.add_mass(self.pier.site)

    @cached_property
    def _middle(self) -> tuple[Array, Array, Array]:
        paths, rows, distances, arms = self._route(self.centre[None])
        layout = self.beams.layout
        far = distances / layout.lengths[rows]
        shares = np.concatenate([paths.share * (1 - far), paths.share * far])
        return layout.nodes[rows].T.ravel(), shares, np.tile(arms, (2, 1))

    def shapes(self, states: States | None, loading: Loading | None) -> list[Shape]:
        return beam_shapes(self.beams, states, loading)

    def readings(self, states: States, loading: Loading | None, detail: bool, linear: bool) -> dict[str, Reading]:
        return beam_readings(self.beams, states, loading, detail, linear)


def _hinges(deck: decks.GrillageDeck, span: Span) -> list[float]:
    """The shares of a span's length at which it is hinged. A hinge that is all but at an end is at it."""
    places = (at - span.start[axis] for axis, at in (hinge.line for hinge in deck.hinges) if axis == span.axis)
    near = SHORTEST - 1e-9
    return [
        at / span.length if near <= at <= span.length - near else float(at > span.length / 2)
        for at in places
        if -near < at < span.length + near
    ]


def _by_span(paths: Paths) -> dict[int, list[float]]:
    found = defaultdict(list)
    for span, distance in zip(paths.spans.tolist(), paths.distances.tolist(), strict=True):
        found[span].append(distance)
    return found
