"""The errors that a user can meet, each in the user's own terms."""

from collections.abc import Iterable
from dataclasses import dataclass

Key = tuple[str | int, ...]


class PierfeError(Exception):
    """Base of every error that pierfe raises on purpose."""


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: where it is, what it is and what to do about it."""

    key: Key
    problem: str
    suggestion: str = ""
    line: int | None = None

    @property
    def path(self) -> str:
        """The key as a user writes it. Entries of a list count from 1: ``blocks[1].piles[2].tip``."""
        return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in self.key).lstrip(".")

    def __str__(self) -> str:
        place = ", ".join(filter(None, [f"line {self.line}" if self.line else "", self.path]))
        return " ".join(filter(None, [f"{place}:" if place else "", self.problem, self.suggestion]))


class InputError(PierfeError, ValueError):
    """An input was refused and nothing ran. ``faults`` lists everything that is wrong with it."""

    def __init__(self, faults: Iterable[Fault] | str, source: str = "") -> None:
        self.faults = (Fault((), faults),) if isinstance(faults, str) else tuple(faults)
        self.source = source
        super().__init__(self.faults, source)

    def __str__(self) -> str:
        return "\n".join(f"{self.source}: {fault}" if self.source else str(fault) for fault in self.faults)


class AnalysisError(PierfeError):
    """An analysis cannot go on. The message says why, and what to change."""
