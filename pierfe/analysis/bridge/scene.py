"""A floating bridge as shapes to draw."""

import numpy as np

from pierfe.analysis.scenes import surroundings
from pierfe.build.bridge.forces import column_stress, forces_of, girder_stress
from pierfe.build.bridge.structure import BridgeStructure
from pierfe.build.loading import Loading
from pierfe.build.options import Options
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.model import Array, States
from pierfe.results import Field, Shape
from pierfe.results.scene import Kind

_FIELDS = {"moment": D.MOMENT, "compression": D.FORCE, "stress": D.STRESS}


def bridge_at_rest(pier: Description) -> list[Shape]:
    """The bridge of a description, its seabed and its water, with nothing solved."""
    return shapes_of(BridgeStructure(pier, Options()))


def shapes_of(structure: BridgeStructure, states: States | None = None, loading: Loading | None = None) -> list[Shape]:
    """Everything to draw, with a frame for each state."""
    forces = forces_of(structure, states or States.at_rest(structure.model), loading)
    girder, names, points = forces.girder, tuple(structure.names), structure.points

    def tubes(kind: Kind, nodes: Array, radius: float, owners: tuple[str, ...], *values: Array) -> Shape:
        """``nodes`` has a row for each thing, and ``values`` are its moment, compression and stress."""
        places = np.arange(nodes.size).reshape(nodes.shape)
        cells: Array = np.stack([places[:, :-1], places[:, 1:]], axis=-1).reshape(-1, 2)
        cells = cells[nodes.ravel()[cells[:, 0]] != nodes.ravel()[cells[:, 1]]] if len(cells) else places
        fields = {
            name: Field(each.reshape(len(each), -1), dimension)
            for (name, dimension), each in zip(_FIELDS.items(), values if states else (), strict=False)
        }
        moved = states.displacement[:, nodes.ravel(), :3] if states else None
        owner = np.repeat(np.arange(len(nodes)), nodes.shape[1])
        return Shape(kind, points[nodes.ravel()], cells, np.full(nodes.size, radius), moved, fields, owners, owner)

    rigidity = structure.section.rigidity
    in_girder = np.hypot(girder[..., 4], girder[..., 5]), girder[..., 0], girder_stress(structure, girder)
    stress = column_stress(structure, forces.tension, forces.bending)
    in_columns = np.linalg.norm(forces.bending, axis=-1), -forces.tension, stress
    return [
        tubes("beam", forces.nodes[None], (max(rigidity.bending) / rigidity.axial) ** 0.5, ("girder",), *in_girder),
        tubes("pile", structure.columns, structure.column.depth / 2, names, *in_columns),
        tubes("buoy", structure.spheres[:, None], structure.bridge.piers.radius, names),
        *surroundings(structure.pier.site, points[1:]),
    ]
