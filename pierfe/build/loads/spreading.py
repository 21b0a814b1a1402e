"""Imposes a displacement of the ground on the piles' springs."""

import math

import numpy as np

from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.description.layout import Pile
from pierfe.description.spreading import GroundDisplacement
from pierfe.model import Vector


def ground_displacement(load: GroundDisplacement, structure: Structure, loading: Loading) -> None:
    """The profile's displacement at each spring's elevation."""
    elevations, sizes = np.transpose(load.profile[::-1])
    chosen = set(load.piles)

    def motion(pile: Pile, elevation: float) -> Vector:
        size = float(np.interp(elevation, elevations, sizes)) if not chosen or pile.name in chosen else 0.0
        return size * math.cos(load.direction), size * math.sin(load.direction), 0.0

    for family in structure.families:
        family.move_ground(loading, motion)
