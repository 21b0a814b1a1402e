'''The base of every table of the description.

A table declares its keys as annotated attributes, each with a docstring::

    class Fender(Table):
        block: Annotated[str, Ref("blocks")]
        """The block that carries it."""
        gap: Annotated[float, Quantity(D.LENGTH, at_least=0, plausible=(0, 5))] = 0.0
        curve: Annotated[tuple[tuple[Number, Number], ...], Rows(Column("strain", unit="%"), Column("load", unit="%"))]
        record: Annotated[Record, TextFile(parse_record)]

Defaults are in kN, m, t, s and rad. `readers.py` reads the annotations, so that a table with a wrong key is still
built and its other keys are still checked. Checks across keys go in `Table.faults`, not in pydantic's validators.
'''

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Self

from pydantic import BaseModel, ConfigDict

from pierfe.description.markers import Column, Count, Heading, Name, OneOf, Quantity, Ref, Rows, TextFile, Whole
from pierfe.dimensions import Dimension
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

__all__ = [
    "Column",
    "Count",
    "Heading",
    "Name",
    "OneOf",
    "Quantity",
    "Ref",
    "RowSource",
    "Rows",
    "Table",
    "TextFile",
    "UnreadError",
    "Whole",
    "each",
]

GIVEN = "_given"
"""Where a table built on its own keeps its arguments, until a description tells it the units of bare numbers."""


class UnreadError(Exception):
    """A check asked for a key that was refused. The check ends there, since it could only find false faults."""


def each(*checks: Iterable[Fault]) -> Iterator[Fault]:
    """The faults of several generators, where a refused key ends only the one that needs it."""
    for check in checks:
        with suppress(UnreadError):
            yield from check


class Table(BaseModel):
    """A frozen table of the description, whose numbers are in kN, m, t, s and rad."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, arbitrary_types_allowed=True, protected_namespaces=()
    )

    def faults(self, pier: "Description") -> Iterator[Fault]:
        """What is wrong across this table's keys, with keys that start at this table."""
        return iter(())

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A copy with some values replaced. They are not checked, and are in kN, m, t, s and rad."""
        copy = super().model_copy(deep=deep)
        if update:
            values, fields = copy.__dict__, type(self).model_fields
            given = values.get(GIVEN)
            for cached in values.keys() - fields.keys():
                del values[cached]
            values.update(update)
            copy.__pydantic_fields_set__.update(update)
            if given is not None:
                values[GIVEN] = {name: value for name, value in given.items() if name not in update}
        return copy

    @classmethod
    def model_validate(cls, obj: Any, **_: Any) -> Self:
        """The table with these keys."""
        return obj if isinstance(obj, cls) else cls(**obj)

    @classmethod
    def _build(cls, keys: dict[str, Any]) -> "Table":
        from pierfe.description.building import build

        return build(cls, keys)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        decorators = cls.__pydantic_decorators__
        if decorators.field_validators or decorators.model_validators:
            raise TypeError(f"{cls.__name__}: a table's checks go in `faults`; pydantic's validators are not run.")

    if not TYPE_CHECKING:  # Type checkers keep the signature and the attributes that the fields give.

        def __init__(self, /, **keys):
            self.__setstate__(self._build(keys).__getstate__())

        def __getattr__(self, name):
            if name in type(self).model_fields:
                raise UnreadError(name)
            return super().__getattr__(name)


class RowSource(Table):
    """A CSV file, with keys that say how its rows are to be taken."""

    file: str
    """The path of the file."""

    def entry(self, row: dict[str, Any], value: Callable[[Any, Dimension], float]) -> dict[str, Any]:
        """The keys that a row stands for. ``value`` reads a cell, in kN, m, t, s and rad."""
        return row
