"""A description as it stands before any analysis. Nothing is solved."""

from pierfe.analysis.scenes import shapes_of
from pierfe.build.options import Options
from pierfe.build.structure import Structure
from pierfe.description.pier import Description
from pierfe.results import Scene


def structure_at_rest(pier: Description) -> Structure:
    """The linear model, able to take any of the loads."""
    return Structure(pier, Options(linear=True, moving_ground=any(load.moves_ground for load in pier.loads)))


def scene_at_rest(structure: Structure) -> Scene | None:
    """All that the description places; None if that is nothing."""
    return Scene(tuple(shapes_of(structure))) if structure.decks else None
