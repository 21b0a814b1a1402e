"""Declares cases, finds them and runs them."""

import importlib
import pkgutil
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from validation import cases
from validation.rows import Row

CaseFunction = Callable[[bool], Iterable[Row]]


@dataclass(frozen=True)
class Case:
    """A worked example. ``number`` is its number among the papers' cases (``"A9"``) or one word (``"Broms"``)."""

    number: str
    title: str
    function: CaseFunction

    def rows(self, shortcuts: bool = True) -> list[Row]:
        """Work the case, with or without the product's short cuts."""
        rows = list(self.function(shortcuts))
        if not rows:
            raise ValueError(f"Case {self.number} gave no rows.")
        return rows


def case(number: str, title: str) -> Callable[[CaseFunction], Case]:
    """Turn a function of ``shortcuts`` that yields rows into a case. Several cases may share a number."""
    return lambda function: Case(number, title, function)


def _order(each: Case) -> tuple[bool, str, int]:
    numbered = re.fullmatch(r"([A-Z])(\d+)", each.number)
    return (False, numbered[1], int(numbered[2])) if numbered else (True, each.number, 0)


def find_cases(numbers: Iterable[str] = ()) -> list[Case]:
    """Return the cases of ``validation/cases/*.py`` with these numbers, or all: the papers' first, in their order."""
    found: dict[Case, None] = {}
    for module in pkgutil.iter_modules(cases.__path__, f"{cases.__name__}."):
        members = vars(importlib.import_module(module.name)).values()
        found.update({member: None for member in members if isinstance(member, Case)})
    ordered = sorted(found, key=_order)
    wanted = {number.casefold(): number for number in numbers}
    known = {each.number.casefold(): each.number for each in ordered}
    if unknown := [number for key, number in wanted.items() if key not in known]:
        raise LookupError(f"There is no case {', '.join(unknown)}. The cases are {', '.join(known.values())}.")
    return [each for each in ordered if not wanted or each.number.casefold() in wanted]
