"""The steady state of a linear model under harmonic loads: the static response, plus what each mode adds to it."""

from dataclasses import dataclass

import numpy as np

from pierfe.analysis.modes import Modes, find_modes, solved
from pierfe.analysis.waves.patterns import few_patterns
from pierfe.build.structure import Structure
from pierfe.engine.session import Session
from pierfe.model import Array, States

RESIDUAL_LIMIT = 0.01
"""The most that the inertia of the modes left out may be, as a share of the loads."""
_MOST_MODES = 500


@dataclass(frozen=True)
class Harmonic:
    """Responses that vary as Re(u·exp(iωt)), each a complex combination of a few real states.

    Attributes:
        loads: (cases, nodes, 6).
        factors: (cases, basis); ``static`` are those that the same loads would give with no mass.
        residual: What is out of balance, inertia counted, as a share of the loads.
    """

    loads: Array
    modes: Modes
    basis: States
    factors: Array
    static: Array
    residual: float

    def of(self, values: Array) -> Array:
        """(cases, …) complex values of something linear, from its (basis, …) values."""
        return np.tensordot(self.factors, values, axes=1)


def amplitude(vectors: Array) -> Array:
    """The greatest length that complex vectors, on the last axis, reach in a cycle."""
    return np.asarray(np.sqrt(((np.abs(vectors) ** 2).sum(axis=-1) + np.abs((vectors**2).sum(axis=-1))) / 2))


def steady_state(
    structure: Structure, session: Session, modes: Modes, loads: Array, frequencies: Array, damping: float
) -> Harmonic:
    """Solve (cases, nodes, 6) complex loads, each at its circular frequency. More modes are found as needed."""
    cases, masses = len(loads), structure.model.mass_array().ravel()
    sizes = np.linalg.norm(loads.reshape(cases, -1), axis=1)
    unit = loads / sizes[:, None, None]
    patterns, shares = few_patterns(np.concatenate([unit.real, unit.imag]), 1e-6)
    statics = States.joined([solved(session, pattern) for pattern in patterns])
    static = (shares[:cases] + 1j * shares[cases:]) * sizes[:, None]
    deflections = static @ statics.displacement.reshape(len(statics), -1)
    while True:
        shapes = modes.states.displacement.reshape(len(modes.periods), -1)
        modal = loads.reshape(cases, -1) @ shapes.T / modes.frequencies**2
        left_out = frequencies[:, None] ** 2 * masses * (deflections - modal @ shapes)
        residual = float((np.linalg.norm(left_out, axis=1) / sizes).max())
        covered = residual < RESIDUAL_LIMIT / 2 and modes.frequencies[-1] > 3 * frequencies.max()
        if covered or len(shapes) >= _MOST_MODES:
            break
        modes = find_modes(structure, session, 2 * len(shapes))
        if len(modes.periods) == len(shapes):
            break
    ratios = frequencies[:, None] / modes.frequencies
    added = modal * (1 / (1 - ratios**2 + 2j * damping * ratios) - 1)
    basis = States.joined([statics, modes.states])
    return Harmonic(loads, modes, basis, np.hstack([static, added]), np.hstack([static, 0 * added]), residual)
