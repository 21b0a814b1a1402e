"""The structure and its surroundings in three dimensions, at rest and in each frame of a result."""

from dataclasses import dataclass, field
from typing import Any, Literal

from numpy.typing import NDArray

from pierfe.dimensions import Dimension

Kind = Literal["pile", "beam", "deck", "wall", "fender", "ship", "buoy", "hinge", "seabed", "water"]


@dataclass(frozen=True)
class Field:
    """A value at each point of a shape in each frame: (frames, points)."""

    values: NDArray[Any]
    dimension: Dimension


@dataclass(frozen=True)
class Shape:
    """Things of one kind, drawn together.

    Attributes:
        points: (points, 3), at rest.
        cells: (cells, n) indices of points: spheres for n = 1, tubes for 2, triangles for 3, quadrilaterals for 4.
        radius: (points,) true radius of spheres and tubes.
        displacement: (frames, points, 3); None for what stands still.
        fields: Values to colour by, such as "moment". A hinge is drawn in the frames where its "formed" is 1.
        names: The things that the shape holds, such as the piles.
        owner: (points,) index into ``names``.
    """

    kind: Kind
    points: NDArray[Any]
    cells: NDArray[Any]
    radius: NDArray[Any] | None = None
    displacement: NDArray[Any] | None = None
    fields: dict[str, Field] = field(default_factory=dict)
    names: tuple[str, ...] = ()
    owner: NDArray[Any] | None = None


@dataclass(frozen=True)
class Scene:
    """Shapes through a few frames: one load case, the modes, or instants of a history.

    Attributes:
        frames: A caption for each frame; none for a structure that has not been solved.
        times: The time of each frame, in a transient.
        main_frame: The frame that a still picture shows.
        arbitrary_scale: Whether the displacements and fields have a shape only, as those of modes do.
    """

    shapes: tuple[Shape, ...]
    frames: tuple[str, ...] = ()
    times: tuple[float, ...] = ()
    main_frame: int = 0
    arbitrary_scale: bool = False
