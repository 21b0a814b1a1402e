"""The reference page of the description, in Markdown."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pierfe.description.base import Table
from pierfe.description.containers import ListReader, MappingReader, TableReader, TaggedReader, UnionReader
from pierfe.description.docstrings import key_doc, table_doc
from pierfe.description.file_readers import RowsReader, TextFileReader
from pierfe.description.markers import Quantity
from pierfe.description.pier import Description
from pierfe.description.readers import table_reader
from pierfe.description.reading import Reader
from pierfe.description.refusal import listed, quoted
from pierfe.description.scalars import (
    ChoiceReader,
    DeferredReader,
    FlagReader,
    HeadingReader,
    NameReader,
    QuantityReader,
    WholeReader,
)
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import bare_unit, figure

_OPENING = """\
# Description reference

Every table and key of a description. `pierfe schema --reference --out docs/reference.md` writes this page from the
code. [Input](input.md) explains units, files and faults.

- A key in **bold** must be given.
- A quantity is a bare number in the file's `units`, or a string with its own unit. Ranges and defaults are shown here
  in kN and m.
- A direction is `"+x"`, `"-x"`, `"+y"`, `"-y"` or an angle from +x toward +y.
- In Python, each table is the class of `pierfe.description` that is named under its heading.
"""


@dataclass(frozen=True)
class _Section:
    """A table's part of the page. ``common`` is the section with the keys that it shares with its kind."""

    title: str
    reader: TableReader
    keys: tuple[str, ...]
    depth: int
    common: "_Section | None" = None
    shared: bool = False

    @property
    def link(self) -> str:
        return "#" + re.sub(r"[^\w -]", "", self.title.lower()).replace(" ", "-")


def reference() -> str:
    """The page."""
    return _Page().text()


class _Page:
    def __init__(self) -> None:
        self.sections: list[_Section] = []
        self.homes: dict[type[Table], _Section] = {}
        self._gather(table_reader(Description), "")

    def _gather(self, reader: Reader, path: str) -> None:
        """Give each table a section, where it is first met."""
        match reader:
            case TableReader():
                self._add(reader, f"`{path}`" if path else "The top level", path, None)
            case TaggedReader():
                common = self._add_common(reader, path)
                for tag, table in reader.tables.items():
                    self._add(table, f'`{path}` with `{reader.tag} = "{tag}"`', path, common, reader.tag)
            case MappingReader():
                self._gather(reader.values, f"{path}.NAME")
            case ListReader(items=parts) | UnionReader(branches=parts):
                for part in parts:
                    self._gather(part, path)
            case RowsReader():
                if reader.source:
                    self._add(reader.source, f"`{path}` from a file", path, None)
                self._gather(reader.inline, path)

    def _add(self, reader: TableReader, title: str, path: str, common: _Section | None, tag: str = "") -> None:
        if reader.table in self.homes:
            return
        common = common or self._parent(reader)
        if any(section.title == title for section in self.sections):
            title += f" as {reader.table.__name__}"
        keys = tuple(key for key in reader.keys if key != tag and not (common and _alike(reader, common.reader, key)))
        self.homes[reader.table] = section = _Section(title, reader, keys, 3 if tag else _depth(path), common)
        self.sections.append(section)
        for key in keys:
            self._gather(reader.keys[key], f"{path}.{key}".lstrip("."))

    def _parent(self, reader: TableReader) -> _Section | None:
        """The section that already lists the many keys that this table inherits, as a single pile does."""
        base = reader.table.__mro__[1]
        inherited = getattr(base, "model_fields", ())
        kin = (section for section in self.sections if base in section.reader.table.__mro__[1:2])
        first = next(kin, None) if len(inherited) > 10 else None
        return first and _Section(first.title, table_reader(base), tuple(inherited), first.depth)

    def _add_common(self, reader: TaggedReader, path: str) -> _Section | None:
        """A section for what all the kinds of a table have."""
        tables = [each.table for each in reader.tables.values()]
        if all(table in self.homes for table in tables):
            return None
        bases = tables[0].__mro__[1:]
        base = table_reader(next(base for base in bases if all(issubclass(table, base) for table in tables)))
        keys = tuple(key for key in base.keys if key != reader.tag)
        if not keys:
            return None
        self.sections.append(section := _Section(f"`{path}`", base, keys, _depth(path), shared=True))
        for key in keys:
            self._gather(base.keys[key], f"{path}.{key}")
        return section

    def text(self) -> str:
        return "\n".join([_OPENING, *(line for section in self.sections for line in self._lines(section))])

    def _lines(self, section: _Section) -> Iterator[str]:
        table, common = section.reader, section.common
        words = [table_doc(table.table)] if section.shared else [f"`{table.table.__name__}`.", table_doc(table.table)]
        if common:
            which = "the keys" if common.shared else listed((f"`{key}`" for key in common.keys), "and") + ", as those"
            words.append(f"It also takes {which} of [{common.title}]({common.link}).")
        yield from (f"{'#' * section.depth} {section.title}", "", " ".join(words), "")
        if not section.keys:
            return
        yield from ("| Key | Value | Default | Meaning |", "| --- | --- | --- | --- |")
        for key in section.keys:
            reader, name = table.keys[key], f"`{key}`" if key in table.defaults else f"**`{key}`**"
            cells = [name, self._value(reader), _default(reader, table.defaults.get(key)), key_doc(table.table, key)]
            yield "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
        yield ""

    def _value(self, reader: Reader) -> str:
        match reader:
            case TableReader():
                return f"[table]({self.homes[reader.table].link})"
            case TaggedReader():
                kinds = (f"[{tag}]({self.homes[table.table].link})" for tag, table in reader.tables.items())
                return f"table with `{reader.tag}` {listed(kinds)}"
            case UnionReader():
                return "; or ".join(dict.fromkeys(map(self._value, reader.branches)))
            case ListReader(fixed=True):
                return f"[{'; '.join(map(self._value, reader.items))}]"
            case ListReader():
                return f"list of {self._value(reader.items[0])}".replace("of table", "of tables").replace(
                    "of [table]", "of [tables]"
                )
            case MappingReader():
                return f"{{ {self._value(reader.names)} = {self._value(reader.values)} }}"
            case RowsReader():
                columns = ", ".join(f"`{column.name}`" for column in reader.columns)
                source = f"; or {self._value(reader.source)}" if reader.source else ""
                return f"{self._value(reader.inline)}; or CSV file of {columns}{source}"
        return _scalar(reader)


