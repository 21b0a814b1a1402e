"""The natural modes of a linear model."""

from dataclasses import dataclass, replace

import numpy as np

from pierfe.analysis.stability import refuse_mechanism
from pierfe.build.structure import Structure
from pierfe.engine.session import Session
from pierfe.errors import AnalysisError
from pierfe.model import Array, Model, States

FEW_MASSES = 60
"""Up to so many freedoms with mass, modes come from their flexibility: OpenSees' eigensolver fails on so few."""
_EQUAL = 1e-6
"""Squared frequencies this near are one, and their shapes may be mixed at will."""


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

    @property
    def periods(self) -> Array:
        """In seconds."""
        return np.asarray(2 * np.pi / self.frequencies)

    def shares(self, direction: Array) -> Array:
        """Each mode's share of the mass along a unit vector. Modes of equal period each get the sum of theirs."""
        masses = (self.factors @ direction) ** 2
        equal = np.abs(self.frequencies[:, None] / self.frequencies - 1) < 1e-4
        return np.asarray(equal @ masses / (self.total_mass @ direction**2 or 1.0))


def find_modes(structure: Structure, session: Session, count: int, *, whole_groups: bool = False) -> Modes:
    """The lowest modes of a linear, dynamic structure; fewer than ``count`` if it has no more.

    Args:
        whole_groups: Go past ``count`` rather than part modes of equal period.
    """
    masses = structure.model.mass_array()
    if not masses.any():
        raise AnalysisError("Nothing has mass. Give a deck a `weight`, or a material a `density`.")
    bodies = _bodies(structure.model, masses)
    if sum(motions.shape[1] for _, motions in bodies) <= max(FEW_MASSES, 2 * count + 24):
        squares, shapes = _from_flexibility(session, masses, bodies)
    else:
        squares, shapes = session.modes(count + 4)  # A few more, so that none of a repeated period is passed over.
    if not (squares > 0).all():
        raise AnalysisError("A mode has no stiffness. Look for a part that nothing holds.")
    shapes = _untangled(squares, shapes, masses)
    if whole_groups and count < len(squares):
        count = int((squares < squares[count - 1] * (1 + _EQUAL)).sum())
    squares, shapes = squares[:count], shapes[:count]
    states = States.joined([solved(session, loads) for loads in squares[:, None, None] * masses * shapes])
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
            unseen = 1 - ((modes.factors @ direction) ** 2).sum() / (modes.total_mass @ direction**2 or 1.0)
            if shares.max() >= unseen or len(shares) < count or count >= 96:
                return float(modes.frequencies[shares.argmax()]), modes
            count *= 4


def solved(session: Session, loads: Array) -> States:
    """The static state under (nodes, 6) loads."""
    states = session.solve(loads)
    if states is None:
        raise AnalysisError("The stiffness matrix is singular, so the structure has no modes. Look for a loose part.")
    return states


def _untangled(squares: Array, shapes: Array, masses: Array) -> Array:
    """Shapes of unit mass. Those of one period are mixed so that the first has all their mass along x, the next y."""
    roots, shapes = np.sqrt(masses), shapes.copy()
    for group in np.split(np.arange(len(squares)), np.flatnonzero(np.diff(squares) > _EQUAL * squares[1:]) + 1):
        weighted = (shapes[group] * roots).reshape(len(group), -1)
        mixing = np.linalg.inv(np.linalg.cholesky(weighted @ weighted.T))
        factors = mixing @ (shapes[group] * masses)[..., :3].sum(axis=1)
        moving = (factors**2).sum(axis=0) > 1e-12 * masses[:, :3].sum()
        if moving.any():
            mixing = np.linalg.qr(factors[:, moving], mode="complete")[0].T @ mixing
        shapes[group] = np.tensordot(mixing, shapes[group], axes=1)
    weighted = (shapes * roots).reshape(len(shapes), -1)
    signs = np.sign(weighted[np.arange(len(shapes)), np.abs(weighted).round(6).argmax(axis=1)])
    return np.asarray(shapes * signs[:, None, None])


def _bodies(model: Model, masses: Array) -> list[tuple[list[int], Array]]:
    """The nodes with mass on each rigid body, and as orthonormal columns the motions of those masses times their roots."""
    groups: dict[int, list[int]] = {}
    for node in model.masses:
        groups.setdefault(model.masters.get(node, node), []).append(node)
    bodies = []
    for nodes in groups.values():
        if len(nodes) == 1:
            bodies.append((nodes, np.eye(6)[:, masses[nodes[0]] > 0]))
            continue
        points = np.array([model.points[node] for node in nodes])
        motions = np.tile(np.eye(6), (len(nodes), 1, 1))
        motions[:, :3, 3:] = np.cross((points - points.mean(axis=0))[:, None], np.eye(3))
        basis, sizes, _ = np.linalg.svd(
            (np.sqrt(masses[nodes])[..., None] * motions).reshape(-1, 6), full_matrices=False
        )
        bodies.append((nodes, basis[:, sizes > 1e-9 * sizes[0]]))
    return bodies


def _from_flexibility(session: Session, masses: Array, bodies: list[tuple[list[int], Array]]) -> tuple[Array, Array]:
    roots, columns, kept = np.sqrt(masses), [], len(session.calls)
    for nodes, motions in bodies:
        for motion in motions.T:
            columns.append(np.zeros_like(masses))
            columns[-1][nodes] = motion.reshape(-1, 6)
    basis = np.array(columns)
    moved = np.array([solved(session, column * roots).displacement[0] * roots for column in basis])
    del session.calls[kept:]
    flexibility = np.tensordot(basis, moved, axes=((1, 2), (1, 2)))
    values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2)
    # What is left out is the ringing of the stiff springs that stand for restraints.
    real = np.flatnonzero(values > 1e-7 * values.max())[::-1]
    return 1 / values[real], np.tensordot(vectors[:, real].T, basis, axes=1) / np.where(roots > 0, roots, 1.0)
