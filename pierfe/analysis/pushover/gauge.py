"""The displacement that a pushover controls: along the resultant of its loads, where that acts."""

import numpy as np

from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.engine.session import Watch
from pierfe.errors import AnalysisError
from pierfe.model import GROUND, Array, States
from pierfe.model.balance import Balance
from pierfe.model.types import axes_along, vector

_FEEBLE = 1e-9


class Gauge:
    """A node on feeble springs to the loaded points of the decks, each as stiff as its share of the push.

    It moves by the mean of their displacements, weighted by load, so the solver can steer by it while every block
    stays free to turn.

    Attributes:
        direction: The unit vector of the resultant, and ``size`` its size.
        control: The node and freedom to steer by; ``scale`` is how far that moves for a unit displacement.
    """

    def __init__(self, structure: Structure, pattern: Loading) -> None:
        """Add the gauge to the structure's model, after which any loading must be made again."""
        model = structure.model
        self.size = float(np.linalg.norm(pattern.resultant))
        if not self.size > 1e-9 * np.abs(pattern.nodal).sum():
            raise AnalysisError("The `loads` have no resultant, so there is no direction to push in. Change them.")
        self.direction = pattern.resultant / self.size
        loads = self._on_decks(structure, pattern)
        along = loads[:, :3] @ self.direction
        self.nodes = []
        loaded = np.flatnonzero(np.abs(along) > 1e-9 * np.abs(along).max())
        for node, arm in zip(
            loaded.tolist(), np.cross(self.direction, loads[loaded, 3:]) / along[loaded, None], strict=True
        ):
            self.nodes.append(model.arm(node, vector(model.points[node] + arm)) if np.abs(arm).max() > 1e-9 else node)
        self.weights = along[loaded] / along[loaded].sum()
        part, axes = "the gauge of the push", axes_along(self.direction)
        gauge = model.node(model.points[self.nodes[0]], part)
        model.tie(GROUND, gauge, dict.fromkeys(range(1, 6), _FEEBLE), part, axes)
        for node, weight in zip(self.nodes, self.weights.tolist(), strict=True):
            model.tie(node, gauge, {0: _FEEBLE * weight}, part, axes)
        self.control = (gauge, int(np.abs(self.direction).argmax()))
        self.scale = float(self.direction[self.control[1]])

    def read(self, state: States) -> float:
        """The displacement in the last state."""
        return float(self.weights @ state.displacement[-1, self.nodes, :3] @ self.direction)

    @property
    def watch(self) -> Watch:
        """The same, for a script."""
        return Watch([(*self.control, 1 / self.scale)])

    def _on_decks(self, structure: Structure, pattern: Loading) -> Array:
        """The loads on the decks, gathered on rigid bodies. If the piles alone are loaded, their heads stand in."""
        loads = pattern.nodal.copy()
        for family in structure.families:
            family.take_own(pattern, loads)
        if not abs(loads[:, :3].sum(axis=0) @ self.direction) > 1e-6 * self.size:
            loads[:] = 0
            for family in structure.families:
                np.add.at(loads[:, :3], family.heads, self.direction)
        return Balance(structure.model).on_masters(loads)
