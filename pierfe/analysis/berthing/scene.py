"""The ship and the fenders as shapes to draw."""

import numpy as np

from pierfe.analysis.berthing.march import March
from pierfe.analysis.scenes import shapes_of
from pierfe.build.ships import ROLL, YAW, Approach
from pierfe.description.berthing import Berthing
from pierfe.description.pier import Description
from pierfe.dimensions import figure
from pierfe.model import Array
from pierfe.results import Scene, Shape

_UNKNOWN_HEIGHT = 0.8
"""How high a fender of no `height` is drawn, at least."""


def scene_of(march: March) -> Scene:
    """The structure, the fenders and the ship through the frames of a run."""
    frames, main = march.transient.frames()
    track, approach = march.track, march.approach
    steps = np.searchsorted(track.time, frames.time).clip(max=len(track.time) - 1)
    unknown = max(_UNKNOWN_HEIGHT, 1.5 * float(track.peaks[0].max()))
    bases = frames.displacement[:, [each.base for each in march.ship.contacts], :3]
    faces = bases + track.lasting_compression[steps, :, None] * (0, 1, 0)
    shapes = (
        *shapes_of(march.ship.structure, frames, march.transient.driver.held),
        _fenders(approach.pier, unknown, np.stack([bases, faces], axis=2).reshape(len(steps), -1, 3)),
        _ship(approach, unknown, track.samples.ship[steps]),
    )
    return Scene(shapes, tuple(f"{figure(each, 3)} s" for each in frames.time), tuple(frames.time.tolist()), main)


def shapes_at_rest(pier: Description) -> list[Shape]:
    """The fenders, and the ship of the first berthing at time 0. Nothing is solved."""
    berthings = [each for each in pier.analyses if isinstance(each, Berthing)]
    ships = [_ship(Approach(pier, each), _UNKNOWN_HEIGHT, None) for each in berthings[:1]]
    return [_fenders(pier, _UNKNOWN_HEIGHT, None), *ships] if pier.fenders else []


def _fenders(pier: Description, unknown: float, moved: Array | None) -> Shape:
    """A tube from each base to its face."""
    bases = np.array([pier.block(each.block).place(each.at) for each in pier.fenders])
    heights = np.array([each.height or unknown for each in pier.fenders])
    points = np.stack([bases, bases - heights[:, None] * (0, 1, 0)], axis=1).reshape(-1, 3)
    ends, names = np.arange(len(points)), tuple(each.name for each in pier.fenders)
    radius = np.outer(heights, (0.75, 0.55)).ravel()
    return Shape("fender", points, ends.reshape(-1, 2), radius, moved, names=names, owner=ends // 2)


def _ship(approach: Approach, unknown: float, motion: Array | None) -> Shape:
    """Upright sides and a deck, from the keel to a little above the highest fender."""
    side, water = approach.hull.outline(), approach.pier.site.water_level
    ring = np.concatenate([side, side[::-1] * (1, -1)])
    keel = (approach.centre[2] if water is None else water) - approach.ship.draft
    top = max(approach.bases[:, 2].max() + 1.5, keel + 1.25 * approach.ship.draft)
    own = np.concatenate([np.pad(ring, ((0, 0), (0, 1)), constant_values=z - approach.centre[2]) for z in (keel, top)])
    count, around, along = len(ring), np.arange(len(ring)), np.arange(len(side) - 1)
    walls = np.stack([around, (around + 1) % count, (around + 1) % count + count, around + count], axis=1)
    deck = count + np.stack([along, along + 1, count - 2 - along, count - 1 - along], axis=1)
    standoff = 0.0 if approach.heights[approach.gaps.argmin()] else unknown
    start = _moved(own, np.zeros((1, 6)), approach.analysis.angle)[0]
    moved = None if motion is None else _moved(own, motion, approach.analysis.angle) - start
    points = start + approach.centre - (0, standoff, 0)
    return Shape("ship", points, np.concatenate([walls, deck]), displacement=moved, names=(approach.analysis.ship,))


def _moved(own: Array, motion: Array, angle: float) -> Array:
    """(frames, points, 3) from the centre of gravity's first place."""
    heading, roll = angle + motion[:, [YAW]], motion[:, [ROLL]]
    x, y, z = own[:, 0], own[:, 1] - roll * own[:, 2], own[:, 2] + roll * own[:, 1]
    turned = np.stack([x * np.cos(heading) - y * np.sin(heading), x * np.sin(heading) + y * np.cos(heading), z], axis=2)
    return np.asarray(turned + motion[:, None, :3])
