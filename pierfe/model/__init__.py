"""A finite-element model as plain data: nodes, members, springs, shells and masses, each knowing its part."""

from pierfe.model.elements import Fibres, Hinges, Member, Rigidity, Shell, Sliders, Spring
from pierfe.model.laws import Law
from pierfe.model.mesh import GROUND, Model
from pierfe.model.states import States
from pierfe.model.types import SITE_AXES, Array, Axes, Vector

__all__ = [
    "GROUND",
    "SITE_AXES",
    "Array",
    "Axes",
    "Fibres",
    "Hinges",
    "Law",
    "Member",
    "Model",
    "Rigidity",
    "Shell",
    "Sliders",
    "Spring",
    "States",
    "Vector",
]
