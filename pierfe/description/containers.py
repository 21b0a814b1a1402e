"""Readers of values that hold others: lists, mappings, tables and unions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pierfe.description.base import GIVEN, Table
from pierfe.description.markers import OneOf
from pierfe.description.reading import UNREAD, Reader, Reading
from pierfe.description.refusal import listed, nearest, quoted
from pierfe.description.scalars import ChoiceReader
from pierfe.errors import Fault, Key

Leaves = Iterator[tuple[Key, Any, Reader, bool]]


@dataclass(frozen=True)
class ListReader(Reader):
    """A list with one value for each of ``items``; or, unless it is ``fixed``, any number for the only one."""

    items: tuple[Reader, ...]
    fixed: bool

    @property
    def expected(self) -> str:
        if isinstance(self.items[0], TableReader | TaggedReader) and not self.fixed:
            return "a list of tables: [[double brackets]] round the heading, or [{ … }, { … }]"
        return f"a list of {len(self.items)} values" if self.fixed else "a list in [brackets]"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, list | tuple) and (not self.fixed or len(raw) == len(self.items))

    def _pairs(self, values: Any) -> Iterator[tuple[int, Reader, Any]]:
        return ((n, self.items[n if self.fixed else 0], value) for n, value in enumerate(values))

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if not self.fits(raw):
            raise self.mismatch(raw)
        values = tuple(reading.take(reader, item, (*key, n)) for n, reader, item in self._pairs(raw))
        return UNREAD if any(value is UNREAD for value in values) else values

    def write(self, value: Any) -> Any:
        return [reader.write(item) for _, reader, item in self._pairs(value)] if self.fits(value) else value

    def leaves(self, value: Any, key: Key, default: bool) -> Leaves:
        for n, reader, item in self._pairs(value):
            yield from reader.leaves(item, (*key, n), default)


@dataclass(frozen=True)
class MappingReader(Reader):
    """A table whose keys are names or choices."""

    names: Reader
    values: Reader
    expected = "a table, { name = value, … }"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, dict)

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if not isinstance(raw, dict):
            raise self.mismatch(raw)
        found, whole = {}, True
        for given, item in raw.items():
            here = (*key, str(given))
            name, value = reading.take(self.names, given, here), reading.take(self.values, item, here)
            if name in found and name is not UNREAD:
                reading.faults.append(Fault(here, f"{quoted(name)} is given twice.", "Keep one."))
            found[name] = value
            whole = whole and name is not UNREAD and value is not UNREAD
        return found if whole else UNREAD

    def write(self, value: Any) -> Any:
        return {name: self.values.write(item) for name, item in value.items()} if self.fits(value) else value

    def leaves(self, value: Any, key: Key, default: bool) -> Leaves:
        for name, item in value.items():
            yield from self.values.leaves(item, (*key, str(name)), default)


class TableReader(Reader):
    """A table of the description. It is built even if keys are refused, without those, so that checks can go on."""

    def __init__(self, table: type[Table]) -> None:
        self.table = table

    @cached_property
    def keys(self) -> dict[str, Reader]:
        """The reader of each key."""
        from pierfe.description.readers import reader_for

        if not self.table.__pydantic_fields_complete__:
            self.table.model_rebuild()
        return {name: reader_for(info.annotation, *info.metadata) for name, info in self.table.model_fields.items()}

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """The value of each key that may be left out."""
        fields = self.table.model_fields.items()
        return {name: info.get_default(call_default_factory=True) for name, info in fields if not info.is_required()}

    @property
    def expected(self) -> str:
        shown = [name for name in self.keys if name not in self.defaults] or list(self.keys)[:3]
        return f"a table, {{ {', '.join(f'{name} = …' for name in shown)} }}"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, dict)

    def read(self, raw: Any, key: Key, reading: Reading) -> Table:
        if not isinstance(raw, dict):
            raise self.mismatch(raw)
        meant = {self._unknown(name, raw, key, reading) for name in raw if name not in self.keys}
        values = {}
        for name, reader in self.keys.items():
            if name in raw:
                if (value := reading.take(reader, raw[name], (*key, name))) is not UNREAD:
                    values[name] = value
            elif name in meant:
                continue
            elif name in self.defaults:
                default = self.defaults[name]
                values[name] = dict(default) if isinstance(default, dict) else default
            else:
                reading.faults.append(Fault((*key, name), "This key is missing.", f"Add it, as {reader.expected}."))
        if reading.system is None:
            values[GIVEN] = raw
        table = self.table.__new__(self.table)
        table.__setstate__({"__dict__": values, "__pydantic_fields_set__": raw.keys() & self.keys.keys(), **_NO_EXTRAS})
        reading.tables.append((key, table))
        return table

    def _unknown(self, name: Any, raw: dict[Any, Any], key: Key, reading: Reading) -> str | None:
        """Report an unknown key, and return the key that it may stand for."""
        meant = nearest(str(name), (known for known in self.keys if known not in raw))
        advice = f"Did you mean `{meant}`?" if meant else f"The keys here are {listed(self.keys, 'and')}."
        if key and name in ("format", "title", "units"):
            meant, advice = None, "Move it to the top of the file, above the first [heading]."
        reading.faults.append(Fault((*key, quoted(str(name))[1:-1]), "This key is unknown.", advice))
        return meant

    def holds(self, value: Any) -> bool:
        return isinstance(value, self.table)

    def write(self, value: Any) -> Any:
        if not isinstance(value, Table):
            return value
        if type(value) is not self.table:
            return TableReader(type(value)).write(value)
        given = value.__dict__.get(GIVEN, {})
        return {
            name: given[name] if name in given else reader.write(getattr(value, name))
            for name, reader in self.keys.items()
            if name in value.model_fields_set
            or (isinstance(reader, ChoiceReader) and len(reader.choices) == 1)
            or (name in _TAGS and isinstance(reader, ChoiceReader))
        }

    def leaves(self, value: Any, key: Key, default: bool) -> Leaves:
        for name, reader in self.keys.items():
            yield from reader.leaves(getattr(value, name), (*key, name), default or name not in value.model_fields_set)


_NO_EXTRAS = {"__pydantic_extra__": None, "__pydantic_private__": None}
_TAGS = ("kind", "shape", "model")


class TaggedReader(Reader):
    """One of several tables, told apart by one key."""

    def __init__(self, marker: OneOf, tables: list[TableReader]) -> None:
        self.tag, self.default = marker.tag, marker.default
        self.tables = {
            choice: table
            for table in tables
            for choice in table.table.model_fields[self.tag].annotation.__args__  # type: ignore[union-attr]
        }
        self.tags = ChoiceReader(tuple(self.tables))

    @property
    def expected(self) -> str:
        return f"a table, {{ {self.tag} = {quoted(self.tags.choices[0])}, … }}"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, dict)

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if not isinstance(raw, dict):
            raise self.mismatch(raw)
        if self.tag not in raw and self.default is None:
            reading.faults.append(Fault((*key, self.tag), "This key is missing.", f"Add it, as {self.tags.expected}."))
            return UNREAD
        tag = reading.take(self.tags, raw.get(self.tag, self.default), (*key, self.tag))
        return UNREAD if tag is UNREAD else self.tables[tag].read(raw, key, reading)

    def holds(self, value: Any) -> bool:
        return any(table.holds(value) for table in self.tables.values())

    def write(self, value: Any) -> Any:
        return self.tables[getattr(value, self.tag)].write(value) if self.holds(value) else value

    def leaves(self, value: Any, key: Key, default: bool) -> Leaves:
        return self.tables[getattr(value, self.tag)].leaves(value, key, default)


@dataclass(frozen=True)
class UnionReader(Reader):
    """One of several forms. The form of the data picks the branch, so that a wrong value gives one fault."""

    branches: tuple[Reader, ...]
    optional: bool

    @property
    def expected(self) -> str:
        return ", or ".join(dict.fromkeys(branch.expected for branch in self.branches))

    def fits(self, raw: Any) -> bool:
        return any(branch.fits(raw) for branch in self.branches)

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if raw is None and self.optional:
            return None
        if len(self.branches) == 1:
            return self.branches[0].read(raw, key, reading)
        fitting = [branch for branch in self.branches if branch.fits(raw)]
        if not fitting:
            raise self.mismatch(raw)

        def faults(branch: Reader) -> tuple[int, bool]:
            trial = Reading(reading.system, reading.files, reading.names)
            trial.take(branch, raw, key)
            return len(trial.faults), not isinstance(branch, ChoiceReader)

        return (min(fitting, key=faults) if len(fitting) > 1 else fitting[0]).read(raw, key, reading)

    def _holder(self, value: Any) -> Reader | None:
        holders = [] if value is None else [branch for branch in self.branches if branch.holds(value)]
        if len(holders) > 1 and isinstance(value, tuple) and value:  # A list of numbers, or a list of lists.
            holders.sort(key=lambda each: not (isinstance(each, ListReader) and each.items[0].holds(value[0])))
        return holders[0] if holders else None

    def holds(self, value: Any) -> bool:
        return self._holder(value) is not None

    def write(self, value: Any) -> Any:
        holder = self._holder(value)
        return holder.write(value) if holder else value

    def leaves(self, value: Any, key: Key, default: bool) -> Leaves:
        holder = self._holder(value)
        return holder.leaves(value, key, default) if holder else super().leaves(value, key, default)
