"""Reads ground-motion records: PEER AT2, K-NET ASCII, and two columns of time and acceleration."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any, Literal, NoReturn

import numpy as np
from numpy.typing import NDArray

from pierfe.dimensions import FOOT, GRAVITY
from pierfe.errors import Fault, InputError

RecordUnit = Literal["g", "gal", "m/s2", "ft/s2", "in/s2"]
UNITS: dict[RecordUnit, float] = {"g": GRAVITY, "gal": 0.01, "m/s2": 1.0, "ft/s2": FOOT, "in/s2": FOOT / 12}

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?"
_PER_SQUARE_SECOND = r"\s*/\s*s(?:ec)?\s*(?:\^?2|\*\*2|/\s*s(?:ec)?)"
_STATED: dict[RecordUnit, str] = {
    "g": r"[(\[_]\s*g\s*(?:[)\]]|$)|\b(?:units? of|in|units?\s*[:=])\s*g\b",
    "gal": rf"(?<![a-z])(?:gals?\b|cm{_PER_SQUARE_SECOND})",
    "m/s2": rf"(?<![a-z])m{_PER_SQUARE_SECOND}",
    "ft/s2": rf"(?<![a-z])ft{_PER_SQUARE_SECOND}",
    "in/s2": rf"(?<![a-z])in{_PER_SQUARE_SECOND}",
}

_SPREADSHEET_ERROR = r"#(?:div/0!|n/a|value!|ref!|num!|name\?)"

Lines = list[tuple[int, str]]


@dataclass(frozen=True)
class Record:
    """A history of ground acceleration, straight between its samples.

    Attributes:
        times: In seconds, from 0.
        unit: That of ``values``; None if the file does not state it.
    """

    times: tuple[float, ...]
    values: tuple[float, ...]
    unit: RecordUnit | None = None

    def __repr__(self) -> str:
        return f"Record({len(self.times)} samples in {self.unit or 'an unstated unit'} over {self.times[-1]:g} s)"

    def accelerations(self, unit: RecordUnit | None = None) -> NDArray[Any]:
        """The values in m/s², taking them to be in ``unit`` if the file states none."""
        return np.asarray(np.multiply(self.values, UNITS[self.unit or unit or "m/s2"]))


def parse_record(text: str) -> Record:
    """The record that a file's text holds, whichever of the formats it is in."""
    plain = unicodedata.normalize("NFKC", text).replace("\u2212", "-").lower()
    lines = [(n, line.strip()) for n, line in enumerate(plain.splitlines(), start=1) if line.strip(' \t,;"\x1a')]
    opening = [line for _, line in lines[:30]]
    if any(line.startswith("scale factor") for line in opening):
        return _knet(lines)
    if any("npts" in line and not line.startswith("#") for line in opening):
        return _peer(lines)
    return _columns(lines)


def _refuse(problem: str, suggestion: str = "", line: int | None = None) -> NoReturn:
    raise InputError([Fault((), problem, suggestion, line)])


def _number(word: str, line: int) -> float:
    if not re.fullmatch(_NUMBER, word) or not math.isfinite(value := float(word.replace("d", "e"))):
        _refuse(f'"{word[:40]}" is not a number.', line=line)
    return value


def _samples(lines: Lines) -> list[float]:
    """Numbers in any layout. Fixed-width columns may leave no space before a minus sign."""
    return [_number(word, n) for n, line in lines for word in re.sub(r"(?<=[\d.])-", " -", line).split()]


def _stated_unit(header: Lines) -> RecordUnit | None:
    """The one unit that some lines name. That of a value, as in "peak 300 gal", need not be the samples'."""
    lines = [re.sub(r"(?<![a-z^\d])\d[\d.]*\s*(?:gal|[a-z]+\s*/)", " ", line) for _, line in header]
    found = [unit for unit, pattern in _STATED.items() if any(re.search(pattern, line) for line in lines)]
    return found[0] if len(found) == 1 else None


def _evenly(step: float, values: list[float], unit: RecordUnit | None, line: int) -> Record:
    if not 0 < step <= 1:
        _refuse(f"A time step of {step:g} s is not that of a ground motion.", line=line)
    if len(values) < 2:
        _refuse("The record has fewer than two samples.")
    return Record(tuple((np.arange(len(values)) * step).tolist()), tuple(values), unit)


def _peer(lines: Lines) -> Record:
    index = next(n for n, (_, line) in enumerate(lines) if "npts" in line)
    number, sizes = lines[index]
    header = lines[max(index - 1, 0) : index]
    if any(re.match("velocity|displacement", line) for _, line in header):
        _refuse("This is not a record of acceleration.", "Use the file that ends in .AT2.", header[0][0])
    found = re.match(rf"npts\s*=\s*(\d+)[\s,]+dt\s*=\s*({_NUMBER})(?!,\d)", sizes) or re.match(
        rf"(\d+)[\s,]+({_NUMBER})\s+npts", sizes
    )
    if not found:
        _refuse("The count and the time step cannot be read.", 'Write them as "NPTS= 4096, DT= 0.01 SEC".', number)
    count, values = int(found[1]), _samples(lines[index + 1 :])
    if len(values) < count or any(values[count:]):
        problem = f"The header promises {count} samples, but {len(values)} follow."
        _refuse(problem, "The file may have been cut short or edited.", number)
    return _evenly(_number(found[2], number), values[:count], _stated_unit(header), number)


