"""Makes a description of plain data, or finds everything that is wrong with the data."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast, get_args

from pierfe.description.base import UnreadError
from pierfe.description.building import refuse
from pierfe.description.origin import Origin
from pierfe.description.pier import Description
from pierfe.description.pile_faults import too_many_piles
from pierfe.description.readers import table_reader
from pierfe.description.reading import Reading
from pierfe.description.refusal import nearest
from pierfe.description.scalars import ChoiceReader, as_name, unknown_name
from pierfe.description.text_files import Files
from pierfe.dimensions import System
from pierfe.errors import Fault, Key

FORMAT = 1
_SYSTEMS = ChoiceReader(get_args(System))


def validate(origin: Origin) -> Description:
    """The description of ``origin.data``. Raises `InputError` with every fault."""
    data = origin.data
    reading = Reading(None, Files(origin.folder, origin.files), _names(data))
    version = data.get("format")
    if type(version) is int and FORMAT < version < 10**6:
        problem = f"The description is in format {version}, and this version of pierfe reads format {FORMAT}."
        raise refuse([Fault(("format",), problem, "Upgrade pierfe.")], reading, origin)
    misspelt = any(nearest(str(key), ["units"]) for key in data.keys() - Description.model_fields.keys())
    if _SYSTEMS.fits(system := data.get("units", None if misspelt else "kN-m")):
        reading.system = _SYSTEMS.read(system, ("units",), reading)
    pier = cast(Description, table_reader(Description).read(data, (), reading))
    if too_many := list(too_many_piles(pier)):
        reading.faults += too_many
    elif reading.system:  # Without the units, any check of one number against another could be false.
        _check(pier, reading)
    if reading.faults:
        raise refuse(reading.faults, reading, origin)
    pier.__dict__["origin"] = replace(origin, files=reading.files.used)
    return pier


def _names(data: dict[str, Any]) -> dict[str, dict[str, None]]:
    """The names that the data give, whatever else is wrong. Where one is itself in doubt, its kind is left out."""
    names: dict[str, list[Any]] = {}
    for kind in ("sections", "materials", "ships"):
        if isinstance(tables := data.get(kind, {}), dict):
            names[kind] = list(tables)
    for kind, home in (("blocks",) * 2, ("fenders",) * 2, ("analyses",) * 2, ("cases", "loads")):
        if isinstance(entries := data.get(home, []), list):
            key = "case" if kind == "cases" else "name"
            names[kind] = [entry.get(key) if isinstance(entry, dict) else None for entry in entries]
    misspelt = data.keys() - Description.model_fields.keys()
    return {
        kind: dict.fromkeys(map(as_name, given))
        for kind, given in names.items()
        if all(isinstance(name, str) for name in given) and (given or not misspelt)
    }


def _check(pier: Description, reading: Reading) -> None:
    """Run every table's own checks. One that trips over another's fault adds nothing; with no fault, that is a bug."""
    tripped: Exception | None = None
    for key, table in [*reading.tables]:
        try:
            for fault in table.faults(pier):
                reading.faults.append(replace(fault, key=(*key, *fault.key)))
        except Exception as error:
            tripped = tripped or error
    with suppress(UnreadError):
        if pier.sweep and not tripped and all(fault.key[:1] == ("sweep",) for fault in reading.faults):
            from pierfe.description.sweep_inputs import read_sweep

            read_sweep(pier.sweep, pier, reading)
    with suppress(UnreadError):
        reading.faults.extend(_unknown_piles(pier, reading.piles))
    if tripped and not reading.faults:
        raise tripped


def _unknown_piles(pier: Description, mentions: list[tuple[Key, str]]) -> Iterator[Fault]:
    known = dict.fromkeys(pile.name for pile in pier.piles) if mentions else {}
    for key, name in mentions:
        if name not in known:
            refusal = unknown_name(name, "piles", list(known))
            yield Fault(key, refusal.problem, refusal.suggestion)
