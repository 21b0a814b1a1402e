"""Reads numbers and units as people type them. Text is only ever matched, never evaluated."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from pierfe.description.refusal import Refusal, quoted
from pierfe.dimensions import FOOT, GRAVITY, KIP, bare_unit
from pierfe.dimensions import Dimension as D


class Measure(NamedTuple):
    """A unit's size in kN, m, s and rad, and its powers of force, length, time and angle."""

    size: float
    powers: tuple[float, ...]


_NUMBER, _FORCE, _LENGTH, _TIME, _ANGLE = (0, 0, 0, 0), (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_MASS, _PRESSURE, _SPEED, _ACCELERATION = (1, -1, 2, 0), (1, -2, 0, 0), (0, 1, -1, 0), (0, 1, -2, 0)
_INCH, _DEGREE, _KNOT = FOOT / 12, math.pi / 180, 1852 / 3600

# By their powers: each unit's spellings, the first of which is its symbol, and its size.
_TABLE: dict[tuple[float, ...], dict[str, float]] = {
    _NUMBER: {"% percent": 0.01},
    _LENGTH: {
        "m meter meters metre metres": 1,
        "cm": 0.01,
        "mm": 0.001,
        "km": 1000,
        "ft foot feet '": FOOT,
        'in inch inches "': _INCH,
    },
    _FORCE: {
        "kN": 1,
        "N": 0.001,
        "MN": 1000,
        "GN": 1e6,
        "daN": 0.01,
        "tf tonnef": GRAVITY,
        "kgf kp": GRAVITY / 1000,
        "kip kips": KIP,
        "lbf": KIP / 1000,
    },
    _MASS: {"t tonne tonnes Mg": 1, "kg": 0.001, "g": 1e-6, "lb lbs": 0.45359237e-3},
    _PRESSURE: {
        "kPa": 1,
        "Pa": 0.001,
        "MPa": 1000,
        "GPa": 1e6,
        "psi": KIP / 1000 / _INCH**2,
        "ksi": KIP / _INCH**2,
        "psf": KIP / 1000 / FOOT**2,
        "ksf": KIP / FOOT**2,
    },
    (1, -3, 0, 0): {"pcf": KIP / 1000 / FOOT**3, "kcf": KIP / FOOT**3, "pci": KIP / 1000 / _INCH**3},
    (1, -1, 0, 0): {"klf": KIP / FOOT, "plf": KIP / 1000 / FOOT},
    (1, 1, 0, 0): {"kJ": 1, "J": 0.001, "MJ": 1000},
    _TIME: {"s sec secs second seconds": 1, "ms msec": 0.001, "min": 60, "h hr hour": 3600},
    (0, 0, -1, 0): {"Hz": 1},
    _SPEED: {"knot knots kts": _KNOT, "kine": 0.01, "fps": FOOT},
    _ACCELERATION: {"Gal": 0.01},
    _ANGLE: {"° deg degree degrees 度": _DEGREE, "rad radian radians": 1, "mrad": 0.001},
}
UNITS = {
    name: Measure(size, powers)
    for powers, units in _TABLE.items()
    for spellings, size in units.items()
    for name in spellings.split()
}
_ANY_CASE = {name.lower(): measure for name, measure in UNITS.items()}

# What a whole unit means for one kind of quantity only.
_BY_KIND = {("g", D.ACCELERATION): GRAVITY, ("kn", D.SPEED): _KNOT, ("kt", D.SPEED): _KNOT}
_TON = "may be 1000 kg, 2000 lb or 2240 lb.", "Write t or tf for metric tonnes, or use lb or kip."
_AMBIGUOUS = {
    **dict.fromkeys(["ton", "tons", "tonf", "tsf", "トン"], _TON),
    "mn": ("may be millinewtons or meganewtons.", "Write MN, kN or N."),
    "mg": ("may be milligrams or megagrams.", "Write t or kg."),
}

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans("−–‐‑º˚′’″”∕⋅・･∙•", "----°°''\"\"/·····")
_QUANTITY = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
    r"(?:(?:[eE]| ?[x×*·] ?10(?:\^|\*\*))(?P<exponent>[+-]?\d{1,4}))? ?(?P<unit>.*)",
    re.ASCII,
)
_FACTOR = re.compile(r"(?P<name>[^\W\d_]+|[%°'\"])(?:\^?(?P<power>-?\d(?:\.\d+)?))?(?:[ ·*.×-]+(?=.)(?![ -]*$)|\.?$)")
_SLOPE = re.compile(r"(\d+\.?\d*) ?([HV]?) ?(?::|in) ?(\d+\.?\d*) ?([HV]?)(?<!in[234])", re.ASCII | re.IGNORECASE)
_LONGEST = 80


