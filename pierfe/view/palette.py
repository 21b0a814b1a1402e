"""The colours of things and of fields."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

INK, FAINT, ALARM = "#1d2733", "#66717e", "#b3261e"


@dataclass(frozen=True)
class Paint:
    """How a kind of thing looks where no field colours it."""

    colour: str
    opacity: float = 1.0
    outline: str = ""


PAINTS = {
    "pile": Paint("#7d8b9b"),
    "beam": Paint("#9aa3ad"),
    "deck": Paint("#c3c7cc", 0.5, "#39424d"),
    "wall": Paint("#a9b0b8", 0.6, "#39424d"),
    "fender": Paint("#26282b"),
    "ship": Paint("#8d9aa8", 0.25, "#39424d"),
    "topsides": Paint("#bcc8d6", 1.0, "#39424d"),
    "bottom": Paint("#eec0b6", 1.0, "#8a4a42"),
    "buoy": Paint("#b4bac2"),
    "hinge": Paint("#e6179b"),
    "seabed": Paint("#c2a670", 0.33, "#9a7d45"),
    "water": Paint("#5aa7d8", 0.18, "#3d8cc0"),
}


@cache
def colour_table(signed: bool) -> NDArray[np.uint8]:
    """(256, 3) colours from the low end of a legend to the high."""
    from matplotlib import colormaps

    name, ends = ("coolwarm", (0.0, 1.0)) if signed else ("turbo", (0.08, 0.95))
    return np.asarray(colormaps[name](np.linspace(*ends, 256), bytes=True))[:, :3]
