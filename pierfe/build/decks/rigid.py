"""A deck that does not deform: one master node, which everything on it follows."""

from collections.abc import Sequence

import numpy as np

from pierfe.build.decks.base import Deck
from pierfe.build.loading import Loading
from pierfe.build.options import Options
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import GRAVITY
from pierfe.model import Array, Model, States, Vector
from pierfe.model.types import vector
from pierfe.results import Shape


class RigidDeck(Deck):
    """A rigid plate."""

    def __init__(self, model: Model, pier: Description, block: Block, piles: Sequence[Pile], options: Options) -> None:
        super().__init__(model, pier, block, piles, options)
        self.corners = np.array([(x, y, block.level) for x, y in block.rings[0]])
        self.centre = self.corners.mean(axis=0)
        self.master = model.node(vector(self.centre), self.part)
        length, width = block.x[1] - block.x[0], block.y[1] - block.y[0]
        self.weight = block.deck.weight * length * width
        if options.dynamic:
            mass = self.weight / GRAVITY
            about_x, about_y = mass * width**2 / 12, mass * length**2 / 12
            model.add_mass(self.master, (mass, mass, mass), (about_x, about_y, about_x + about_y))

    def head(self, pile: Pile) -> int:
        return self.node_at(pile.head)

    def node_at(self, point: Vector) -> int:
        return self.model.arm(self.master, point)

    def load_point(self, loading: Loading, point: Vector, action: Array) -> None:
        loading.nodal[self.master] += action
        loading.nodal[self.master, 3:] += np.cross(point - self.centre, action[:3])

    def load_weight(self, loading: Loading, direction: Vector, buoyant: bool) -> None:
        loading.nodal[self.master, :3] += self.weight * np.array(direction)

    def motion(self, states: States) -> Array:
        return states.displacement[:, self.master]

    def shapes(self, states: States | None, loading: Loading | None) -> list[Shape]:
        moved = None
        if states is not None:
            motion = self.motion(states)[:, None]
            moved = motion[..., :3] + np.cross(motion[..., 3:], self.corners - self.centre)
        return [Shape("deck", self.corners, np.array([[0, 1, 2, 3]]), displacement=moved)]
