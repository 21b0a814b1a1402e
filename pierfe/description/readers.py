"""Turns the annotation of a key into its reader."""

from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pierfe.description.base import Table
from pierfe.description.containers import ListReader, MappingReader, TableReader, TaggedReader, UnionReader
from pierfe.description.file_readers import RowsReader, TextFileReader
from pierfe.description.markers import Deferred, Heading, Naming, OneOf, Quantity, Ref, Rows, TextFile, Whole
from pierfe.description.reading import Reader
from pierfe.description.scalars import (
    ChoiceReader,
    DeferredReader,
    FlagReader,
    HeadingReader,
    NameReader,
    QuantityReader,
    TextReader,
    WholeReader,
)
from pierfe.dimensions import Dimension

_PLAIN: dict[type, Reader] = {
    bool: FlagReader(),
    str: TextReader(),
    int: WholeReader(Whole(at_least=0, at_most=2**32 - 1)),
    float: QuantityReader(Quantity(Dimension.NUMBER)),
}


@cache
def table_reader(table: type[Table]) -> TableReader:
    """The reader of a table."""
    return TableReader(table)


def reader_for(annotation: Any, *marks: object) -> Reader:
    """The reader of a type. Where it has several marks, the last one holds; a string is only a comment."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return reader_for(*arguments, *marks)
    if origin in (Union, UnionType) and NoneType in arguments:
        rest = reader_for(Union[tuple(each for each in arguments if each is not NoneType)], *marks)  # noqa: UP007
        return UnionReader(rest.branches if isinstance(rest, UnionReader) else (rest,), optional=True)
    marks = tuple(mark for mark in marks if not isinstance(mark, str))
    if marks:
        return _marked(annotation, marks)
    if origin in (Union, UnionType):
        return UnionReader(tuple(map(reader_for, arguments)), optional=False)
    if origin is Literal:
        return ChoiceReader(arguments)
    if origin is tuple:
        return ListReader(tuple(reader_for(each) for each in arguments if each is not ...), ... not in arguments)
    if origin is dict:
        return MappingReader(*map(reader_for, arguments))
    if annotation in _PLAIN:
        return _PLAIN[annotation]
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return table_reader(annotation)
    raise TypeError(f"A key of the description cannot be of type {annotation}.")


def _marked(annotation: Any, marks: tuple[object, ...]) -> Reader:
    match mark := marks[-1]:
        case Quantity():
            return QuantityReader(mark)
        case Heading():
            return HeadingReader()
        case Deferred():
            return DeferredReader(mark)
        case Whole():
            return WholeReader(mark)
        case Naming():
            return NameReader()
        case Ref():
            return NameReader(mark.among)
        case OneOf():
            return TaggedReader(mark, [table_reader(table) for table in _members(annotation)])
        case Rows():
            source = table_reader(mark.source) if mark.source else None
            return RowsReader(mark.columns, reader_for(annotation, *marks[:-1]), source)
        case TextFile():
            return TextFileReader(mark.parse, get_origin(annotation) or annotation)
    raise TypeError(f"A key of the description cannot carry the mark {mark!r}: see markers.py.")


def _members(annotation: Any) -> list[type[Table]]:
    if get_origin(annotation) is Annotated:
        return _members(get_args(annotation)[0])
    return [table for each in get_args(annotation) for table in _members(each)] or [annotation]
