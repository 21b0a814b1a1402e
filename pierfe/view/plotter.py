"""A stage in a pyvista plotter. VTK can crash where there are no graphics, so only a child process imports this."""

from typing import Any

import numpy as np
import pyvista as pv
from matplotlib.colors import ListedColormap
from PIL import Image

from pierfe.view import hull
from pierfe.view.camera import Camera
from pierfe.view.palette import INK, PAINTS, colour_table
from pierfe.view.staging import Array, Stage

_FINER = 1.5
_MANY = 4000
"""Segments beyond which tubes have fewer sides, and piles no line at rest."""


class Drawing:
    """The actors of one stage in a plotter."""

    def __init__(self, plotter: Any, stage: Stage, whole_ship: bool = True) -> None:
        self.plotter, self.stage = plotter, stage
        self._cuts = [] if whole_ship else hull.cutaway(stage)
        self.hidden: set[str] = set()
        self._drawn: dict[int, int] = {}
        self._meshes: dict[str, Any] = {}
        plotter.set_background("white")
        plotter.enable_parallel_projection()
        for n, shape in stage.structure() if stage.scene.frames else ():
            if shape.kind in ("pile", "wall", "deck" if stage.has("deck") else "beam") and 0 < len(shape.cells) < _MANY:
                rest = _mesh(shape.points, shape.cells)
                self._add(f"rest {n}", rest if shape.cells.shape[1] <= 2 else _outline(rest), color="#9aa3ad")

    def show(self, frame: int) -> None:
        """Draw a frame."""
        for n, shape in enumerate(self.stage.scene.shapes):
            if shape.kind in self.hidden or not len(self.stage.cells(n, frame)):
                self._drawn.pop(n, None)
                self._remove(n)
            elif n not in self._drawn or (self._drawn[n] != frame and (shape.displacement is not None or shape.fields)):
                self._drawn[n] = frame
                (self._draw_ship if shape.kind == "ship" else self._draw)(n, frame)
        self.plotter.renderer.ResetCameraClippingRange()

    def restage(self, stage: Stage) -> None:
        """Take another scale or field for the same scene."""
        self.stage = stage
        self._drawn.clear()
        self._meshes.clear()

    def show_legend(self) -> None:
        """Put the stage's colour bar in the window, in place of any other."""
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        if legend := self.stage.legend:
            mapper = pv.DataSetMapper()
            mapper.lookup_table = pv.LookupTable(ListedColormap(colour_table(legend.signed) / 255))
            mapper.scalar_range = (legend.ticks[0], legend.ticks[-1])
            place = {"vertical": True, "position_x": 0.9, "position_y": 0.26, "width": 0.05, "height": 0.5}
            labels = {"n_labels": len(legend.ticks), "fmt": "%.6g", "label_font_size": 14, "color": INK}
            self.plotter.add_scalar_bar(" ", mapper=mapper, unconstrained_font_size=True, **place, **labels)

    def aim(self, camera: Camera) -> None:
        """Look as a camera does."""
        distance = 10 * camera.pixel * max(camera.size)
        self.plotter.camera_position = [camera.centre + distance * camera.axes[2], camera.centre, camera.axes[1]]
        self.plotter.camera.parallel_scale = camera.pixel * camera.size[1] / 2
        self.plotter.renderer.ResetCameraClippingRange()

    def _draw(self, n: int, frame: int) -> None:
        stage, shape = self.stage, self.stage.scene.shapes[n]
        paint, values, corners = PAINTS[shape.kind], stage.values(n, frame), shape.cells.shape[1]
        mesh = _mesh(stage.positions(n, frame), stage.cells(n, frame))
        look: dict[str, Any] = {"color": paint.colour, "opacity": paint.opacity}
        if values is not None and stage.legend:
            mesh.point_data["field"] = values
            colours = ListedColormap(colour_table(stage.legend.signed) / 255)
            ends = (stage.legend.ticks[0], stage.legend.ticks[-1])
            look = {"scalars": "field", "cmap": colours, "clim": ends, "opacity": max(paint.opacity, 0.92)}
        if corners > 2:
            self._add(f"outline {n}", _outline(mesh), color=paint.outline or "#39424d", line_width=1.5)
            solid = shape.kind in ("buoy", "fender")
            self._add(f"shape {n}", mesh, lighting=solid, ambient=0.4 * solid, diffuse=1 - 0.3 * solid, **look)
            return
        mesh.point_data["radius"] = stage.radii(n)
        if corners == 1:
            ball = pv.Sphere(radius=1, theta_resolution=14, phi_resolution=10)
            mesh = mesh.extract_points(stage.cells(n, frame).ravel()).glyph(scale="radius", orient=False, geom=ball)
        else:
            # Beams meet at corners, round which one long tube would twist.
            lines = mesh.strip() if shape.kind == "pile" else mesh
            mesh = lines.tube(scalars="radius", absolute=True, n_sides=16 if len(shape.cells) < _MANY else 6)
        self._add(f"shape {n}", mesh, ambient=0.45, diffuse=0.68, specular=0.15, interpolation="gouraud", **look)

    def _draw_ship(self, n: int, frame: int) -> None:
        for part, points, triangles in hull.pieces(self.stage, self.stage.positions(n, frame), self._cuts):
            if len(triangles):
                mesh, paint = _mesh(points, triangles), PAINTS[part]
                self._add(f"{part} {n}", mesh, color=paint.colour, ambient=0.55, diffuse=0.5)
                self._add(f"{part} outline {n}", _outline(mesh), color=paint.outline, line_width=1.5)
            else:
                self._drop(f"{part} {n}", f"{part} outline {n}")

    def _remove(self, n: int) -> None:
        self._drop(*(name for name in self.plotter.actors if name.endswith(f" {n}") and not name.startswith("rest")))

    def _drop(self, *names: str) -> None:
        for name in names:
            self._meshes.pop(name, None)
            self.plotter.remove_actor(name, render=False)

    def _add(self, name: str, mesh: Any, **look: Any) -> None:
        """Show a mesh. One of the same name is refilled, which is ten times faster than a new actor."""
        if not mesh.n_points:
            self._drop(name)
        elif name in self._meshes:
            self._meshes[name].ShallowCopy(mesh)
        else:
            self._meshes[name] = mesh
            self.plotter.add_mesh(mesh, name=name, render=False, reset_camera=False, show_scalar_bar=False, **look)


