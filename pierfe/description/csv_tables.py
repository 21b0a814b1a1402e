"""Reads CSV tables as spreadsheets save them and as people type them.

A key that takes rows in place or the path of a CSV file declares its columns with `Rows`::

    points: Annotated[
        tuple[tuple[Duration, Acceleration], ...],
        Rows(Column("period", D.TIME, aliases=("T",)), Column("acceleration", D.ACCELERATION, aliases=("Sa",))),
    ]

A file that is no part of a description is read with `read_csv`::

    test = read_csv(path, [Column("load", D.FORCE), Column("deflection", D.LENGTH)], "tf-m")
    test["load"]  # in kN
"""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

from pierfe.description import limits, units
from pierfe.description.markers import Column, Quantity
from pierfe.description.reading import Reading
from pierfe.description.refusal import Refusal, listed, nearest, quoted
from pierfe.description.scalars import QuantityReader
from pierfe.description.text_files import Files, read_text
from pierfe.dimensions import System
from pierfe.errors import Fault, InputError

Line = tuple[int, list[str]]

_DELIMITERS = ";\t,| "
_TITLE_LINES = 50
_MOST_FAULTS = 20
_NOTES = re.compile(
    r"#.*|(notes?|remarks?|comments?|description|date|id|no|nr|number|name|備考|番号|(depth )?from\b.*|unnamed.*)\W*|",
    re.I,
)
_SUMS = re.compile("(?:grand |sub)?totals?:?|sum|mean|average|合計|計|平均", re.I)
_EMPTY = ("", "-", "n/a", "na")


@dataclass(frozen=True)
class Row:
    """A row's line in its file, and its filled cells: text, a bare number, or a number with its unit."""

    line: int
    cells: dict[str, float | str]


@dataclass(frozen=True)
class _Place:
    """Where a column stands in a file, and the unit that the file states for it."""

    column: Column
    index: int
    unit: str = ""


def read_csv(path: str | PathLike[str], columns: Sequence[Column], system: System = "kN-m") -> dict[str, list[Any]]:
    """The columns of a CSV file, in kN, m, t, s and rad, with None for an empty cell. Raises `InputError`.

    Numbers with no unit of their own, or in their heading, are in ``system``.
    """
    try:
        rows = parse_rows(read_text(Path(path)), tuple(columns))
    except Refusal as refusal:
        raise InputError([Fault((), refusal.problem, refusal.suggestion)], str(path)) from None
    except InputError as error:
        raise InputError(error.faults, str(path)) from None
    reading = Reading(system, Files(Path()))

    def value(row: Row, column: Column) -> Any:
        cell = row.cells.get(column.name)
        if cell is None or column.dimension is None or (column.words and not units.is_numeric(str(cell))):
            return cell
        return QuantityReader(Quantity(column.dimension)).read(cell, (), reading)

    return {column.name: [value(row, column) for row in rows] for column in columns}


@lru_cache(maxsize=32)
def parse_rows(text: str, columns: tuple[Column, ...]) -> tuple[Row, ...]:
    """The rows of CSV text. Raises `InputError` with faults by line and column."""
    if text.count("\n") > limits.ROWS:
        raise InputError([Fault((), f"It has more than {limits.ROWS:,} rows.", "Thin them out.")])
    delimiter, start, places = _find_header(text, columns)
    lines = [line for line in _lines(text, delimiter) if line[0] >= start]
    width = max(n for n, cell in enumerate(lines[0][1], start=1) if cell)
    if places is None:
        places = [_Place(column, index) for index, column in enumerate(columns)]
    else:
        header = lines.pop(0)[1]
        lines = _without_comments([line for line in lines if line[1] != header])
        if lines and (stated := _units_row(lines[0], places)):
            places, lines = stated, lines[1:]
    if not lines:
        raise InputError([Fault((), "There are no rows under the header.", "Add them.", start)])
    decimal = _decimal_sign(lines, places)
    faults: list[Fault] = []
    rows = [Row(line[0], dict(_cells(line, places, width, decimal, delimiter, faults))) for line in lines]
    if len(faults) > _MOST_FAULTS:
        faults[_MOST_FAULTS:] = [
            Fault((), f"There are {len(faults) - _MOST_FAULTS:,} more faults.", "Mend these first.")
        ]
    if faults:
        raise InputError(faults)
    return tuple(rows)


