"""Many loadings as combinations of a few."""

import numpy as np

from pierfe.model import Array


def few_patterns(loads: Array, tolerance: float) -> tuple[Array, Array]:
    """(patterns, nodes, 6) loads and (cases, patterns) factors that add up to (cases, nodes, 6) loads.

    What is dropped is smaller than ``tolerance`` times the first pattern.
    """
    flat = loads.reshape(len(loads), -1)
    loaded = flat.any(axis=0)
    factors, sizes, shapes = np.linalg.svd(flat[:, loaded], full_matrices=False)
    kept = sizes > tolerance * sizes.max(initial=0.0)
    patterns = np.zeros((int(kept.sum()), flat.shape[1]))
    patterns[:, loaded] = sizes[kept, None] * shapes[kept]
    return patterns.reshape(-1, *loads.shape[1:]), factors[:, kept]
