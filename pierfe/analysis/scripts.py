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


_PERIODS = """
def period(rows):
    '''By Rayleigh's quotient, from the deflection under a mode's inertia forces.'''
    solver.solve(rows)
    work = sum(force * moved for node, *forces in rows for force, moved in zip(forces, ops.nodeDisp(node)))
    inertia = sum(mass * moved**2 for node, *_ in rows for mass, moved in zip(ops.nodeMass(node), ops.nodeDisp(node)))
    return 6.283185307179586 * (inertia / work) ** 0.5


print("periods:", *(f"{period(rows):.9g}" for rows in INERTIA_FORCES))
"""


def modal_script(structure: Structure, session: Session, name: str, count: int) -> str:
    """A script that prints the periods of the ``count`` modes whose inertia forces the session solved first.

    It does without OpenSees' eigensolver, which fails on few masses and on repeated periods.
    """
    modes = [call[1] for call in session.calls if call[0] == "solve"][:count]
    session.calls.clear()
    lines = ["# For each mode: a node, and the six forces on it", "INERTIA_FORCES = ["]
    for rows in modes:
        lines += ["    [", *(f"        {list(row)!r}," for row in rows), "    ],"]
    return session.script(f"{structure.pier.title or 'Untitled'}: {name}", {}) + "\n".join([*lines, "]", "", _PERIODS])