def tidy(text: str) -> str:
    """Text with plain digits, signs and spaces in place of full-width and typographic ones."""
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    return " ".join(text.split())


def is_numeric(text: str) -> bool:
    """Whether a text starts as a number does."""
    return bool(re.match(r"[+-]? ?[.,]?\d", tidy(text)))


def split(text: str, decimal: str = "") -> tuple[float, str]:
    """The number that ``text`` starts with, and the unit after it. ``decimal`` is the decimal sign, if known."""
    plain = tidy(text) if len(text) <= _LONGEST else ""
    if slope := _SLOPE.fullmatch(plain):
        sides = {slope[2].upper(): float(slope[1]), slope[4].upper(): float(slope[3])}
        if sides.keys() != {"H", "V"}:
            advice = 'Write a rake as "1H:4V", or give an angle; work out any other ratio.'
            raise Refusal(f"{quoted(text)} is a ratio or a slope that does not say which side is which.", advice)
        return math.atan2(sides["H"], sides["V"]), "rad"
    match = _QUANTITY.fullmatch(plain)
    if not match:
        raise Refusal(f"{quoted(text)} is not a number.", 'Write a number, or a number and its unit, such as "22 mm".')
    digits = _plain_digits(re.sub("[ ']", "", match["digits"]), decimal, text)
    return float(f"{match['sign']}{digits}e{match['exponent'] or 0}"), match["unit"]


def _plain_digits(digits: str, decimal: str, text: str) -> str:
    readings = {}
    for point, group in (".,", ",."):
        if re.fullmatch(rf"(\d*|[1-9]\d{{0,2}}(\{group}\d{{3}})+)(\{point}\d*)?", digits):
            readings[point] = digits.replace(group, "").replace(point, ".")
    if not readings:
        raise Refusal(f"{quoted(text)} is not a number.", "Write it with one decimal point and no other separator.")
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if decimal in readings:
        return readings[decimal]
    if not decimal and "," not in digits:
        return readings["."]
    small, large = sorted(float(reading) for reading in readings.values())
    sign = "comma" if "," in digits else "point"
    raise Refusal(
        f"{quoted(text)} is ambiguous: the {sign} may mark decimals or thousands.", f"Write {large:g} or {small:g}."
    )


@lru_cache(maxsize=1024)
def size_of(unit: str, dimension: D) -> float:
    """How many of the package's own units one ``unit`` is, as a unit of ``dimension``."""
    unit = tidy(unit)
    if (unit.lower(), dimension) in _BY_KIND:
        return _BY_KIND[unit.lower(), dimension]
    wanted, given = powers_of(dimension), measure(unit)
    if given.powers == wanted:
        return given.size
    if dimension is D.ROTATIONAL_STIFFNESS and given.powers == powers_of(D.MOMENT):
        return given.size
    if dimension not in (D.MASS, D.DENSITY, D.MASS_INERTIA) and wanted[0] and unit != "g":
        weight = measure(unit, weighed=True)  # The old t/m and kg/cm².
        if weight.powers == wanted:
            return weight.size
    symbol = bare_unit(dimension, "kN-m").symbol
    found = next((f"a unit of {kind}, " for kind in D if kind is not D.NUMBER and powers_of(kind) == given.powers), "")
    if not symbol:
        raise Refusal(f"This is a plain number, and takes no unit such as {quoted(unit)}.", "Leave the unit out.")
    raise Refusal(f"{quoted(unit)} is {found}not a unit of {dimension}.", f"Use a unit such as {symbol}.")


@cache
def powers_of(dimension: D) -> tuple[float, ...]:
    """A dimension's powers of force, length, time and angle."""
    return measure(tidy(bare_unit(dimension, "kN-m").symbol)).powers


