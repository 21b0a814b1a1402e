"""Results that a part of the structure reads from the states."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from pierfe.model import Array
from pierfe.results import Column, Table


@dataclass(frozen=True)
class Reading:
    """A table whose values have a leading axis of steps. A static run, an envelope and a spectrum each reduce it.

    Attributes:
        places: Columns that say what each row is.
        values: Columns of (steps, rows) or (steps, rows, components), each linear in the states.
    """

    title: str
    places: dict[str, Column]
    values: dict[str, Column]
    keyed: bool = False

    def table(self, reduce: Callable[[Array], Array] = lambda values: values[-1]) -> Table:
        """The table with the steps reduced to one: by default, the last."""
        values = {name: Column(reduce(column.values), column.dimension) for name, column in self.values.items()}
        return Table(self.title, self.places | values, self.keyed)


def merged(groups: Iterable[dict[str, Reading]]) -> dict[str, Reading]:
    """The readings of several parts, with the rows of those that share a name put together."""
    by_name: dict[str, list[Reading]] = {}
    for group in groups:
        for name, reading in group.items():
            by_name.setdefault(name, []).append(reading)
    return {
        name: Reading(
            parts[0].title,
            _joined([part.places for part in parts], 0),
            _joined([part.values for part in parts], 1),
            parts[0].keyed,
        )
        for name, parts in by_name.items()
    }


def _joined(parts: list[dict[str, Column]], axis: int) -> dict[str, Column]:
    return {
        name: Column(np.concatenate([part[name].values for part in parts], axis), column.dimension)
        for name, column in parts[0].items()
    }
