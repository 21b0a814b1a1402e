"""The first yield of piles that are kept elastic."""

import numpy as np

from pierfe.analysis.hinges import Hinge
from pierfe.analysis.pile_envelope import sampled_sections
from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.model import Array, States


class ElasticWatch:
    """Looks at the worst place of each pile, as `HingeWatch` does at every member, until one yields."""

    def __init__(self, structure: Structure) -> None:
        self.families = [(family, sampled_sections(family)) for family in structure.families]
        self.piles = [pile for family in structure.families for pile in family.piles]
        self.ratios = np.zeros(len(self.piles))
        self.open = np.ones(len(self.piles), dtype=bool)
        self.waiting = any(each.hinges("none") for _, sections in self.families for each, _ in sections)

    def update(self, state: States, loading: Loading | None = None, order: Array | None = None) -> list[Hinge]:
        """Take in one state, and return the first pile to yield if it is in this one."""
        if not self.waiting:
            return []
        ratios, places = [], []
        for family, sections in self.families:
            forces, samples = family.states(state, loading).forces[0], family.pattern.mesh.samples
            along = np.zeros(forces.shape[:2])
            for section, mask in sections:
                along[:, mask] = np.nan_to_num(section.yield_ratio(*(forces[:, mask, n] for n in (2, 3, 4))))
            ratios.append(along.max(axis=1))
            worst, setting = samples[along.argmax(axis=1)], family.pattern.setting
            lower = np.where(worst == setting.end, "fixed point", np.where(worst > setting.soil, "ground", "shaft"))
            places += np.where(worst == setting.top, "head", lower).tolist()
        self.ratios = np.concatenate(ratios)
        if self.ratios.max() < 1 - 1e-6:
            return []
        self.waiting, first = False, int(self.ratios.round(9).argmax())
        return [Hinge(first, self.piles[first].name, places[first])]
