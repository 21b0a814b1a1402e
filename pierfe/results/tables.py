"""Tables whose columns know their dimensions."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pierfe.dimensions import Dimension

COMPONENTS = ("x", "y", "z", "rx", "ry", "rz")
_TURNING = {
    Dimension.DISPLACEMENT: Dimension.ROTATION,
    Dimension.FORCE: Dimension.MOMENT,
    Dimension.MASS: Dimension.MASS_INERTIA,
}


def components(dimension: Dimension | None) -> Iterator[tuple[str, Dimension | None]]:
    """The name and dimension of each component of a vector: three along the axes, then three about them."""
    for n, name in enumerate(COMPONENTS):
        yield name, dimension if n < 3 or dimension is None else _TURNING.get(dimension, dimension)


@dataclass(frozen=True, init=False)
class Column:
    """One value a row, or one vector of 2, 3 or 6 components. Text has no dimension; NaN is "does not apply"."""

    values: NDArray[Any]
    dimension: Dimension | None

    def __init__(self, values: ArrayLike, dimension: Dimension | None = None) -> None:
        object.__setattr__(self, "values", np.asarray(values))
        object.__setattr__(self, "dimension", dimension)


@dataclass(frozen=True)
class Table:
    """Named columns of one length.

    Attributes:
        keyed: Whether the first column names each row, as in a table of piles. Such a table is part of the summary.
    """

    title: str
    columns: dict[str, Column]
    keyed: bool = False

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).values)

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.columns[column].values

    def flat(self) -> dict[str, Column]:
        """The columns with each vector spread over several: ``displacement_x``, ``displacement_y``, …"""
        flat = {}
        for name, column in self.columns.items():
            if column.values.ndim == 1:
                flat[name] = column
                continue
            for values, (suffix, dimension) in zip(column.values.T, components(column.dimension), strict=False):
                flat[f"{name}_{suffix}"] = Column(values, dimension)
        return flat

    def by_name(self) -> dict[str, dict[str, Any]]:
        """The rows of a keyed table as plain values, under their names."""
        (_, *keys), (names, *others) = self.columns, (plain(column.values) for column in self.columns.values())
        return {str(name): dict(zip(keys, row, strict=True)) for name, *row in zip(names, *others, strict=True)}


def plain(values: ArrayLike) -> Any:
    """Values as JSON holds them: lists and floats, with None for what is not finite."""
    array = np.asarray(values)
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        return np.where(np.isfinite(array), array, np.array(None)).tolist()
    return array.tolist()
