"""How often outputs pass their limits, and how sure that is."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pierfe.dimensions import Dimension
from pierfe.sweeps.cases import Cases
from pierfe.sweeps.outputs import Limit

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Probability:
    """How many cases pass a limit.

    Attributes:
        point: The point of the grid that the cases are at; None if they are all the cases.
        unknown: The cases that failed or have no such figure. Only `low` does not count them as passing.
        low: With `high`, the confidence interval. For a plain grid they allow only for the unknown cases.
    """

    output: str
    dimension: Dimension | None
    limit: Limit
    point: int | None
    cases: int
    exceeding: int
    unknown: int
    low: float
    high: float

    @property
    def probability(self) -> float:
        """The share of the cases that pass the limit, or may."""
        return (self.exceeding + self.unknown) / self.cases


def groups(cases: Cases, values: NDArray[Any]) -> dict[int | None, NDArray[Any]]:
    """The values of a column at each point of the grid; or all together, if there is only a grid or none."""
    plan = cases.plan
    if not (plan.random and plan.grid):
        return {None: values}
    return {point: values[point :: plan.points] for point in range(plan.points)}


def interval(fewest: ArrayLike, most: ArrayLike, count: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """Clopper and Pearson's exact bounds on a probability, from between ``fewest`` and ``most`` events in ``count``."""
    from scipy.special import betaincinv

    fewest, most, tail = np.asarray(fewest), np.asarray(most), (1 - CONFIDENCE) / 2
    low = np.where(fewest > 0, betaincinv(np.maximum(fewest, 1), count - fewest + 1, tail), 0.0)
    return low, np.where(most < count, betaincinv(most + 1, np.maximum(count - most, 1), 1 - tail), 1.0)


def probabilities(cases: Cases) -> list[Probability]:
    """One for each limit of each output, at each point of the grid."""
    found = []
    for name, column in cases.figures.items():
        for limit in cases.limits.get(name, ()):
            for point, values in groups(cases, column.values).items():
                count, unknown = len(values), int(np.isnan(values).sum())
                sure = int((values > limit.value if limit.side == "above" else values < limit.value).sum())
                shares = (sure / count, (sure + unknown) / count)
                low, high = map(float, interval(sure, sure + unknown, count) if cases.plan.random else shares)
                found.append(Probability(name, column.dimension, limit, point, count, sure, unknown, low, high))
    return found
