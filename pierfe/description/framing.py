"""Struts and braces, which stiffen a block below its deck."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from pierfe.description.base import Name, Ref, Table
from pierfe.description.quantities import Elevation
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description


class Strut(Table):
    """Straight members between the piles of a block: level struts, or sloping braces."""

    name: Name
    """They are called BLOCK/NAME1, BLOCK/NAME2, … in the table of beams."""
    between: tuple[Name, Name]
    """Two piles of the block, such as ["A1", "B1"]; or two groups, such as ["A", "B"], joined number by number."""
    elevation: Elevation | tuple[Elevation, Elevation]
    """Where it meets the piles: one elevation, or one for each end."""
    section: Annotated[str, Ref("sections")]
    """Its section, with the depth upright."""
    ends: Literal["fixed", "pinned"] = "fixed"
    """A pinned end carries no bending moment; it still carries torsion."""

    @property
    def elevations(self) -> tuple[float, float]:
        """The elevation of each end."""
        return self.elevation if isinstance(self.elevation, tuple) else (self.elevation, self.elevation)

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if self.between[0] == self.between[1]:
            yield Fault(("between",), "Both ends are on the same pile or group.", "Name two different ones.")
