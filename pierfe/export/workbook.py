"""All the tables of a run as one Excel workbook."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from pierfe.dimensions import shown_unit
from pierfe.export.names import sheet_names
from pierfe.export.tables import shown_columns
from pierfe.files import replacing
from pierfe.results import Figure, Run
from pierfe.results.tables import components, plain

MOST_ROWS = 1_048_575
"""Rows under the header of a sheet. A longer table goes on in further sheets."""

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
Row = Iterable[Any]


def write_workbook(run: Run, path: Path) -> None:
    """Write a summary, a list of the sheets, and a sheet for each table, in the description's units."""
    from openpyxl import Workbook

    parts = [
        (result.name, key, table, first)
        for result in run.results.values()
        for key, table in result.tables.items()
        for first in range(0, max(len(table), 1), MOST_ROWS)
    ]
    summary, contents, *names = sheet_names(["Summary", "Contents", *(f"{name} {key}" for name, key, _, _ in parts)])
    listed = [
        (sheet, name, table.title, first + 1, min(first + MOST_ROWS, len(table)))
        for sheet, (name, _, table, first) in zip(names, parts, strict=True)
    ]
    with replacing(path) as scratch, scratch.open("wb") as file:
        book = Workbook(write_only=True)
        _add_sheet(book, summary, ["Analysis", "Item", "Value", "Unit", "Where"], _summary(run), [24, 44, 18, 10, 24])
        _add_sheet(book, contents, ["Sheet", "Analysis", "Table", "First row", "Last row"], listed, [34, 24, 44])
        for sheet, (_, _, table, first) in zip(names, parts, strict=True):
            columns = shown_columns(table, run.units)
            rows = islice(zip(*columns.values(), strict=True), first, first + MOST_ROWS)
            _add_sheet(book, sheet, list(columns), rows, [max(len(name) + 3, 14) for name in columns])
        book.save(file)


def _add_sheet(book: Any, name: str, headers: Row, rows: Iterable[Row], widths: list[int]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def text(value: str, font: Any = None) -> Any:
        cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub(" ", value))
        cell.data_type = "s"  # Or "=A1" would be a formula and "#N/A" an error.
        if font:
            cell.font = font
        return cell

    sheet = book.create_sheet(name)
    sheet.freeze_panes = "B2"
    for n, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(n)].width = width
    sheet.append([text(each, Font(bold=True)) for each in headers])
    for row in rows:
        sheet.append([(text(value) if value else None) if isinstance(value, str) else value for value in row])


def _summary(run: Run) -> Iterator[Row]:
    yield None, "Title", run.title
    yield None, "Input hash", run.input_hash
    yield from ((None, f"Version of {name}", version) for name, version in run.versions.items())
    for result in run.results.values():
        yield result.name, "Kind", result.kind
        yield result.name, "Status", "converged" if result.converged else f"FAILED. {result.reason}"
        yield from ((result.name, "Warning", warning) for warning in result.warnings)
        for figure in result.figures.values():
            yield from ((result.name, *row, figure.where) for row in _figure_rows(figure, run))
        yield from ((result.name, f"Residual of {name}", plain(check.value)) for name, check in result.checks.items())
        yield from ((result.name, "Note", note) for note in result.notes)


def _figure_rows(figure: Figure, run: Run) -> Iterator[tuple[str, Any, str]]:
    """A row for each value. Forces and displacements are vectors; any other list is numbered."""
    values = np.ravel(figure.value)
    vector = len(values) in (3, 6) and figure.dimension in ("force", "displacement")
    places = components(figure.dimension) if vector else ((str(n + 1), figure.dimension) for n in range(len(values)))
    for value, (place, dimension) in zip(plain(values), places, strict=False):
        unit = shown_unit(dimension, run.units) if dimension and type(value) in (int, float) else None
        label = f"{figure.label}, {place}" if np.ndim(figure.value) else figure.label
        yield (label, value / unit.size, unit.symbol) if unit else (label, value, "")
