"""The JSON Schema of a description, for editors. It checks keys and forms; units and sense are checked on loading."""

from typing import Any

from pierfe.description.containers import ListReader, MappingReader, TableReader, TaggedReader, UnionReader
from pierfe.description.docstrings import key_doc, table_doc
from pierfe.description.file_readers import RowsReader
from pierfe.description.pier import Description
from pierfe.description.readers import table_reader
from pierfe.description.reading import Reader
from pierfe.description.scalars import (
    HEADINGS,
    ChoiceReader,
    DeferredReader,
    FlagReader,
    HeadingReader,
    QuantityReader,
    WholeReader,
)
from pierfe.dimensions import Dimension as D

Schema = dict[str, Any]

_WITH_UNIT = {"type": "string", "pattern": r"^\s*[-+−＋－]?\s*[.,]?[0-9０-９]"}


def json_schema() -> Schema:
    """The schema, in draft 7, which TOML editors read."""
    tables = _Tables()
    top = tables.spelt_out(table_reader(Description))
    draft = "http://json-schema.org/draft-07/schema#"
    return {"$schema": draft, "title": "pierfe description", **top, "definitions": tables.definitions}


class _Tables:
    """Writes schemas, and each table's only once."""

    def __init__(self) -> None:
        self.definitions: dict[str, Schema] = {}

    def spelt_out(self, reader: TableReader) -> Schema:
        return {
            "description": table_doc(reader.table),
            "type": "object",
            "properties": {name: self._key(reader, name) for name in reader.keys},
            "required": [name for name in reader.keys if name not in reader.defaults],
            "additionalProperties": False,
        }

    def _key(self, table: TableReader, name: str) -> Schema:
        reader = table.keys[name]
        schema = self.of(reader)
        schema = {"allOf": [schema]} if "$ref" in schema else dict(schema)  # Draft 7 ignores what is beside a $ref.
        if doc := key_doc(table.table, name):
            schema["description"] = doc
        if (default := reader.write(table.defaults.get(name))) not in (None, [], {}):
            schema["default"] = default
        return schema

    def of(self, reader: Reader) -> Schema:
        match reader:
            case TableReader():
                name = f"{reader.table.__module__.rpartition('.')[2]}.{reader.table.__name__}"
                if name not in self.definitions:
                    self.definitions[name] = self.spelt_out(reader)
                return {"$ref": f"#/definitions/{name}"}
            case TaggedReader():
                return self._tagged(reader)
            case UnionReader():
                branches = [self.of(branch) for branch in reader.branches]
                return {"anyOf": branches} if len(branches) > 1 else branches[0]
            case ListReader(fixed=True):
                count = len(reader.items)
                return {"type": "array", "items": [*map(self.of, reader.items)], "minItems": count, "maxItems": count}
            case ListReader():
                return {"type": "array", "items": self.of(reader.items[0])}
            case MappingReader():
                names, values = self.of(reader.names), self.of(reader.values)
                return {"type": "object", "propertyNames": names, "additionalProperties": values}
            case RowsReader():
                forms = [self.of(form) for form in (reader.inline, reader.source) if form]
                return {"anyOf": [*forms, {"type": "string"}]}
        return _scalar(reader)

    def _tagged(self, reader: TaggedReader) -> Schema:
        """Conditions, and not alternatives, so that an editor can say which key is wrong."""
        return {
            "type": "object",
            "properties": {reader.tag: _scalar(reader.tags)},
            "required": [] if reader.default else [reader.tag],
            "allOf": [
                {
                    "if": {
                        "properties": {reader.tag: {"const": tag}},
                        "required": [] if tag == reader.default else [reader.tag],
                    },
                    "then": self.of(table),
                }
                for tag, table in reader.tables.items()
            ],
        }


def _scalar(reader: Reader) -> Schema:
    match reader:
        case QuantityReader(quantity=quantity):
            bounds = {"exclusiveMinimum": quantity.above, "minimum": quantity.at_least, "maximum": quantity.at_most}
            plain = quantity.dimension is D.NUMBER  # Of any other bound, only zero is the same in all units.
            kept = {word: bound for word, bound in bounds.items() if bound == 0 or (plain and bound is not None)}
            return {**_WITH_UNIT, "type": ["number", "string"], **kept}
        case HeadingReader():
            return {"anyOf": [{"enum": list(HEADINGS)}, {"type": "number"}, _WITH_UNIT]}
        case WholeReader(bounds=whole):
            return {"type": "integer", "minimum": whole.at_least, "maximum": whole.at_most}
        case ChoiceReader():
            return {"enum": list(reader.choices)}
        case DeferredReader():
            return {}
        case FlagReader():
            return {"type": "boolean"}
    return {"type": "string"}
