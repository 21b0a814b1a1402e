"""The interactive window. Like all that uses VTK, it lives in a child process."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import pyvista as pv
from vtkmodules.vtkRenderingCore import vtkTextRenderer

from pierfe.view.camera import camera_for
from pierfe.view.fonts import in_one_font
from pierfe.view.palette import ALARM, FAINT, INK
from pierfe.view.plotter import Drawing
from pierfe.view.subjects import Subject

_SIZE = (1200, 820)
_TICK = 90
"""Milliseconds between frames while it plays."""
_SWING = 16
"""Frames in one cycle of a mode."""


class Window:
    """Some subjects, one at a time, with keys and sliders to change how it is shown."""

    def __init__(self, subjects: Sequence[Subject], plotter: Any) -> None:
        self.subjects, self.plotter = subjects, plotter
        self.playing, self._phase = False, 0
        # Or VTK would read a name with "$" or "|" in it as a formula.
        self._letters = vtkTextRenderer()
        self._letters.SetDefaultBackend(vtkTextRenderer.FreeType)
        self.choose(0)
        keys = {
            "n": lambda: self.choose(self.index + 1),
            "c": self.next_field,
            "h": lambda: self.toggle("hinge"),
            "g": lambda: self.toggle("water", "seabed"),
            "b": lambda: self.toggle("ship"),
            "r": self.aim,
            "Left": lambda: self.go_to(self.frame - 1),
            "Right": lambda: self.go_to(self.frame + 1),
            "space": self.play,
        }
        for key, action in keys.items():
            plotter.clear_events_for_key(key)
            plotter.add_key_event(key, action)

    def choose(self, index: int) -> None:
        """Show another subject."""
        self.index, self.playing = index % len(self.subjects), False
        self.subject = subject = self.subjects[self.index]
        self.stage = subject.stage()
        self.frame = subject.scene.main_frame if subject.frame is None else subject.frame
        self.plotter.clear_slider_widgets()
        self.plotter.clear_actors()
        self.drawing = Drawing(self.plotter, self.stage)
        self._frame_slider = None
        count = len(subject.scene.frames)
        if count:
            most = max(4 * self.stage.automatic_scale, self.stage.scale)
            self._slider("Deformation scale", self.rescale, (0, most), self.stage.scale, 0.16)
        if count > 1:
            title = "Time" if subject.scene.times else "Mode" if subject.scene.arbitrary_scale else "Step"
            self._frame_slider = self._slider(title, lambda at: self.go_to(round(at)), (0, count - 1), self.frame, 0.55)
        self._restage()
        self.aim()

    def aim(self) -> None:
        """Go back to the first view."""
        width, height = self.plotter.window_size
        box = (0.06 * width, 0.14 * height, 0.85 * width, 0.86 * height)
        self.drawing.aim(camera_for(self.stage, (width, height), box))
        self.plotter.render()

    def next_field(self) -> None:
        """Colour by the next field."""
        fields = self.stage.fields
        self.subject = replace(self.subject, field=fields[(fields.index(self.stage.field) + 1) % len(fields)])
        self._restage()

    def rescale(self, scale: float) -> None:
        """Set the deformation scale, to two figures."""
        self.subject = replace(self.subject, scale=float(f"{scale:.2g}"))
        self._restage()

    def toggle(self, *kinds: str) -> None:
        """Hide or show the things of some kinds."""
        self.drawing.hidden ^= set(kinds)
        self.go_to(self.frame)

    def go_to(self, frame: int) -> None:
        """Show a frame."""
        self.frame = frame % max(len(self.subject.scene.frames), 1)
        if self._frame_slider:
            self._frame_slider.SetValue(self.frame)
        self.drawing.show(self.frame)
        lines = filter(None, [self.subject.title, self.subject.caption(self.frame), self.stage.scale_note])
        text = "\n".join(" ".join(line.split())[:120] for line in lines)
        self._write("caption", text, (0.012, 0.985), ALARM if self.subject.failed else INK, 17)
        self.plotter.render()

    def play(self) -> None:
        """Start or stop playing."""
        self.playing, self._phase = not self.playing, 0
        self._restage()

    def tick(self, *_: object) -> None:
        """While it plays: go on to the next frame, or swing a mode."""
        if self.playing and self.subject.scene.arbitrary_scale:
            self._phase += 1
            self.stage.swing = math.cos(2 * math.pi * self._phase / _SWING)
            self.drawing.restage(self.stage)
            self.go_to(self.frame)
        elif self.playing:
            self.go_to(self.frame + 1)

    def _restage(self) -> None:
        self.stage = self.subject.stage()
        self.drawing.restage(self.stage)
        self.drawing.show_legend()
        legend = self.stage.legend
        self._write("legend", legend.label if legend else " ", (0.985, 0.8), INK, 16).SetJustificationToRight()
        self._write("keys", self._keys(), (0.012, 0.03), FAINT, 13)
        self.go_to(self.frame)

    def _keys(self) -> str:
        stage = self.stage
        keys = {
            f"n: next of {len(self.subjects)}": len(self.subjects) > 1,
            "c: colour by": len(stage.fields) > 1,
            "← →: step": len(stage.scene.frames) > 1,
            "space: play": len(stage.scene.frames) > 1 or stage.scene.arbitrary_scale,
            "h: hinges": stage.has("hinge"),
            "b: ship": stage.has("ship"),
        }
        return "     ".join([*filter(keys.get, keys), "g: seabed and water", "r: first view", "q: close"])

    def _write(self, name: str, text: str, place: tuple[float, float], colour: str, pixels: int) -> Any:
        text, font = in_one_font(text)
        options = {"color": colour, "name": name, "font_file": str(font), "viewport": True, "render": False}
        look = self.plotter.add_text(text, position=place, **options).GetTextProperty()
        look.SetFontSize(pixels)
        look.SetLineSpacing(1.3)
        look.SetVerticalJustificationToTop()
        return look

    def _slider(self, title: str, action: Any, span: tuple[float, float], value: float, left: float) -> Any:
        """A slider that acts when it is moved, which pyvista's would also do as it is made."""
        actions: list[Any] = []
        slider = self.plotter.add_slider_widget(
            lambda at: [each(at) for each in actions],
            span,
            value=value,
            title=title,
            pointa=(left, 0.095),
            pointb=(left + 0.3, 0.095),
            color=FAINT,
            interaction_event="always",
            title_height=0.02,
            slider_width=0.02,
            tube_width=0.005,
        ).GetRepresentation()
        slider.ShowSliderLabelOff()
        actions.append(action)
        return slider


def opened(subjects: Sequence[Subject]) -> Iterator[bool]:
    """The child's work: show a window until it is closed, then say that it was."""
    plotter = pv.Plotter(title="pierfe", window_size=list(_SIZE), notebook=False, off_screen=False)
    plotter.enable_terrain_style(mouse_wheel_zooms=True, shift_pans=True)
    plotter.add_axes(viewport=(0, 0.04, 0.13, 0.22), color=FAINT)
    window = Window(subjects, plotter)
    plotter.render_window.Render()
    # With a display that does not answer, VTK goes off screen without a word, and would wait there for ever.
    if plotter.render_window.GetClassName() in ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow"):
        return
    plotter.iren.initialize()
    plotter.iren.add_observer("TimerEvent", window.tick)
    plotter.iren.create_timer(_TICK)
    plotter.show()
    yield True
