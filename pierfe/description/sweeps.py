"""A sweep: which values of the description to vary, and what to keep of each case."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

from pierfe.description.base import Name, OneOf, Quantity, Table, Whole
from pierfe.description.markers import Deferred
from pierfe.description.quantities import Factor
from pierfe.dimensions import Dimension as D
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

MOST_CASES = 1_000_000

Value = Annotated[Any, Deferred("what the key takes")]
Amount = Annotated[Any, Deferred("number in the key's dimension")]


class Variable(Table):
    """One thing that a sweep varies."""

    key: str | tuple[str, ...]
    """The key, such as "analyses.south.velocity" or "site.layers[2].lateral.k"; or several that take the same value."""
    name: Name | None = None
    """Its name in the table and the plots; by default the key."""
    distribution: str
    """How its values are chosen; by default a grid."""

    @property
    def paths(self) -> tuple[str, ...]:
        """The keys that it sets."""
        return (self.key,) if isinstance(self.key, str) else self.key

    def faults(self, pier: "Description") -> Iterator[Fault]:
        if not self.paths:
            yield Fault(("key",), "The list is empty.", 'Name a key, such as "site.scour".')


class Grid(Variable):
    """Listed or evenly spaced values. Each is run with every value of the other grids."""

    distribution: Literal["grid"] = "grid"
    values: tuple[Value, ...] = ()
    """The values: numbers, names, tables, or whatever else the key takes."""
    low: Amount | None = None
    """The first of `count` evenly spaced values, in place of `values`."""
    high: Amount | None = None
    """The last of them."""
    count: Annotated[int, Whole(2, 100_000)] | None = None
    """How many there are."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        yield from super().faults(pier)
        if {each is None for each in (self.low, self.high, self.count)} != {bool(self.values)}:
            advice = "Give `values`; or `low`, `high` and `count`; or a `distribution`."
            yield Fault((), "The values are not given in exactly one way.", advice)


class Choice(Variable):
    """One of some values, at random."""

    distribution: Literal["choice"] = "choice"
    values: tuple[Value, ...]
    """The values: numbers, names, tables, or whatever else the key takes."""
    weights: tuple[Factor, ...] = ()
    """How often each comes, in proportion; by default all alike."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        yield from super().faults(pier)
        if not self.values:
            yield Fault(("values",), "There is nothing to choose from.", "List the values.")
        elif len(self.weights) not in (0, len(self.values)):
            yield Fault(("weights",), f"There are {len(self.values)} values.", "Give one weight for each.")


class Uniform(Variable):
    """Any number between two, all as likely."""

    distribution: Literal["uniform"] = "uniform"
    low: Amount
    """The least."""
    high: Amount
    """The greatest."""


class Triangular(Variable):
    """A number between two, most likely near a third."""

    distribution: Literal["triangular"] = "triangular"
    low: Amount
    """The least."""
    mode: Amount
    """The most likely."""
    high: Amount
    """The greatest."""


class Tailed(Variable):
    """A distribution whose tails may be cut off. Its other keys describe it before the cut."""

    low: Amount | None = None
    """No value is drawn below this."""
    high: Amount | None = None
    """No value is drawn above this."""


class ByMoments(Tailed):
    """A distribution that is given by its mean and its scatter."""

    mean: Amount
    """The mean of the value itself, before any cut by `low` and `high`."""
    sd: Amount | None = None
    """Its standard deviation, likewise."""
    cov: Annotated[float, Quantity(D.NUMBER, above=0, plausible=(0, 4))] | None = None
    """Its coefficient of variation, `sd` over `mean`, in place of `sd`."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        yield from super().faults(pier)
        if (self.sd is None) == (self.cov is None):
            yield Fault((), "The scatter is not given in exactly one way.", "Give `sd` or `cov`.")


class Normal(ByMoments):
    """A normal distribution."""

    distribution: Literal["normal"] = "normal"


class Lognormal(ByMoments):
    """A lognormal distribution, by the mean and scatter of the value and not of its logarithm."""

    distribution: Literal["lognormal"] = "lognormal"


class Gumbel(ByMoments):
    """A Gumbel distribution of maxima."""

    distribution: Literal["gumbel"] = "gumbel"


class Weibull(Tailed):
    """A Weibull distribution: x is exceeded with probability exp(−(x/scale)^shape)."""

    distribution: Literal["weibull"] = "weibull"
    scale: Amount
    """The value that 36.8% of draws exceed."""
    shape: Annotated[float, Quantity(D.NUMBER, at_least=0.1, at_most=100)]
    """The exponent: 1 is exponential, and 2 is Rayleigh's."""


AnyVariable = Annotated[
    Grid | Choice | Uniform | Triangular | Normal | Lognormal | Gumbel | Weibull, OneOf("distribution", "grid")
]


class Output(Table):
    """A figure to keep of each case, and the limits whose probability is wanted."""

    key: str
    """The analysis and the figure's key in its summary, such as "south.fenders.F.peak_force"."""
    name: Name | None = None
    """Its name in the table and the plots; by default the key."""
    above: Amount | None = None
    """A limit, or a list of limits: how likely is the figure to be greater?"""
    below: Amount | None = None
    """A limit, or a list of limits: how likely is it to be less?"""
    optional: bool = False
    """Whether the first case may lack the figure, as it may a first yield. Otherwise that is taken for a slip."""


class Sweep(Table):
    """Many runs of the description with some values varied, for `pierfe sweep`. Other commands leave it aside."""

    vary: tuple[AnyVariable, ...]
    """What to vary. The distributions are independent of one another."""
    samples: Annotated[int, Whole(1, MOST_CASES)] | None = None
    """How many sets of values to draw from the distributions. Each set is run at every point of the grid."""
    seed: int = 0
    """The same seed draws the same values."""
    outputs: tuple[str | Output, ...] = ()
    """The figures to keep. An analysis's name stands for its headline figures; by default, those of every analysis."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        drawn = any(each.distribution != "grid" for each in self.vary)
        if not self.vary:
            yield Fault(("vary",), "There is nothing to vary.", "Add a [[sweep.vary]] table.")
        elif drawn and self.samples is None:
            yield Fault(("samples",), "This key is missing.", "Say how many sets of values to draw, such as 1000.")
        elif not drawn:
            for key in sorted({"samples", "seed"} & self.model_fields_set):
                yield Fault((key,), "A grid draws nothing at random.", "Remove it, or give a `distribution`.")
