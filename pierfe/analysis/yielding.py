"""The members that can yield: their forces in their own axes, and hinges that follow the peaks and the axial force.

Only the end at a peak of moment is let yield. If its neighbours could too, a trial step that overshoots would leave
short members with no stiffness at all, and Newton's method would fling them away. The hinge moves when the peak does.
"""

import numpy as np

from pierfe.engine.session import Session
from pierfe.model import Array, Hinges, Model, States

LEAST_SHARE = 0.02
"""What a hinge keeps of its plastic moment under its squash load, for OpenSees cannot take none."""
WATCHED = 0.4
"""The share of yield from which a peak is made ready to yield."""
COLLAPSE = 0.25
"""A member that has turned by this many radians under a given load has collapsed."""
STAY = 1e-3
"""By how much a neighbour must be the more strained before a hinge moves to it."""


class Yielding:
    """The members of a model that have hinges or fibres.

    Attributes:
        members: Their indices in the model.
        axes: (members, 3, 3) their local x, y and z as rows.
        perfect: Which have hinges that do not harden.
        follows: Whether any has hinges, which `follow` must then set before every step.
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
        self.squash = np.full(len(elements), np.inf)
        for hinges, rows in self.hinged.items():
            self.squash[rows] = np.inf if hinges.interaction == "none" else hinges.squash
        self.perfect = np.array(
            [isinstance(each.yielding, Hinges) and not each.yielding.hardening for each in elements], bool
        )
        self.follows = bool(self.hinged)
        self._shares = np.full(2 * len(elements), np.inf)
        self._stretched: set[str] = set()
        starts = np.ones(self.nodes.shape, dtype=int)
        parts = np.array([each.part for each in elements])
        starts[1:, 0] = (self.nodes[1:, 0] != self.nodes[:-1, 1]) | (parts[1:] != parts[:-1])
        self._places = np.cumsum(starts.ravel()) - 1

    def forces(self, states: States) -> Array:
        """(steps, members, 2, 6) forces at each end, in local axes: tension, two shears, torque, two moments."""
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

    def ratios(self, forces: Array) -> Array:
        """(steps, members, 2) the moment at each end over the plastic moment that its axial force leaves."""
        return np.asarray(self.bent(forces) / self.left(forces[:, :, 0, 0])[..., None])

    def follow(self, session: Session, now: States, before: States, ahead: float) -> float:
        """Let each peak of moment yield, at what the axial force expected ``ahead`` times the last step will leave.

        Returns how far the worst hinge is now from its due moment, as a share of it.
        """
        if not self.follows:
            return 0.0
        forces = self.forces(now)
        axial = forces[0, :, 0, 0] + ahead * (forces[0, :, 0, 0] - self.forces(before)[0, :, 0, 0])
        shares, bent = np.repeat(self.left(axial), 2), self.bent(forces)[0].ravel()
        ratios, armed = bent / shares, np.isfinite(self._shares)
        wanted = np.where(self._peaks(ratios + STAY * armed) & (ratios > WATCHED), shares, np.inf)
        kept = armed & np.isfinite(wanted)
        change = np.zeros(len(shares))
        change[kept] = np.abs(shares[kept] / self._shares[kept] - 1)
        error = max(
            float(change[bent > 0.999 * self._shares].max(initial=0.0)),
            float(ratios[~armed].max(initial=0.0)) - 1 - STAY,
        )
        due = np.flatnonzero((armed != np.isfinite(wanted)) | (change > np.where(ratios > 0.8, 1e-4, 0.02)))
        self._shares[due] = wanted[due]
        rows = [(end // 2, end % 2, "moments", self.moments[end // 2] * wanted[end]) for end in due.tolist()]
        stretched = np.abs(axial) / self.squash
        for row in np.flatnonzero(stretched > WATCHED)[np.argsort(-stretched[stretched > WATCHED])].tolist():
            if self.elements[row].part not in self._stretched:
                self._stretched.add(self.elements[row].part)
                rows.append((row, 0, "squash", self.squash[row : row + 1]))
                error = max(error, float(stretched[row]) - 1)
        if rows:
            session.set_strengths([(int(self.members[row]), end, kind, values) for row, end, kind, values in rows])
        return error

    def settings(self) -> tuple[Array, frozenset[str]]:
        """What `follow` has told the engine so far."""
        return self._shares.copy(), frozenset(self._stretched)

    def restore(self, settings: tuple[Array, frozenset[str]]) -> None:
        """Take it that the engine has been told this, and no more."""
        self._shares, self._stretched = settings[0].copy(), set(settings[1])

    def _peaks(self, values: Array) -> Array:
        """Which ends have more than all others at their node and at the next nodes along their member."""
        values = values + 1e-9 * np.cos(np.arange(len(values)))  # to part equals
        at_node = np.zeros(self._places[-1] + 1)
        np.maximum.at(at_node, self._places, values)
        beside = at_node.copy()
        np.maximum.at(beside, self._places, at_node[self._places.reshape(-1, 2)[:, ::-1].ravel()])
        return np.asarray(values >= beside[self._places])

    def collapsed(self, state: States) -> bool:
        """Whether the state stands only on the slope that is left after yield for the solver's sake."""
        moved = np.diff(state.displacement[-1, self.nodes, :3], axis=1)[:, 0]
        turned = np.linalg.norm(moved, axis=1) / self.lengths
        beyond = self.ratios(self.forces(state))[-1, self.perfect].max(initial=0.0)
        return bool(turned.max(initial=0.0) > COLLAPSE or beyond > 1.01)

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
