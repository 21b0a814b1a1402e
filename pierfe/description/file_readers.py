"""Readers of keys that name a file. What the file holds becomes the key's value."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from pierfe.description.containers import Leaves, ListReader, TableReader, TaggedReader
from pierfe.description.markers import Column, Quantity
from pierfe.description.reading import UNREAD, Reader, Reading
from pierfe.description.refusal import Refusal
from pierfe.description.scalars import QuantityReader
from pierfe.dimensions import Dimension
from pierfe.errors import Fault, InputError, Key


def _report(error: InputError, path: str, key: Key, reading: Reading) -> Any:
    for fault in error.faults:
        place = ", ".join(filter(None, [path, f"line {fault.line}" if fault.line else "", fault.path]))
        reading.faults.append(Fault(key, f"{place}: {fault.problem}", fault.suggestion))
    return UNREAD


@dataclass(frozen=True)
class RowsReader(Reader):
    """A list, or the path of a CSV file with its rows."""

    columns: tuple[Column, ...]
    inline: Reader
    source: TableReader | None = None

    @property
    def expected(self) -> str:
        return f"{self.inline.expected}, or the path of a CSV file"

    def fits(self, raw: Any) -> bool:
        return (
            isinstance(raw, str)
            or self.inline.fits(raw)
            or bool(self.source and isinstance(raw, dict) and "file" in raw)
        )

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if not self.fits(raw):
            raise self.mismatch(raw)
        if self.inline.fits(raw):
            return self.inline.read(raw, key, reading)
        from pierfe.description.csv_tables import parse_rows

        before = len(reading.faults)
        source: Any = self.source and self.source.read({"file": raw} if isinstance(raw, str) else raw, key, reading)
        if len(reading.faults) > before:
            return UNREAD
        path = source.file if source else raw
        try:
            rows = parse_rows(reading.files.text(path), self.columns)
        except InputError as error:
            return _report(error, path, key, reading)
        reading.rows.update({(*key, n): (path, row.line) for n, row in enumerate(rows)})

        def value(cell: Any, dimension: Dimension) -> float:
            return QuantityReader(Quantity(dimension)).read(cell, key, reading)

        entries = [self._entry(row.cells) for row in rows]
        for n, entry in enumerate(entries if source else ()):
            try:
                entries[n] = source.entry(entry, value)
            except Refusal as refusal:
                reading.faults.append(Fault((*key, n), refusal.problem, refusal.suggestion))
                return UNREAD
        return self.inline.read(entries, key, reading)

    def _entry(self, cells: dict[str, float | str]) -> Any:
        """A row as it would be written in place."""
        item = self.inline.items[0] if isinstance(self.inline, ListReader) else None
        if not isinstance(item, TableReader | TaggedReader):
            values = [cells[column.name] for column in self.columns if column.name in cells]
            return values[0] if len(self.columns) == 1 else values
        entry: dict[str, Any] = {}
        for name, cell in cells.items():
            outer, _, inner = name.rpartition(".")
            (entry.setdefault(outer, {}) if outer else entry)[inner] = cell
        return entry

    def holds(self, value: Any) -> bool:
        return self.inline.holds(value)

    def write(self, value: Any) -> Any:
        return self.inline.write(value)

    def leaves(self, value: Any, key: Key, default: bool) -> Leaves:
        return self.inline.leaves(value, key, default)


@lru_cache(maxsize=16)
def _parsed(parse: Callable[[str], Any], text: str) -> Any:
    return parse(text)


@dataclass(frozen=True)
class TextFileReader(Reader):
    """The path of a text file; or, from Python, what such a file gives."""

    parse: Callable[[str], Any]
    result: type
    expected = "the path of a file, in quotes"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, str | self.result)

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if not self.fits(raw):
            raise self.mismatch(raw)
        if not isinstance(raw, str):
            return raw
        text = reading.files.text(raw)
        try:
            return _parsed(self.parse, text)
        except InputError as error:
            return _report(error, raw, key, reading)
        except ValueError as error:
            raise Refusal(f"{raw}: {error}") from None
