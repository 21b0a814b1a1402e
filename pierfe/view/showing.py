"""Shows subjects wherever the user is: in a window, in a notebook or in a file."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from pierfe.errors import InputError
from pierfe.view.child import graphics_wanted, in_child
from pierfe.view.pictures import draw, write_image
from pierfe.view.subjects import Subject

NO_WINDOW = "No window can be opened here: there is no display, or no working graphics (OpenGL)."


def may_open_window() -> bool:
    """Whether it is worth trying."""
    return graphics_wanted() and (sys.platform in ("win32", "darwin") or bool(os.environ.get("DISPLAY")))


def show_in_window(subjects: Sequence[Subject]) -> bool:
    """Open a window on the first of some subjects, and wait until it is closed. False if none could be opened."""
    subjects[0].stage()
    return may_open_window() and bool(in_child("pierfe.view.window:opened", subjects))


def in_notebook() -> bool:
    """Whether this runs in Jupyter or the like, rather than in a script or at a prompt."""
    return "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel")


def show_in_notebook(subject: Subject) -> str:
    """Put a picture under the cell. Returns a note if it is only a sketch."""
    subject.stage()
    (image,), note = draw([(subject, False)])
    display = import_module("IPython.display")
    display.display(display.Image(image, format="png", width=900))
    return note


def is_animation(path: Path) -> bool:
    """Whether a screenshot's path asks for an animation. Raises `InputError` unless it ends in .png or .gif."""
    if path.suffix.lower() not in (".png", ".gif"):
        raise InputError(f"{path} is no name for a picture. End it in .png, or in .gif for an animation.")
    return path.suffix.lower() == ".gif"


def write_screenshot(subject: Subject, path: Path) -> str:
    """Write a picture, or for a .gif an animation. Returns a note if it is only a sketch."""
    moving = is_animation(path)
    if moving and len(subject.scene.frames) < 2:
        raise InputError("There is only one frame, and so nothing to animate. End the picture's name in .png.")
    subject.stage()
    (image,), note = draw([(subject, moving)])
    write_image(path, image)
    return note
