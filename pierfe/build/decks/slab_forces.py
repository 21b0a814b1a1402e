"""The moments, shears and membrane forces of a slab, from the forces at its elements' corners."""

import numpy as np

from pierfe.build.beams import turned
from pierfe.dimensions import Dimension as D
from pierfe.model import Array
from pierfe.physics.polygons import cross

DIMENSIONS = {
    "moment_x": D.SLAB_MOMENT,
    "moment_y": D.SLAB_MOMENT,
    "moment_xy": D.SLAB_MOMENT,
    "shear_x": D.LINE_LOAD,
    "shear_y": D.LINE_LOAD,
    "tension_x": D.LINE_LOAD,
    "tension_y": D.LINE_LOAD,
    "tension_xy": D.LINE_LOAD,
}


class SlabForces:
    """Each element's mean forces per width: the work of its corner forces on a uniform strain or curvature.

    They hold for any element that passes the patch test, and are in equilibrium with the loads.
    """

    def __init__(self, corners: Array, axes: Array) -> None:
        """``corners`` are (cells, 4, 2) in the block's axes, which are the rows of ``axes``."""
        self.axes = axes
        following = np.roll(corners, -1, axis=1)
        wedges = cross(corners - corners[:, :1], following - corners[:, :1]) / 2
        self.areas = wedges.sum(axis=1)
        self.centres = ((corners + following + corners[:, :1]) / 3 * wedges[..., None]).sum(1) / self.areas[:, None]
        self._arms = corners - self.centres[:, None]

    def of(self, forces: Array) -> dict[str, Array]:
        """(steps, cells) values for (steps, cells, 4, 6) corner forces in the site's axes. Sagging is positive."""
        fx, fy, fz, mx, my, _ = np.moveaxis(turned(forces, self.axes.T), -1, 0)
        x, y = np.moveaxis(self._arms, -1, 0)
        work = {
            "moment_x": x * x * fz / 2 - x * my,
            "moment_y": y * y * fz / 2 + y * mx,
            "moment_xy": (x * y * fz + x * mx - y * my) / 2,
            "shear_x": -x * fz,
            "shear_y": -y * fz,
            "tension_x": x * fx,
            "tension_y": y * fy,
            "tension_xy": (x * fy + y * fx) / 2,
        }
        return {name: values.sum(axis=-1) / self.areas for name, values in work.items()}
