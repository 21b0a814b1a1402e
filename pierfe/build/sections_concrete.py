"""The strength of steel and concrete that bend together: filled pipes and reinforced sections."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pierfe.description.sections import Material
from pierfe.model import Array, Law
from pierfe.physics.sections import Pair, plastic_moment


@dataclass(frozen=True, eq=False)
class Composite:
    """Fibres of steel and of concrete, each as rows of (y, z, area).

    Attributes:
        reach: From the centre to the outermost steel, and to the outermost concrete, along the depth.
    """

    steel: Material
    steel_fibres: Array
    concrete: Material
    concrete_fibres: Array
    reach: Pair

    @property
    def _strengths(self) -> Pair:
        return self.steel.yield_strength or 0.0, self.concrete.compressive_strength or 0.0

    @property
    def _peak_strain(self) -> float:
        """Where a parabola that starts with the concrete's modulus reaches its strength."""
        return 2 * self._strengths[1] / self.concrete.E

    @property
    def concrete_law(self) -> Law:
        """A parabola and then a plateau, with no tension. A falling branch would make results depend on the mesh."""
        strength, strain = self._strengths[1], self._peak_strain
        return Law("Concrete01", (-strength, -strain, -strength * 1.0001, -100 * strain), self.concrete.E)

    @property
    def squash(self) -> float:
        """The axial compression that crushes it."""
        fy, fc = self._strengths
        return float(fy * self.steel_fibres[:, 2].sum() + fc * self.concrete_fibres[:, 2].sum())

    @cached_property
    def plastic_moments(self) -> Pair:
        """With no axial force."""
        fy, fc = self._strengths
        places = np.concatenate([self.steel_fibres, self.concrete_fibres])
        is_steel = np.arange(len(places)) < len(self.steel_fibres)
        tension, compression = places[:, 2] * fy * is_steel, places[:, 2] * np.where(is_steel, fy, fc)
        return plastic_moment(places[:, 1], tension, compression), plastic_moment(places[:, 0], tension, compression)

    def yield_ratio(self, axial: Array, moment_depth: Array, moment_width: Array) -> Array:
        """The forces over those, in the same proportion, at which steel yields or concrete reaches its strength."""
        about_depth, about_width = self.plastic_moments
        n, m = axial / self.squash, np.hypot(moment_depth / about_depth, moment_width / about_width)
        size = np.abs(n) + m
        return np.asarray(size * np.interp(n / np.where(size > 0, size, 1.0), *self._first_yield))

    @cached_property
    def _first_yield(self) -> tuple[Array, Array]:
        """The cracked section's limit in bending along its depth, as 1/(|n| + m) against n/(|n| + m)."""
        (fy, fc), (steel_reach, concrete_reach) = self._strengths, self.reach
        turn = np.linspace(0, np.pi, 361)[:, None]
        stretch, curvature = np.cos(turn), np.sin(turn) / concrete_reach
        used = np.maximum(
            (np.abs(stretch) + curvature * steel_reach) * self.steel.E / fy,
            (curvature * concrete_reach - stretch) / self._peak_strain,
        )
        (_, zs, steel_areas), (_, zc, concrete_areas) = self.steel_fibres.T, self.concrete_fibres.T
        steel = self.steel.E * (stretch + curvature * zs) / used * steel_areas
        crushed = np.clip(-(stretch + curvature * zc) / used / self._peak_strain, 0, 1)
        concrete = -fc * crushed * (2 - crushed) * concrete_areas
        n = (steel.sum(axis=1) + concrete.sum(axis=1)) / self.squash
        m = np.abs(steel @ zs + concrete @ zc) / self.plastic_moments[0]
        size = np.abs(n) + m
        order = np.argsort(n / size)
        return (n / size)[order], 1 / size[order]
