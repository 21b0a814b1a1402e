"""What the engine finds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from pierfe.model.mesh import Model
from pierfe.model.types import Array


@dataclass(frozen=True)
class States:
    """The model at some steps, load cases or modes. Every array has those on its first axis, and is in site axes.

    Forces are those that the nodes exert on the elements.

    Attributes:
        time: (steps,) time, or load factor.
        displacement: (steps, nodes, 6).
        velocity: (steps, nodes, 6); filled in a transient, at the nodes that have mass.
        members: (steps, members, 2, 6), at the start and at the end.
        springs: (steps, springs, 6), at the end: along an axis of the spring it is positive in tension.
        shells: (steps, shells, 4, 6); a triangle's fourth is zero.
    """

    time: Array
    displacement: Array
    velocity: Array
    members: Array
    springs: Array
    shells: Array

    @classmethod
    def at_rest(cls, model: Model) -> "States":
        """One state in which nothing has moved."""
        nodes = np.zeros((1, len(model.points), 6))
        forces = (len(model.members), 2, 6), (len(model.springs), 6), (len(model.shells), 4, 6)
        return cls(np.zeros(1), nodes, nodes, *(np.zeros((1, *shape)) for shape in forces))

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, steps: slice | Sequence[int] | Array) -> "States":
        return self.map(lambda values: values[steps])

    def map(self, change: Callable[[Array], Array]) -> "States":
        """The states with every array changed alike."""
        return States(*(change(getattr(self, each.name)) for each in fields(self)))

    def combined(self, factors: Array) -> "States":
        """Linear combinations of the states, one for each row of ``factors``."""
        return self.map(lambda values: np.tensordot(factors, values, axes=1))

    @staticmethod
    def joined(parts: Sequence["States"]) -> "States":
        """Several runs of steps as one."""
        return States(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(States)))
