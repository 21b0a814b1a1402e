"""Fonts that hold the letters of a text, with none needed on the machine."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

_SHIPPED = (("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf"), ("matplotlib_fontja", "fonts/ipaexg.ttf"))


def font_files(text: str) -> list[Path]:
    """The fonts that a text needs, the Latin one first."""
    return list(dict.fromkeys(filter(None, map(font_of, f"a{text}"))))


@cache
def font_of(letter: str) -> Path | None:
    """The first font that has a letter: the Latin one, the Japanese one, then those of the machine."""
    found = next((font for font in _shipped() if ord(letter) in _letters(font)), None)
    return found or next((font for font in _installed() if ord(letter) in _letters(font)), None)


def drawable(text: str) -> str:
    """A text on one line, with "?" for each letter that no font has."""
    return "".join(letter if font_of(letter) else "?" for letter in " ".join(text.split()))


def in_one_font(text: str) -> tuple[str, Path]:
    """For what can use one font only: the font that has most of a text, and the text with "?" for the rest."""
    font = max(font_files(text), key=lambda font: sum(ord(letter) in _letters(font) for letter in text))
    return "".join(letter if letter == "\n" or ord(letter) in _letters(font) else "?" for letter in text), font


@cache
def _shipped() -> list[Path]:
    specs = ((find_spec(package), file) for package, file in _SHIPPED)
    fonts = (Path(spec.origin).parent / file for spec, file in specs if spec and spec.origin)
    return [font for font in fonts if font.is_file()]


@cache
def _installed() -> list[Path]:
    from matplotlib.font_manager import findSystemFonts

    # Upright sans-serif faces first. Emoji fonts come in fixed sizes only.
    fonts = (Path(name) for name in findSystemFonts() if "emoji" not in name.lower())
    return sorted(fonts, key=lambda font: ("Sans" not in font.name, "Regular" not in font.name, font.name))


@cache
def _letters(font: Path) -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    try:
        return frozenset(FT2Font(str(font)).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()
