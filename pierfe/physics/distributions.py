"""Probability distributions, as far as drawing from them needs. scipy.stats alone takes a second to import."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

_EULER = 0.5772156649015329
_EDGE = 2.0**-53


@dataclass(frozen=True)
class Distribution:
    """The probability of lying below a value, and its inverse."""

    below: Callable[[float], float]
    quantile: Callable[[float], float]

    def share(self, low: float, high: float) -> float:
        """The probability of lying between two values, which may be infinite."""
        return self.below(high) - self.below(low)

    def cut(self, low: float, high: float) -> "Distribution":
        """What is left between two values, scaled up to a total of one."""
        start, share = self.below(low), self.share(low, high)

        def quantile(p: float) -> float:
            return _within(self.quantile(_within(start + p * share, _EDGE, 1 - _EDGE)), low, high)

        return Distribution(lambda x: _within((self.below(x) - start) / share, 0.0, 1.0), quantile)


def uniform(low: float, high: float) -> Distribution:
    """All values between two as likely."""
    return Distribution(lambda x: _within((x - low) / (high - low), 0.0, 1.0), lambda p: low + p * (high - low))


def triangular(low: float, mode: float, high: float) -> Distribution:
    """A density that rises straight to ``mode`` and falls straight again."""
    rise, fall = (high - low) * (mode - low), (high - low) * (high - mode)

    def below(x: float) -> float:
        if not low < x < high:
            return float(x >= high)
        return (x - low) ** 2 / rise if x <= mode else 1 - (high - x) ** 2 / fall

    def quantile(p: float) -> float:
        return low + math.sqrt(p * rise) if p * (high - low) <= mode - low else high - math.sqrt((1 - p) * fall)

    return Distribution(below, quantile)


def normal(mean: float, sd: float) -> Distribution:
    """Gauss's."""
    law = NormalDist(mean, sd)
    return Distribution(law.cdf, law.inv_cdf)


def lognormal(mean: float, sd: float) -> Distribution:
    """By the mean and the standard deviation of the value, not of its logarithm."""
    variance = math.log1p((sd / mean) ** 2)
    law = NormalDist(math.log(mean) - variance / 2, math.sqrt(variance))
    return Distribution(lambda x: law.cdf(math.log(x)) if x > 0 else 0.0, lambda p: math.exp(law.inv_cdf(p)))


def gumbel(mean: float, sd: float) -> Distribution:
    """The type I distribution of maxima."""
    scale = sd * math.sqrt(6) / math.pi
    mode = mean - _EULER * scale
    return Distribution(
        lambda x: math.exp(-math.exp(min((mode - x) / scale, 700))), lambda p: mode - scale * math.log(-math.log(p))
    )


def weibull(scale: float, shape: float) -> Distribution:
    """With two parameters."""
    return Distribution(
        lambda x: -math.expm1(-math.exp(min(shape * math.log(x / scale), 700))) if x > 0 else 0.0,
        lambda p: scale * math.pow(-math.log1p(-p), 1 / shape),
    )


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