def _knet(lines: Lines) -> Record:
    end = next((n for n, (_, line) in enumerate(lines) if line.startswith("memo")), None)
    if end is None:
        _refuse('The K-NET header does not end in a "Memo." line.')

    def entry(label: str, pattern: str) -> tuple[int, list[float]]:
        number, line = next(((n, line) for n, line in lines[:end] if line.startswith(label)), (lines[0][0], ""))
        if not (found := re.search(pattern, line)) or not all(map(float, found.groups())):
            _refuse(f'The K-NET header\'s "{label.title()}" cannot be read.', line=number)
        return number, [float(each) for each in found.groups()]

    number, (rate,) = entry("sampling freq", r"\s(\d+\.?\d*)\s*(?:hz)?$")
    _, (gal, full_scale) = entry("scale factor", r"\s(\d+\.?\d*)\s*\(gal\)\s*/\s*(\d+\.?\d*)$")
    stated, (duration,) = entry("duration time", r"\s(\d+\.?\d*)$")
    if any(re.match(r"dir\.\s+(u-d|3|6)$", line) for _, line in lines[:end]):
        _refuse("This is the vertical component.", "Use the N-S or the E-W file.")
    counts = np.array(_samples(lines[end + 1 :]))
    if len(counts) <= (duration - 1) * rate or not len(counts):
        problem = f"The header promises {duration:g} s, but the samples cover {len(counts) / rate:g} s."
        _refuse(problem, "The file may have been cut short.", stated)
    return _evenly(1 / rate, ((counts - counts.mean()) * gal / full_scale).tolist(), "gal", number)


def _cells(line: str) -> list[str]:
    """A row's cells. A comma is a decimal mark where something else parts two cells."""
    line = re.split(rf"(?!{_SPREADSHEET_ERROR})#", line)[0].strip(" \t,;|")
    for separator in (r"\s*[;|\t]\s*", r'"\s*,\s*"|(?<!,)\s+(?![\s,])'):
        if len(cells := re.split(separator, line)) == 2:
            return [cell.strip("\"' ,").replace(",", ".") for cell in cells]
    return [cell.strip("\"'") for cell in re.split(r"[\s,;|]+", line)]


def _numeric(cells: list[str]) -> bool:
    return all(re.fullmatch(_NUMBER, cell) for cell in cells)


def _columns(lines: Lines) -> Record:
    rows = [(n, _cells(line)) for n, line in lines]
    start = next((k for k, (_, cells) in enumerate(rows) if _numeric(cells[:2])), len(rows))
    body = [(n, cells) for n, cells in rows[start:] if cells != [""]]
    if len(body) < 2:
        _refuse(
            "This is not a record.", "Give a PEER AT2 file, a K-NET ASCII file, or columns of time and acceleration."
        )
    last = rows[start - 1][1] if start else []
    if len(last) == 2 and (_numeric(last[:1]) or _numeric(last[1:])) and _number(body[0][1][0], body[0][0]) != 0:
        body.insert(0, rows[start - 1])  # Not a heading, but a first row that is damaged.
    for n, cells in body:
        if len(cells) != 2:
            found = f"{len(cells)} value{'s' * (len(cells) > 1)}"
            _refuse(f"Expected a time and an acceleration, but found {found}.", "Keep those two columns alone.", n)
    _refuse_mixed_signs(lines[start:])
    times, values = np.array([[_number(cell, n) for cell in cells] for n, cells in body]).T
    steps = np.diff(times)
    if steps.min() <= 0:
        _refuse("The time in the first column must grow from row to row.", line=body[int(np.argmax(steps <= 0)) + 1][0])
    if np.median(steps) >= 1:
        _refuse(f"The samples are {np.median(steps):g} s apart.", "The first column must be the time in seconds.")
    return Record(tuple((times - times[0]).tolist()), tuple(values.tolist()), _heading_unit(lines[:start]))


def _refuse_mixed_signs(body: Lines) -> None:
    """Beside decimal points a comma may mark thousands, and the other way about."""
    rows = [(n, line.partition("#")[0]) for n, line in body]
    parted = [(n, line) for n, line in rows if re.search(r'\d"?\s*[;|\t]\s*\S|\d +[-+.\d]|"', line)]
    if any("." in line for _, line in parted) and any(re.search(r"\d,\d", line) for _, line in parted):
        for n, line in parted:
            if found := re.search(r"(?<![\d.,])[1-9]\d{0,2}[.,]\d{3}(?![\d.,e])", line):
                problem = f'The file has points and commas in its numbers, so "{found[0]}" may be thousands.'
                _refuse(problem, "Use one decimal sign, and nothing between the thousands.", n)


def _heading_unit(header: Lines) -> RecordUnit | None:
    """The unit in the columns' heading, or else in the title. A heading with any other unit is refused."""
    number, heading = header[-1] if header else (0, "")
    if re.search(r"(?:time|\bt|時間|時刻)\W{1,3}(?:ms|msec|millisec\w*|min)\b", heading.replace("_", " ")):
        _refuse("The time is not in seconds.", "Convert the first column to seconds.", number)
    if unit := _stated_unit(header[-1:]):
        return unit
    for other in re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading):
        if re.search(r"/\s*s|(?<![a-z])(?:m?g|gal|kine|[cm]?m)$", other.strip()):
            advice = f"Convert the second column to one of {', '.join(UNITS)}."
            _refuse(f'"{other[:40]}" is not a unit of acceleration that a record may have.', advice, number)
    return _stated_unit(header)
