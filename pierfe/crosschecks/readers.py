"""Reads from a model's result the quantities that the hand methods give."""

from collections.abc import Callable

import numpy as np

from pierfe.crosschecks.piles import Way
from pierfe.crosschecks.trial import NotApplicableError, Trial
from pierfe.model import Array
from pierfe.results import Result

Reader = Callable[[Result, Trial], float]


def entry(result: Result, table: str, name: str, column: str) -> Array:
    """The value or the vector in a named row of a keyed table."""
    found = result.tables[table]
    return np.asarray(found[column][next(iter(found.columns.values())).values.tolist().index(name)])


def cell(table: str, name: str, column: str, component: int | None = None, sign: float = 1.0) -> Reader:
    """One value of a keyed table."""
    return lambda result, _: sign * float(entry(result, table, name, column)[() if component is None else component])


def sway(block: str, way: Way) -> Reader:
    """How far the centre of a deck moves one way."""
    return lambda result, _: float(entry(result, "blocks", block, "displacement")[:2] @ way)


def peak_sway(block: str, way: Way) -> Reader:
    """The same, from the peaks along the site's axes, which come together if the deck moves along a line."""
    return lambda result, _: float(entry(result, "blocks", block, "peak_displacement")[:2] @ np.abs(way))


def largest(column: str, *blocks: str, sign: float = 1.0) -> Reader:
    """The greatest value, or with a negative ``sign`` the greatest the other way, among the piles of some blocks."""

    def read(result: Result, trial: Trial) -> float:
        under = np.array([pile.block in blocks for pile in trial.piles])
        return float((sign * result.tables["piles"][column][under]).max())

    return read


def most(table: str, column: str) -> Reader:
    """The greatest value in a column."""
    return lambda result, _: float(result.tables[table][column].max())


def figure(key: str, lacking: str = "") -> Reader:
    """One of the result's figures. ``lacking`` says why there is nothing to compare if it has none."""

    def read(result: Result, _: Trial) -> float:
        if key not in result.figures:
            raise NotApplicableError(lacking)
        return float(np.asarray(result.figures[key].value))

    return read
