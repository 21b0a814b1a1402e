"""The marks that an ``Annotated`` type carries to say how a value of the description is read."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pierfe.dimensions import Dimension

if TYPE_CHECKING:
    from pierfe.description.base import RowSource

Named = Literal["sections", "materials", "blocks", "ships", "cases", "fenders", "analyses", "piles"]


@dataclass(frozen=True)
class Quantity:
    """A bare number in the file's units, or a string with its own unit. The bounds are in kN, m, t, s and rad.

    ``plausible`` is the range that real structures keep to: a value outside it is taken for a slip of unit.
    ``implied`` are endings of a unit that the key's meaning already holds, such as "/year" for a loss in a year.
    """

    dimension: Dimension
    _: KW_ONLY
    above: float | None = None
    at_least: float | None = None
    at_most: float | None = None
    plausible: tuple[float, float] | None = None
    implied: tuple[str, ...] = ()


@dataclass(frozen=True)
class Heading:
    """A direction in plan: "x", "+y", "-x" and so on, or an angle from +x toward +y. Held in radians."""


@dataclass(frozen=True)
class Naming:
    """Text that gives something its name."""


@dataclass(frozen=True)
class Whole:
    """A whole number within bounds."""

    at_least: int = 1
    at_most: int = 1_000_000


@dataclass(frozen=True)
class Ref:
    """The name of something that the description must hold. ``"cases"`` are the `case` keys of its loads."""

    among: Named


@dataclass(frozen=True)
class Deferred:
    """A value that is kept as it is given, for only another key can tell how it is to be read."""

    expected: str


@dataclass(frozen=True)
class OneOf:
    """A union of tables, told apart by the key ``tag``. With a ``default``, the tag may be left out."""

    tag: str
    default: str | None = None


@dataclass(frozen=True)
class Column:
    """A column of a CSV table.

    Attributes:
        name: Its heading. Letter case, spaces and punctuation do not count.
        dimension: What it measures, or None for text.
        aliases: Other headings that mean the same.
        required: Whether the column must be there, with every cell filled.
        unit: A unit that a heading may state and that leaves the numbers as they are, such as "%".
        words: Whether a cell may hold a word in place of a number.
    """

    name: str
    dimension: Dimension | None = Dimension.NUMBER
    aliases: tuple[str, ...] = ()
    required: bool = True
    unit: str = ""
    words: bool = False


class Rows:
    """A list that is given in place, or as the path of a CSV file with these columns.

    The list's own type checks each row. A row of a list of tuples has the columns in order; a row of a list of
    tables has them as keys, and a column named ``lateral.k`` fills the key ``k`` of the table ``lateral``.
    With a ``source``, that table may stand for the path, and it makes each entry of its row.
    """

    def __init__(self, *columns: Column, source: "type[RowSource] | None" = None) -> None:
        self.columns, self.source = columns, source


@dataclass(frozen=True)
class TextFile:
    """The path of a text file. The key holds what ``parse`` makes of its decoded text, which must pickle.

    ``parse`` refuses a file by raising ``ValueError``, or ``InputError`` with faults whose lines are the file's.
    """

    parse: Callable[[str], Any]


Name = Annotated[str, Naming()]
Count = Annotated[int, Whole()]
