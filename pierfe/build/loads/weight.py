"""Loads that come from weight."""

import math

from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.description.loads import Seismic, SelfWeight


def self_weight(load: SelfWeight, structure: Structure, loading: Loading) -> None:
    """Weight less buoyancy."""
    structure.load_weight(loading, (0.0, 0.0, -1.0), buoyant=True)


def seismic(load: Seismic, structure: Structure, loading: Loading) -> None:
    """A share of the weight in air, sideways."""
    share = load.coefficient
    structure.load_weight(loading, (share * math.cos(load.direction), share * math.sin(load.direction), 0.0), False)
