"""A description's values by key: lists them, and makes copies with some of them changed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pierfe.description.base import Table
from pierfe.description.building import plain
from pierfe.description.pier import Description
from pierfe.description.readers import table_reader
from pierfe.description.refusal import choose, quoted
from pierfe.description.scalars import HeadingReader, QuantityReader
from pierfe.description.validation import validate
from pierfe.dimensions import Dimension
from pierfe.errors import Fault, InputError, Key


@dataclass(frozen=True)
class Input:
    """One value of a description, in kN, m, t, s and rad.

    Attributes:
        value: A number, text, a flag, what a named file holds, or None for a key that was left out and has no value.
        dimension: What a number measures; None for anything else.
        default: Whether the description left the key out.
    """

    key: Key
    value: Any
    dimension: Dimension | None
    default: bool

    @property
    def path(self) -> str:
        """The key as a user writes it, such as ``blocks[1].piles[2].tip``."""
        return Fault(self.key, "").path


def inputs(pier: Description) -> list[Input]:
    """Every single value of a description, defaults included. Each entry of a list is one. Its sweep is left out."""
    found = []
    for key, value, reader, default in table_reader(Description).leaves(pier, (), False):
        if key[0] == "sweep":
            continue
        dimension = reader.quantity.dimension if isinstance(reader, QuantityReader) else None
        found.append(Input(key, value, Dimension.ANGLE if isinstance(reader, HeadingReader) else dimension, default))
    return found


def vary(pier: Description, changes: Mapping[str, Any] | Mapping[Key, Any]) -> Description:
    """A description with some values replaced and all checked again. Files that it has read are not read again.

    A key is a path (see `find_key`) or the tuple that stands for it. A value is what the file would say: a bare number
    in its units, a string with a unit, a list or a table. None removes a key. The copy has no sweep, unless one is set.
    """
    data = {name: value for name, value in pier.origin.data.items() if name != "sweep"}
    for path, value in changes.items():
        key = find_key(pier, path) if isinstance(path, str) else path
        data = _changed(data, pier, key, plain(value))
    return validate(replace(pier.origin, data=data, text=""))


def find_key(pier: Description, path: str) -> Key:
    """The key that a path names. Raises `InputError` if there is none.

    An entry of a list goes by its number from 1 or by its name: ``analyses[2].velocity``, ``analyses.south.velocity``.
    """
    key: Key = ()
    value: Any = pier
    rest = path.strip()
    while rest or not key:
        steps = _steps(value)
        for written in sorted(steps, key=len, reverse=True):
            if match := re.match(
                rf'\.?(?:"{re.escape(written)}"|\[{re.escape(written)}\]|{re.escape(written)})(?=[.\[]|$)', rest
            ):
                break
        else:
            word = re.split(r"[.\[\]]", rest.lstrip(".["))[0]
            advice = choose(word, steps) if steps else f"{Fault(key, '').path} has no keys within it."
            raise InputError([Fault((), f"{quoted(path)} is not a key of the description.", advice)])
        step, rest = steps[written], rest[match.end() :]
        key, value = (*key, step), _child(value, step)
    return key


def _steps(value: Any) -> dict[str, str | int]:
    """The ways to go on from a value, by how they are written."""
    if isinstance(value, tuple):
        names = [getattr(item, "name", None) or getattr(item, "case", None) for item in value]
        named = {name: n for n, name in enumerate(names) if name and names.count(name) == 1}
        return {**named, **{str(n + 1): n for n in range(len(value))}}
    return {name: name for name in (value if isinstance(value, dict) else getattr(type(value), "model_fields", ()))}


def _changed(data: Any, read: Any, key: Key, value: Any) -> Any:
    """A copy of ``data`` with ``value`` at ``key``, which shares the rest. ``read`` is what ``data`` was read as."""
    if not key:
        return value
    step = key[0]
    copy: Any = data.copy() if isinstance(data, dict | list) else {}
    inner, inner_read = _child(copy, step), _child(read, step)
    if key[1:] and inner_read is not None and isinstance(read, Table):
        written = list if isinstance(inner_read, tuple) else dict
        if not isinstance(inner, written):  # It is a default, or its rows are in a file: spell it out.
            inner = table_reader(type(read)).keys[str(step)].write(inner_read)
    copy[step] = _changed(inner, inner_read, key[1:], value)
    if copy[step] is None and isinstance(copy, dict):
        del copy[step]
    return copy


def _child(data: Any, step: str | int) -> Any:
    if isinstance(data, list | tuple):
        return data[step] if isinstance(step, int) and step < len(data) else None
    keys: Any = vars(data) if isinstance(data, Table) else data
    return keys.get(step) if isinstance(keys, dict) else None
