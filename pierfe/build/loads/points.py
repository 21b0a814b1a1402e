"""Loads at points of a deck."""

import numpy as np

from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.description.loads import PointLoad


def point(load: PointLoad, structure: Structure, loading: Loading) -> None:
    """A force and a moment."""
    deck = structure.decks[load.block]
    deck.load_point(loading, deck.block.place(load.at), np.array((*load.force, *load.moment)))
