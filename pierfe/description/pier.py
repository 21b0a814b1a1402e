"""The whole description."""

from functools import cached_property
from typing import Annotated, Any, Literal

from pierfe.description.analyses import Static
from pierfe.description.base import Name, OneOf, Table
from pierfe.description.blocks import Block
from pierfe.description.connections import Joint, Support
from pierfe.description.earthquake import GroundMotion, Modal, ResponseSpectrum
from pierfe.description.layout import Pile, lay_out
from pierfe.description.loads import PointLoad, Seismic, SelfWeight
from pierfe.description.origin import Origin
from pierfe.description.sections import Material, Section
from pierfe.description.site import Site
from pierfe.dimensions import Dimension, System, show

Load = Annotated[SelfWeight | PointLoad | Seismic, OneOf("kind")]
AnyAnalysis = Annotated[Static | Modal | ResponseSpectrum | GroundMotion, OneOf("kind")]


class Description(Table):
    """A pier, wharf or dolphin, its loads and the analyses to run."""

    format: Literal[1] = 1
    """The version of the description format."""
    title: str = ""
    """Printed on every output."""
    units: System = "kN-m"
    """The force and length of bare numbers, and of the tables, plots and report."""
    site: Site
    """Water, seabed and soil."""
    materials: dict[Name, Material] = {}
    """Materials by name."""
    sections: dict[Name, Section] = {}
    """Sections by name."""
    blocks: tuple[Block, ...] = ()
    """Decks on piles."""
    joints: tuple[Joint, ...] = ()
    """Connections between blocks."""
    supports: tuple[Support, ...] = ()
    """Connections from a block to the shore."""
    loads: tuple[Load, ...] = ()
    """Loads, each in a named case."""
    analyses: tuple[AnyAnalysis, ...] = ()
    """The analyses to run."""

    @classmethod
    def _build(cls, keys: dict[str, Any]) -> Table:
        from pierfe.description.loading import from_dict

        return from_dict(keys)

    @cached_property
    def piles(self) -> tuple[Pile, ...]:
        """Every pile, block by block."""
        return tuple(pile for n, block in enumerate(self.blocks) for pile in lay_out(self.site, block, ("blocks", n)))

    @cached_property
    def origin(self) -> Origin:
        """The data, text and files that it was read from, and their hash. A changed copy has only its values."""
        from pierfe.description.building import plain

        return Origin(plain(self))

    def block(self, name: str) -> Block:
        """The block of this name."""
        return next(block for block in self.blocks if block.name == name)

    def show(self, value: float, dimension: Dimension) -> str:
        """A value as text in the description's units."""
        return show(value, dimension, self.units)
