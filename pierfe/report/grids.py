"""Tables as they are printed: in a system of units, rounded, no wider than a page, and cut if they are long."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from string import ascii_lowercase
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.dimensions import Dimension, System, figure, shown_unit
from pierfe.report import words
from pierfe.results import Column, Figure, Table

WHOLE_ROWS = 40
"""A table with more rows than this is cut to those that hold its extremes."""

_PAGE_LETTERS = 128
"""The digits that fit across an A4 page in the small type; the usual type takes a seventh more room."""
_DUST = {Dimension.ROTATION: 1e-8, Dimension.DISPLACEMENT: 1e-8, Dimension.FORCE: 1e-6, Dimension.MOMENT: 1e-6}
"""In kN, m and rad: what is left by the springs that stand for rigid holds."""
_NOISE = 1e-5
_PLACES = re.compile(r"elevation|^time|^([xyz]|distance|area|length)$|^(at|position|point)(_|$)")
"""Columns that say where or when, whose extremes mean nothing."""


@dataclass(frozen=True)
class Cell:
    """A printed value. ``style`` holds its classes in style.css, and ``mark`` is set raised after it."""

    text: str
    style: str = ""
    link: str = ""
    mark: str = ""


@dataclass(frozen=True)
class Grid:
    """A printed table.

    Attributes:
        heads: Each column's name and unit.
        file: The CSV file that holds all of it, from the report's folder.
    """

    title: str
    heads: Sequence[tuple[str, str]]
    rows: Sequence[Sequence[Cell]]
    remarks: Sequence[str] = field(default_factory=tuple)
    file: str = ""

    @property
    def is_wide(self) -> bool:
        """Whether it needs the small type."""
        least = sum(_letters(head, (row[n] for row in self.rows)) for n, (head, _) in enumerate(self.heads))
        return len(self.heads) > 9 or least > 0.8 * _PAGE_LETTERS

    def is_numeric(self, column: int) -> bool:
        """Whether a column is set flush right."""
        return any("number" in row[column].style for row in self.rows)


def number(text: str, style: str = "") -> Cell:
    """A cell for a number that is already text."""
    return Cell(minus(text), f"number {style}".strip())


def figure_cell(item: Figure, text: str) -> Cell:
    """A cell for the text of a figure. A list or a sentence may wrap."""
    numeric = np.asarray(item.value).dtype.kind in "fiu"
    return Cell(minus(text) if numeric else text, "number" if numeric and ";" not in text else "number loose")


def minus(text: str) -> str:
    """Numbers with a true minus sign."""
    return text.replace("-", "−")


def grids(table: Table, system: System, file: str = "", most: int = WHOLE_ROWS, checks: bool = False) -> list[Grid]:
    """A table as one grid, or as several if it is wide. In one that is keyed or cut, each column's peak is in bold.

    Args:
        checks: Whether its pure numbers are ratios that must not pass 1, and are blank where no check was made.
    """
    if not table.columns or not len(table):
        return []
    columns = _cleaned(table.flat())
    causes = {base: columns.pop(key) for key in list(columns) if (base := _caused(key, columns))}
    first, *others = columns
    blank = [key for key in others if _is_number(columns[key]) and np.isnan(columns[key].values).all()]
    zero = [key for key in others if _is_number(columns[key]) and (columns[key].values == 0).all()]
    keys = [key for key in others if key not in blank and key not in zero]
    peaked = [key for key in keys if not _PLACES.search(key) and (table.keyed or len(table) > most)]
    rows = np.arange(len(table)) if len(table) <= most else _extreme_rows({key: columns[key] for key in peaked}, most)
    limit = 1.0 if checks else math.inf
    cells = {key: _cells(columns, key, rows, system, limit, key in peaked) for key in (first, *keys)}
    remarks = [f"Cut from {len(table):,} rows to those that hold the extremes, in bold."] * (len(rows) < len(table))
    remarks += _mark_causes(
        cells, {key: column.values[rows].tolist() for key, column in causes.items() if key in cells}
    )
    left_out = {"Zero throughout": zero, "Not checked" if checks else "No value in any row": blank}
    remarks += [f"{what}: {', '.join(map(_plain, left))}." for what, left in left_out.items() if left]
    leading = [first, *([] if table.keyed else takewhile(_PLACES.search, keys[:2]))]
    parts = _side_by_side(leading, keys[len(leading) - 1 :], cells)
    return [
        Grid(
            table.title + ", continued" * bool(n),
            [(words.heading(key), words.unit_of(columns[key].dimension, system)) for key in part],
            list(zip(*(cells[key] for key in part), strict=True)),
            remarks if n == len(parts) - 1 else (),
            file if n == len(parts) - 1 else "",
        )
        for n, part in enumerate(parts)
    ]


def _caused(key: str, columns: dict[str, Column]) -> str:
    """The column whose cause another names, as ``moment_by`` does that of ``moment``; otherwise ""."""
    base = re.sub(r"_by(?=_|$)", "", key)
    return base if base != key and base in columns and columns[key].values.dtype.kind in "UO" else ""


def _mark_causes(cells: dict[str, list[Cell]], causes: dict[str, list[str]]) -> list[str]:
    """Give cells a raised letter for their cause, and say what each letter stands for."""
    names = dict.fromkeys(name for names in causes.values() for name in names if name)
    marks = {name: ascii_lowercase[n % 26] * (n // 26 + 1) for n, name in enumerate(names)}
    for key, given in causes.items():
        cells[key] = [replace(cell, mark=marks.get(name, "")) for cell, name in zip(cells[key], given, strict=True)]
    return [f"Under: {'; '.join(f'({mark}) {name}' for name, mark in marks.items())}."] if marks else []


def _side_by_side(leading: list[str], keys: list[str], cells: dict[str, list[Cell]]) -> list[list[str]]:
    """The columns in the fewest even parts that fit a page, each led by those that say where a row is."""
    width = {key: _letters(_plain(key), column) for key, column in cells.items()}
    for count in range(1, len(keys) + 1):
        parts = [[*leading, *part.tolist()] for part in np.array_split(keys, count)]
        if all(sum(width[key] for key in part) <= _PAGE_LETTERS for part in parts):
            return parts
    return [[*leading, key] for key in keys] or [leading]


def _letters(head: str, cells: Iterable[Cell]) -> int:
    """About the least width of a column, in digits, with its padding."""
    whole = (len(cell.text + cell.mark) for cell in cells if "number" in cell.style or cell.style == "tight")
    return 2 + max(*map(len, head.split() or [""]), max(whole, default=12))


def _words(text: str) -> Cell:
    return Cell(text, "tight" if len(text) <= 16 else "long" if len(text) > 90 else "wordy" * (len(text) > 50))


def _plain(key: str) -> str:
    return key.replace("_", " ")


def _is_number(column: Column) -> bool:
    return column.values.dtype.kind == "f"


def _largest(values: NDArray[Any]) -> float:
    return float(np.abs(values[np.isfinite(values)]).max(initial=0))


def _cleaned(columns: dict[str, Column]) -> dict[str, Column]:
    """The columns with zeros for those that hold only the solver's rounding beside others of their dimension."""
    sizes = {key: _largest(column.values) for key, column in columns.items() if _is_number(column)}
    greatest: dict[Dimension | None, float] = {}
    for key, size in sizes.items():
        greatest[columns[key].dimension] = max(size, greatest.get(columns[key].dimension, 0.0))
    cleaned = dict(columns)
    for key, size in sizes.items():
        values, dimension = columns[key].values, columns[key].dimension
        if size < max(
            _DUST.get(dimension or Dimension.NUMBER, 1e-12),
            0 if dimension in (None, Dimension.NUMBER) else _NOISE * greatest[dimension],
        ):
            cleaned[key] = Column(np.where(np.isfinite(values), 0.0, values), dimension)
    return cleaned


