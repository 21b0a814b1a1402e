"""The state of one pass over a description's data, and what every reader of a value can do."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pierfe.description.base import Table
from pierfe.description.refusal import Refusal, quoted
from pierfe.description.text_files import Files
from pierfe.dimensions import System
from pierfe.errors import Fault, Key

UNREAD: Any = object()
"""Stands for a value that was refused."""


@dataclass
class Reading:
    """What the readers know and what they gather.

    Attributes:
        system: The units of bare numbers, or None while they are not known.
        names: What a name may refer to. A kind of thing that is left out is not checked.
        tables: Every table that was built, whole or not, for its own checks.
        piles: The names of piles that were met. They are checked once the piles are laid out.
        rows: The file and the line of each row that came from a CSV file.
    """

    system: System | None
    files: Files
    names: dict[str, dict[str, None]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    tables: list[tuple[Key, Table]] = field(default_factory=list)
    piles: list[tuple[Key, str]] = field(default_factory=list)
    rows: dict[Key, tuple[str, int]] = field(default_factory=dict)

    def take(self, reader: "Reader", raw: Any, key: Key) -> Any:
        """The value of ``raw``; or `UNREAD`, with the reason among the faults."""
        try:
            return reader.read(raw, key, self)
        except Refusal as refusal:
            self.faults.append(Fault(key, refusal.problem, refusal.suggestion))
            return UNREAD


class Reader(ABC):
    """Reads one type of value from plain data, and writes it back."""

    @property
    @abstractmethod
    def expected(self) -> str:
        """What a user should write, such as "a list"."""

    @abstractmethod
    def fits(self, raw: Any) -> bool:
        """Whether ``raw`` has this type's form, right or wrong. A union goes by this."""

    @abstractmethod
    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        """The value, or `UNREAD` if a part of it has a fault. Raises `Refusal` for a fault of the whole."""

    def holds(self, value: Any) -> bool:
        """Whether ``value``, once read, is of this type."""
        return self.fits(value)

    def write(self, value: Any) -> Any:
        """Plain data that reads as ``value`` in any system of units."""
        return value

    def leaves(self, value: Any, key: Key, default: bool) -> Iterator[tuple[Key, Any, "Reader", bool]]:
        """The single values within ``value``: key, value, reader and whether it is a default."""
        yield key, value, self, default

    def mismatch(self, raw: Any) -> Refusal:
        """The refusal of a value of another form."""
        found = quoted(raw)
        return Refusal(
            f"{found[0].upper() + found[1:] if found[:2] == 'a ' else found} does not fit here.",
            f"Write {self.expected}.",
        )
