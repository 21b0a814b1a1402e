"""Readers of single values: quantities, directions, whole numbers, choices, text and names."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from pierfe.description import units
from pierfe.description.markers import Deferred, Named, Quantity, Whole
from pierfe.description.reading import Reader, Reading
from pierfe.description.refusal import Refusal, choose, listed, quoted
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import System, bare_unit, figure
from pierfe.errors import Key

LONGEST_NAME = 80
LONGEST_TEXT = 2000
HEADINGS = {"x": 0.0, "+x": 0.0, "y": math.pi / 2, "+y": math.pi / 2, "-x": math.pi, "-y": -math.pi / 2}

_SYSTEMS: tuple[System, ...] = ("kN-m", "tf-m", "kip-ft")
_BARE = {(dimension, system): bare_unit(dimension, system) for dimension in D for system in _SYSTEMS}
_EXACT = {D.ANGLE: "rad", D.ANGULAR_SPEED: "rad/s"}

# The units that a slip most often comes from, the likeliest first.
_LIKELY = {
    D.NUMBER: "%",
    D.LENGTH: "mm cm m",
    D.DISPLACEMENT: "mm cm m",
    D.AREA: "cm2 mm2 m2",
    D.INERTIA: "cm4 mm4 m4",
    D.FORCE: "kN N MN",
    D.STRESS: "MPa GPa kPa Pa kgf/cm2",
    D.PRESSURE: "MPa GPa kPa Pa kgf/cm2",
    D.UNIT_WEIGHT: "kN/m3 MN/m3 kgf/cm3 N/m3 tf/m3",
    D.MASS: "kg t",
    D.DENSITY: "kg/m3 t/m3",
    D.SPEED: "cm/s mm/s m/s",
    D.ACCELERATION: "Gal g",
    D.TIME: "ms s",
    D.ANGLE: "rad deg",
}


def _is_number(raw: Any) -> bool:
    return isinstance(raw, int | float) and not isinstance(raw, bool)


def _folded(text: str) -> str:
    return units.tidy(text).casefold()


@dataclass(frozen=True)
class QuantityReader(Reader):
    """A number, with or without its unit."""

    quantity: Quantity

    @property
    def expected(self) -> str:
        dimension = self.quantity.dimension
        return "a number" if dimension is D.NUMBER else f"a number ({dimension})"

    def fits(self, raw: Any) -> bool:
        return _is_number(raw) or (isinstance(raw, str) and units.is_numeric(raw))

    def read(self, raw: Any, key: Key, reading: Reading) -> float:
        dimension = self.quantity.dimension
        if isinstance(raw, str):
            number, unit = units.split(raw)
            ending = next((ending for ending in self.quantity.implied if unit.lower().endswith(ending)), "")
            unit = unit[: len(unit) - len(ending)].strip()
        elif _is_number(raw):
            number, unit = raw, ""
        else:
            raise self.mismatch(raw)
        if not abs(number) < 1e30:
            raise Refusal(f"{quoted(raw)} is not a finite number of any use.", "Write the real value.")
        bare = _BARE[dimension, reading.system or "kN-m"]
        size = units.size_of(unit, dimension) if unit else bare.size
        value: float = number * size
        known = bool(unit or reading.system) or bare == _BARE[dimension, "kip-ft"]
        self._check(value, number, unit or bare.symbol, size, known)
        return value

    def _check(self, value: float, number: float, symbol: str, size: float, known: bool) -> None:
        """While the unit is not ``known``, only the sign can be checked."""
        quantity = self.quantity

        def shown(value: float) -> str:
            return f"{figure(value / size, 6)}{'' if symbol in ('', '°') else ' '}{symbol}"

        for bound, words, holds in (
            (quantity.above, "more than", float.__gt__),
            (quantity.at_least, "at least", float.__ge__),
            (quantity.at_most, "at most", float.__le__),
        ):
            if bound is None or holds(value, float(bound)) or not (known or bound == 0):
                continue
            if words == "more than" or not math.isclose(value, bound, rel_tol=1e-12):
                percent = self._slip(number, symbol) if quantity.dimension is D.NUMBER and bound <= 1 < value else ""
                raise Refusal(
                    f"{shown(value)} is out of range.", f"It must be {words} {shown(bound)}. {percent}".strip()
                )
        if known and quantity.plausible and not self._plausible(value):
            low, high = quantity.plausible
            raise Refusal(
                f"{shown(value)} is not plausible: real values lie between {shown(low)} and {shown(high)}.",
                self._slip(number, symbol) or "Check the number and its unit.",
            )

    def _plausible(self, value: float) -> bool:
        low, high = self.quantity.plausible or (-math.inf, math.inf)
        most = math.inf if self.quantity.at_most is None else self.quantity.at_most
        return low - 1e-12 * abs(low) <= value <= min(high + 1e-12 * abs(high), most)

    def _slip(self, number: float, symbol: str) -> str:
        """Which unit would make sense of this number."""
        dimension = self.quantity.dimension
        likely = _LIKELY.get(dimension, "").split()
        if "ft" in symbol:
            likely = {D.LENGTH: ["in"], D.STRESS: ["ksi", "psi"], D.PRESSURE: ["ksi", "psi", "psf"]}.get(
                dimension, []
            ) + likely
        fitting = [unit for unit in likely if self._plausible(number * units.size_of(unit, dimension))]
        return f'Did you mean {fitting[0]}? Then write "{number:.10g} {fitting[0]}".' if fitting else ""

    def holds(self, value: Any) -> bool:
        return _is_number(value)

    def write(self, value: Any) -> Any:
        dimension = self.quantity.dimension
        symbol = _EXACT.get(dimension, _BARE[dimension, "kN-m"].symbol)
        return f"{float(value)!r} {symbol}" if symbol and _is_number(value) else value


TURN = QuantityReader(Quantity(D.ANGLE, at_least=-2 * math.pi, at_most=2 * math.pi))


class HeadingReader(Reader):
    """A direction in plan."""

    expected = '"+x", "-x", "+y", "-y" or an angle from +x toward +y'

    def fits(self, raw: Any) -> bool:
        return TURN.fits(raw) or (isinstance(raw, str) and _folded(raw).replace(" ", "") in HEADINGS)

    def read(self, raw: Any, key: Key, reading: Reading) -> float:
        if not self.fits(raw):
            raise self.mismatch(raw)
        return TURN.read(raw, key, reading) if TURN.fits(raw) else HEADINGS[_folded(raw).replace(" ", "")]

    def write(self, value: Any) -> Any:
        return TURN.write(value)


@dataclass(frozen=True)
class WholeReader(Reader):
    """A whole number."""

    bounds: Whole
    expected = "a whole number"

    def fits(self, raw: Any) -> bool:
        return _is_number(raw)

    def read(self, raw: Any, key: Key, reading: Reading) -> int:
        if isinstance(raw, str) and re.fullmatch("[0-9]{1,12}", units.tidy(raw)):
            raw = int(units.tidy(raw))
        if not _is_number(raw) or (isinstance(raw, float) and not raw.is_integer()):
            raise self.mismatch(raw)
        low, high = self.bounds.at_least, self.bounds.at_most
        if not low <= raw <= high:
            raise Refusal(f"{quoted(raw)} is out of range.", f"It must be from {low:,} to {high:,}.")
        return int(raw)


@dataclass(frozen=True)
class DeferredReader(Reader):
    """Any value, unread."""

    mark: Deferred

    @property
    def expected(self) -> str:
        return self.mark.expected

    def fits(self, raw: Any) -> bool:
        return raw is not None

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        if raw is None:
            raise self.mismatch(raw)
        return raw


class FlagReader(Reader):
    """True or false."""

    expected = "true or false, without quotes"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, bool)

    def read(self, raw: Any, key: Key, reading: Reading) -> bool:
        if not isinstance(raw, bool):
            raise self.mismatch(raw)
        return raw


class ChoiceReader(Reader):
    """One of a few values. Letter case does not count, and a space or a hyphen may stand for an underscore."""

    def __init__(self, choices: tuple[Any, ...]) -> None:
        self.choices = choices
        self._by_form = {self._form(choice): choice for choice in choices}

    @staticmethod
    def _form(raw: Any) -> object:
        if isinstance(raw, str):
            return re.sub(r"(?<=\w)[ -](?=\w)", "_", _folded(raw)).replace("fiber", "fibre")
        return (raw, isinstance(raw, bool)) if isinstance(raw, int | float) else None

    @property
    def expected(self) -> str:
        return listed(map(quoted, self.choices))

    def fits(self, raw: Any) -> bool:
        return self._form(raw) in self._by_form

    def read(self, raw: Any, key: Key, reading: Reading) -> Any:
        form = self._form(raw)
        if form in self._by_form:
            return self._by_form[form]
        if isinstance(raw, str) and all(isinstance(choice, str) for choice in self.choices):
            raise Refusal(f"{quoted(raw)} is not one of the choices.", choose(raw, self.choices))
        raise self.mismatch(raw)


class TextReader(Reader):
    """Free text."""

    expected = "text in quotes"

    def fits(self, raw: Any) -> bool:
        return isinstance(raw, str)

    def read(self, raw: Any, key: Key, reading: Reading) -> str:
        if not isinstance(raw, str):
            raise self.mismatch(raw)
        if len(raw) > LONGEST_TEXT:
            raise Refusal(f"The text has {len(raw):,} characters.", f"Keep it to {LONGEST_TEXT:,}.")
        if re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", raw):
            raise Refusal(f"{quoted(raw)} holds a control character.", "Remove it. In TOML, write a backslash as \\\\.")
        return raw


def as_name(text: str) -> str:
    """A name in the form in which names are compared."""
    return unicodedata.normalize("NFC", text.strip())


@dataclass(frozen=True)
class NameReader(TextReader):
    """A name: a new one, or that of something ``among`` the description's parts."""

    among: Named | None = None
    expected = "a name in quotes"

    def read(self, raw: Any, key: Key, reading: Reading) -> str:
        name = as_name(super().read(raw, key, reading))
        if self.among is None:
            if not 0 < len(name) <= LONGEST_NAME or re.search("[\t\n\u2028\u2029]", name):
                raise Refusal(f"{quoted(raw)} cannot be a name.", f"Use 1 to {LONGEST_NAME} characters on one line.")
        elif self.among == "piles":
            reading.piles.append((key, name))
        elif name not in (known := reading.names.get(self.among, {name: None})):
            raise unknown_name(name, self.among, list(known))
        return name


def unknown_name(name: str, among: Named, known: list[str]) -> Refusal:
    """The refusal of a name that nothing has."""
    thing = {"analyses": "analysis", "cases": "load case"}.get(among, among[:-1])
    home = {"cases": "loads", "piles": "blocks"}.get(among, among)
    return Refusal(f"There is no {thing} {quoted(name)}.", choose(name, known) if known else f"Add it under `{home}`.")