def _depth(path: str) -> int:
    return 3 if "." in path.removesuffix(".NAME") else 2


def _alike(reader: TableReader, base: TableReader, key: str) -> bool:
    """Whether a table takes a key over from its base as it is."""
    below = reader.table.__mro__[: reader.table.__mro__.index(base.table)]
    return key in base.keys and not any(key in getattr(table, "__annotations__", ()) for table in below)


def _scalar(reader: Reader) -> str:
    match reader:
        case QuantityReader():
            return _quantity(reader.quantity)
        case HeadingReader():
            return "direction"
        case WholeReader(bounds=whole):
            return f"whole number, {whole.at_least:,} to {whole.at_most:,}"
        case ChoiceReader():
            return listed(f"`{quoted(choice)}`" for choice in reader.choices)
        case DeferredReader():
            return reader.expected
        case FlagReader():
            return "`true` or `false`"
        case NameReader():
            return f"name among the {reader.among}" if reader.among else "name"
        case TextFileReader():
            return "path of a file"
    return "text"


def _quantity(quantity: Quantity) -> str:
    dimension = quantity.dimension
    bounds = ((">", quantity.above), ("≥", quantity.at_least), ("≤", quantity.at_most))
    limits = " and ".join(f"{sign} {_shown(bound, dimension)}" for sign, bound in bounds if bound is not None)
    return f"{dimension} {limits}".strip()


def _shown(value: float, dimension: D) -> str:
    unit = bare_unit(dimension, "kN-m")
    symbol = unit.symbol if value else ""
    return f"{figure(value / unit.size, 6)}{'' if symbol in ('', '°') else ' '}{symbol}"


def _default(reader: Reader, value: Any) -> str:
    if value is None or value in ("", (), {}) or isinstance(value, Table):
        return ""
    shown = []
    for _, leaf, own, _ in reader.leaves(value, (), True):
        dimension = own.quantity.dimension if isinstance(own, QuantityReader) else D.ANGLE
        is_number = isinstance(own, QuantityReader | HeadingReader)
        shown.append(_shown(leaf, dimension) if is_number else f"`{quoted(leaf)}`")
    return f"[{', '.join(shown)}]" if isinstance(value, tuple) else ", ".join(shown)
