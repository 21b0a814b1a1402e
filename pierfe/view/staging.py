"""What a picture of a scene shows: how far things are moved, and by what they are coloured. No graphics are needed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierfe.dimensions import Dimension, System, figure, shown_unit
from pierfe.errors import InputError
from pierfe.results import Field, Scene, Shape
from pierfe.results.fields import fields_of

Array = NDArray[Any]
SURROUNDINGS = ("ship", "water", "seabed")
NO_FIELD = "none"
_SWAY = 0.065
"""The most that the automatic scale moves the structure, as a share of its size."""


@dataclass(frozen=True)
class Legend:
    """A field's name with its unit, and round values that span it."""

    label: str
    ticks: tuple[float, ...]

    @property
    def signed(self) -> bool:
        """Whether zero is in the middle."""
        return self.ticks[0] < 0


class Stage:
    """A scene with a deformation scale and a field; by default an automatic scale, and the moment.

    Only the structure is exaggerated. A fender is squeezed, and a ship moves, true to size from where the structure is
    drawn, for a fender squeezed twentyfold would be inside out.

    Attributes:
        fields: What it can be coloured by.
        swing: Where in its cycle a mode is drawn, from 1 to -1.

    Raises:
        InputError: For a field that the scene has not, or a scale that is no number of zero or more.
    """

    def __init__(self, scene: Scene, units: System, field: str | None = None, scale: float | None = None) -> None:
        self.scene, self.units = scene, units
        self._fields = {name: parts for name, parts in fields_of(scene).items() if name != "formed"}
        moves = any(shape.displacement is not None for shape in scene.shapes)
        self.fields = list(dict.fromkeys([*self._fields, *["displacement"] * moves, NO_FIELD]))
        self.field = field or self._usual_field()
        if self.field not in self.fields:
            raise InputError(f'There is no field "{field}" to colour by. Choose from: {", ".join(self.fields)}.')
        if scale is not None and not 0 <= scale < math.inf:
            raise InputError(f"The deformation scale is {scale}. Give a number of 0 or more.")
        self.scale = self.automatic_scale if scale is None else scale
        self.swing = 1.0

    def structure(self) -> Iterator[tuple[int, Shape]]:
        """The shapes that a picture is about, with their indices."""
        shapes = [(n, shape) for n, shape in enumerate(self.scene.shapes) if len(shape.points)]
        return iter([(n, shape) for n, shape in shapes if shape.kind not in SURROUNDINGS] or shapes)

    def has(self, kind: str) -> bool:
        """Whether the scene holds things of a kind."""
        return any(shape.kind == kind and len(shape.points) for shape in self.scene.shapes)

    @cached_property
    def extent(self) -> Array:
        """The structure's lengths along x, y and z."""
        return np.asarray(np.ptp(np.concatenate([shape.points for _, shape in self.structure()]), axis=0))

    @cached_property
    def size(self) -> float:
        """The length beside which displacements are seen: the height, or a share of a long structure's length."""
        share = 0.3 if self.has("buoy") else 0.1
        return max(float(self.extent[2]), share * float(self.extent[:2].max()), 1e-3)

    @cached_property
    def reach(self) -> Array:
        """(frames, 3) the structure's greatest displacement along each axis."""
        moved = [shape.displacement for _, shape in self.structure() if shape.kind != "fender"]
        peaks = [np.nan_to_num(np.abs(each), posinf=0).max(axis=1) for each in moved if each is not None and len(each)]
        return np.max(peaks, axis=0) if peaks else np.zeros((max(len(self.scene.frames), 1), 3))

    @cached_property
    def automatic_scale(self) -> float:
        """A round scale at which the motion is plain. Each mode is drawn at one size, which counts as 1."""
        greatest = float(self.reach.max())
        if self.scene.arbitrary_scale or greatest < 1e-8 * self.size:
            return 1.0
        return max(round_down(_SWAY * self.size / greatest, (1, 1.5, 2, 3, 4, 5, 7.5)), 1.0)

    def positions(self, n: int, frame: int) -> Array:
        """(points, 3) where shape ``n`` is drawn."""
        shape = self.scene.shapes[n]
        if shape.displacement is None:
            return shape.points
        moved, scale = np.nan_to_num(shape.displacement[frame].astype(float)), self.scale
        if self.scene.arbitrary_scale:
            scale *= self.swing * _SWAY * self.size / (self.reach[frame].max() or 1.0)
            return np.asarray(shape.points + scale * moved)
        if shape.kind == "fender" and scale > 1:
            return np.asarray(shape.points + moved + (scale - 1) * moved[_bases(shape)])
        if shape.kind == "ship" and scale > 1:
            return np.asarray(shape.points + moved + (scale - 1) * np.array([0, self._berth_motion(frame), 0]))
        return np.asarray(shape.points + scale * moved)

    def cells(self, n: int, frame: int) -> Array:
        """The cells of shape ``n`` that are drawn: all, but for hinges that have not formed."""
        shape = self.scene.shapes[n]
        formed = shape.fields.get("formed")
        return shape.cells if formed is None else shape.cells[(formed.values[frame] > 0.5)[shape.cells].all(axis=1)]

    def radii(self, n: int) -> Array:
        """(points,) the radius of the tubes or spheres of shape ``n``."""
        shape = self.scene.shapes[n]
        given = np.zeros(len(shape.points)) if shape.radius is None else shape.radius
        return np.where(given > 0, given, self.size / (50 if shape.cells.shape[1] == 1 else 200))

    def values(self, n: int, frame: int) -> Array | None:
        """(points,) the field on shape ``n``, in the legend's unit; None if it has none."""
        if n not in self._parts:
            return None
        return np.asarray(np.nan_to_num(self._parts[n].values[frame] / self._divisors[frame]))

    @cached_property
    def legend(self) -> Legend | None:
        """One legend for all the frames, so that colours can be compared between them."""
        if not self._parts:
            return None
        shown = [np.nan_to_num(part.values / self._divisors[:, None], posinf=0) for part in self._parts.values()]
        top = max(float(np.abs(values).max()) for values in shown)
        top = top if top > 1e-6 else 1.0
        signed = min(float(values.min()) for values in shown) < -1e-4 * top
        step = 1 / round_down((3 if signed else 6) / top, (1, 2, 4, 5))
        count = math.ceil(top / step - 1e-4)
        unit = "relative" if self.scene.arbitrary_scale else shown_unit(self._dimension, self.units).symbol
        label = self.field.replace("_", " ").capitalize() + (f" [{unit}]" if unit else "")
        return Legend(label, tuple(step * n for n in range(-count if signed else 0, count + 1)))

    def peak(self, frame: int) -> tuple[int, int] | None:
        """The shape and the point where the field is greatest; None if there is no field."""
        sizes = {n: np.nan_to_num(np.abs(part.values[frame])) for n, part in self._parts.items()}
        shape = max(sizes, key=lambda n: sizes[n].max(), default=None)
        return None if shape is None else (shape, int(sizes[shape].argmax()))

    @property
    def scale_note(self) -> str:
        """The deformation scale in words."""
        if not self.scene.frames:
            return ""
        if self.scale == 0:
            return "Drawn undeformed"
        if self.scene.arbitrary_scale:
            return "Shape only: its size is arbitrary"
        if self.scale == 1:
            return "Displacements true to size"
        rest = "; the ship’s travel and the fenders’ compression are true to size" * (
            self.has("ship") and self.scale > 1
        )
        return f"Displacements × {figure(self.scale, 3)}{rest}"

    def _usual_field(self) -> str:
        """The moment; but the motion of a mode, and the axial force of a structure that does not bend."""

        def greatest(name: str) -> float:
            parts = self._fields.get(name, {}).values()
            return max((float(np.nan_to_num(np.abs(part.values)).max(initial=0)) for part in parts), default=0.0)

        bends = greatest("moment") >= 1e-4 * greatest("compression")
        usual = "displacement" if self.scene.arbitrary_scale else "moment" if bends else "compression"
        return usual if usual in self.fields else self.fields[0]

    @cached_property
    def _parts(self) -> dict[int, Field]:
        if self.field != "displacement" or self.field in self._fields:
            return {n: part for n, part in self._fields.get(self.field, {}).items() if part.values.size}
        return {
            n: Field(np.linalg.norm(shape.displacement, axis=2), Dimension.DISPLACEMENT)
            for n, shape in self.structure()
            if shape.displacement is not None and shape.kind not in ("fender", "hinge")
            # A rigid deck has corners only, between which the size of its motion is not straight.
            if shape.kind != "deck" or shape.fields
        }

    @property
    def _dimension(self) -> Dimension:
        return next(iter(self._parts.values())).dimension

    @cached_property
    def _divisors(self) -> Array:
        """(frames,) what takes the field to the legend's unit."""
        peaks = np.max([np.nan_to_num(np.abs(part.values)).max(axis=1) for part in self._parts.values()], axis=0)
        if self.scene.arbitrary_scale:
            return np.where(peaks > 0, peaks, 1.0)
        return np.full(len(peaks), shown_unit(self._dimension, self.units).size)

    def _berth_motion(self, frame: int) -> float:
        """How far toward land the base of the most displaced fender has moved."""
        fenders = (shape for _, shape in self.structure() if shape.kind == "fender")
        moved = [each.displacement[frame, _bases(each), 1].max() for each in fenders if each.displacement is not None]
        return float(max(moved, default=0.0))


def _bases(fenders: Shape) -> Array:
    """For each point, the landward point of its fender, which moves with the deck."""
    owner = np.zeros(len(fenders.points), int)
    if fenders.owner is not None:
        owner = fenders.owner
    elif fenders.cells.shape[1] <= 2:
        owner[fenders.cells] = np.arange(len(fenders.cells))[:, None]
    bases = np.zeros(owner.max() + 1, int)
    for point in np.argsort(fenders.points[:, 1]):
        bases[owner[point]] = point
    return bases[owner]


def round_down(number: float, mantissas: tuple[float, ...]) -> float:
    """The greatest of these mantissas times a power of ten that is no more than a number."""
    power = 10.0 ** math.floor(math.log10(number))
    return power * max((each for each in mantissas if each * power <= number * (1 + 1e-6)), default=1)