def measure(unit: str, *, weighed: bool = False) -> Measure:
    """What a tidy unit measures. All that follows a slash divides. With ``weighed``, a mass stands for its weight."""
    size, powers = 1.0, [0.0] * 4
    for name, power in _factors(unit):
        part = _look_up(name)
        if weighed and part.powers == _MASS:
            part = Measure(part.size * GRAVITY, _FORCE)
        size *= part.size**power
        powers = [total + power * own for total, own in zip(powers, part.powers, strict=True)]
    return Measure(size, tuple(powers))


def _factors(unit: str) -> list[tuple[str, float]]:
    factors: list[tuple[str, float]] = []
    parts = re.sub(r"\^\((-?[\d.]+)\)", r"^\1", unit.replace("**", "^").replace(" per ", "/")).split("/")
    for index, part in enumerate(parts):
        rest, sign = part.strip("() "), -1 if index else 1
        if index == 0 and rest in ("", "1"):
            continue
        while True:
            match = _FACTOR.match(rest)
            if not match or len(factors) > 6:
                raise Refusal(
                    f"{quoted(unit)} is not a unit.", "Write one number and one unit, like 22 mm or 30 kN/m2."
                )
            *first, last = _names(match["name"])
            factors += [*((name, sign) for name in first), (last, sign * float(match["power"] or 1))]
            if not (rest := rest[match.end() :]):
                break
    return factors


def _names(word: str) -> list[str]:
    """The units in a word: two, where a force or a mass runs into a length, as in kNm."""
    if word.lower() not in _ANY_CASE:
        for cut in range(1, len(word)):
            first, last = _ANY_CASE.get(word[:cut].lower()), word[cut:]
            if first and first.powers in (_FORCE, _MASS) and last.lower() in ("m", "cm", "mm", "ft", "in"):
                return [word[:cut], last]
    return [word]


def _look_up(name: str) -> Measure:
    if name not in UNITS and name.lower() in _AMBIGUOUS:
        cause, remedy = _AMBIGUOUS[name.lower()]
        raise Refusal(f"{quoted(name)} is ambiguous: it {cause}", remedy)
    found = UNITS.get(name) or _ANY_CASE.get(name.lower())
    if found:
        return found
    if name.lower() in _RARE:
        return from_pint(_RARE[name.lower()])
    from difflib import get_close_matches

    near = get_close_matches(name, UNITS, n=1)
    raise Refusal(f"{quoted(name)} is not a known unit.", f"Did you mean {near[0]}?" if near else "Use m, kN, t or s.")


# Units that pint defines for us, by its names for them. It is slow to start, so it is asked only for these.
_RARE = {
    **{name: name for name in ("bar", "atm", "slug", "mph", "kph", "rpm", "gon", "arcmin")},
    **{f"{name}{s}": name for s in ("", "s") for name in ("yard", "fathom", "minute", "day", "pound", "kilogram")},
    **{f"{prefix}newton{s}": f"{prefix}newton" for prefix in ("", "kilo", "mega") for s in ("", "s")},
    **{f"{prefix}pascal{s}": f"{prefix}pascal" for prefix in ("", "kilo", "mega", "giga") for s in ("", "s")},
    **{
        f"{prefix}{metre}": f"{prefix}meter"
        for prefix in ("milli", "centi", "kilo")
        for metre in ("metre", "metres", "meter", "meters")
    },
    "yd": "yard",
    "dm": "decimeter",
    "μm": "micrometer",
    "um": "micrometer",
    "hpa": "hectopascal",
    "gf": "gram_force",
    "cc": "cubic_centimeter",
    "mpsi": "megapsi",
    "msi": "megapsi",
}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def from_pint(name: str) -> Measure:
    """A unit as pint defines it. ``name`` is one of ours, never the user's text."""
    root = _registry().Quantity(1.0, name).to_root_units()
    powers = dict(root.unit_items())
    mass, length, time, angle = (powers.get(base, 0) for base in ("gram", "meter", "second", "radian"))
    return Measure(root.magnitude * 1e-6**mass, (mass, length - mass, time + 2 * mass, angle))
