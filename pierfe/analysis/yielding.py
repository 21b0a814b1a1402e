"""The members that can yield: their forces in their own axes, and hinges that follow the axial force."""

import numpy as np

from pierfe.engine.session import Session
from pierfe.model import Array, Hinges, Model, States

LEAST_SHARE = 0.02
"""What a hinge keeps of its plastic moment under its squash load, for OpenSees cannot take none."""


class Yielding:
    """The members of a model that have hinges or fibres.

    Attributes:
        members: Their indices in the model.
        axes: (members, 3, 3) their local x, y and z as rows.
        shares: What is left of each one's plastic moments, as the engine has them now.
    """

    def __init__(self, model: Model) -> None:
        self.members = np.array([n for n, member in enumerate(model.members) if member.yielding], dtype=int)
        self.elements = elements = [model.members[n] for n in self.members]
        self.nodes = np.array([(each.start, each.end) for each in elements], dtype=int).reshape(-1, 2)
        chords = np.diff(np.array(model.points)[self.nodes], axis=1)[:, 0]
        self.lengths = np.linalg.norm(chords, axis=1)
        x = chords / self.lengths[:, None]
        y = np.cross(np.array([each.depth for each in elements]).reshape(-1, 3), x)
        y /= np.linalg.norm(y, axis=1)[:, None]
        self.axes = np.stack([x, y, np.cross(x, y)], axis=1)
        rigidities = [(each.rigidity.axial, each.rigidity.torsion, *each.rigidity.bending) for each in elements]
        self.rigidities = np.array(rigidities).reshape(-1, 4)
        self.hinged: dict[Hinges, list[int]] = {}
        for n, each in enumerate(elements):
            if isinstance(each.yielding, Hinges):
                self.hinged.setdefault(each.yielding, []).append(n)
        self.moments = np.full((len(elements), 2), np.inf)
        for hinges, rows in self.hinged.items():
            self.moments[rows] = hinges.moments
        self.shares = np.ones(len(elements))
        self.follows = any(each.interaction != "none" and np.isfinite(each.squash) for each in self.hinged)

    def forces(self, states: States) -> Array:
        """(steps, members, 2, 6) section forces at each end, in local axes: tension, two shears, torque, two moments."""
        ends = states.members[:, self.members] * np.array([[-1.0], [1.0]])
        return np.asarray(ends.reshape(*ends.shape[:2], 4, 3) @ self.axes.transpose(0, 2, 1)).reshape(ends.shape)

    def left(self, axial: Array) -> Array:
        """The share of each member's plastic moments that (…, members) axial forces leave."""
        shares = np.ones_like(axial)
        for hinges, rows in self.hinged.items():
            shares[..., rows] = np.maximum(hinges.share(axial[..., rows]), LEAST_SHARE)
        return shares

    def bent(self, forces: Array) -> Array:
        """(steps, members, 2) the moment at each end over the full plastic moment; zero where there are fibres."""
        return np.asarray(np.linalg.norm(forces[..., 4:] / self.moments[:, None], axis=-1))

    def follow(self, session: Session, now: States, before: States, ahead: float) -> float:
        """Set the plastic moments for the axial forces expected ``ahead`` times the last step from now.

        Returns the greatest change that was made to a hinge at its limit, as a share of its moment.
        """
        if not self.follows:
            return 0.0
        last, earlier = self.forces(now), self.forces(before)
        expected = last + ahead * (last - earlier)
        shares = self.left(expected[0, :, 0, 0])
        used = np.maximum(self.bent(expected), self.bent(last))[0].max(axis=1) / np.minimum(shares, self.shares)
        change = np.abs(shares / self.shares - 1)
        due = np.flatnonzero(change > np.where(used > 0.7, 2e-4, 0.05))
        if len(due):
            self.shares[due] = shares[due]
            session.set_strengths(self.members[due], self.moments[due] * shares[due, None])
        return float(change[used > 0.999].max(initial=0.0))

    def stored(self, states: States) -> Array:
        """(steps,) the energy that the members would give back if they unloaded elastically."""
        forces = self.forces(states)[..., [0, 3, 4, 5]]
        start, end = forces[:, :, 0], forces[:, :, 1]
        return np.asarray(((start**2 + start * end + end**2) / (6 * self.rigidities)).sum(axis=2) @ self.lengths)

    def plastic(self, state: States, forces: Array) -> Array:
        """(members, 2, 3) what is not elastic at each end: half the lengthening, and rotations about local y and z.

        A rotation has the sign of the moment that made it. ``forces`` are the state's own, without the axis of steps.
        """
        motions = (state.displacement[0, self.nodes].reshape(-1, 4, 3) @ self.axes.transpose(0, 2, 1)).reshape(-1, 2, 6)
        drift, lengths = motions[:, 1, :3] - motions[:, 0, :3], self.lengths[:, None]
        chord = np.stack([-drift[:, 2], drift[:, 1]], axis=1) / lengths
        total = (motions[:, :, 4:] - chord[:, None]) * np.array([[-1.0], [1.0]])
        moments = forces[:, :, 4:]
        bent = (2 * moments + moments[:, ::-1]) * (lengths / (6 * self.rigidities[:, 2:]))[:, None]
        shear = np.array([each.rigidity.shear or (np.inf, np.inf) for each in self.elements])
        sheared = (moments - moments[:, ::-1]) / (lengths * shear)[:, None]
        stretch = (drift[:, 0] - forces[:, 0, 0] * self.lengths / self.rigidities[:, 0]) / 2
        return np.concatenate([np.repeat(stretch[:, None, None], 2, axis=1), total - bent - sheared], axis=2)
