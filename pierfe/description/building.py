"""Tables that are built in Python, and the error that refuses any data."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from pierfe.description.base import Table
from pierfe.description.origin import Origin
from pierfe.description.readers import table_reader
from pierfe.description.reading import Reading
from pierfe.description.text_files import Files
from pierfe.errors import Fault, InputError

_DEEPEST = 30


def build(table: type[Table], keys: dict[str, Any]) -> Table:
    """A table on its own, checked key by key. It keeps its arguments for the description that it will be part of."""
    data = plain(keys)
    reading = Reading(None, Files(Path()))
    built = table_reader(table).read(data, (), reading)
    if reading.faults:
        raise refuse(reading.faults, reading, Origin(data, name=table.__name__))
    return built


def plain(value: Any, depth: int = 0) -> Any:
    """Python's values as TOML would give them: tables as dicts, arrays and ranges as lists, paths as text."""
    if depth > _DEEPEST:
        raise InputError("The data are nested too deeply.")
    if isinstance(value, Table):
        value = table_reader(type(value)).write(value)
    if isinstance(value, Mapping):
        return {name: plain(item, depth + 1) for name, item in value.items()}
    if type(value) in (list, tuple, range):
        return [plain(item, depth + 1) for item in value]
    if hasattr(value, "tolist"):
        return plain(value.tolist(), depth + 1)
    return str(value) if isinstance(value, PurePath) else value


def refuse(faults: list[Fault], reading: Reading, origin: Origin) -> InputError:
    """The faults with their lines, in the order of the file."""
    from pierfe.description.toml_lines import Lines

    lines = Lines(origin.text)
    placed = [replace(_in_row(fault, reading), line=lines.of(fault.key)) for fault in dict.fromkeys(faults)]
    return InputError(sorted(placed, key=lambda fault: fault.line or 0), origin.name)


def _in_row(fault: Fault, reading: Reading) -> Fault:
    """A fault of a row of a CSV file, told by that file's line."""
    for length in range(len(fault.key), 0, -1):
        if row := reading.rows.get(fault.key[:length]):
            column = ".".join(step for step in fault.key[length:] if isinstance(step, str))
            place = ", ".join(filter(None, [row[0], f"line {row[1]}", column]))
            return Fault(fault.key[: length - 1], f"{place}: {fault.problem}", fault.suggestion)
    return fault
