"""The frequency of the mode with most mass in one direction, found without the modes below it."""

import math
from dataclasses import replace

import numpy as np

from pierfe.analysis.context import Context
from pierfe.analysis.modes import solved
from pierfe.build.structure import Structure
from pierfe.errors import AnalysisError
from pierfe.model import Array

_VECTORS = 40
_STEADY = 4


def dominant_frequency(context: Context, structure: Structure, direction: Array) -> float:
    """Lanczos' method, started from a rigid shift. A deck heaves far faster than hundreds of modes of its piles."""
    if not structure.linear:
        plain = replace(structure.options, plasticity="elastic", p_delta=False, linear=True, moving_ground=False)
        structure = context.shared(plain)
    roots = np.sqrt(structure.model.mass_array())
    start = (roots * np.append(direction, np.zeros(3))).ravel()
    if not start.any():
        raise AnalysisError("Nothing has mass the way that the waves push. Give a deck a `weight`.")
    session, vectors, images = context.factorised(structure), [start / np.linalg.norm(start)], []
    found: list[float] = []
    while True:
        images.append((solved(session, roots * vectors[-1].reshape(-1, 6)).displacement[0] * roots).ravel())
        basis, new = np.array(vectors), images[-1]
        for _ in range(2):
            new = new - basis @ new @ basis
        flexibilities, shapes = np.linalg.eigh(basis @ np.transpose(images))
        found.append(flexibilities[(shapes[0] ** 2 * (flexibilities > 0)).argmax()])
        steady = len(found) >= _STEADY and np.ptp(found[-_STEADY:]) < 1e-4 * found[-1]
        if steady or len(vectors) == _VECTORS or np.linalg.norm(new) <= 1e-6 * np.linalg.norm(images[-1]):
            return 1 / math.sqrt(found[-1])
        vectors.append(new / np.linalg.norm(new))
