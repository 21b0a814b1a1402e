"""A deck that does not deform: one master node, which everything on it follows."""

from collections.abc import Sequence

import numpy as np

from pierfe.build.decks.base import Deck
from pierfe.build.loading import Loading
from pierfe.build.options import Options
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.model import Array, Model, States, Vector
from pierfe.model.types import vector
from pierfe.physics import polygons
from pierfe.results import Shape


class RigidDeck(Deck):
    """A rigid plate, whose ``master`` node is at its centre."""

    def __init__(self, model: Model, pier: Description, block: Block, piles: Sequence[Pile], options: Options) -> None:
        super().__init__(model, pier, block, piles, options)
        self.master = model.node(vector(self.centre), self.part)

    def head(self, pile: Pile) -> int:
        return self.node_at(pile.head)

    def node_at(self, point: Vector) -> int:
        return self.model.arm(self.master, point)

    def load_points(self, loading: Loading, points: Array, actions: Array) -> None:
        loading.nodal[self.master] += actions.sum(axis=0)
        loading.nodal[self.master, 3:] += np.cross(points - self.centre, actions[:, :3]).sum(axis=0)

    def add_masses(self, points: Array, masses: Array) -> None:
        """A node has no products of inertia; where there are any, masses on arms along the principal axes give them."""
        mass = float(masses.sum())
        offset = masses @ (points - self.centre) / mass
        arms = points - self.centre - offset
        spread = arms.T @ (arms * masses[:, None]) / mass
        if np.abs(spread - np.diag(spread.diagonal())).max() <= 1e-9 * spread.trace() + 1e-12:
            node = self.node_at(vector(self.centre + offset)) if np.abs(offset).max() > 1e-8 else self.master
            self.model.add_mass(node, (mass, mass, mass), vector(mass * (spread.trace() - spread.diagonal())))
            return
        squares, directions = np.linalg.eigh(spread)
        kept = squares > 1e-9 * squares.max()
        reaches, share = (directions[:, kept] * np.sqrt(kept.sum() * squares[kept])).T, mass / (2 * int(kept.sum()))
        for reach in (*reaches, *-reaches):
            self.model.add_mass(self.node_at(vector(self.centre + offset + reach)), (share, share, share))

    def motion(self, states: States) -> Array:
        return states.displacement[:, self.master]

    def shapes(self, states: States | None, loading: Loading | None) -> list[Shape]:
        plain = not self.block.outline and not self.block.openings
        own, cells = (self.rings[0], np.array([[0, 1, 2, 3]])) if plain else polygons.triangles(self.rings)
        corners, moved = self.to_site(own), None
        if states is not None:
            motion = self.motion(states)[:, None]
            moved = motion[..., :3] + np.cross(motion[..., 3:], corners - self.centre)
        return [Shape("deck", corners, cells, displacement=moved)]
