"""Reads a sweep's values as the keys that they stand for would read them."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from pierfe.description.base import Quantity, Table, UnreadError
from pierfe.description.containers import ListReader, MappingReader, UnionReader
from pierfe.description.file_readers import RowsReader
from pierfe.description.keys import find_key
from pierfe.description.pier import Description
from pierfe.description.readers import table_reader
from pierfe.description.reading import UNREAD, Reader, Reading
from pierfe.description.refusal import Refusal, choose, quoted
from pierfe.description.scalars import TURN, HeadingReader, QuantityReader, WholeReader
from pierfe.description.sweeps import (
    MOST_CASES,
    ByMoments,
    Choice,
    Grid,
    Output,
    Sweep,
    Triangular,
    Uniform,
    Variable,
    Weibull,
)
from pierfe.errors import Fault, InputError, Key
from pierfe.physics import distributions
from pierfe.physics.distributions import Distribution

OWN_COLUMNS = ("case", "sample", "converged", "reason", "warnings")

_RARE = 1e-4
"""The share of each tail that may lie outside the key's range. Such a draw is a failed case."""


@dataclass(frozen=True)
class Varied:
    """A variable of a sweep, with its numbers in kN, m, t, s and rad. It has `values` or a `law`.

    Attributes:
        number: Reads and writes the key as a number; None if the key takes none, or only whole ones.
        given: Each of `values` as the description would give it.
        weights: The probability of each of `values`; empty for a grid.
    """

    table: Variable
    keys: tuple[Key, ...]
    number: QuantityReader | None
    values: tuple[Any, ...] = ()
    given: tuple[Any, ...] = ()
    weights: tuple[float, ...] = ()
    law: Distribution | None = None

    @property
    def name(self) -> str:
        """The name of its column."""
        return self.table.name or self.table.paths[0]

    @property
    def on_grid(self) -> bool:
        """Whether every one of its values is run, rather than some drawn."""
        return isinstance(self.table, Grid)


@dataclass(frozen=True)
class Wanted:
    """An output of a sweep. With no ``figure`` it stands for the headline figures of the analysis."""

    table: Output
    place: Key
    analysis: str
    figure: str

    @property
    def path(self) -> str:
        """The analysis and the figure."""
        return f"{self.analysis}.{self.figure}" if self.figure else self.analysis

    @property
    def name(self) -> str:
        """The name of its column."""
        return self.table.name or self.path


def read_sweep(sweep: Sweep, pier: Description, reading: Reading) -> tuple[list[Varied], list[Wanted]]:
    """The variables and outputs of a sweep. What is wrong with them is added to the reading's faults."""
    varied: dict[Key, Varied] = {}
    for n, table in enumerate(sweep.vary):
        place = ("sweep", "vary", n)
        if not any(fault.key[:3] == place for fault in reading.faults):
            with suppress(UnreadError):
                varied[place] = _VariableReading(table, place, pier, reading).varied()
    before = len(reading.faults)
    wanted = _outputs(sweep, pier, reading)
    reading.faults += _unused(varied, wanted, pier) if len(reading.faults) == before else []
    reading.faults += _clashes(varied, wanted)
    count = math.prod(len(each.values) for each in varied.values() if each.on_grid) * (sweep.samples or 1)
    if count > MOST_CASES:
        problem = f"The sweep has {count:,} cases, and may have {MOST_CASES:,}."
        reading.faults.append(Fault(("sweep",), problem, "Use a coarser grid, or distributions in its place."))
    return list(varied.values()), wanted


