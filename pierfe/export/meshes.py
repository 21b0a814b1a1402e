"""Scenes as VTU files, and as a series of them that ParaView plays. All in kN, m, t, s and rad."""

from pathlib import Path
from typing import Any, get_args
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from pierfe.files import replacing
from pierfe.results import Scene
from pierfe.results.fields import fields_of
from pierfe.results.scene import Kind

KINDS: tuple[str, ...] = get_args(Kind)
"""The cell data "kind" is an index into this."""

_CELLS = {1: "vertex", 2: "line", 3: "triangle", 4: "quad"}


def write_vtu(scene: Scene, frame: int, path: Path) -> None:
    """Write the shapes at rest, with one frame's displacements and fields. A field is NaN where it does not apply."""
    import meshio

    shapes = scene.shapes
    starts = np.cumsum([0, *(len(shape.points) for shape in shapes)])

    def spread(parts: dict[int, NDArray[Any]], rest: float, *width: int) -> NDArray[Any]:
        whole = np.full((starts[-1], *width), rest, np.float32)
        for n, part in parts.items():
            whole[starts[n] : starts[n + 1]] = part
        return whole

    moved = {n: shape.displacement[frame] for n, shape in enumerate(shapes) if shape.displacement is not None}
    point_data = {
        name: spread({n: field.values[frame] for n, field in parts.items()}, np.nan)
        for name, parts in fields_of(scene).items()
    }
    point_data["displacement"] = spread(moved, 0, 3)
    point_data["radius"] = spread({n: shape.radius for n, shape in enumerate(shapes) if shape.radius is not None}, 0)
    drawn = [(shape, start) for shape, start in zip(shapes, starts, strict=False) if len(shape.cells)]
    mesh = meshio.Mesh(
        np.concatenate([shape.points for shape in shapes], dtype=float),
        [(_CELLS[shape.cells.shape[1]], shape.cells.astype(np.int64) + start) for shape, start in drawn],
        point_data,
        {"kind": [np.full(len(shape.cells), KINDS.index(shape.kind), np.int32) for shape, _ in drawn]},
    )
    with replacing(path) as scratch:
        meshio.write(scratch, mesh, file_format="vtu")


def write_series(scene: Scene, path: Path) -> list[Path]:
    """Write each frame in "frames" beside ``path``, then the .pvd file of their times. Without times, they count."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    written = []
    for frame, time in enumerate(scene.times or range(1, len(scene.frames) + 1)):
        name = f"frames/{frame:04}.vtu"
        write_vtu(scene, frame, path.parent / name)
        written.append(path.parent / name)
        ElementTree.SubElement(collection, "DataSet", timestep=repr(float(time)), part="0", file=name)
    ElementTree.indent(root)
    with replacing(path) as scratch:
        ElementTree.ElementTree(root).write(scratch, encoding="utf-8", xml_declaration=True)
    return [*written, path]
