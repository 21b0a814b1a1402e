"""Tables as they are printed: in a system of units, rounded, no wider than a page, and cut if they are long."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.dimensions import Dimension, System, figure, shown_unit
from pierfe.report import words
from pierfe.results import Column, Figure, Table

WHOLE_ROWS = 40
"""A table with more rows than this is cut to those that hold its extremes."""

_MOST_COLUMNS = 13
_DUST = {Dimension.ROTATION: 1e-8, Dimension.DISPLACEMENT: 1e-8, Dimension.FORCE: 1e-6, Dimension.MOMENT: 1e-6}
"""In kN, m and rad: what is left by the springs that stand for rigid holds."""
_NOISE = 1e-5
_PLACES = re.compile(r"elevation|^time|^[xyz]$|^(at|position|point)(_|$)")
"""Columns that say where or when, whose extremes mean nothing."""


@dataclass(frozen=True)
class Cell:
    """A printed value. ``style`` holds its classes in style.css."""

    text: str
    style: str = ""
    link: str = ""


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
    first, *others = columns
    blank = [key for key in others if _is_number(columns[key]) and np.isnan(columns[key].values).all()]
    zero = [key for key in others if _is_number(columns[key]) and (columns[key].values == 0).all()]
    keys = [key for key in others if key not in blank and key not in zero]
    peaked = [key for key in keys if not _PLACES.search(key) and (table.keyed or len(table) > most)]
    rows = np.arange(len(table)) if len(table) <= most else _extreme_rows([columns[key] for key in peaked], most)
    left_out = {"Zero throughout": zero, "Not checked" if checks else "No value in any row": blank}
    remarks = [f"{what}: {', '.join(map(_plain, left))}." for what, left in left_out.items() if left]
    if len(rows) < len(table):
        remarks.insert(0, f"Cut from {len(table):,} rows to those that hold the extremes, which are in bold.")
    cells = {
        key: _cells(columns, key, rows, system, 1.0 if checks else math.inf, key in peaked) for key in (first, *keys)
    }
    parts = [part.tolist() for part in np.array_split(keys, math.ceil(len(keys) / (_MOST_COLUMNS - 1)) or 1)]
    return [
        Grid(
            table.title + ", continued" * bool(n),
            [(words.heading(key), words.unit_of(columns[key].dimension, system)) for key in (first, *part)],
            list(zip(*(cells[key] for key in (first, *part)), strict=True)),
            remarks if n == len(parts) - 1 else (),
            file if n == len(parts) - 1 else "",
        )
        for n, part in enumerate(parts)
    ]


def _words(text: str) -> Cell:
    return Cell(text, "tight" if len(text) <= 16 else "long" if len(text) > 90 else "")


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


def _extreme_rows(columns: Sequence[Column], most: int) -> NDArray[Any]:
    """The row of each column's value of greatest size, then that of its greatest of the other sign while room lasts."""

    def ends() -> Iterator[tuple[int, int]]:
        for values in (np.nan_to_num(column.values) for column in columns if _is_number(column)):
            peak = int(np.abs(values).argmax())
            other = int((values * np.sign(values[peak])).argmin())
            yield peak, other if values[other] * values[peak] < -0.01 * values[peak] ** 2 else peak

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
    marked = marked and len(values) > 2 and top > 0 and not (np.abs(values) > top * (1 - _NOISE)).all()
    cells = []
    for value in values[rows].tolist():
        if math.isnan(value):
            text = words.NOT_APPLICABLE
        elif not math.isfinite(value) or decimals > 9 or top >= 1e9 or (pure and top >= 100):
            text = figure(value if abs(value) > _NOISE**2 * top else 0.0)
        else:
            text = f"{round(value, decimals) + 0.0:,.{decimals}f}"
        peak = marked and abs(value) >= top * (1 - _NOISE)
        cells.append(number(text, "bad" if pure and value > limit else "peak" if peak else ""))
    return cells
