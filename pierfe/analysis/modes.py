"""The natural modes of a linear model."""

from dataclasses import dataclass, replace

import numpy as np

from pierfe.analysis.stability import refuse_mechanism
from pierfe.build.structure import Structure
from pierfe.engine.session import Session
from pierfe.errors import AnalysisError
from pierfe.model import Array, States

FEW_MASSES = 60
"""Up to so many freedoms with mass, modes come from their flexibility: OpenSees' eigensolver fails on so few."""


@dataclass(frozen=True)
class Modes:
    """Modes, longest period first, each of unit generalised mass.

    Attributes:
        frequencies: Circular frequencies.
        states: Each mode's shape and forces, from a static solution under its inertia loads.
        factors: (modes, 3) participation along x, y and z; their squares are the participating masses.
        total_mass: (3,) all the mass that can move along x, y and z.
        residual: How far those static solutions are from the shapes, as a share.
    """

    frequencies: Array
    states: States
    factors: Array
    total_mass: Array
    residual: float

    def shares(self, direction: Array) -> Array:
        """Each mode's share of the mass along a unit vector. Modes of equal period each get the sum of theirs."""
        masses = (self.factors @ direction) ** 2
        equal = np.abs(self.frequencies[:, None] / self.frequencies - 1) < 1e-4
        return np.asarray(equal @ masses / (self.total_mass @ direction**2))


def find_modes(structure: Structure, session: Session, count: int) -> Modes:
    """The lowest modes of a linear, dynamic structure; fewer than ``count`` if it has no more."""
    masses = structure.model.mass_array()
    massed = np.argwhere(masses > 0)
    if not len(massed):
        raise AnalysisError("Nothing has mass. Give a deck a `weight`, or a material a `density`.")
    if len(massed) <= max(FEW_MASSES, 2 * count + 24):
        squares, shapes = _from_flexibility(session, masses, massed)
    else:
        squares, shapes = session.modes(count + 4)  # A few more, so that none of a repeated period is passed over.
    squares, shapes = squares[:count], shapes[:count]
    shapes = shapes / np.sqrt((shapes**2 * masses).sum(axis=(1, 2)))[:, None, None]
    weighted = (shapes * np.sqrt(masses)).reshape(len(shapes), -1)
    shapes *= np.sign(weighted[np.arange(len(shapes)), np.abs(weighted).round(6).argmax(axis=1)])[:, None, None]
    states = States.joined(
        [_solved(session, square * masses * shape) for square, shape in zip(squares, shapes, strict=True)]
    )
    residual = np.sqrt(((states.displacement - shapes) ** 2 * masses).sum(axis=(1, 2))).max()
    factors = (shapes * masses)[..., :3].sum(axis=1)
    return Modes(np.sqrt(squares), states, factors, masses[:, :3].sum(axis=0), float(residual))


def main_frequency(structure: Structure, direction: Array) -> tuple[float, Modes]:
    """The circular frequency of the mode with most mass along a unit vector, for the structure at rest and alone."""
    options = replace(structure.options, plasticity="elastic", p_delta=False, linear=True, dynamic=True)
    twin = Structure(structure.pier, replace(options, moving_ground=False, soil_heading=None))
    with Session(twin.model) as session:
        refuse_mechanism(twin, session)
        count = 6
        while True:
            modes = find_modes(twin, session, count)
            shares = modes.shares(direction)
            unseen = 1 - ((modes.factors @ direction) ** 2).sum() / (modes.total_mass @ direction**2)
            if shares.max() >= unseen or len(shares) < count or count >= 96:
                return float(modes.frequencies[shares.argmax()]), modes
            count *= 4


def _solved(session: Session, loads: Array) -> States:
    states = session.solve(loads)
    if states is None:
        raise AnalysisError("The stiffness matrix is singular, so the structure has no modes. Look for a loose part.")
    return states


def _from_flexibility(session: Session, masses: Array, massed: Array) -> tuple[Array, Array]:
    nodes, freedoms = massed.T
    roots = np.sqrt(masses[nodes, freedoms])
    columns, kept = [], len(session.calls)
    for node, freedom, root in zip(nodes, freedoms, roots, strict=True):
        loads = np.zeros_like(masses)
        loads[node, freedom] = root
        columns.append(_solved(session, loads).displacement[0, nodes, freedoms] * roots)
    del session.calls[kept:]
    values, vectors = np.linalg.eigh((np.array(columns) + np.transpose(columns)) / 2)
    # Masses on one rigid body, or held by a restraint, have fewer motions than freedoms.
    real = np.flatnonzero(values > 1e-7 * values.max())[::-1]
    shapes = np.zeros((len(real), *masses.shape))
    shapes[:, nodes, freedoms] = vectors[:, real].T / roots
    return 1 / values[real], shapes
