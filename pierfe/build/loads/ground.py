"""Loads that come from the ground: its settlement, and its pressure on a wall."""

from itertools import pairwise

import numpy as np

from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.build.struts import strips
from pierfe.description.loads import EarthPressure, Settlement
from pierfe.dimensions import Dimension as D
from pierfe.errors import AnalysisError
from pierfe.model import Array
from pierfe.physics.polygons import GAUSS


def settlement(load: Settlement, structure: Structure, loading: Loading) -> None:
    """Move the ground ends of the springs of some supports and piles."""
    if not structure.options.moving_ground:
        raise AnalysisError(f'This analysis cannot take the settlement of case "{load.case}".')
    for name in set(load.supports):
        loading.ground[structure.connections.supports[name].base, :3] += load.displacement
    moved = set(load.piles)
    for family in dict.fromkeys(structure.places[name][0] for name in load.piles):
        family.move_ground(loading, lambda pile, _: load.displacement if pile.name in moved else (0.0, 0.0, 0.0))


def earth_pressure(load: EarthPressure, structure: Structure, loading: Loading) -> None:
    """Press on each strip of a wall. What acts above the deck's level goes to the deck, with its moment."""
    pier, deck = structure.pier, structure.decks[load.block]
    width = next(wall.strip for wall in deck.block.walls if wall.name == load.wall)
    push = deck.axes["xy".index(load.toward[1])] * (width if load.toward[0] == "+" else -width)
    piles = strips(pier, load)
    names = {pile.name for pile in piles}
    for family in dict.fromkeys(structure.places[pile.name][0] for pile in piles):
        pattern = family.pattern
        if load.pressure[-1][0] < (foot := pattern.setting.elevation(pattern.setting.end)) - 1e-6:
            raise AnalysisError(
                f"The pressure on wall {load.wall} runs below its fixed point, at {pier.show(foot, D.LENGTH)}. "
                "End the diagram there or higher."
            )
        forces = np.outer(_pressure(load, pattern.elevations) * pattern.mesh.weights, push)
        family.load(loading, np.multiply.outer([pile.name in names for pile in family.piles], forces))
    for (top, _), (bottom, _) in pairwise(load.pressure):
        if (height := top - max(bottom, deck.block.level)) > 0:
            levels = top - height * GAUSS
            actions = np.outer(_pressure(load, levels) * height / 2, (*push, 0, 0, 0))
            points = np.array([(*pile.head[:2], level) for pile in piles for level in levels])
            deck.load_points(loading, points, np.tile(actions, (len(piles), 1)))


def _pressure(load: EarthPressure, elevations: Array) -> Array:
    levels, pressures = np.array(load.pressure[::-1]).T
    return np.asarray(np.interp(elevations, levels, pressures, left=0.0, right=0.0))
