"""Calibrates the soil from a lateral load test, from Python."""

from collections.abc import Iterable
from itertools import pairwise
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Literal, get_args

from pierfe.crosschecks.calibration import Calibration, LoadedPile, fit
from pierfe.description.csv_tables import read_csv
from pierfe.description.layout import Pile
from pierfe.description.loading import load
from pierfe.description.markers import Column, Quantity
from pierfe.description.pier import Description
from pierfe.description.reading import Reading
from pierfe.description.refusal import Refusal, listed, quoted
from pierfe.description.scalars import QuantityReader
from pierfe.description.text_files import Files
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import System
from pierfe.errors import Fault, InputError

Value = float | str

COLUMNS = (
    Column("load", D.FORCE, ("force", "lateral load", "horizontal load", "H", "P", "荷重", "水平力", "水平荷重")),
    Column(
        "deflection",
        D.LENGTH,
        ("displacement", "head deflection", "head displacement", "y", "δ", "変位", "変位量", "水平変位", "たわみ"),
    ),
)
_RIGIDITY = Quantity(D.RIGIDITY, above=0, plausible=(1, 1e11))
_WIDTH = Quantity(D.LENGTH, above=0, plausible=(0.01, 30))
_HEIGHT = Quantity(D.LENGTH, at_least=0, plausible=(0, 200))


def calibrate(
    test: str | PathLike[str] | Iterable[tuple[Value, Value]],
    pier: Description | str | PathLike[str] | None = None,
    *,
    pile: str | None = None,
    ei: Value | None = None,
    width: Value | None = None,
    free_length: Value | None = None,
    steps: Iterable[tuple[Value, Value, Value]] = (),
    head: Literal["free", "fixed"] = "free",
    units: System | None = None,
) -> Calibration:
    """Find Chang's β and the subgrade reaction k, with their scatter, from a lateral load test. Nothing is written.

    Give the pile by a description, or by ``ei``, ``width`` and ``free_length``. Any value may be a string with a unit.

    Args:
        test: A CSV file with the columns load and deflection, or such pairs.
        pile: The name of the pile in ``pier``; needed only if its piles differ.
        ei: The bending stiffness in the ground.
        free_length: The height above the ground at which the pile was loaded and measured; by default its deck's.
        steps: Lengths of another section above the ground, each as (from height, to height, EI).
        head: Whether the head was free to turn.
        units: The units of bare numbers; by default the description's, or kN and m.

    Raises:
        InputError: If an input is refused, or no reading can be explained by any soil.
    """
    pier = pier if pier is None or isinstance(pier, Description) else load(pier)
    system, steps = units or (pier.units if pier else "kN-m"), list(steps)
    for key, given, choices in (("head", head, ("free", "fixed")), ("units", system, get_args(System))):
        if given not in choices:
            raise InputError([Fault((key,), f"{quoted(given)} is unknown.", f"Choose {listed(choices)}.")])
    height = None if free_length is None else _value(free_length, _HEIGHT, "free_length", system)
    if pier is not None:
        if ei is not None or width is not None or steps:
            raise InputError("The description gives the pile's sections, so ei, width and steps have no place.")
        tested = _described(pier, pile, head, height)
    elif pile is not None or ei is None or width is None or height is None:
        raise InputError("The pile is not given. Name a description, or give its ei, width and free length.")
    else:
        sizes = _value(ei, _RIGIDITY, "ei", system), _value(width, _WIDTH, "width", system)
        tested = LoadedPile(*sizes, height, head, _steps(steps, height, system))
    if isinstance(test, str | PathLike):
        table = read_csv(test, COLUMNS, system)
        return fit(list(zip(table["load"], table["deflection"], strict=True)), tested, system, fspath(test))
    force, length = Quantity(D.FORCE), Quantity(D.LENGTH)
    pairs = [(_value(a, force, "load", system), _value(b, length, "deflection", system)) for a, b in test]
    return fit(pairs, tested, system)


def _value(given: Any, quantity: Quantity, key: str, system: System) -> float:
    try:
        return QuantityReader(quantity).read(given, (key,), Reading(system, Files(Path())))
    except Refusal as refusal:
        raise InputError([Fault((key,), refusal.problem, refusal.suggestion)]) from None


def _steps(
    given: list[tuple[Value, Value, Value]], height: float, system: System
) -> tuple[tuple[float, float, float], ...]:
    steps = sorted(
        (
            _value(a, _HEIGHT, "steps", system),
            _value(b, _HEIGHT, "steps", system),
            _value(ei, _RIGIDITY, "steps", system),
        )
        for a, b, ei in given
    )
    levels = [*(level for step in steps for level in step[:2]), height * (1 + 1e-12)]
    if any(a > b for a, b in pairwise(levels)) or any(bottom == top for bottom, top, _ in steps):
        problem = "Each step must rise, overlap no other, and end within the free length."
        raise InputError([Fault(("steps",), problem, "Give heights above the ground, the lower first.")])
    return tuple(steps)


def _described(pier: Description, name: str | None, head: Literal["free", "fixed"], height: float | None) -> LoadedPile:
    piles: list[Pile] = [each for each in pier.piles if name in (None, each.name, each.name.split("/", 1)[1])]
    found = {LoadedPile.of(pier, each, head, height) for each in piles if name or each.axes[2][2] == 1}
    if len(found) != 1:
        problem = (
            f"There is no pile {quoted(name)}." if name and not piles else "It is not plain which pile was tested."
        )
        names = listed((each.name for each in pier.piles), most=8)
        raise InputError([Fault(("pile",), problem, f"Name one of {names}." if names else "The description has none.")])
    return found.pop()