def _lines(text: str, delimiter: str) -> Iterator[Line]:
    """The lines that hold something, each with its number."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if any(cells) and not (cells[0].startswith("#") and not any(cells[1:])):
                yield reader.line_num, cells
    except csv.Error:
        raise InputError([Fault((), "A cell does not end.", "Close its quotation mark.", reader.line_num)]) from None


def _without_comments(lines: list[Line]) -> list[Line]:
    """A row that starts with "# " is a comment. If they all start like "#1", those are names."""
    lines = [line for line in lines if not re.match(r"#(\s|$)", line[1][0])]
    marked = [number for number, cells in lines if cells[0].startswith("#") and not cells[0].endswith(("!", "N/A"))]
    if 0 < len(marked) < len(lines):
        advice = "For a comment, put a space after the #."
        raise InputError([Fault((), "The row may be a comment, or may start with a name.", advice, marked[0])])
    return lines


def _find_header(text: str, columns: tuple[Column, ...]) -> tuple[str, int, list[_Place] | None]:
    """The delimiter, the header's line, and the columns' places; or None for these if the file is all numbers."""
    top = "\n".join(text.split("\n", _TITLE_LINES)[:_TITLE_LINES])
    candidates = [
        (delimiter, line, [place for n, cell in enumerate(line[1]) if (place := _heading(cell, n, columns))])
        for delimiter in _DELIMITERS
        for line in _lines(top, delimiter)
    ]
    if not candidates:
        raise InputError([Fault((), "The file is empty.", f"It needs {_wanted(columns)}.")])
    for delimiter in _DELIMITERS:
        first = next((line for each, line, _ in candidates if each == delimiter), (0, []))
        if (
            len(first[1]) == len(columns)
            and all(column.dimension for column in columns)
            and all(map(_is_number, first[1]))
        ):
            return delimiter, first[0], None
    # A title may name the columns too, so words between spaces count least.
    delimiter, line, places = max(
        candidates,
        key=lambda each: (len({place.column for place in each[2]}) - 0.5 * (each[0] == " "), len(each[1][1]) > 1),
    )
    if faults := list(_header_faults(line, places, columns)):
        raise InputError(faults)
    return delimiter, line[0], places


def _wanted(columns: Sequence[Column]) -> str:
    names = [column.name for column in columns if column.required]
    return f"a header with {listed(names, 'and')}" if names else f"a header with {listed(c.name for c in columns)}"


def _form(text: str) -> str:
    return re.sub(r"[\W_]", "", units.tidy(text).casefold())


def _heading(cell: str, index: int, columns: tuple[Column, ...]) -> _Place | None:
    """The column that a heading names, alone or with a unit, as in "tip (m)", "tip [m]", "tip/m" or "tip_m"."""
    cell = units.tidy(cell[:100])
    named = {_form(name): column for column in columns for name in (column.name, *column.aliases)}
    bracketed = re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", cell)
    if cell.startswith("#") and (index or not cell.startswith("# ")):  # Left out, unless it only opens the line.
        return None
    if bracketed and _form(bracketed[1]) in named:
        return _Place(named[_form(bracketed[1])], index, bracketed[2].strip())
    if _form(cell) in named and "%" not in cell and "°" not in cell:
        return _Place(named[_form(cell)], index)
    for cut in reversed(list(re.finditer(r" in |[ _/,:]+|(?=[%°])", cell))):
        column, unit = named.get(_form(cell[: cut.start()])), cell[cut.end() :]
        for spelling in (unit, unit.replace("_per_", "/").replace("_", "/")):
            if column and spelling and not _unit_refusal(spelling, column):
                return _Place(column, index, spelling)
    return None


def _unit_refusal(unit: str, column: Column) -> Refusal | None:
    try:
        if column.dimension and not _is_bare(unit, column):
            units.size_of(unit, column.dimension)
    except Refusal as refusal:
        return refusal
    return None


def _is_bare(unit: str, column: Column) -> bool:
    """Whether a unit leaves a column's numbers as they are, as "% of height" does where they are in per cent."""
    unit = re.sub("percent|pct", "%", unit.casefold())
    return unit in ("", "-") or bool(column.unit and re.match(rf"{re.escape(column.unit)}(?!\w)", unit))