class _VariableReading:
    """Reads one variable. Its first fault ends that, by `UnreadError`."""

    def __init__(self, table: Variable, place: Key, pier: Description, reading: Reading) -> None:
        self.table, self.place, self.pier, self.reading = table, place, pier, reading
        self.keys = tuple(map(self._key, table.paths))
        self.readers = [_reader_at(pier, key) for key in self.keys]
        numbers = [_number_reader(reader) for reader in self.readers]
        if len({number and number.quantity.dimension for number in numbers}) > 1:
            raise self._fault("key", "These keys are not of one dimension.", "Give each a table of its own.")
        self.number = numbers[0]

    def varied(self) -> Varied:
        table, varied = self.table, Varied(self.table, self.keys, self.number)
        if not isinstance(table, Grid | Choice):
            return replace(varied, law=self._law())
        given = table.values or self._spaced()
        places: list[Key] = [("values", n) if table.values else () for n in range(len(given))]
        values = [self._value(raw, place) for raw, place in zip(given, places, strict=True)]
        if any(value is UNREAD for value in values):
            raise UnreadError
        weights = (table.weights or (1.0,) * len(given)) if isinstance(table, Choice) else ()
        return replace(varied, values=tuple(values), given=given, weights=tuple(w / sum(weights) for w in weights))

    def _fault(self, key: str, problem: str, suggestion: str) -> UnreadError:
        self.reading.faults.append(Fault((*self.place, key) if key else self.place, problem, suggestion))
        return UnreadError()

    def _key(self, path: str) -> Key:
        try:
            key = find_key(self.pier, path)
        except InputError as error:
            raise self._fault("key", error.faults[0].problem, error.faults[0].suggestion) from None
        if key[0] in ("format", "title", "units", "sweep") or (key[0] == "analyses" and key[2:] in ((), ("name",))):
            raise self._fault("key", f"{quoted(path)} cannot be varied.", "Vary the pier, or a key of an analysis.")
        return key

    def _value(self, raw: Any, place: Key) -> Any:
        values = [self.reading.take(reader, raw, (*self.place, *place)) for reader in self.readers]
        return UNREAD if any(value is UNREAD for value in values) else values[0]

    def _amount(self, key: str, default: float = math.nan, *, ranged: bool = True) -> float:
        """A parameter in the key's dimension and, if it is ``ranged``, a value that the key may take."""
        raw = getattr(self.table, key)
        if raw is None:
            return default
        if self.number is None:
            advice = 'List its `values`; with distribution = "choice" they are drawn at random.'
            raise self._fault("key", f"{quoted(self.table.paths[0])} does not take just any number.", advice)
        free = QuantityReader(Quantity(self.number.quantity.dimension, implied=self.number.quantity.implied))
        value = self.reading.take(self.number if ranged else free, raw, (*self.place, key))
        if value is UNREAD:
            raise UnreadError
        return float(value)

    def _ends(self, *, ranged: bool = True) -> tuple[float, float]:
        low, high = self._amount("low", -math.inf, ranged=ranged), self._amount("high", math.inf, ranged=ranged)
        if low >= high:
            raise self._fault("high", "It is not above `low`.", "Check both, and their units.")
        return low, high

    def _spaced(self) -> tuple[Any, ...]:
        table = self.table
        assert isinstance(table, Grid) and table.count
        whole = any(isinstance(form, WholeReader) for form in _forms(self.readers[0]))
        if whole and type(table.low) is type(table.high) is int and table.low < table.high:
            step, rest = divmod(table.high - table.low, table.count - 1)
            if rest:
                raise self._fault("count", "The values would not be whole numbers.", "Change it, or list `values`.")
            return tuple(range(table.low, table.high + 1, step))
        (low, high), last = self._ends(), table.count - 1
        assert self.number
        return tuple(self.number.write(low * (1 - n / last) + high * (n / last)) for n in range(table.count))

    def _law(self) -> Distribution:
        low, high = self._ends(ranged=False)
        law = self._whole_law(low, high)
        if law.share(low, high) < _RARE:
            raise self._fault("", "`low` and `high` leave next to nothing of the distribution.", "Check the units.")
        law = law.cut(low, high)
        assert self.number
        for end, share in (("low", _RARE), ("high", 1 - _RARE)):
            trial = Reading(self.pier.units, self.reading.files)
            value = law.quantile(share)
            for reader in self.readers:
                trial.take(reader, self.number.write(value), ())
            for fault in trial.faults:
                problem = f"The distribution reaches values that the key cannot take: {fault.problem}"
                raise self._fault(end, problem, f"Check the units, and keep it in range by `{end}`.")
        return law

    def _whole_law(self, low: float, high: float) -> Distribution:
        match table := self.table:
            case Uniform():
                return distributions.uniform(low, high)
            case Triangular():
                if not low <= (mode := self._amount("mode")) <= high:
                    raise self._fault("mode", "It is not between `low` and `high`.", "Check all three.")
                return distributions.triangular(low, mode, high)
            case Weibull():
                return distributions.weibull(self._positive("scale"), table.shape)
        assert isinstance(table, ByMoments)
        mean = self._positive("mean") if table.distribution == "lognormal" else self._amount("mean")
        if table.cov and not mean:
            raise self._fault("cov", "With a mean of zero it gives no scatter.", "Give `sd` in its place.")
        sd = table.cov * abs(mean) if table.cov else self._positive("sd", ranged=False)
        laws = {"normal": distributions.normal, "lognormal": distributions.lognormal, "gumbel": distributions.gumbel}
        return laws[table.distribution](mean, sd)

    def _positive(self, key: str, *, ranged: bool = True) -> float:
        if (value := self._amount(key, ranged=ranged)) <= 0:
            raise self._fault(key, f"{quoted(getattr(self.table, key))} is out of range.", "It must be more than 0.")
        return value


