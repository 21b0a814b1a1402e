"""The types of a description's values. Each takes a bare number or a string with a unit, and holds kN, m, t, s, rad."""

import math
from typing import Annotated, Literal

from pierfe.description.base import Heading, Quantity
from pierfe.dimensions import Dimension as D

Number = Annotated[float, Quantity(D.NUMBER)]
Factor = Annotated[float, Quantity(D.NUMBER, above=0)]
Fraction = Annotated[float, Quantity(D.NUMBER, at_least=0, at_most=1)]
Coordinate = Annotated[float, Quantity(D.LENGTH, plausible=(-1e7, 1e7))]
Elevation = Annotated[float, Quantity(D.LENGTH, plausible=(-1000, 5000))]
Size = Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0, 1000))]
Distance = Annotated[float, Quantity(D.LENGTH, at_least=0, plausible=(0, 1000))]
Displacement = Annotated[float, Quantity(D.LENGTH, plausible=(-20, 20))]
Force = Annotated[float, Quantity(D.FORCE)]
Moment = Annotated[float, Quantity(D.MOMENT)]
LineLoad = Annotated[float, Quantity(D.LINE_LOAD)]
Pressure = Annotated[float, Quantity(D.PRESSURE)]
Strength = Annotated[float, Quantity(D.PRESSURE, above=0)]
Stiffness = Annotated[float, Quantity(D.STIFFNESS, above=0)]
RotationalStiffness = Annotated[float, Quantity(D.ROTATIONAL_STIFFNESS, above=0)]
Duration = Annotated[float, Quantity(D.TIME, above=0)]
Angle = Annotated[float, Quantity(D.ANGLE, at_least=-2 * math.pi, at_most=2 * math.pi)]

Direction = Annotated[float, Heading()]
"""A direction in plan: "x", "+y", "-x" and so on, or an angle from +x toward +y."""

Point = Annotated[tuple[Coordinate, Coordinate] | tuple[Coordinate, Coordinate, Elevation], "[x, y] or [x, y, z]"]
PlanPoint = tuple[Coordinate, Coordinate]
Extent = tuple[Coordinate, Coordinate]

Freedom = Literal["x", "y", "z", "rx", "ry", "rz"]
FREEDOMS: tuple[Freedom, ...] = ("x", "y", "z", "rx", "ry", "rz")
