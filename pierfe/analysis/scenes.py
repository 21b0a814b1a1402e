"""A structure, its seabed and its water as shapes to draw."""

import numpy as np

from pierfe.analysis.pile_envelope import sampled_sections, stress_in
from pierfe.build.loading import Loading
from pierfe.build.piles.family import Family
from pierfe.build.structure import Structure
from pierfe.description.site import Site
from pierfe.dimensions import Dimension as D
from pierfe.model import Array, States
from pierfe.results import Field, Shape

_FIELDS = {"moment": D.MOMENT, "compression": D.FORCE, "shear": D.FORCE, "stress": D.STRESS}


def shapes_of(structure: Structure, states: States | None = None, loading: Loading | None = None) -> list[Shape]:
    """Everything to draw, with a frame for each state. With no states it is the structure at rest."""
    shapes = structure.shapes(states, loading)
    if structure.families:
        shapes.insert(0, _piles(structure.families, states, loading))
    return [*shapes, *surroundings(structure.pier.site, np.concatenate([shape.points for shape in shapes]))]


def surroundings(site: Site, points: Array) -> list[Shape]:
    """The seabed and the water, somewhat wider than some points."""
    low, high = points.min(axis=0), points.max(axis=0)
    margin = max(0.15 * float((high - low)[1:].max()), 3.0)
    (x0, y0), (x1, y1) = low[:2] - margin, high[:2] + margin
    corners = [y for y, _ in site.seabed if y0 < y < y1] if isinstance(site.seabed, tuple) else []
    profiles = {"seabed": [(y, site.seabed_at(y)) for y in (y0, *corners, y1)]}
    if site.water_level is not None:
        profiles["water"] = [(y0, site.water_level), (y1, site.water_level)]
    return [
        Shape(
            "water" if kind == "water" else "seabed",
            np.array([(x, y, z) for y, z in profile for x in (x0, x1)]),
            2 * np.arange(len(profile) - 1)[:, None] + np.array([0, 1, 3, 2]),
        )
        for kind, profile in profiles.items()
    ]


def _piles(families: list[Family], states: States | None, loading: Loading | None) -> Shape:
    parts = [_family(family, states, loading) for family in families]
    counts = np.concatenate(
        [[len(part["radius"]) // len(f.piles)] * len(f.piles) for f, part in zip(families, parts, strict=True)]
    )
    owner = np.repeat(np.arange(len(counts)), counts)
    points = np.concatenate([part["points"] for part in parts])
    starts = np.flatnonzero(owner[1:] == owner[:-1])
    moving = {
        name: np.concatenate([part[name] for part in parts], axis=1) for name in parts[0].keys() - {"points", "radius"}
    }
    return Shape(
        "pile",
        points,
        np.stack([starts, starts + 1], axis=1),
        np.concatenate([part["radius"] for part in parts]),
        moving.get("displacement"),
        {name: Field(moving[name], dimension) for name, dimension in _FIELDS.items() if name in moving},
        tuple(pile.name for family in families for pile in family.piles),
        owner,
    )


def _family(family: Family, states: States | None, loading: Loading | None) -> dict[str, Array]:
    mesh, count = family.pattern.mesh, len(family.piles)
    shown = mesh.shown & (np.diff(mesh.samples, prepend=-1.0) > 1e-9)
    radius = np.empty(len(mesh.samples))
    sections = sampled_sections(family)
    for section, mask in sections:
        radius[mask] = (max(section.widths) or section.depth) / 2
    found = {"points": family.points(mesh.samples[shown]).reshape(-1, 3), "radius": np.tile(radius[shown], count)}
    if states is None:
        return found
    own = family.states(states, loading)
    forces = own.forces[:, :, shown]
    stress = np.empty(forces.shape[:3])
    for section, mask in sections:
        stress[:, :, mask[shown]] = stress_in(family, section, [forces[:, :, mask[shown], n] for n in (2, 3, 4)])
    values = {
        "displacement": family.to_site(own.deflections[:, :, shown]),
        "moment": np.hypot(forces[..., 3], forces[..., 4]),
        "compression": -forces[..., 2],
        "shear": np.hypot(forces[..., 0], forces[..., 1]),
        "stress": stress,
    }
    return found | {
        name: each.reshape(len(states), -1, *each.shape[3:]).astype(np.float32) for name, each in values.items()
    }
