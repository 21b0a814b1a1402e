"""A stage drawn with no graphics at all: flat strokes and faces, the farthest first."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np
from PIL import Image, ImageColor, ImageDraw

from pierfe.view import hull
from pierfe.view.camera import Camera
from pierfe.view.palette import PAINTS, colour_table
from pierfe.view.staging import Array, Stage

_FINER = 2
Stroke = tuple[float, list[float], float, tuple[int, ...]]
"""Nearness, the corners in pixels as x, y, x, y, …, the width of a line or a dot, and the colour with its opacity."""


def sketch(
    stage: Stage, frame: int, camera: Camera, without: Collection[str] = (), whole_ship: bool = False
) -> Image.Image:
    """A frame as a camera sees it, but for the things of some kinds."""
    image = Image.new("RGB", (_FINER * camera.size[0], _FINER * camera.size[1]), "white")
    pen = ImageDraw.Draw(image, "RGBA")
    strokes = [
        stroke
        for n, shape in enumerate(stage.scene.shapes)
        if shape.kind not in without
        for stroke in (_cut_ship if shape.kind == "ship" and not whole_ship else _strokes)(stage, n, frame, camera)
    ]
    for _, corners, width, colour in sorted(strokes):
        if len(corners) == 2:
            x, y = corners
            pen.ellipse((x - width / 2, y - width / 2, x + width / 2, y + width / 2), colour)
        elif len(corners) == 4:
            pen.line(corners, colour, max(round(width), 1))
        else:
            pen.polygon(corners, colour)
    return image.reduce(_FINER)


def _strokes(stage: Stage, n: int, frame: int, camera: Camera) -> Iterator[Stroke]:
    shape, cells = stage.scene.shapes[n], stage.cells(n, frame)
    if not len(cells):
        return
    seen = camera.project(stage.positions(n, frame)) * _FINER
    # A wide face has no one distance: the surroundings go behind everything, and decks and hinges before the piles.
    layer = {"seabed": -3, "water": -2, "ship": -1, "deck": 1, "hinge": 2}.get(shape.kind, 0) * 1e9
    nearness = seen[cells, 2].mean(axis=1) + layer
    widths = 2 * _FINER * stage.radii(n)[cells].mean(axis=1) / camera.pixel
    corners = seen[cells, :2].reshape(len(cells), -1)
    colours = map(tuple, _colours(stage, n, frame, cells).tolist())
    yield from zip(nearness.tolist(), corners.tolist(), widths.tolist(), colours, strict=True)
    if cells.shape[1] > 2:
        edges = Counter(tuple(sorted(edge)) for cell in cells.tolist() for edge in pairwise([*cell, cell[0]]))
        colour = (*ImageColor.getrgb(PAINTS[shape.kind].outline or "#39424d"), 255)
        for edge in (edge for edge, count in edges.items() if count == 1):
            yield float(nearness.max()) + 1, seen[list(edge), :2].ravel().tolist(), _FINER, colour


def _cut_ship(stage: Stage, n: int, frame: int, camera: Camera) -> Iterator[Stroke]:
    for part, points, triangles in hull.pieces(stage, stage.positions(n, frame), hull.cutaway(stage)):
        for a, b, c in camera.project(points)[triangles] * _FINER:
            normal = np.cross(c - a, b - a)
            if normal[2] > 1e-6:
                light = 0.75 + 0.25 * normal[2] / np.linalg.norm(normal)
                colour = tuple(round(light * each) for each in ImageColor.getrgb(PAINTS[part].colour))
                yield -1e9 + (part == "topsides"), [*a[:2], *b[:2], *c[:2]], 0.0, colour


def _colours(stage: Stage, n: int, frame: int, cells: Array) -> Array:
    paint, values = PAINTS[stage.scene.shapes[n].kind], stage.values(n, frame)
    if values is None or stage.legend is None:
        return np.tile([*ImageColor.getrgb(paint.colour), round(255 * paint.opacity)], (len(cells), 1))
    ticks = stage.legend.ticks
    # A cell has one colour: that of its worst corner, so that no peak is lost.
    worst = np.take_along_axis(values[cells], np.abs(values[cells]).argmax(axis=1)[:, None], axis=1)[:, 0]
    rows = np.interp(worst, (ticks[0], ticks[-1]), (0, 255)).astype(int)
    return np.column_stack([colour_table(stage.legend.signed)[rows], np.full(len(cells), 255)])
