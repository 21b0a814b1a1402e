"""Ships."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description.base import Quantity, Table, each
from pierfe.description.quantities import Stiffness
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

MassFactor = Annotated[float, Quantity(D.NUMBER, at_least=1, plausible=(1, 20))]
MassFormula = Literal["ueda", "vasco_costa", "pianc", "cylinder"]
Radius = Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.1, 1e4))]


class AddedMass(Table):
    """Total factors on a ship's own mass and inertias, by direction."""

    sway: MassFactor | MassFormula | None = None
    """Toward the berth: a factor, or the name of a formula. By default as for a ship with no `added_mass`."""
    yaw: MassFactor | None = None
    """About the vertical; by default that of `sway`."""
    roll: MassFactor = 1.0
    """About the ship's length."""
    surge: MassFactor = 1.0
    """Along the berth."""


class Ship(Table):
    """A rigid hull that sways, surges and yaws, and may roll."""

    mass: Annotated[float, Quantity(D.MASS, above=0, plausible=(0.1, 2e6))] | None = None
    """The displacement, with no added water. Or give `gross_tonnage`, or `block_coefficient`."""
    gross_tonnage: Annotated[float, Quantity(D.NUMBER, above=0, plausible=(1, 1e6))] | None = None
    """Gives the mass by Iijima's fit to cargo ships."""
    loading: Literal["full", "half", "light"] | None = None
    """How laden a ship of `gross_tonnage` is; by default full."""
    block_coefficient: Annotated[float, Quantity(D.NUMBER, above=0, at_most=1)] | None = None
    """Gives the mass as this share of length × beam × draft of water."""
    length: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(1, 1000))]
    """The length. The centre of gravity is at its middle."""
    beam: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.5, 200))]
    """The width."""
    draft: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0.05, 100))]
    """The depth of the keel below the water."""
    parallel_body: Annotated[float, Quantity(D.LENGTH, at_least=0)] | None = None
    """The length of the straight side, amidships; bow and stern are arcs beyond it. By default all is straight."""
    bow_radius: Radius | None = None
    """The radius of those arcs in plan; by default that which brings the hull to a point at its ends."""
    yaw_radius: Radius | None = None
    """The radius of gyration about the vertical; by default (0.19·Cb + 0.11)·length."""
    roll_radius: Radius | None = None
    """The radius of gyration in roll. With `metacentric_height`, it lets the ship roll."""
    metacentric_height: Annotated[float, Quantity(D.LENGTH, above=0, plausible=(0, 100))] | None = None
    """GM: the righting moment is the ship's weight times this, times the angle."""
    added_mass: MassFactor | MassFormula | AddedMass | None = None
    """A total factor for all directions, a formula for sway and yaw, or a table. By default Ueda's formula."""
    hull_stiffness: Stiffness | None = None
    """The hull's stiffness at each contact, in series with the fender; by default it is rigid."""

    @property
    def rolls(self) -> bool:
        """Whether it is free to roll."""
        return self.roll_radius is not None

    @property
    def sway_factor(self) -> float | MassFormula | None:
        """The added mass in sway, as it was given."""
        return self.added_mass.sway if isinstance(self.added_mass, AddedMass) else self.added_mass

    def faults(self, pier: "Description") -> Iterator[Fault]:
        return each(self._mass_faults(), self._roll_faults(), self._hull_faults(pier))

    def _mass_faults(self) -> Iterator[Fault]:
        given = [key for key in ("mass", "gross_tonnage", "block_coefficient") if getattr(self, key) is not None]
        if len(given) != 1:
            yield Fault(tuple(given[1:2]), "A ship takes exactly one of mass, gross_tonnage and block_coefficient.")
        if self.loading and self.gross_tonnage is None:
            yield Fault(("loading",), "It applies only to a mass from `gross_tonnage`.", "Remove it.")

    def _roll_faults(self) -> Iterator[Fault]:
        if self.rolls != (self.metacentric_height is not None):
            lacking = "metacentric_height" if self.rolls else "roll_radius"
            yield Fault((lacking,), "To roll, a ship needs both roll_radius and metacentric_height.")

    def _hull_faults(self, pier: "Description") -> Iterator[Fault]:
        if self.beam > self.length:
            yield Fault(("beam",), "The ship is wider than it is long.", "Are beam and length swapped?")
        elif self.parallel_body is None:
            if self.bow_radius:
                yield Fault(("bow_radius",), "The whole side is straight.", "Give `parallel_body` too.")
        elif self.parallel_body > self.length - self.beam:
            most = pier.show(self.length - self.beam, D.LENGTH)
            yield Fault(("parallel_body",), f"It leaves no room for a bow: it may be {most} at most.")
