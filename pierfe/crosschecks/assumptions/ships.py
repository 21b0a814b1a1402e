"""Assumptions about a ship, its fenders and the berth behind them."""

from collections.abc import Callable, Mapping
from typing import Any

from pierfe.crosschecks.assumptions.decks import held
from pierfe.crosschecks.trial import Assumption, Trial, changed
from pierfe.description.berthing import Berthing
from pierfe.description.fenders import Fender, FenderFactors
from pierfe.description.quantities import FREEDOMS


def berthing_of(trial: Trial) -> Berthing:
    """The trial's analysis."""
    assert isinstance(trial.analysis, Berthing)
    return trial.analysis


def _with_ship(trial: Trial, **changes: Any) -> Trial:
    name = berthing_of(trial).ship
    return trial.with_pier(ships=trial.pier.ships | {name: changed(trial.pier.ships[name], **changes)})


def _with_fenders(trial: Trial, change: Callable[[Fender], Fender]) -> Trial:
    return trial.with_pier(fenders=tuple(map(change, trial.pier.fenders)))


def one_contact(places: Mapping[str, tuple[float, ...]]) -> Assumption:
    """Only some fenders are there, each moved to its place, and all are touched at once."""

    def impose(trial: Trial) -> Trial:
        kept = [each for each in trial.pier.fenders if each.name in places]
        gap = min(each.gap for each in kept)
        return trial.with_pier(fenders=tuple(changed(each, at=places[each.name], gap=gap) for each in kept))

    return Assumption("every fender takes part, where it stands", impose)


def linear_fenders(stiffnesses: Mapping[str, float]) -> Assumption:
    """Each fender is a spring that never bottoms out. Its stiffness holds all the factors."""

    def linear(fender: Fender) -> Fender:
        keys = dict.fromkeys(("shape", "curve", "height", "reaction", "energy", "length", "rated_deflection"))
        return changed(fender, stiffness=stiffnesses[fender.name], factors=FenderFactors.model_construct(), **keys)

    return Assumption(
        "fenders follow their curves", lambda t: _with_fenders(t, linear).with_analysis(fender_factor=1.0)
    )


def lasting(seconds: float) -> Assumption:
    """The run covers the first blow, and no more."""
    return Assumption("the run is as long as the description has it", lambda t: t.with_analysis(duration=seconds))


def _square(trial: Trial) -> Trial:
    moving = {"angle": 0.0, "velocity_along": 0.0, "yaw_rate": 0.0, "forces": ()}
    square = _with_ship(trial.with_analysis(**moving), parallel_body=None, bow_radius=None)
    return square.with_analysis(large_motion=None) if berthing_of(trial).large_motion else square


def _massless(trial: Trial) -> Trial:
    pier = trial.pier
    bare = trial.with_blocks(lambda block: changed(block, deck=changed(block.deck, weight=0.0))).with_analysis(
        masses={}
    )
    materials = {name: changed(material, density=0.0) for name, material in pier.materials.items()}
    return bare.with_pier(materials=materials, site=changed(pier.site, water_level=None))


def _plain_fenders(trial: Trial) -> Trial:
    return _with_fenders(trial, lambda each: changed(each, friction=0.0, energy_loss=0.0, crushes=False))


SQUARE_ON = Assumption("the ship has its real hull, heading and motion", _square)
NO_ROLL = Assumption("the ship rolls", lambda trial: _with_ship(trial, roll_radius=None, metacentric_height=None))
RIGID_HULL = Assumption("the hull gives way", lambda trial: _with_ship(trial, hull_stiffness=None))
NO_ADDED_MASS = Assumption("water adds to the ship's mass", lambda trial: _with_ship(trial, added_mass=None))
ADDED_MASS = Assumption(
    "the water is Wakakuwa's, not a constant added mass", lambda t: t.with_analysis(water="added_mass")
)
RIGID_BERTH = Assumption("the berth gives way", lambda trial: held("", *FREEDOMS).impose(_massless(trial)))
PLAIN_FENDERS = Assumption("fenders have friction, and lose energy", _plain_fenders)
MASSLESS_BERTH = Assumption("the berth has mass and damping", _massless)
FINE_STEPS = Assumption("the time step is the given one", lambda trial: trial.with_analysis(time_step=None))
