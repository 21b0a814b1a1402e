"""Finished pictures and animations, from whatever draws the frames."""

import io
import math
from collections.abc import Callable
from functools import cache

import numpy as np
from PIL import Image

from pierfe.view.camera import Camera, Size, camera_for, detail_camera, plan_camera
from pierfe.view.lettering import Sheet
from pierfe.view.palette import ALARM, FAINT, INK, colour_table
from pierfe.view.sketch import sketch
from pierfe.view.staging import NO_FIELD, Stage
from pierfe.view.subjects import Subject

Render = Callable[[Stage, int, Camera], Image.Image]

STILL = (1400, 950)
MOVING = (720, 490)
_PLAYING_TIME = 4000
"""Milliseconds that an animation takes, however long the event."""
_MOST_MODES = 6
_MOST_FRAMES = 24
_FRAMES_OF_A_SHIP = 14
"""A berthing is one slow swing, which needs fewer frames than a shaking."""


def still(subject: Subject, render: Render) -> bytes:
    """A PNG of the chosen or the main frame; or of the first few modes, side by side."""
    stage, scene = subject.stage(), subject.scene
    if scene.arbitrary_scale and subject.frame is None and len(scene.frames) > 1:
        image = _modes(subject, stage, render)
    else:
        image = _framer(subject, stage, render, STILL)(scene.main_frame if subject.frame is None else subject.frame)
    file = io.BytesIO()
    image.save(file, "PNG", compress_level=3)
    return file.getvalue()


def animation(subject: Subject, render: Render) -> bytes:
    """A GIF of the frames, each held for its share of the time."""
    stage, scene = subject.stage(), subject.scene
    count = _FRAMES_OF_A_SHIP if stage.has("ship") else _MOST_FRAMES
    spaced = np.linspace(0, len(scene.frames) - 1, count).round().astype(int).tolist()
    frames = sorted({*spaced, scene.main_frame})
    draw = cache(_framer(subject, stage, render, MOVING))
    palette = _palette(draw(scene.main_frame), stage)
    first, *rest = (draw(frame).quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    steps = np.diff(np.array(scene.times or range(len(scene.frames)), dtype=float)[frames])
    durations = [*np.maximum(_PLAYING_TIME * steps / (steps.sum() or 1), 20).round(-1).astype(int).tolist(), 1000]
    file = io.BytesIO()
    first.save(file, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, optimize=False)
    return file.getvalue()


def _palette(main: Image.Image, stage: Stage) -> Image.Image:
    """The colours of all frames, which would flicker if each had its own: the legend's, and the main frame's."""
    own = np.reshape(main.quantize(190, Image.Quantize.MEDIANCUT).getpalette() or [], (-1, 3))[:190]
    own[own.min(axis=1) > 246] = 255  # Pillow matches colours roughly, and would turn the white page grey.
    field = colour_table(bool(stage.legend and stage.legend.signed))[::4]
    palette = Image.new("P", (1, 1))
    palette.putpalette(np.concatenate([field, own]).ravel().tolist())
    return palette


def _framer(subject: Subject, stage: Stage, render: Render, size: Size) -> Callable[[int], Image.Image]:
    """What draws any frame of a stage, lettered, from one place."""
    em = 6 + size[0] / 110
    camera = camera_for(
        stage,
        size,
        (9.5 * em, 7 * em, size[0] - (4 + 6 * bool(stage.legend) + 6 * stage.has("ship")) * em, size[1] - 2.5 * em),
    )
    true_size = Stage(stage.scene, stage.units, NO_FIELD, 1.0)
    plan = plan_camera(true_size, (round(15 * em), round(6 * em)), em / 2) if stage.has("ship") else None

    def draw(frame: int) -> Image.Image:
        sheet = Sheet(render(stage, frame, camera), em)
        sheet.levels(stage, camera)
        sheet.ship(stage, camera)
        sheet.bearings(stage, camera)
        if not stage.scene.frames:
            sheet.names(stage, camera)
        if plan:
            _inset(
                sheet,
                sketch(true_size, frame, plan, without=("water", "seabed", "hinge"), whole_ship=True),
                "Plan, with the whole ship",
                0.6,
            )
        elif size == STILL and (close := detail_camera(stage, frame, (round(29 * em), round(17 * em)), em)):
            _inset(sheet, render(stage, frame, close), f"Where the {stage.field.replace('_', ' ')} is greatest", 9)
        _head(sheet, subject, stage, subject.caption(frame))
        return sheet.image

    return draw


def _modes(subject: Subject, stage: Stage, render: Render) -> Image.Image:
    count, em = min(len(stage.scene.frames), _MOST_MODES), 6 + STILL[0] / 110
    across = 2 if count in (2, 4) or stage.extent[0] > 2 * stage.extent[2] else 3
    size = (int((STILL[0] - 9 * em) / across), int((STILL[1] - 6 * em) / math.ceil(count / across)))
    camera = camera_for(stage, size, (em, 2 * em, size[0] - em, size[1] - em))
    sheet = Sheet(Image.new("RGB", STILL, "white"), em)
    for frame in range(count):
        panel = Sheet(render(stage, frame, camera), em)
        panel.write(size[0] / 2, em, stage.scene.frames[frame], align=0.5)
        sheet.image.paste(panel.image, (frame % across * size[0], int(6 * em) + frame // across * size[1]))
    total = len(stage.scene.frames)
    _head(sheet, subject, stage, subject.name + f": the first {count} of {total}" * (count < total))
    return sheet.image


def _head(sheet: Sheet, subject: Subject, stage: Stage, caption: str) -> None:
    em = sheet.em
    lines = [(subject.title, INK, 1.25), (caption, ALARM if subject.failed else INK, 1), (stage.scale_note, FAINT, 0.9)]
    for n, (text, colour, size) in enumerate(line for line in lines if line[0]):
        sheet.write(1.2 * em, (1.5 + 1.6 * n) * em, text, colour, size)
    if stage.legend:
        sheet.legend(stage.legend, stage.has("hinge"))


def _inset(sheet: Sheet, image: Image.Image, label: str, from_right: float) -> None:
    left = int(sheet.image.width - image.width - from_right * sheet.em)
    top = int(sheet.image.height - image.height - 0.6 * sheet.em)
    sheet.image.paste(image, (left, top))
    sheet.pen.rectangle((left, top, left + image.width, top + image.height), outline="#c3c7cc")
    sheet.write(left + sheet.em / 3, top + 0.7 * sheet.em, label, FAINT, 0.75)
