"""Checks of a formula's domain, and the little numerics that the formulas share."""

import math
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Head = Literal["fixed", "free"]
"""Whether a pile's head is held against rotation. Either way it is free to sway."""


def _require(values: dict[str, ArrayLike], holds: Callable[[float], bool], wanted: str) -> None:
    for name, value in values.items():
        numbers = np.ravel(np.asarray(value, dtype=np.float64)).tolist()
        if not numbers:
            raise ValueError(f"'{name}' needs at least one value.")
        for number in numbers:
            if not (math.isfinite(number) and holds(number)):
                raise ValueError(f"'{name}' must be {wanted}, not {number:g}.")


def finite(**values: ArrayLike) -> None:
    """Refuse NaN and infinity, naming the argument."""
    _require(values, lambda _: True, "a finite number")


def positive(**values: ArrayLike) -> None:
    """Refuse all but finite numbers above zero, naming the argument."""
    _require(values, lambda number: number > 0, "a finite number above zero")


def not_negative(**values: ArrayLike) -> None:
    """Refuse all but finite numbers from zero up, naming the argument."""
    _require(values, lambda number: number >= 0, "a finite number, zero or more")


def fraction(**values: ArrayLike) -> None:
    """Refuse all but numbers above zero and up to one, naming the argument."""
    _require(values, lambda number: 0 < number <= 1, "above 0 and at most 1")


def one_of(name: str, value: str, choices: Sequence[str]) -> None:
    """Refuse a word that is not among the choices."""
    if value not in choices:
        raise ValueError(f"'{name}' must be {' or '.join(map(repr, choices))}, not {value!r}.")


def is_fixed(head: Head) -> bool:
    """Say whether a head is fixed, refusing a word that is neither kind."""
    one_of("head", head, ("fixed", "free"))
    return head == "fixed"


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """Bisect a bracketed root to the last bit. Importing scipy's root finders costs more than all our searches."""
    positive_at_low = function(low) > 0
    while low < (middle := (low + high) / 2) < high:
        if (function(middle) > 0) == positive_at_low:
            low = middle
        else:
            high = middle
    return middle
