"""What an exported script prints, so that it can be compared with the results."""

from collections.abc import Mapping

from pierfe.build.structure import Structure
from pierfe.description.quantities import FREEDOMS
from pierfe.engine.session import Session, Watch

MOST_HEADS = 50


def script_of(structure: Structure, session: Session, name: str, more: Mapping[str, Watch] | None = None) -> str:
    """The script of an analysis. It prints the motion of the first piles' heads, and whatever ``more`` names."""
    watches = {}
    for pile in structure.pier.piles[:MOST_HEADS]:
        family, n = structure.places[pile.name]
        for freedom, way in enumerate(FREEDOMS[:3]):
            watches[f"pile {pile.name} head displacement {way}"] = Watch([(int(family.heads[n]), freedom, 1.0)])
    return session.script(f"{structure.pier.title or 'Untitled'}: {name}", watches | dict(more or {}))
