"""Reads a description from a file, from text or from plain data. Each raises `InputError` with every fault."""

import tomllib
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from pierfe.description import limits
from pierfe.description.building import plain
from pierfe.description.origin import Origin
from pierfe.description.pier import Description
from pierfe.description.refusal import Refusal
from pierfe.description.text_files import plain_lines, read_text
from pierfe.description.toml_errors import syntax_fault
from pierfe.description.validation import validate
from pierfe.errors import Fault, InputError


def load(path: str | PathLike[str]) -> Description:
    """Read a description from a TOML file. The paths in it start at the file's folder."""
    try:
        text = read_text(Path(path), limits.DESCRIPTION_BYTES)
    except Refusal as refusal:
        raise InputError([Fault((), refusal.problem, refusal.suggestion)], str(path)) from None
    return loads(text, folder=Path(path).parent, name=str(path))


def loads(text: str, folder: str | PathLike[str] = ".", name: str = "") -> Description:
    """Read a description from TOML text. The paths in it start at ``folder``; ``name`` stands before each fault."""
    if len(text) > limits.DESCRIPTION_BYTES:
        problem = f"It is larger than the limit of {limits.DESCRIPTION_BYTES / 1e6:g} MB."
        raise InputError([Fault((), problem, "Move long lists to CSV files.")], name)
    text = plain_lines(text)
    try:
        data = tomllib.loads(text)
    except ValueError as error:
        raise InputError([syntax_fault(error, text)], name) from None
    except RecursionError:
        raise InputError([Fault((), "Lists or tables are nested too deeply.", "Check the brackets.")], name) from None
    return validate(Origin(data, text, name, Path(folder).absolute()))


def from_dict(data: Mapping[str, Any], folder: str | PathLike[str] = ".") -> Description:
    """Make a description of the keys and values that a TOML file would give."""
    if not isinstance(data, Mapping):
        raise InputError("A description is a table of keys and values.")
    return validate(Origin(plain(data), folder=Path(folder).absolute()))
