"""Scenes as compact data for the report's 3D view: thinned to a budget, rounded, and each array stored once."""

import base64
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.dimensions import System, figure
from pierfe.report.grids import minus
from pierfe.results import Scene, Shape
from pierfe.view.camera import camera_for
from pierfe.view.palette import PAINTS, colour_table
from pierfe.view.staging import NO_FIELD, Stage

Array = NDArray[Any]

BUDGET = 400_000
"""Points times frames in all the scenes of a page; each takes about 14 bytes."""

_SMOOTH_POINTS = 12_000
"""About as many as a browser redraws without a stutter."""
_FEWEST_ALONG = {"pile": 9}
_FEWEST_FRAMES = 6


class _Arrays:
    """The arrays of a page as base64, by number."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def add(self, values: Array, dtype: str) -> int:
        text = base64.b64encode(np.ascontiguousarray(values, dtype).tobytes()).decode()
        return self.numbers.setdefault(text, len(self.numbers))

    def motion(self, values: Array) -> dict[str, float] | None:
        step = float(np.abs(values).max()) / 32767
        return {"data": self.add(np.rint(values / step), "<i2"), "step": step} if step > 1e-14 else None


def model_data(scenes: Mapping[str, Scene], system: System, first: str) -> dict[str, Any]:
    """What the page's script draws. Scenes for which the budget leaves no room are left out, but never ``first``."""
    arrays, spent = _Arrays(), 0
    found: list[dict[str, Any]] = []
    for name, scene in scenes.items():
        if spent > 1.25 * BUDGET and name != first:
            continue
        data, cost = _scene(scene, system, BUDGET // len(scenes), arrays)
        found.append({"name": name, **data})
        spent += cost
    return {
        "scenes": found,
        "first": first,
        "paints": {kind: asdict(paint) for kind, paint in PAINTS.items()},
        "colours": [arrays.add(colour_table(signed), "u1") for signed in (False, True)],
        "arrays": list(arrays.numbers),
    }


def _scene(scene: Scene, system: System, share: int, arrays: _Arrays) -> tuple[dict[str, Any], int]:
    stage, count = Stage(scene, system), max(len(scene.frames), 1)
    shapes = {n: shape for n, shape in enumerate(scene.shapes) if len(shape.cells)}
    room = min(_SMOOTH_POINTS, share // min(count, _FEWEST_FRAMES))
    kept = {n: _kept(shape, room / sum(len(each.points) for each in shapes.values())) for n, shape in shapes.items()}
    points = sum(int(mask.sum()) for mask in kept.values())
    spread = np.linspace(0, count - 1, min(count, max(share // points, _FEWEST_FRAMES))).round().astype(int)
    spread = np.arange(len(spread)) if scene.arbitrary_scale else spread  # Of too many modes, the first.
    frames = sorted({*spread.tolist(), scene.main_frame})
    fields = {name: Stage(scene, system, name) for name in stage.fields if name != NO_FIELD}
    legends = {name: each.legend for name, each in fields.items() if each.legend}
    camera = camera_for(stage, (720, 440), (0, 0, 720, 440))
    data = {
        "frames": [scene.frames[frame] for frame in frames] if scene.frames else [""],
        "main": frames.index(scene.main_frame),
        "scale": stage.scale,
        "arbitrary": scene.arbitrary_scale,
        "field": stage.field,
        "legends": {
            name: {"label": each.label, "signed": each.signed, "ticks": [minus(figure(tick)) for tick in each.ticks]}
            for name, each in legends.items()
        },
        "bearing": camera.bearing,
        "elevation": camera.elevation,
        "shapes": [_shape(stage, fields, n, mask, frames, arrays) for n, mask in kept.items()],
    }
    return data, points * len(frames)


def _shape(
    stage: Stage, fields: Mapping[str, Stage], n: int, kept: Array, frames: list[int], arrays: _Arrays
) -> dict[str, Any]:
    scene, shape = stage.scene, stage.scene.shapes[n]
    onward = np.cumsum(kept) - kept  # For each point, the number of the next one that is kept, itself included.
    data: dict[str, Any] = {
        "kind": shape.kind,
        "corners": shape.cells.shape[1],
        "points": arrays.add(shape.points[kept] - _middle(stage), "<f4"),
        "radii": arrays.add(stage.radii(n)[kept], "<f4"),
        "cells": arrays.add(onward[shape.cells[kept[shape.cells[:, 0]]]], "<u4"),
        "buried": arrays.add(_buried(scene, shape.points[kept]), "u1"),
        "fields": {},
    }
    if shape.displacement is not None:
        # A point is drawn at its place + fixed + scale × grown. Only ships and fenders have a fixed part.
        once, twice = (
            np.array([at.positions(n, frame)[kept] for frame in frames])
            for at in (Stage(scene, stage.units, scale=scale) for scale in (1.0, 2.0))
        )
        data["grown"] = arrays.motion(twice - once)
        data["fixed"] = (
            arrays.motion(2 * once - twice - shape.points[kept]) if shape.kind in ("ship", "fender") else None
        )
    if "formed" in shape.fields:
        data["formed"] = arrays.add(shape.fields["formed"].values[frames][:, kept] > 0.5, "u1")
    for name, coloured in fields.items():
        if coloured.legend and coloured.values(n, frames[0]) is not None:
            values = _peaks(np.array([coloured.values(n, frame) for frame in frames]), kept)
            low, high = coloured.legend.ticks[0], coloured.legend.ticks[-1]
            data["fields"][name] = arrays.add(np.rint(255 * np.clip((values - low) / (high - low), 0, 1)), "u1")
    return data


def _middle(stage: Stage) -> Array:
    """A point near the structure, so that survey coordinates keep their digits in single precision."""
    return np.asarray(next(stage.structure())[1].points[0])


def _buried(scene: Scene, points: Array) -> Array:
    bed = next((shape.points for shape in scene.shapes if shape.kind == "seabed"), None)
    if bed is None:
        return np.zeros(len(points), bool)
    order = np.argsort(bed[:, 1])
    return np.asarray(points[:, 2] < np.interp(points[:, 1], bed[order, 1], bed[order, 2]) + 1e-6)


def _kept(shape: Shape, share: float) -> Array:
    """A mask of the points to draw: of each straight run of tubes, its ends and about a share of those between."""
    count = len(shape.points)
    if share >= 1 or shape.cells.shape[1] != 2 or count < 3:
        return np.ones(count, bool)
    starts, ends = shape.cells[shape.cells[:, 1] == shape.cells[:, 0] + 1].T
    inner = np.isin(np.arange(count), starts) & np.isin(np.arange(count), ends)
    inner &= np.bincount(shape.cells.ravel(), minlength=count) == 2
    steps = np.diff(shape.points, axis=0)
    steps /= np.maximum(np.linalg.norm(steps, axis=1, keepdims=True), 1e-12)
    inner[1:-1] &= (steps[1:] * steps[:-1]).sum(axis=1) > math.cos(math.radians(2))
    anchors = np.flatnonzero(~inner)
    run = np.cumsum(~inner) - 1
    length = np.diff(anchors, append=count)[run]
    pieces = np.maximum(np.floor(length * share), _FEWEST_ALONG.get(shape.kind, 2) - 1)
    piece = np.floor((np.arange(count) - anchors[run]) * pieces / length)
    return np.asarray(~inner | (np.diff(piece, prepend=0) > 0))


def _peaks(values: Array, kept: Array) -> Array:
    """(frames, kept points): the value of greatest size among the points nearest to each, so that no peak is lost."""
    places = np.flatnonzero(kept)
    starts = np.concatenate([[0], (places[:-1] + places[1:]) // 2 + 1])
    high, low = np.maximum.reduceat(values, starts, axis=1), np.minimum.reduceat(values, starts, axis=1)
    return np.where(high >= -low, high, low)
