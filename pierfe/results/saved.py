"""Saved results: a zip archive of one JSON file and NumPy arrays, as docs/results.md sets out.

The JSON follows the fields of the classes in this package, so their names are part of the format: a new field needs a
default, and a renamed one a new format.
"""

import io
import json
import math
import zipfile
import zlib
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from pathlib import Path
from types import NoneType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from pierfe.dimensions import Dimension
from pierfe.errors import Fault, InputError
from pierfe.files import replacing
from pierfe.results.result import Run

FORMAT = 1
SUFFIX = ".pierfe"
_INDEX = "results.json"
_MARK = "pierfe results"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, LookupError, ValueError, TypeError, AttributeError, RuntimeError)


@dataclass(frozen=True)
class Source:
    """The description that was run.

    Attributes:
        data: Its keys and values as JSON text; empty if they cannot be written so.
        text: Its TOML text; empty if it was built in Python.
        files: The text of each file that it names.
    """

    name: str = ""
    data: str = ""
    text: str = ""
    files: dict[str, str] = field(default_factory=dict)


def save(run: Run, source: Source, path: Path) -> None:
    """Write a run and its source. The same run always gives the same bytes."""
    with replacing(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        index = {"content": _MARK, "format": FORMAT, "run": _packed(run, archive), "source": _packed(source, archive)}
        archive.writestr(_entry(_INDEX), json.dumps(index, indent=1, allow_nan=False))


def is_saved(path: Path) -> bool:
    """Whether a file is meant as saved results rather than as a description."""
    return path.suffix.lower() == SUFFIX or (path.is_file() and zipfile.is_zipfile(path))


def read(path: Path) -> tuple[Run, Source]:
    """Read what `save` wrote. Raises `InputError` for a missing, foreign, newer or damaged file."""

    def refusal(problem: str, suggestion: str) -> InputError:
        return InputError([Fault((), problem, suggestion)], str(path))

    foreign = refusal("It does not hold pierfe's saved results.", f"`pierfe run` writes them as results{SUFFIX}.")
    try:
        file = path.open("rb")
    except OSError as error:
        raise refusal(f"It cannot be opened: {error.strerror}.", "Check the path.") from None
    try:
        with file:
            if file.read(2) != b"PK":
                raise foreign
            archive = zipfile.ZipFile(file)
            index = json.loads(archive.read(_INDEX)) if _INDEX in archive.namelist() else None
            if not isinstance(index, dict) or index.get("content") != _MARK:
                raise foreign
            if index["format"] > FORMAT:
                problem = f"The results are in format {index['format']}, and this version reads format {FORMAT}."
                raise refusal(problem, "Upgrade pierfe.")
            return _unpacked(index["run"], Run, archive), _unpacked(index["source"], Source, archive)
    except InputError:
        raise
    except (*_DAMAGE, OSError, MemoryError):
        raise refusal("The file is damaged or cut short.", "Copy it again, or run the description again.") from None


def _entry(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name)
    entry.compress_type, entry.external_attr = zipfile.ZIP_DEFLATED, 0o644 << 16
    return entry


def _packed(value: Any, archive: zipfile.ZipFile) -> Any:
    """A value as JSON, with its arrays moved into the archive."""
    if is_dataclass(value):
        return {each.name: _packed(getattr(value, each.name), archive) for each in fields(value)}
    if isinstance(value, dict):
        return {key: _packed(each, archive) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_packed(each, archive) for each in value]
    if isinstance(value, np.ndarray):
        if value.dtype == object:
            return {"values": _packed(value.tolist(), archive)}
        name = f"arrays/{len(archive.filelist)}.npy"
        with archive.open(_entry(name), "w", force_zip64=value.nbytes > 2**30) as file:
            np.save(file, value, allow_pickle=False)
        return {"array": name}
    value = value.item() if isinstance(value, np.generic) else value
    return {"number": str(value)} if isinstance(value, float) and not math.isfinite(value) else value


_hints = cache(get_type_hints)


def _unpacked(raw: Any, kind: Any, archive: zipfile.ZipFile) -> Any:
    """The value of type ``kind`` that `_packed` made ``raw`` of."""
    origin, arguments = get_origin(kind), get_args(kind)
    if len(arguments) == 2 and arguments[1] is NoneType:
        return None if raw is None else _unpacked(raw, arguments[0], archive)
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(**{key: _unpacked(raw[key], hint, archive) for key, hint in _hints(kind).items() if key in raw})
    if kind is Dimension:
        return Dimension(raw)
    if origin is dict:
        return {key: _unpacked(each, arguments[1], archive) for key, each in raw.items()}
    if origin in (list, tuple):
        kinds = arguments if origin is tuple and ... not in arguments else arguments[:1] * len(raw)
        return origin(_unpacked(each, hint, archive) for each, hint in zip(raw, kinds, strict=True))
    return _leaf(raw, archive)


def _leaf(raw: Any, archive: zipfile.ZipFile) -> Any:
    if isinstance(raw, list):
        return [_leaf(each, archive) for each in raw]
    if not isinstance(raw, dict):
        return raw
    if "number" in raw:
        return float(raw["number"])
    if "values" in raw:
        return np.array(_leaf(raw["values"], archive), dtype=object)
    # Read whole, for only then is the entry's checksum tested.
    return np.load(io.BytesIO(archive.read(raw["array"])), allow_pickle=False)
