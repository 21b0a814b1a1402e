"""What every kind of deck offers to the rest of the builder."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from pierfe.build.loading import Loading
from pierfe.build.options import Options
from pierfe.build.readings import Reading
from pierfe.description.blocks import Block
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.model import Array, Model, States, Vector
from pierfe.results import Shape


class Deck(ABC):
    """A block's deck in a model. Points and forces are in the site's axes."""

    def __init__(self, model: Model, pier: Description, block: Block, piles: Sequence[Pile], options: Options) -> None:
        self.model, self.pier, self.block, self.piles, self.options = model, pier, block, piles, options
        self.part = f"the deck of {block.name}"

    @abstractmethod
    def head(self, pile: Pile) -> int:
        """The node at a pile's head."""

    @abstractmethod
    def node_at(self, point: Vector) -> int:
        """A node that moves with the deck at a point, on a rigid arm if need be."""

    @abstractmethod
    def load_point(self, loading: Loading, point: Vector, action: Array) -> None:
        """Add a force and a moment, six values, at a point."""

    @abstractmethod
    def load_weight(self, loading: Loading, direction: Vector, buoyant: bool) -> None:
        """Add the deck's weight times a vector; less that of the water which it displaces, if ``buoyant``."""

    @abstractmethod
    def motion(self, states: States) -> Array:
        """(steps, 6) displacements and rotations at the deck's centre."""

    @abstractmethod
    def shapes(self, states: States | None, loading: Loading | None) -> list[Shape]:
        """The deck for a scene, with a frame for each state."""

    def readings(self, states: States, loading: Loading | None, detail: bool) -> dict[str, Reading]:
        """The forces within the deck."""
        return {}
