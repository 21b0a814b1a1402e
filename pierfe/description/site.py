"""The site: water, seabed and soil layers."""

from bisect import bisect
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from pierfe.description import table_faults
from pierfe.description.base import Column, Quantity, Rows, Table, each
from pierfe.description.boring import LOG_COLUMNS, BoringLog
from pierfe.description.quantities import Coordinate, Distance, Elevation
from pierfe.description.soil import Layer
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

Profile = Annotated[
    tuple[tuple[Coordinate, Elevation], ...],
    Rows(Column("y", D.LENGTH, ("offset", "distance")), Column("z", D.LENGTH, ("elevation", "seabed", "level"))),
]


class Site(Table):
    """Water, seabed and soil."""

    seabed: Elevation | Profile
    """An elevation, or a profile [[y, z], …] that is level beyond its ends."""
    water_level: Elevation | None = None
    """Still water. Without it there is no buoyancy and no added water."""
    water_density: Annotated[float, Quantity(D.DENSITY, above=0, plausible=(0.9, 1.5))] = 1.03
    """Density of the water."""
    scour: Distance = 0.0
    """Depth of soil lost around every pile. Depth and overburden count from the scoured ground."""
    layers: Annotated[tuple[Layer, ...], Rows(*LOG_COLUMNS, source=BoringLog)] = ()
    """The soil, top down, or a boring log. The first layer reaches up to the seabed."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        from pierfe.description.pile_faults import idle_scour

        return each(table_faults.seabed_order(self), table_faults.layer_order(self, pier), idle_scour(pier))

    def seabed_at(self, y: float) -> float:
        """The elevation of the seabed, before scour."""
        if not isinstance(self.seabed, tuple):
            return self.seabed
        after = bisect(self.seabed, y, key=lambda point: point[0])
        if after in (0, len(self.seabed)):
            return self.seabed[-1 if after else 0][1]
        (y0, z0), (y1, z1) = self.seabed[after - 1 : after + 1]
        return z0 + (z1 - z0) * (y - y0) / (y1 - y0)
