"""The kinds of quantity, and the unit in which each system reads and shows them.

Inside the package every number is in kN, m, t, s and rad.
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

GRAVITY = 9.80665
FOOT = 0.3048
KIP = 0.45359237 * GRAVITY

System = Literal["kN-m", "tf-m", "kip-ft"]


class Dimension(StrEnum):
    """A kind of quantity. The values are stored in saved results."""

    NUMBER = "number"
    LENGTH = "length"
    DISPLACEMENT = "displacement"
    AREA = "area"
    VOLUME = "volume"
    INERTIA = "second moment of area"
    PER_LENGTH = "inverse length"
    FORCE = "force"
    MOMENT = "moment"
    ENERGY = "energy"
    LINE_LOAD = "force per length"
    STIFFNESS = "stiffness"
    ROTATIONAL_STIFFNESS = "rotational stiffness"
    SLAB_MOMENT = "moment per width"
    PRESSURE = "pressure"
    STRESS = "stress"
    RIGIDITY = "bending rigidity"
    UNIT_WEIGHT = "force per volume"
    PHRI_S = "PHRI S coefficient"
    PHRI_C = "PHRI C coefficient"
    MASS = "mass"
    MASS_INERTIA = "mass moment of inertia"
    DENSITY = "density"
    TIME = "time"
    FREQUENCY = "frequency"
    SPEED = "speed"
    ACCELERATION = "acceleration"
    ANGLE = "angle"
    ROTATION = "rotation"
    ANGULAR_SPEED = "angular speed"


@dataclass(frozen=True)
class Unit:
    """A unit's symbol, and how many of the package's own units it is."""

    symbol: str
    size: float


_SYSTEMS = {"kN-m": ("kN", 1.0, "m", 1.0), "tf-m": ("tf", GRAVITY, "m", 1.0), "kip-ft": ("kip", KIP, "ft", FOOT)}
_DEGREE = math.pi / 180

# The symbol, the powers of force and length, and a factor.
_UNITS: dict[Dimension, tuple[str, int, float, float]] = {
    Dimension.NUMBER: ("", 0, 0, 1),
    Dimension.LENGTH: ("{L}", 0, 1, 1),
    Dimension.DISPLACEMENT: ("{L}", 0, 1, 1),
    Dimension.AREA: ("{L}²", 0, 2, 1),
    Dimension.VOLUME: ("{L}³", 0, 3, 1),
    Dimension.INERTIA: ("{L}⁴", 0, 4, 1),
    Dimension.PER_LENGTH: ("1/{L}", 0, -1, 1),
    Dimension.FORCE: ("{F}", 1, 0, 1),
    Dimension.MOMENT: ("{F}·{L}", 1, 1, 1),
    Dimension.ENERGY: ("{F}·{L}", 1, 1, 1),
    Dimension.LINE_LOAD: ("{F}/{L}", 1, -1, 1),
    Dimension.STIFFNESS: ("{F}/{L}", 1, -1, 1),
    Dimension.ROTATIONAL_STIFFNESS: ("{F}·{L}/rad", 1, 1, 1),
    Dimension.SLAB_MOMENT: ("{F}·{L}/{L}", 1, 0, 1),
    Dimension.PRESSURE: ("{F}/{L}²", 1, -2, 1),
    Dimension.STRESS: ("{F}/{L}²", 1, -2, 1),
    Dimension.RIGIDITY: ("{F}·{L}²", 1, 2, 1),
    Dimension.UNIT_WEIGHT: ("{F}/{L}³", 1, -3, 1),
    Dimension.PHRI_S: ("{F}/{L}^3.5", 1, -3.5, 1),
    Dimension.PHRI_C: ("{F}/{L}^2.5", 1, -2.5, 1),
    Dimension.MASS: ("t", 0, 0, 1),
    Dimension.MASS_INERTIA: ("t·{L}²", 0, 2, 1),
    Dimension.DENSITY: ("t/{L}³", 0, -3, 1),
    Dimension.TIME: ("s", 0, 0, 1),
    Dimension.FREQUENCY: ("Hz", 0, 0, 1),
    Dimension.SPEED: ("{L}/s", 0, 1, 1),
    Dimension.ACCELERATION: ("{L}/s²", 0, 1, 1),
    Dimension.ANGLE: ("°", 0, 0, _DEGREE),
    Dimension.ROTATION: ("rad", 0, 0, 1),
    Dimension.ANGULAR_SPEED: ("°/s", 0, 0, _DEGREE),
}

_SHOWN: dict[tuple[Dimension, System], Unit] = {
    (Dimension.DISPLACEMENT, "kN-m"): Unit("mm", 0.001),
    (Dimension.DISPLACEMENT, "tf-m"): Unit("cm", 0.01),
    (Dimension.DISPLACEMENT, "kip-ft"): Unit("in", FOOT / 12),
    (Dimension.STRESS, "kN-m"): Unit("MPa", 1000.0),
    (Dimension.STRESS, "tf-m"): Unit("kgf/cm²", 10 * GRAVITY),
    (Dimension.STRESS, "kip-ft"): Unit("ksi", KIP / (FOOT / 12) ** 2),
}


def bare_unit(dimension: Dimension, system: System) -> Unit:
    """The unit of a bare number in a description."""
    force, force_size, length, length_size = _SYSTEMS[system]
    symbol, force_power, length_power, factor = _UNITS[dimension]
    return Unit(symbol.format(F=force, L=length), factor * force_size**force_power * length_size**length_power)


def shown_unit(dimension: Dimension, system: System) -> Unit:
    """The unit in tables, plots and messages: the bare one, but a handier one for displacements and stresses."""
    return _SHOWN.get((dimension, system)) or bare_unit(dimension, system)


def figure(number: float, digits: int = 4) -> str:
    """A number as an engineer writes it: a few significant figures, and no exponent unless it is extreme."""
    if number == 0 or not math.isfinite(number):
        return f"{number + 0.0:g}"
    if not 1e-4 <= abs(number) < 1e9:
        return f"{number:.{digits}g}"
    text = f"{number:,.{max(0, digits - 1 - math.floor(math.log10(abs(number))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def show(value: float, dimension: Dimension, system: System, digits: int = 4) -> str:
    """A value of the package as text in a system, with its unit."""
    unit = shown_unit(dimension, system)
    space = "" if unit.symbol in ("", "°") else " "
    return f"{figure(value / unit.size, digits)}{space}{unit.symbol}"
