"""The forces of beams as tables, and the beams as a shape to draw."""

import numpy as np

from pierfe.build.beams import Beams, Layout, turned
from pierfe.build.loading import Loading
from pierfe.build.readings import Reading
from pierfe.dimensions import Dimension as D
from pierfe.model import Array, States
from pierfe.results import Column, Field, Shape

# The component of the section's forces, and the sign, that gives each column.
_COLUMNS = {
    "compression": (0, -1, D.FORCE),
    "shear": (2, -1, D.FORCE),
    "moment": (4, -1, D.MOMENT),
    "plan_shear": (1, -1, D.FORCE),
    "plan_moment": (5, 1, D.MOMENT),
    "torsion": (3, 1, D.MOMENT),
}


def beam_readings(
    beams: Beams, states: States, loading: Loading | None, detail: bool, linear: bool
) -> dict[str, Reading]:
    """A row for each beam and, in detail, rows along them."""
    if not beams.beams:
        return {}
    layout = beams.layout
    rows, distances, forces = beams.forces(states, loading, ends_only=not detail)
    signed = {name: sign * forces[..., n] + 0.0 for name, (n, sign, _) in _COLUMNS.items()}
    owner = layout.owner[rows]
    firsts = np.searchsorted(owner, np.arange(len(layout.names)))
    lasts = np.append(firsts[1:], len(rows)) - 1
    values = {
        "start_moment": Column(signed["moment"][:, firsts], D.MOMENT),
        "end_moment": Column(signed["moment"][:, lasts], D.MOMENT),
        "compression": Column((signed["compression"][:, firsts] + signed["compression"][:, lasts]) / 2, D.FORCE),
    }
    if not linear:
        values |= beam_extremes(layout, rows, forces, _with_peaks(rows, distances, signed["moment"], signed["shear"]))
    found = {"beams": Reading("Beams", {"beam": Column(layout.names)}, values, keyed=True)}
    if detail:
        places = {
            "beam": Column(layout.names[owner]),
            "distance": Column(np.round(layout.offsets[rows] + distances, 5), D.LENGTH),
        }
        along = {name: Column(signed[name], dimension) for name, (_, _, dimension) in _COLUMNS.items()}
        found["beam_forces"] = Reading("Forces along the beams", places, along)
    return found


def beam_extremes(layout: Layout, rows: Array, forces: Array, moments: Array | None = None) -> dict[str, Column]:
    """The extremes along each beam of (steps, samples, 6) forces, and of any (n, steps, samples) sagging moments."""
    owner, values = layout.owner[rows], {}
    firsts = np.searchsorted(owner, np.arange(len(layout.names)))
    moments = -forces[None, ..., 4] if moments is None else moments
    for name, sign in (("max_sagging", 1), ("max_hogging", -1)):
        greatest = np.maximum.reduceat(np.maximum(sign * moments, 0).max(axis=0), firsts, axis=1)
        values[name] = Column(greatest + 0.0, D.MOMENT)
    for name in ("shear", "plan_moment", "torsion"):
        n, _, dimension = _COLUMNS[name]
        values[f"max_{name}"] = Column(np.maximum.reduceat(np.abs(forces[..., n]), firsts, axis=1), dimension)
    ratios = _yield_ratios(layout, owner, forces, np.abs(moments).max(axis=0))
    return values | {"yield_ratio": Column(np.fmax.reduceat(ratios, firsts, axis=1), D.NUMBER)}


def _with_peaks(rows: Array, distances: Array, moments: Array, shears: Array) -> Array:
    """The moments, and beside them the top of the parabola wherever the shear passes zero before the next sample."""
    gaps, before, after = np.diff(distances), shears[:, :-1], shears[:, 1:]
    passes = (before * after < 0) & (rows[1:] == rows[:-1])
    share = np.divide(before, before - after, out=np.zeros_like(before), where=passes)
    peaks = moments.copy()
    peaks[:, :-1] += share * (np.diff(moments) - after * gaps / 2)
    return np.stack([moments, peaks])


def _yield_ratios(layout: Layout, owner: Array, forces: Array, moments: Array) -> Array:
    ratios = np.full(moments.shape, np.nan)
    for n, section in enumerate(layout.sections):
        if section.yield_strength or section.plastic_moments:
            own = layout.kinds[owner] == n
            ratios[:, own] = section.yield_ratio(forces[:, own, 0], moments[:, own], forces[:, own, 5])
    return ratios


def beam_shapes(beams: Beams, states: States | None, loading: Loading | None) -> list[Shape]:
    """The beams as tubes that fit within their sections."""
    if not beams.beams:
        return []
    layout = beams.layout
    rows, distances = layout.samples
    starts, owner = np.flatnonzero(rows[1:] == rows[:-1]), layout.owner[rows]
    widths = layout.by_section("widths").min(axis=1)
    radius = np.where(widths > 0, widths, np.sqrt(layout.by_section("area")))[owner] / 2
    moved, fields = None, {}
    if states is not None:
        forces = beams.forces(states, loading)[2].astype(np.float32)
        moved = _deflections(layout, states).astype(np.float32)
        fields = {
            "moment": Field(np.hypot(forces[..., 4], forces[..., 5]), D.MOMENT),
            "compression": Field(-forces[..., 0], D.FORCE),
            "shear": Field(np.hypot(forces[..., 1], forces[..., 2]), D.FORCE),
        }
    cells, names = np.stack([starts, starts + 1], axis=1), tuple(layout.names.tolist())
    return [Shape("beam", layout.points(rows, distances), cells, radius, moved, fields, names, owner)]


def _deflections(layout: Layout, states: States) -> Array:
    """(steps, samples, 3) along cubics through the nodes."""
    rows, distances = layout.samples
    own = turned(states.displacement[:, layout.nodes], layout.axes.transpose(0, 2, 1)[:, None])[:, rows]
    t, length = (distances / layout.lengths[rows])[:, None], layout.lengths[rows, None]
    start, end = own[:, :, 0], own[:, :, 1]
    chord = end[..., :3] - start[..., :3]
    bows = [(np.cross(each[..., 3:], (1.0, 0.0, 0.0)) * length - chord) * (0, 1, 1) for each in (start, end)]
    moved = start[..., :3] + t * chord + t * (1 - t) * ((1 - t) * bows[0] - t * bows[1])
    return np.asarray((moved[:, :, None] @ layout.axes[rows])[:, :, 0])
