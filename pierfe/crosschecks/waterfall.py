"""The waterfall chart: from the hand value, one released assumption at a time, to the full model."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from pierfe.crosschecks.outcome import Row, percent
from pierfe.dimensions import System, shown_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_TOTAL, _UP, _DOWN, _FAILED, _RULE = "#44546a", "#d9822b", "#2b7bba", "#c0262d", "#8a929c"
_WIDTH, _LABELS, _LINE, _ABOVE, _BELOW = 9.0, 3.7, 0.27, 0.8, 0.6
"""Inches: the chart, its labels, one bar, and the room over and under the bars."""


def waterfall_figure(rows: Sequence[Row], units: System, fonts: Sequence[Path] = ()) -> "Figure":
    """One chart for each row, one under another. ``fonts`` are files that hold the letters of the user's names."""
    from matplotlib import font_manager
    from matplotlib.figure import Figure

    for font in fonts:
        font_manager.fontManager.addfont(font)
    family = [*(font_manager.FontProperties(fname=font).get_name() for font in fonts), "sans-serif"]
    weight = "bold" if len(fonts) <= 1 else "normal"  # Only the Latin font has a bold face.
    heights = [_LINE * (len(row.steps) + 2) for row in rows]
    total = sum(heights) + len(rows) * (_ABOVE + _BELOW)
    figure, top = Figure(figsize=(_WIDTH, total)), total
    for row, height in zip(rows, heights, strict=True):
        title = f"{row.analysis}: {row.quantity}, by {row.method}".replace("$", r"\$")
        figure.text(0.01, (top - 0.1) / total, title, va="top", weight=weight, size=10, family=family)
        verdict, colour = textwrap.fill(row.verdict, 135).replace("$", r"\$"), _TOTAL if row.passed else _FAILED
        figure.text(0.01, (top - 0.34) / total, verdict, va="top", size=8.5, color=colour)
        top -= _ABOVE + height
        _draw(figure.add_axes((_LABELS / _WIDTH, top / total, 0.98 - _LABELS / _WIDTH, height / total)), row, units)
        top -= _BELOW
    return figure


def _draw(axes: "Axes", row: Row, units: System) -> None:
    unit = shown_unit(row.dimension, units)
    values = [value / unit.size for value in (row.hand, *(step.value for step in row.steps), row.model)]
    starts, last = [0.0, *values[:-2], 0.0], len(values) - 1
    moves = [_UP if share > 0 else _DOWN for share in row.shares]
    colours = [_TOTAL, moves[0] if row.passed else _FAILED, *moves[1:], _TOTAL]
    widths = [end - start for start, end in zip(starts, values, strict=True)]
    axes.barh(range(last + 1), widths, 0.62, left=starts, color=colours)
    axes.vlines(values[:-1], [n - 0.31 for n in range(last)], [n + 1.31 for n in range(last)], _RULE, lw=0.7)
    notes = [row.show(row.hand, units), *map(percent, row.shares), row.show(row.model, units)]
    for n, (note, start, end) in enumerate(zip(notes, starts, values, strict=True)):
        axes.annotate(note, (max(start, end), n), (5, 0), textcoords="offset points", va="center", size=8.5)
    released = (textwrap.fill(step.released, 58).replace("$", r"\$") for step in row.steps[1:])
    axes.set_yticks(range(last + 1), ["By hand", "The model, under the same assumptions", *released, "The full model"])
    for n in (0, last):
        axes.get_yticklabels()[n].set_fontweight("bold")
    low, high = min(0.0, *values), max(0.0, *values)
    axes.set(xlim=(low, high + 0.22 * (high - low)), ylim=(last + 0.5, -0.5))
    axes.set_xlabel(f"{unit.symbol}; steps in % of the hand value, which depend on their order".lstrip("; "), size=8.5)
    axes.tick_params(labelsize=8.5)
    axes.tick_params(axis="y", length=0)
    axes.spines[["top", "right"]].set_visible(False)
