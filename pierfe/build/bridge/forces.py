"""The forces in a floating bridge. All but the stresses are linear in the states."""

from dataclasses import dataclass

import numpy as np

from pierfe.build.bridge.structure import BridgeStructure
from pierfe.build.loading import Loading
from pierfe.dimensions import Dimension as D
from pierfe.model import Array, States

GIRDER_FORCES = {
    "compression": D.FORCE,
    "shear_plan": D.FORCE,
    "shear_vertical": D.FORCE,
    "torsion": D.MOMENT,
    "moment_vertical": D.MOMENT,
    "moment_plan": D.MOMENT,
}
"""The girder's forces, in order. Moments are positive with tension underneath, and on the side of +y."""


@dataclass(frozen=True)
class Forces:
    """A bridge at some steps.

    Attributes:
        nodes: The girder's node at each of its sections. Over a pier there is a section on either side.
        girder: (steps, sections, 6) in the order of ``GIRDER_FORCES``.
        tension: (steps, piers, levels) in the columns; ``bending`` has their moments about x and y on a last axis.
        thrust: (steps, 2) what the girder pushes each abutment outward with, along the chord.
    """

    nodes: Array
    girder: Array
    tension: Array
    bending: Array
    thrust: Array


def forces_of(structure: BridgeStructure, states: States, loading: Loading | None = None) -> Forces:
    """The forces in some states. ``loading`` is what acts between nodes in all of them."""
    faces = np.array([[-1.0], [1.0]])
    ends = (states.members[:, structure.beams] - (loading.within.get(structure, 0.0) if loading else 0.0)) * faces
    own = (ends.reshape(*ends.shape[:2], 4, 3) @ structure.axes.transpose(0, 2, 1)).reshape(ends.shape)
    kept = np.ones(own.shape[1:3], dtype=bool)
    kept[:, 1] = np.arange(1, len(kept) + 1) % structure.per_span == 0
    nodes = np.stack([structure.girder[:-1], structure.girder[1:]], axis=1)[kept]
    stems = states.members[:, structure.stems] * faces
    columns = np.concatenate([stems[:, :, :, 0], stems[:, :, -1:, 1]], axis=2)
    thrust = states.springs[:, structure.abutments, 0] * (-1, 1)
    return Forces(nodes, own[:, kept] * (-1, 1, 1, 1, -1, -1) + 0.0, columns[..., 2], columns[..., 3:5], thrust)


def girder_stress(structure: BridgeStructure, girder: Array) -> Array:
    """The greatest stress under (…, 6) girder forces; NaN for a section with no `section_modulus`."""
    return structure.section.stress(girder[..., 0], girder[..., 4], girder[..., 5])


def column_stress(structure: BridgeStructure, tension: Array, bending: Array) -> Array:
    """The greatest stress in the columns."""
    return structure.column.stress(tension, bending[..., 0], bending[..., 1])