def _header_faults(line: Line, places: list[_Place], columns: tuple[Column, ...]) -> Iterator[Fault]:
    number, cells = line
    if not places:
        yield Fault((), "No header was found.", f"The file needs {_wanted(columns)}.", number)
        return
    found = [place.column for place in places]
    absent = [column for column in columns if column not in found]
    others = [cell for n, cell in enumerate(cells) if all(place.index != n for place in places)]
    for column in columns:
        if found.count(column) > 1:
            yield Fault((column.name,), "Two columns have this meaning.", "Put # directly before one heading.", number)
        elif column.required and column in absent:
            near = nearest(column.name, filter(None, others))
            advice = f"Is it {quoted(near)}? Rename that." if near else f"The file needs {_wanted(columns)}."
            yield Fault((column.name,), "This column is missing.", advice, number)
    for place in places:
        if refusal := _unit_refusal(place.unit, place.column):
            yield Fault((place.column.name,), refusal.problem, refusal.suggestion, number)
    if absent and not any(column.required for column in absent):  # An unknown heading may be meant for one of them.
        for cell in others:
            if not _NOTES.fullmatch(cell):
                names = [column.name for column in absent]
                meant = nearest(cell, names) or listed(names)
                advice = f"Rename it to {meant}, or put # directly before it to leave it out."
                yield Fault((), f"The column {quoted(cell)} is unknown.", advice, number)


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[.,]?\d[\d.,]*(e[+-]?\d+)?", units.tidy(cell), re.I))


def _units_row(line: Line, places: list[_Place]) -> list[_Place] | None:
    """The places with their units, if this line under the header gives only units."""
    if any(units.is_numeric(cell) and not cell.startswith("1/") for cell in line[1]):
        return None
    stated = [units.tidy(_cell(line, place)).strip("()[] ") if place.column.dimension else "" for place in places]
    pairs = list(zip(places, stated, strict=True))
    if any(_unit_refusal(unit, place.column) or (unit and place.unit not in ("", unit)) for place, unit in pairs):
        return None
    return [_Place(place.column, place.index, unit or place.unit) for place, unit in pairs] if any(stated) else None


def _cell(line: Line, place: _Place) -> str:
    return line[1][place.index] if place.index < len(line[1]) else ""


def _decimal_sign(lines: list[Line], places: list[_Place]) -> str:
    """The decimal sign that the numbers prove; "" if none does, and "?" if they prove both."""
    signs = set()
    for cell in {_cell(line, place) for line in lines for place in places if place.column.dimension}:
        with suppress(Refusal):
            units.split(cell, "?")
            if match := re.match(r"[^.,]*([.,])(?:\d+([.,]))*", units.tidy(cell)):
                grouped = match[2] == match[1]
                signs.add({".": ",", ",": "."}[match[1]] if grouped else match[2] or match[1])
    return "?" if len(signs) > 1 else "".join(signs)


def _cells(
    line: Line, places: list[_Place], width: int, decimal: str, delimiter: str, faults: list[Fault]
) -> Iterator[tuple[str, float | str]]:
    number, cells = line
    if any(cells[width:]) or (delimiter == " " and len(list(filter(None, cells))) != width):
        advice = "With decimal commas, put semicolons between the cells." if delimiter == "," else "Line them up."
        faults.append(Fault((), f"The row has {len(cells)} cells, and the header has {width}.", advice, number))
        return
    if _SUMS.fullmatch(cells[0]):
        faults.append(Fault((), f"The row {quoted(cells[0])} sums up the others.", "Remove it.", number))
        return
    for place in places:
        column, cell = place.column, _cell(line, place)
        try:
            if cell.casefold() in (_EMPTY if column.dimension else ("",)):
                if column.required:
                    raise Refusal("The cell is empty.", "Fill it, or remove the row.")
            elif column.dimension is None or (column.words and not units.is_numeric(cell)):
                yield column.name, cell
            else:
                # Semicolons go with decimal commas, so that there "1.000" may be a thousand.
                sign = decimal or ("" if delimiter != ";" else "," if "," in cell else "?")
                yield column.name, _number(cell, place, sign)
        except Refusal as refusal:
            faults.append(Fault((column.name,), refusal.problem, refusal.suggestion, number))


def _number(cell: str, place: _Place, decimal: str) -> float | str:
    number, unit = units.split(cell, decimal)
    if not abs(number) < 1e30:
        raise Refusal(f"{quoted(cell)} is not a finite number of any use.", "Write the real value.")
    if unit == "-":
        raise Refusal(f"{quoted(cell)} is not a number.", "Put the minus sign first.")
    if unit and (refusal := _unit_refusal(unit, place.column)):
        raise refusal
    unit = unit or place.unit
    return number if _is_bare(unit, place.column) else f"{number!r} {unit}"
