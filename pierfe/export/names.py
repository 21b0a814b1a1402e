"""Users' names as names of files and sheets, valid on Windows, macOS and Linux alike."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path

from pierfe.results import Run

_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)
_LONGEST_STEM = 48
_LONGEST_SHEET = 31


def file_names(names: Iterable[str]) -> dict[str, str]:
    """A stem for each name: letters of any script, digits, "_", "-" and "+". No two differ by letter case alone."""
    names = list(dict.fromkeys(names))
    # A name that needs no change keeps it, whatever stands before it.
    ordered = sorted(names, key=lambda name: _stem(name) != name)
    stems = dict(zip(ordered, _distinct(map(_stem, ordered), lambda stem, tail: stem + tail), strict=True))
    return {name: stems[name] for name in names}


def folders(run: Run, folder: Path) -> dict[str, Path]:
    """The sub-folder of each analysis."""
    return {name: folder / stem for name, stem in file_names(run.results).items()}


def sheet_names(names: Iterable[str]) -> list[str]:
    """Names that Excel takes for sheets. One that is too long loses its middle."""
    cleaned = (re.sub(r"[\[\]:*?/\\'\x00-\x1f\ufffe\uffff]", "_", name) or "_" for name in names)
    return _distinct(cleaned, _shortened, taken=["history"])


def _stem(name: str) -> str:
    stem = re.sub(r"[^\w+-]+", "_", unicodedata.normalize("NFKC", name)).strip("_").lstrip("-")[:_LONGEST_STEM]
    return f"{stem}_" if _DEVICES.fullmatch(stem) else stem or "unnamed"


def _shortened(name: str, tail: str) -> str:
    whole, kept = name + tail, _LONGEST_SHEET - 1
    while len(whole.encode("utf-16-le")) // 2 > _LONGEST_SHEET:
        whole = f"{name[: kept // 2]}…{(name + tail)[-(kept - kept // 2) :]}"
        kept -= 1
    return whole


def _distinct(names: Iterable[str], joined: Callable[[str, str], str], taken: Iterable[str] = ()) -> list[str]:
    used, chosen = set(taken), []
    for name in names:
        candidate, count = joined(name, ""), 1
        while candidate.casefold() in used:
            count += 1
            candidate = joined(name, f"-{count}")
        used.add(candidate.casefold())
        chosen.append(candidate)
    return chosen
