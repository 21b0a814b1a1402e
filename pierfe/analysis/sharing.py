"""How the blocks carry horizontal load: their centres of mass and rigidity, and the share of each row and frame."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from pierfe.analysis.context import Context
from pierfe.build.decks import Deck
from pierfe.build.loading import Loading
from pierfe.build.structure import Structure
from pierfe.dimensions import GRAVITY
from pierfe.dimensions import Dimension as D
from pierfe.engine.session import Session
from pierfe.model import Array, States
from pierfe.model.balance import LIMIT
from pierfe.results import Column, Result, Table

MOST_IN_SUMMARY = 300
"""With more piles than this, the two tables would slow a quick run, and are left out of the summary."""

_known: WeakKeyDictionary[Structure, dict[str, Column]] = WeakKeyDictionary()


class Sharing:
    """The tables `centres` and `shares` of a static analysis.

    Make it before the analysis opens its session: the two then take turns in one worker.
    """

    def __init__(self, structure: Structure, context: Context) -> None:
        self.structure, self.keyed = structure, len(structure.places) <= MOST_IN_SUMMARY
        self.wanted = bool(structure.families) and (self.keyed or context.detail)
        if self.wanted and structure not in _known:
            _known[structure] = _centres(structure, context)

    def report(self, state: States, loading: Loading, result: Result) -> None:
        """Add the tables for one state."""
        if not self.wanted:
            return
        patterns = _patterns(self.structure).values()
        turns = [np.vdot(pattern[2], state.displacement[-1, nodes]) for nodes, pattern in patterns]
        columns = _known[self.structure] | {"rotation": Column(turns, D.ROTATION)}
        result.tables["centres"] = Table("Centres of mass and rigidity, and rotation in plan", columns, self.keyed)
        shares = _shares(self.structure, state, loading)
        result.tables["shares"] = Table("Horizontal force on each row and frame of piles", shares, self.keyed)


def _patterns(structure: Structure) -> dict[str, tuple[Array, Array]]:
    """By block, nodes and (3, nodes, 6) loads on them: unit forces along its x and y at its centre, and a unit torque.

    The work that each does on a motion is the sway, or the turn, of the rigid body that best fits the pile heads.
    """
    found = {}
    for name, deck in structure.decks.items():
        heads = [family.heads for family in structure.families if family.piles[0].block == name]
        if not heads:
            continue
        nodes = np.unique(np.concatenate(heads))
        points = np.array([structure.model.points[node] for node in nodes.tolist()])
        arms, pattern = points - points.mean(axis=0), np.zeros((3, len(nodes), 6))
        if (polar := (arms**2).sum()) > 1e-6:
            pattern[2, :, :3] = np.cross((0, 0, 1), arms) / polar
        else:
            pattern[2, :, 5] = 1 / len(nodes)
        for way in (0, 1):
            pattern[way, :, :3] = deck.axes[way] / len(nodes)
            pattern[way] += np.cross(deck.centre - points.mean(axis=0), deck.axes[way])[2] * pattern[2]
        found[name] = nodes, pattern
    return found


def _centres(structure: Structure, context: Context) -> dict[str, Column]:
    names = list(_patterns(structure))
    decks = [structure.decks[name] for name in names]
    flexibility = _alone(structure, context)
    turning = flexibility[:, 2, 2]
    offsets = np.stack([-flexibility[:, 1, 2], flexibility[:, 0, 2]], axis=1) / turning[:, None]
    sway = flexibility[:, [0, 1], [0, 1]] - flexibility[:, :2, 2] ** 2 / turning[:, None]
    rigidity = [deck.centre[:2] + offset @ deck.axes[:2, :2] for deck, offset in zip(decks, offsets, strict=True)]
    masses = np.array([_mass(deck) for deck in decks])
    return {
        "block": Column(names),
        "deck_mass": Column(masses[:, 0], D.MASS),
        "centre_of_mass": Column(masses[:, 1:], D.LENGTH),
        "centre_of_rigidity": Column(rigidity, D.LENGTH),
        "stiffness": Column(1 / sway, D.STIFFNESS),
        "torsional_stiffness": Column(1 / turning, D.ROTATIONAL_STIFFNESS),
    }


def _mass(deck: Deck) -> Array:
    """The mass of a deck and its beams, and the x and y of its centre."""
    loading = Loading.none(deck.model)
    deck.load_weight(loading, (0.0, 0.0, 1.0), buoyant=False)
    if not (weight := loading.resultant[2]):
        return np.array([0.0, np.nan, np.nan])
    arms = np.array(deck.model.points) - deck.centre
    moment = (np.cross(arms, loading.nodal[:, :3]) + loading.nodal[:, 3:]).sum(axis=0)
    return np.array([weight / GRAVITY, deck.centre[0] - moment[1] / weight, deck.centre[1] + moment[0] / weight])


def _alone(structure: Structure, context: Context) -> Array:
    """(blocks, 3, 3) the flexibility in plan of each block on its own piles, with the soil at its modulus."""
    pier, options = structure.pier, structure.options
    held = pier.joints or pier.supports or any({"x", "y", "rz"} & set(block.restrain) for block in pier.blocks)
    if structure.linear and not held:
        return _flexibility(structure, context.factorised(structure))
    blocks = tuple(
        block.model_copy(update={"restrain": tuple(way for way in block.restrain if way in ("z", "rx", "ry"))})
        for block in pier.blocks
        if structure.decks[block.name].piles
    )
    twin = Structure(
        pier.model_copy(update={"blocks": blocks, "joints": (), "supports": (), "loads": ()}),
        replace(options, plasticity="elastic", p_delta=False, linear=True, dynamic=False, moving_ground=False),
    )
    with Session(twin.model) as own:
        return _flexibility(twin, own)


def _flexibility(structure: Structure, session: Session) -> Array:
    """NaN if some block does not stand alone."""
    patterns = _patterns(structure).values()
    found = np.empty((len(patterns), 3, 3))
    for way in range(3):
        loads = np.zeros((len(structure.model.points), 6))
        for nodes, pattern in patterns:
            loads[nodes] += pattern[way]
        state = session.solve(loads)
        if state is None or not structure.balance.error(state, loads) < LIMIT:
            return np.full_like(found, np.nan)
        found[:, :, way] = [np.tensordot(pattern, state.displacement[0, nodes]) for nodes, pattern in patterns]
    return found


def _shares(structure: Structure, state: States, loading: Loading) -> dict[str, Column]:
    """The horizontal force on the heads of each row and frame, in the block's axes, and its part of the block's."""
    heads = [family.to_site(family.states(state, loading).forces[:, :, 0, :3])[-1] for family in structure.families]
    forces = np.concatenate(heads)[structure.pile_order]
    rows, first = [], 0
    for name, deck in structure.decks.items():
        own = forces[first : first + len(deck.piles)] @ deck.axes[:2].T
        total, least = own.sum(axis=0), 1e-6 * np.abs(forces).sum()
        first += len(deck.piles)
        along = total / (total @ total) if np.hypot(*total) > least else np.full(2, np.nan)
        for line, axis in (("row", 1), ("frame", 0)):
            places, group = np.unique(np.round([pile.grid[axis] for pile in deck.piles], 3), return_inverse=True)
            taken = np.stack([np.bincount(group, column) for column in own.T], axis=1)
            lines = zip(places, np.bincount(group), taken, taken @ along, strict=True)
            rows += [(f"{name}/{line}{n}", line, *each) for n, each in enumerate(lines, start=1)]
    dimensions = {"name": None, "line": None, "at": D.LENGTH, "piles": D.NUMBER, "force": D.FORCE, "share": D.NUMBER}
    return {key: Column([row[n] for row in rows], dimension) for n, (key, dimension) in enumerate(dimensions.items())}
