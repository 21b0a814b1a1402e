"""A drawing sheet: places a part of a plane on paper, and draws lines, words and dimensions on it as SVG."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from markupsafe import escape

from pierfe.dimensions import Dimension, System, shown_unit

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, bottom, right and top."""

WIDTH = 720.0
"""Of the paper, in pixels: the width of the text on an A4 page."""
INK, QUIET, WATER, WATER_LINE, GROUND_LINE = "#1d2733", "#5d6875", "#dcecf8", "#2b7fc0", "#7a5c3e"
DECK, ACCENT, RUBBER, SUPPORT = "#e4e6e9", "#c2410c", "#4a5058", "#2f8a54"
SOILS = ("#efe2c4", "#dfcda5", "#e8d9c9", "#cfc09f", "#e3dfb9", "#d8c3ad")
LETTER = 10.0

_FONTS = "Helvetica, Arial, 'Hiragino Sans', 'Yu Gothic', Meiryo, 'Noto Sans CJK JP', sans-serif"


@dataclass(frozen=True)
class Drawing:
    """A finished drawing. ``name`` is fit for a file, and ``svg`` is a whole document."""

    name: str
    title: str
    svg: str


class Sheet:
    """A window on a plane, to one scale both ways. Its methods take points on paper: `at` gives them."""

    def __init__(self, name: str, window: Box, margins: Box, tallest: float, system: System) -> None:
        left, bottom, right, top = window
        room = WIDTH - margins[0] - margins[2]
        self.name, self.window, self.unit = name, window, shown_unit(Dimension.LENGTH, system)
        self.scale = min(room / (right - left), tallest / (top - bottom))
        self.left, self.top = margins[0] + (room - self.scale * (right - left)) / 2, margins[3]
        self.right, self.bottom = self.at(right, bottom)
        self._height = self.bottom + margins[1]
        self._parts: list[str] = []
        self._clips = 0
        self._words: list[Box] = []

    def at(self, across: float, up: float) -> Point:
        """Where a point of the plane lies on paper."""
        return self.left + (across - self.window[0]) * self.scale, self.top + (self.window[3] - up) * self.scale

    def length(self, value: float) -> str:
        """A length in the sheet's unit, to a thousandth."""
        return f"{round(value / self.unit.size, 3) + 0.0:,.3f}".rstrip("0").rstrip(".").replace("-", "−")

    def level(self, value: float) -> str:
        """An elevation with its sign."""
        return f"{round(value / self.unit.size, 2) + 0.0:+,.2f}".replace("-", "−").replace("+0.00", "±0.00")

    def lines(self, runs: Iterable[Sequence[Point]], colour: str = INK, width: float = 0.8, dash: str = "") -> None:
        """Open runs of points."""
        dashes = f' stroke-dasharray="{dash}"' if dash else ""
        if path := _path(runs):
            self._parts.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2f}"{dashes}/>')

    def area(self, rings: Iterable[Sequence[Point]], fill: str, edge: str = "none", width: float = 0.8) -> None:
        """An outline and its holes."""
        style = f'fill="{fill}" fill-rule="evenodd" stroke="{edge}" stroke-width="{width}"'
        self._parts.append(f'<path d="{_path(rings, "Z")}" {style}/>')

    def band(self, low: float, high: float, fill: str) -> None:
        """The whole width of the window between two heights of the plane."""
        low, high = max(low, self.window[1]), min(high, self.window[3])
        if low < high:
            self.area([rectangle(self.left, self.at(0, low)[1], self.right, self.at(0, high)[1])], fill)

    def circle(self, centre: Point, radius: float, fill: str, edge: str = INK, width: float = 0.7) -> None:
        """A disc."""
        place = f'cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}"'
        self._parts.append(f'<circle {place} fill="{fill}" stroke="{edge}" stroke-width="{width}"/>')

    def arrow(self, tail: Point, head: Point, colour: str = INK, width: float = 1.0) -> None:
        """A line with a solid head."""
        angle = math.atan2(head[1] - tail[1], head[0] - tail[0])
        barbs = [(head[0] - 6 * math.cos(angle + turn), head[1] - 6 * math.sin(angle + turn)) for turn in (-0.4, 0.4)]
        self.lines([[tail, _middle(*barbs)]], colour, width)
        self.area([[head, *barbs]], colour)

    def text(
        self, place: Point, text: str, anchor: str = "middle", colour: str = INK, size: float = LETTER, turn: float = 0
    ) -> None:
        """Words, centred in height on a place."""
        x, y = place
        turned = f' transform="rotate({turn:.1f} {x:.1f} {y:.1f})"' if turn else ""
        text = "".join(letter if letter.isprintable() else " " for letter in text)
        style = f'text-anchor="{anchor}" fill="{colour}" font-size="{size:g}"'
        self._parts.append(f'<text x="{x:.1f}" y="{y + 0.35 * size:.1f}" {style}{turned}>{escape(text)}</text>')

    def label(
        self,
        places: Iterable[tuple[Point, str]],
        text: str,
        colour: str = INK,
        size: float = LETTER,
        boxed: bool = False,
    ) -> None:
        """Words at the first of some places and anchors that no other label takes; if there is none, nowhere."""
        text = shortened(text, 28)
        width = span(text, size)
        for (x, y), anchor in places:
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            box = (left, y - size / 2, left + width, y + size / 2)
            clear = not any(b[0] < box[2] and box[0] < b[2] and b[1] < box[3] and box[1] < b[3] for b in self._words)
            if clear and box[0] >= 0 and box[2] <= WIDTH:
                self._words.append(box)
                if boxed:
                    self.area([rectangle(box[0] - 1, box[1] - 1, box[2] + 1, box[3] + 1)], "#fff")
                self.text((x, y), text, anchor, colour, size)
                return

    def reserve(self, centre: Point, reach: float) -> None:
        """Keep labels off a square."""
        self._words.append((centre[0] - reach, centre[1] - reach, centre[0] + reach, centre[1] + reach))

    def clip(self, ring: Sequence[Point] | None) -> None:
        """Keep what follows within an outline, until this is called with None."""
        if ring is None:
            self._parts.append("</g>")
            return
        self._clips += 1
        name = f"{self.name}-clip-{self._clips}"
        self._parts.append(f'<clipPath id="{name}"><path d="{_path([ring], "Z")}"/></clipPath>')
        self._parts.append(f'<g clip-path="url(#{name})">')

    def dimensions(self, start: Point, end: Point, stations: Iterable[float]) -> None:
        """A chain of dimensions on a line from the first station to the last. Equal bays too small to letter join."""
        marks = sorted({round(station, 4) for station in stations})
        if len(marks) < 2:
            return
        dx, dy = (end[0] - start[0]) / (marks[-1] - marks[0]), (end[1] - start[1]) / (marks[-1] - marks[0])
        turn = (math.degrees(math.atan2(dy, dx)) + 90) % 180 - 90
        up = (math.sin(math.radians(turn)), -math.cos(math.radians(turn)))

        def on(station: float, lift: float = 0.0) -> Point:
            return start[0] + dx * (station - marks[0]) + lift * up[0], start[1] + dy * (
                station - marks[0]
            ) + lift * up[1]

        bays = list(self._bays(marks))
        ticks = {end for low, high, _ in bays for end in (low, high)}
        self.lines([[start, end], *([on(tick, -4), on(tick, 4)] for tick in sorted(ticks))], QUIET, 0.6)
        for tick in ticks:
            self.circle(on(tick), 1.1, QUIET, "none")
        free = -math.inf
        for low, high, text in bays:
            middle, half = (low + high) / 2, span(text, 9) / 2 / self.scale
            if 2 * half <= high - low:
                self.text(on(middle, 7), text, size=9, turn=turn)
            elif middle - half > free:
                self.text(on(middle, -9), text, size=9, turn=turn)
                free = middle + half

    def _bays(self, marks: Sequence[float]) -> Iterable[tuple[float, float, str]]:
        for text, group in groupby(pairwise(marks), key=lambda bay: self.length(bay[1] - bay[0])):
            run = list(group)
            low, high = run[0][0], run[-1][1]
            if len(run) > 1 and (len(run) > 8 or span(text, 9) + 4 > (high - low) / len(run) * self.scale):
                yield low, high, f"{len(run)} × {text} = {self.length(high - low)}"
            else:
                yield from ((*bay, text) for bay in run)

    def callouts(self, notes: Iterable[tuple[float, str, str]], side: int) -> None:
        """Words in a colour beside heights of the plane, left (-1) or right (1) of the window, spread to stay apart."""
        ordered = sorted({(round(self.at(0, up)[1], 1), text, colour) for up, text, colour in notes})
        most = int((self.bottom - self.top) / 11) + 1
        ordered = (
            ordered if len(ordered) <= most else [ordered[n * (len(ordered) - 1) // (most - 1)] for n in range(most)]
        )
        rows = [y for y, _, _ in ordered]
        for n in range(1, len(rows)):
            rows[n] = max(rows[n], rows[n - 1] + 11)
        for n in reversed(range(len(rows))):
            rows[n] = min(rows[n], rows[n + 1] - 11 if n + 1 < len(rows) else self.bottom + 4)
        edge = self.right if side > 0 else self.left
        room = (WIDTH - edge if side > 0 else edge) - 20
        for (y, text, colour), row in zip(ordered, rows, strict=True):
            self.lines([[(edge, y), (edge + 5 * side, y), (edge + 14 * side, row)]], colour, 0.6)
            self.text(
                (edge + 17 * side, row), shortened(text, int(room / 4.9)), "start" if side > 0 else "end", colour, 9
            )

    def key(self, entries: Iterable[tuple[str, str]]) -> None:
        """Swatches of colour with their meanings, in rows under everything else."""
        x = WIDTH
        for colour, text in entries:
            text = shortened(text, 70)
            if x + span(text, 9) + 16 > WIDTH:
                x, self._height = 4.0, self._height + 14
            y = self._height - 8
            self.area([rectangle(x, y + 4, x + 12, y - 4)], colour, INK, 0.5)
            self.text((x + 16, y), text, "start", size=9)
            x += span(text, 9) + 34

    def drawing(self, title: str) -> Drawing:
        """The finished sheet."""
        halo = "text{paint-order:stroke;stroke:#fff;stroke-opacity:.55;stroke-width:2px;stroke-linejoin:round}"
        size = f'width="{WIDTH:g}" height="{self._height:.0f}" viewBox="0 0 {WIDTH:g} {self._height:.0f}"'
        head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" font-family="{_FONTS}">'
        paper = f'<style>{halo}</style><rect width="100%" height="100%" fill="#fff"/>'
        return Drawing(self.name, title, "\n".join([head, paper, *self._parts, "</svg>"]))


def rectangle(left: float, bottom: float, right: float, top: float) -> list[Point]:
    """Its corners."""
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def bounds(points: Iterable[Sequence[float]], margin: float = 0.0) -> Box:
    """The box around some points."""
    across, up = list(zip(*points, strict=True))[:2]
    return min(across) - margin, min(up) - margin, max(across) + margin, max(up) + margin


def span(text: str, size: float = LETTER) -> float:
    """About how long a text is on paper."""
    return size * sum(1.0 if ord(letter) > 0x2E7F else 0.3 if letter in " .,:" else 0.57 for letter in text)


def shortened(text: str, most: int) -> str:
    """A text cut to about the room of some Latin letters."""
    if span(text, 1) <= 0.57 * most:
        return text
    return next(
        (f"{text[:n]}…" for n in range(min(2 * most, len(text)), 0, -1) if span(text[:n], 1) < 0.57 * most), "…"
    )


def _middle(first: Point, second: Point) -> Point:
    return (first[0] + second[0]) / 2, (first[1] + second[1]) / 2


def _path(runs: Iterable[Sequence[Point]], close: str = "") -> str:
    return "".join(dict.fromkeys("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in run) + close for run in runs))