def _severity(key: str, values: NDArray[Any]) -> NDArray[Any]:
    """What is greatest at a column's peak: a value's size; but in a column of maxima or minima, its height or depth."""
    bound = re.search(r"_(max|min)(_r?[xyz])?$", key)
    signed = np.abs(values) if bound is None else values if bound[1] == "max" else -values
    return np.where(np.isnan(signed), -np.inf, signed)


def _extreme_rows(columns: dict[str, Column], most: int) -> NDArray[Any]:
    """The row of each column's peak, then that of its greatest value of the other sign while room lasts."""

    def ends() -> Iterator[tuple[int, int]]:
        for key, column in columns.items():
            if _is_number(column):
                values, peak = np.nan_to_num(column.values), int(_severity(key, column.values).argmax())
                other = int((values * np.sign(values[peak])).argmin())
                yield peak, other if values[other] * np.sign(values[peak]) < -0.01 * abs(values[peak]) else peak

    found = list(ends())
    rows = dict.fromkeys(peak for peak, _ in found)
    rows |= dict.fromkeys([other for _, other in found if other not in rows][: max(most - len(rows), 0)])
    return np.array(sorted(rows) or range(most))


def _cells(
    columns: dict[str, Column], key: str, rows: NDArray[Any], system: System, limit: float, marked: bool
) -> list[Cell]:
    """Some rows of a column, to four figures of its peak, but to no more than six of the peak of its dimension."""
    column = columns[key]
    if column.values.dtype.kind == "b":
        return [Cell("yes" if value else "no") for value in column.values[rows]]
    if column.values.dtype.kind in "iu" and column.dimension in (None, Dimension.NUMBER):
        return [number(str(value)) for value in column.values[rows]]
    if column.values.dtype.kind not in "fiu":
        return [_words(str(value)) for value in column.values[rows]]
    size = shown_unit(column.dimension or Dimension.NUMBER, system).size
    values, pure = column.values / size, column.dimension in (None, Dimension.NUMBER)
    top = _largest(values)
    alike = [] if pure else [each for each in columns.values() if each.dimension == column.dimension]
    scale = max([top, *(_largest(each.values) / size / 100 for each in alike)])
    decimals = max(0, 3 - math.floor(math.log10(scale))) if scale else 0
    decimals -= pure and 0 < top < 1
    decimals = min(decimals, 3) if pure and limit < math.inf else decimals
    severity = _severity(key, values)
    peaks = severity >= severity.max() - _NOISE * top
    peaks &= marked and len(values) > 2 and not peaks.all() and round(top, decimals) > 0
    cells = []
    for value, peak in zip(values[rows].tolist(), peaks[rows], strict=True):
        if math.isnan(value):
            text = words.NOT_APPLICABLE
        elif not math.isfinite(value) or decimals > 9 or top >= 1e9 or (pure and top >= 100):
            text = figure(value if abs(value) > _NOISE**2 * top else 0.0)
        else:
            text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
        cells.append(number(text, "bad" if pure and value > limit else "peak" if peak else ""))
    return cells
