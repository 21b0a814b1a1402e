"""What is sent to the processes that run cases, and what comes back."""

from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pierfe.errors import Key

Case = tuple[int, dict[Key, Any]]
"""A case's number, from 0, and its changes to the description."""


@dataclass(frozen=True)
class Job:
    """What the cases share. It holds the text of every file, so that a worker needs no disk.

    Attributes:
        figures: Each output's analysis and its key there, which is "" for the headline figures.
    """

    data: dict[str, Any]
    files: dict[str, str]
    figures: tuple[tuple[str, str], ...]
    shortcuts: bool
    versions: str


@dataclass
class Outcome:
    """What one case gave. It is a line of the journal.

    Attributes:
        reason: Why the case, or one of its analyses, failed.
        values: For each analysis that converged, the value and the dimension of each figure.
        headlines: For each analysis whose headline figures are wanted, their keys.
        absent: For each output that a converged analysis does not have, what may have been meant.
    """

    case: int
    reason: str = ""
    warnings: list[str] = field(default_factory=list)
    values: dict[str, dict[str, tuple[float | str | None, str | None]]] = field(default_factory=dict)
    headlines: dict[str, list[str]] = field(default_factory=dict)
    absent: dict[str, str] = field(default_factory=dict)


@cache
def versions() -> str:
    """The versions that a result depends on."""
    from importlib.metadata import version

    return f"pierfe {version('pierfe')} with openseespy {version('openseespy')}"
