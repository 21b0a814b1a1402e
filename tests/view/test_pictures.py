"""Pictures, with and without graphics."""

import io
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

from pierfe.results import Result, Run
from pierfe.view import child, pictures
from pierfe.view.palette import PAINTS
from pierfe.view.subjects import Subject, subject_of


@pytest.fixture(scope="module")
def graphics():
    probe = "import pyvista; pyvista.Plotter(off_screen=True).screenshot()"
    if subprocess.run([sys.executable, "-c", probe], capture_output=True, check=False).returncode:
        pytest.skip("This machine has no OpenGL.")


def hinge_pixels(image):
    """Where the picture has the hinges' hue, the legend at its right apart."""
    hue, saturation, _ = np.array(image.convert("RGB").convert("HSV"), int)[:, : int(0.8 * image.width)].T
    own = ImageColor.getcolor(PAINTS["hinge"].colour, "HSV")[0]
    return np.argwhere((abs(hue - own) < 6) & (saturation > 120))


def test_a_run_gets_stills_and_an_animation_that_keeps_time(berthing, tmp_path):
    run = Run("岩国", "kN-m", {"a": Result("a", "berthing", scene=berthing), "b": Result("b", "static")})
    drawn = pictures.draw_run(run, {"a": tmp_path})
    assert (list(drawn.stills), list(drawn.animations)) == (["a"], ["a"])
    with Image.open(drawn.animations["a"]) as gif:
        frames = [(frame.info["duration"], len(hinge_pixels(frame)) > 50) for frame in ImageSequence.Iterator(gif)]
    assert frames == [(1000, False), (3000, False), (1000, True)]


def test_pyvista_draws_in_silence_where_the_lettering_expects(graphics, berthing, monkeypatch, capfd):
    subjects = [Subject(berthing, "kN-m", "岩国", "a", frame=frame) for frame in (2, 0)]
    (sketched,), _ = pictures.draw([(subjects[0], False)])
    monkeypatch.delenv("PIERFE_GRAPHICS")
    images, note = pictures.draw([(subject, False) for subject in subjects])
    assert (note, *capfd.readouterr()) == ("", "", "")
    formed, before, expected = (hinge_pixels(Image.open(io.BytesIO(each))) for each in (*images, sketched))
    for edge in (np.min, np.max):
        assert edge(formed, axis=0) == pytest.approx(edge(expected, axis=0), abs=6)
    assert len(before) == 0


def test_a_crash_of_the_graphics_costs_only_a_note(berthing, monkeypatch, capfd):
    monkeypatch.delenv("PIERFE_GRAPHICS")
    monkeypatch.setattr(child, "_START", "import os; os.write(2, b'no GL'); os._exit(139)")
    (image,), note = pictures.draw([(Subject(berthing, "kN-m"), False)])
    assert "no working graphics" in note
    assert len(hinge_pixels(Image.open(io.BytesIO(image)))) > 50
    assert capfd.readouterr() == ("", "")


def test_a_failed_analysis_says_so_on_its_picture(berthing):
    result = Result("a", "berthing", scene=berthing)
    run = Run("", "kN-m", {"a": result})
    assert subject_of(result, run).caption(1) == "a, 1 s"
    assert subject_of(replace(result, reason="It fell."), run).caption(1).startswith("FAILED")


WINDOW = """
import pickle, sys, pyvista
from pierfe.view.window import Window
plotter = pyvista.Plotter(off_screen=True, window_size=(300, 200))
window = Window(pickle.load(sys.stdin.buffer), plotter)
def press(key):
    plotter.iren.interactor.SetKeySym(key)
    plotter.iren.interactor.InvokeEvent("KeyPressEvent")
    print(window.index, window.frame, window.stage.field, window.stage.scale, "shape 3" in plotter.actors)
for key in ["h", "h", "Left", "c"]:
    press(key)
window.rescale(33.3)
press("space")
window.tick()
press("space")
press("n")
"""


def test_the_windows_keys(graphics, berthing):
    subjects = [Subject(berthing, "kN-m", "岩国 $a|b$", name) for name in "ab"]
    done = subprocess.run([sys.executable, "-c", WINDOW], input=pickle.dumps(subjects), capture_output=True, check=True)
    assert done.stdout.decode().splitlines() == [
        "0 2 moment 10.0 False",
        "0 2 moment 10.0 True",
        "0 1 moment 10.0 False",
        "0 1 displacement 10.0 False",
        "0 1 displacement 33.0 False",
        "0 2 displacement 33.0 True",
        "1 2 moment 10.0 True",
    ]


def test_an_interrupt_ends_the_child_and_draws_no_sketch(berthing, monkeypatch):
    monkeypatch.delenv("PIERFE_GRAPHICS")
    monkeypatch.setattr(child, "_START", "import time; time.sleep(50)")
    with ThreadPoolExecutor(1) as pool:
        drawing = pool.submit(pictures.draw, [(Subject(berthing, "kN-m"), False)])
        while not wait([drawing], 0.02).done:
            child.interrupt()
    assert isinstance(drawing.exception(), KeyboardInterrupt)
