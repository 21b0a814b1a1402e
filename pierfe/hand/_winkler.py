"""A free beam on linear springs, loaded at its ends: the solution behind Chang's pile and the deck in plan."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

SHORTEST = 0.01
"""The least β·length at which the four terms of the solution can be told apart in floating point."""

_DECAY = complex(-1, 1)


def decaying(beta: float, x: float, order: int) -> complex:
    """Return a derivative of exp(−βx)·(cos βx + i·sin βx), divided by β to that order."""
    return 0j if math.isinf(x) else _DECAY**order * cmath.exp(_DECAY * beta * x)


def _terms(beta: float, length: float, x: float, order: int) -> list[float]:
    near, far = decaying(beta, x, order), (-1) ** order * decaying(beta, length - x, order)
    return [near.real, near.imag, far.real, far.imag]


@dataclass(frozen=True)
class Shape:
    """A solution of y⁗ + 4β⁴·y = 0, as waves that die away from each end, so that no length can overflow it."""

    beta: float
    length: float
    weights: tuple[float, ...]

    def __call__(self, x: float, order: int = 0) -> float:
        terms = _terms(self.beta, self.length, x, order)
        return self.beta**order * sum(weight * term for weight, term in zip(self.weights, terms, strict=True))


def end_loaded(beta: float, length: float, start: tuple[float, float], end: tuple[float, float] = (0, 0)) -> Shape:
    """Return the shape whose y″ and y‴ are ``start`` at x = 0 and ``end`` at ``length``, which may be infinite."""
    if not beta * length >= SHORTEST:
        raise ValueError(f"β times the length is {beta * length:g}; below {SHORTEST} treat the member as rigid.")
    rows = [_terms(beta, length, 0, order) for order in (2, 3)]
    if math.isinf(length):
        rows += [[0, 0, 1, 0], [0, 0, 0, 1]]
    else:
        rows += [_terms(beta, length, length, order) for order in (2, 3)]
    wanted = [start[0] / beta**2, start[1] / beta**3, end[0] / beta**2, end[1] / beta**3]
    return Shape(beta, length, tuple(np.linalg.solve(rows, wanted).tolist()))
