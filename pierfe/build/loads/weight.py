"""Loads that come from weight."""

import math

import numpy as np

from pierfe.build.loading import Loading
from pierfe.build.loads.placed import weights
from pierfe.build.structure import Structure
from pierfe.description.loads import Seismic, SelfWeight


def self_weight(load: SelfWeight, structure: Structure, loading: Loading) -> None:
    """Weight less buoyancy."""
    structure.load_weight(loading, (0.0, 0.0, -1.0), buoyant=True)


def seismic(load: Seismic, structure: Structure, loading: Loading) -> None:
    """A share of the weight in air, and of that of some load cases, sideways."""
    push = (load.coefficient * math.cos(load.direction), load.coefficient * math.sin(load.direction), 0.0)
    structure.load_weight(loading, push, buoyant=False)
    for deck, points, weight in weights(structure.pier, structure.decks, load.masses.items()):
        deck.load_points(loading, points, np.outer(weight, (*push, 0, 0, 0)))
