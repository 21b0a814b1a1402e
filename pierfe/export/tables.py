"""Tables in a description's units, and as CSV files."""

import csv
import math
from pathlib import Path
from typing import Any

from pierfe.dimensions import System, shown_unit
from pierfe.files import replacing
from pierfe.results import Column, Table

_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def shown_columns(table: Table, units: System) -> dict[str, list[Any]]:
    """Each column's values in the shown unit, under a header that names it. None is "does not apply"."""
    return {header(name, column, units): _values(column, units) for name, column in table.flat().items()}


def header(name: str, column: Column, units: System) -> str:
    """A column's name with its unit: ``max_moment [kN·m]``."""
    symbol = shown_unit(column.dimension, units).symbol if column.dimension else ""
    return f"{name} [{symbol}]" if symbol else name


def write_csv(table: Table, units: System, path: Path) -> None:
    """Write a table as UTF-8 with a byte-order mark, without which Excel garbles all but ASCII."""
    columns = shown_columns(table, units)
    cells = [[_cell(value) for value in values] for values in columns.values()]
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_cell, columns))
        writer.writerows(zip(*cells, strict=True))


def _values(column: Column, units: System) -> list[Any]:
    values = column.values
    size = shown_unit(column.dimension, units).size if column.dimension else 1.0
    if values.dtype.kind == "f" or (values.dtype.kind in "iu" and size != 1):
        return [value if math.isfinite(value) else None for value in (values.astype(float) / size + 0.0).tolist()]
    return [value / size if type(value) in (int, float) and size != 1 else value for value in values.tolist()]


def _cell(value: Any) -> Any:
    """Ten figures of a number; and an apostrophe before text that a spreadsheet would take for a formula."""
    if isinstance(value, float):
        return f"{value:.10g}"
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(_FORMULA_SIGNS) else value