class Renderer:
    """Draws frames off screen, in one window for all, since each costs a start of the graphics."""

    def __init__(self) -> None:
        self.plotter = pv.Plotter(off_screen=True)
        self.plotter.render_window.SetMultiSamples(0)
        self._drawing: Drawing | None = None

    def __call__(self, stage: Stage, frame: int, camera: Camera) -> Image.Image:
        """A frame as a camera sees it."""
        if self._drawing is None or self._drawing.stage is not stage:
            self.plotter.clear_actors()
            self._drawing = Drawing(self.plotter, stage, whole_ship=False)
        # Drawn larger and shrunk, for VTK does not smooth the edges of a scene that has translucent parts.
        self.plotter.render_window.SetSize(*(round(_FINER * side) for side in camera.size))
        self._drawing.show(frame)
        self._drawing.aim(camera)
        self.plotter.render()
        pixels = self.plotter.screenshot(return_img=True)
        if pixels.min() == pixels.max():
            raise RuntimeError("the graphics drew nothing")
        return Image.fromarray(pixels[..., :3]).resize(camera.size, Image.Resampling.HAMMING)


def _mesh(points: Array, cells: Array) -> Any:
    padded = np.column_stack([np.full(len(cells), cells.shape[1]), cells]).astype(np.int64).ravel()
    role = {1: "verts", 2: "lines"}.get(cells.shape[1], "faces")
    return pv.PolyData(np.array(points, dtype=float), **{role: padded})


def _outline(mesh: Any) -> Any:
    return mesh.extract_feature_edges(feature_angle=40, non_manifold_edges=False, manifold_edges=False, clear_data=True)