def _forms(reader: Reader) -> list[Reader]:
    """The reader of each form that a key may take."""
    if isinstance(reader, UnionReader):
        return [form for branch in reader.branches for form in _forms(branch)]
    return _forms(reader.inline) if isinstance(reader, RowsReader) else [reader]


def _number_reader(reader: Reader) -> QuantityReader | None:
    forms = (TURN if isinstance(form, HeadingReader) else form for form in _forms(reader))
    return next((form for form in forms if isinstance(form, QuantityReader)), None)


def _reader_at(pier: Description, key: Key) -> Reader:
    reader: Reader = table_reader(Description)
    value: Any = pier
    for step in key:
        if isinstance(value, Table):
            reader, value = table_reader(type(value)).keys[str(step)], getattr(value, str(step))
            continue
        holders = [form for form in _forms(reader) if form.holds(value)]
        value = value[step]
        inner = [form.values for form in holders if isinstance(form, MappingReader)]
        inner += [form.items[int(step) if form.fixed else 0] for form in holders if isinstance(form, ListReader)]
        reader = next((each for each in inner if each.holds(value)), inner[0])
    return reader


def _outputs(sweep: Sweep, pier: Description, reading: Reading) -> list[Wanted]:
    names = [analysis.name for analysis in pier.analyses]
    wanted = []
    for n, given in enumerate(sweep.outputs or names):
        table, place = Output(key=given) if isinstance(given, str) else given, ("sweep", "outputs", n)
        try:
            wanted.append(Wanted(table, place, *_split(table, names)))
        except Refusal as refusal:
            reading.faults.append(Fault(place, refusal.problem, refusal.suggestion))
    return wanted


def _split(output: Output, names: list[str]) -> tuple[str, str]:
    """The analysis that an output's key starts with, and the rest of it."""
    for path in (output.key.strip(), output.key.strip().removeprefix("analyses.")):
        for name in sorted(names, key=len, reverse=True):
            if path == name and output.model_fields_set != {"key"}:
                advice = f'Name one figure of it, as in "{name}.largest.moment".'
                raise Refusal(f"{quoted(name)} is a whole analysis, which takes no name or limit.", advice)
            if path == name or path.startswith(f"{name}."):
                return name, path[len(name) + 1 :]
    raise Refusal(f"{quoted(output.key)} does not start with an analysis.", choose(path.split(".")[0], names))


def _clashes(varied: dict[Key, Varied], wanted: list[Wanted]) -> list[Fault]:
    faults = []
    keys = [(place, key) for place, each in varied.items() for key in each.keys]
    for (_, first), (place, second) in combinations(keys, 2):
        if all(a == b for a, b in zip(first, second, strict=False)):
            problem = f"{Fault(max(first, second, key=len), '').path} is varied twice."
            faults.append(Fault((*place, "key"), problem, "Keep one."))
    taken = set(OWN_COLUMNS)
    named: list[tuple[Key, Varied | Wanted]] = [*varied.items(), *((each.place, each) for each in wanted)]
    for place, each in named:
        if each.name in taken and not faults:
            faults.append(Fault(place, f"The table has a column {quoted(each.name)} already.", "Give another `name`."))
        taken.add(each.name)
    return faults


def _unused(varied: dict[Key, Varied], wanted: list[Wanted], pier: Description) -> list[Fault]:
    """Keys of analyses that no output asks for, and which are therefore not run."""
    run = {each.analysis for each in wanted}
    return [
        Fault((*place, "key"), f"No output is of the analysis {quoted(name)}, so this has no effect.", "Add one.")
        for place, each in varied.items()
        for key in each.keys
        if key[0] == "analyses" and (name := pier.analyses[int(key[1])].name) not in run
    ]
