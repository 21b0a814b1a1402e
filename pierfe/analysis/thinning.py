"""Picks the few states of a history that an envelope needs.

Moments, stresses and sways are convex in the state, so on a straight path they are greatest at an end. States that lie
on the chord between two others can therefore be left out, which is Douglas and Peucker's way to simplify a line.
"""

import numpy as np

from pierfe.model import Array, States

NEAR = 1e-4
"""How far from a chord a state may be left out, as a share of each quantity's own size."""
MINOR = 1e-2
"""A quantity below this share of the greatest of its kind is judged as if it were that large."""


def corners(states: States, nodes: int, springs: int) -> States:
    """The states at which the path turns, as seen in all members and shells, and in the first nodes and springs."""
    parts = (states.displacement[:, :nodes], states.members, states.springs[:, :springs], states.shells)
    kinds = [part[..., half].reshape(len(states), -1) for part in parts for half in (slice(3), slice(3, 6))]
    path = np.concatenate([_scaled(kind) for kind in kinds], axis=1)
    kept, spans = {0, len(states) - 1}, [(0, len(states) - 1)]
    while spans and path.size:
        first, last = spans.pop()
        if last - first < 2:
            continue
        chord, between = path[last] - path[first], path[first + 1 : last] - path[first]
        along = np.clip(between @ chord / (chord @ chord or 1.0), 0, 1)
        away = np.abs(between - along[:, None] * chord).max(axis=1)
        if away.max() > NEAR:
            kept.add(corner := first + 1 + int(away.argmax()))
            spans += [(first, corner), (corner, last)]
    return states[sorted(kept)]


def _scaled(values: Array) -> Array:
    """Each column over its size, without those that hardly move."""
    sizes = np.abs(values).max(axis=0)
    sizes = np.maximum(sizes, max(MINOR * sizes.max(initial=0.0), 1e-9))
    moving = np.ptp(values, axis=0) > NEAR * sizes
    return np.asarray(values[:, moving] / sizes[moving])
