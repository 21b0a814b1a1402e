"""What is written on a picture: captions, legend, axes, scale bar and levels."""

from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from pierfe.dimensions import Dimension, figure, show, shown_unit
from pierfe.view import hull
from pierfe.view.camera import Camera
from pierfe.view.fonts import drawable, font_of
from pierfe.view.palette import FAINT, INK, PAINTS, colour_table
from pierfe.view.staging import Legend, Stage, round_down

_MOST_NAMES = 24


class Sheet:
    """An image to write on. Sizes are in ``em``, the height of ordinary text."""

    def __init__(self, image: Image.Image, em: float) -> None:
        self.image, self.em = image, em
        self.pen = ImageDraw.Draw(image, "RGBA")

    def write(self, x: float, y: float, text: str, colour: str = INK, size: float = 1.0, align: float = 0.0) -> None:
        """Write a line centred on ``y``; ``align`` is 0 from ``x``, 0.5 about it and 1 up to it. A long one is cut."""
        text, pixels = drawable(text[:300]), round(size * self.em)
        room = (self.image.width - x) * (1 - align) + x * align - self.em / 2
        while len(text) > 1 and _width(text, pixels) > room:
            text = text[: -2 - len(text) // 40] + "…"
        x -= align * _width(text, pixels)
        for run, font in _runs(text, pixels):
            self.pen.text((x, y + 0.36 * pixels), run, colour, font, "ls", stroke_width=2, stroke_fill="white")
            x += font.getlength(run)

    def legend(self, legend: Legend, hinges: bool) -> None:
        """A colour bar at the right."""
        em, (width, height) = self.em, self.image.size
        left, top, bottom = round(width - 7 * em), round(0.3 * height), round(0.78 * height)
        bar = Image.fromarray(colour_table(legend.signed)[::-1, None]).resize((round(1.2 * em), bottom - top))
        self.image.paste(bar, (left, top))
        self.write(width - em, top - 1.6 * em, legend.label, align=1)
        for tick, y in zip(legend.ticks, np.linspace(bottom, top, len(legend.ticks)).tolist(), strict=True):
            self.pen.line((left + bar.width, y, left + bar.width + 0.3 * em, y), INK)
            self.write(left + 1.8 * em, y, figure(tick), size=0.9)
        if hinges:
            x, y = left + 0.6 * em, bottom + 2 * em
            self.pen.ellipse((x - em / 2, y - em / 2, x + em / 2, y + em / 2), PAINTS["hinge"].colour)
            self.write(left + 1.8 * em, y, "hinge", size=0.9)

    def bearings(self, stage: Stage, camera: Camera) -> None:
        """The axes and a scale bar, at the bottom left."""
        em, height = self.em, self.image.height
        x, y = 3.8 * em, height - 5.6 * em
        for name, (right, up) in zip("xyz", camera.axes[:2].T.tolist(), strict=True):
            self.pen.line((x, y, x + 2.2 * em * right, y - 2.2 * em * up), FAINT, 2)
            away = 2.2 * em + 0.7 * em / float(np.hypot(right, up))
            self.write(x + away * right, y - away * up, name, FAINT, 0.9, 0.5)
        unit = shown_unit(Dimension.LENGTH, stage.units).size
        length = unit * round_down(8 * em * camera.pixel / unit, (1, 2, 5))
        x, end, y = 1.2 * em, 1.2 * em + length / camera.pixel, height - 1.4 * em
        self.pen.line((x, y - em / 3, x, y, end, y, end, y - em / 3), FAINT, 2)
        self.write(end + em / 2, y - em / 6, show(length, Dimension.LENGTH, stage.units), FAINT, 0.9)

    def levels(self, stage: Stage, camera: Camera) -> None:
        """The water's and the seabed's elevations, each at its leftmost corner; beside a ship, its rightmost."""
        taken, side = -np.inf, 1 if stage.has("ship") else -1
        for shape in sorted(stage.scene.shapes, key=lambda shape: shape.kind != "water"):
            if shape.kind not in ("water", "seabed"):
                continue
            seen = camera.project(shape.points)[:, :2]
            inside = ((seen > self.em) & (seen < np.array(camera.size) - 3 * self.em)).all(axis=1)
            if inside.any():
                corner = int(np.where(inside, -side * seen[:, 0], np.inf).argmin())
                (x, y), level = seen[corner].tolist(), float(shape.points[corner, 2])
                y = y + 1.2 * self.em if abs(y - taken) < 1.2 * self.em else y
                text = f"{shape.kind} {'+' * (level > 0)}{show(level, Dimension.LENGTH, stage.units)}".replace("-", "−")
                self.write(
                    x + side * self.em / 3,
                    y,
                    text,
                    PAINTS[shape.kind].outline,
                    0.85,
                    float(side < 0 and x > 7.5 * self.em),
                )
                taken = y

    def ship(self, stage: Stage, camera: Camera) -> None:
        """The ship's name, beside the part of it that is drawn."""
        for n, shape in enumerate(stage.scene.shapes):
            if shape.kind == "ship":
                near = camera.project(hull.corners(stage.positions(n, stage.scene.main_frame), hull.cutaway(stage)))
                if len(near):
                    x, y, _ = min(near.round().tolist())
                    name = "".join(f" {each}" for each in shape.names[:1])
                    self.write(x - self.em / 2, y, f"ship{name}", FAINT, 0.85, 1)
                    self.write(x - self.em / 2, y + self.em, "(cut away)", FAINT, 0.85, 1)

    def names(self, stage: Stage, camera: Camera) -> None:
        """The names of the piles at their tips and of the fenders above them, where they are few and have room."""
        boxes: list[tuple[float, float, float]] = []
        for _, shape in stage.structure():
            if shape.owner is None or shape.kind not in ("pile", "fender") or len(shape.names) > _MOST_NAMES:
                continue
            seen = camera.project(shape.points)
            for n, name in enumerate(shape.names):
                own = seen[shape.owner == n]
                x, y, _ = own[own[:, 1].argmax()].tolist()
                y += self.em * (1 if shape.kind == "pile" else -1.6)
                half = _width(drawable(name), round(0.75 * self.em)) / 2
                if all(abs(x - u) > half + other or abs(y - v) > 0.8 * self.em for u, v, other in boxes):
                    boxes.append((x, y, half))
                    self.write(x, y, name, INK, 0.75, 0.5)


@cache
def _font(file: Path | None, pixels: int) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(str(file), pixels)


def _runs(text: str, pixels: int) -> list[tuple[str, ImageFont.FreeTypeFont]]:
    return [("".join(letters), _font(file, pixels)) for file, letters in groupby(text, font_of)]


def _width(text: str, pixels: int) -> float:
    return sum(font.getlength(run) for run, font in _runs(text, pixels))
