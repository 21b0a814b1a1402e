"""The frequency of the mode with most mass in one direction, found without the modes below it."""

import math
from dataclasses import replace

import numpy as np

from pierfe.analysis.context import Context
from pierfe.analysis.modes import solved
from pierfe.build.options import Options
from pierfe.errors import AnalysisError
from pierfe.model import Array

_VECTORS = 40


def dominant_frequency(context: Context, options: Options, direction: Array) -> float:
    """Lanczos' method, started from a rigid shift. A deck heaves far faster than hundreds of modes of its piles."""
    structure = context.shared(replace(options, plasticity="elastic", p_delta=False, linear=True, moving_ground=False))
    roots = np.sqrt(structure.model.mass_array())
    start = (roots * np.append(direction, np.zeros(3))).ravel()
    if not start.any():
        raise AnalysisError("Nothing has mass the way that the waves push. Give a deck a `weight`.")
    session, vectors, images = context.factorised(structure), [start / np.linalg.norm(start)], []
    while True:
        images.append((solved(session, roots * vectors[-1].reshape(-1, 6)).displacement[0] * roots).ravel())
        basis, new = np.array(vectors), images[-1]
        for _ in range(2):
            new = new - basis @ new @ basis
        if len(vectors) == _VECTORS or np.linalg.norm(new) <= 1e-6 * np.linalg.norm(images[-1]):
            break
        vectors.append(new / np.linalg.norm(new))
    flexibilities, shapes = np.linalg.eigh(basis @ np.transpose(images))
    return 1 / math.sqrt(flexibilities[(shapes[0] ** 2 * (flexibilities > 0)).argmax()])
