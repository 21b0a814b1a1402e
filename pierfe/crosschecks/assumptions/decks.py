"""Assumptions about decks, what holds them, their loads and the analysis."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from pierfe.crosschecks.loads import Push, deck_weight, plan_of
from pierfe.crosschecks.trial import Assumption, Trial, changed
from pierfe.description.analyses import LoadedAnalysis
from pierfe.description.blocks import Block
from pierfe.description.decks import RigidDeck
from pierfe.description.loads import PointLoad
from pierfe.description.quantities import FREEDOMS, Freedom


def held(released: str, *freedoms: Freedom) -> Assumption:
    """Every deck is restrained in some directions."""

    def restrained(block: Block) -> Block:
        more = tuple(each for each in FREEDOMS if each in freedoms and each not in block.restrain)
        return changed(block, restrain=(*block.restrain, *more))

    return Assumption(released, lambda trial: trial.with_blocks(restrained))


def alone(names: Collection[str]) -> Assumption:
    """Only some of the blocks are there."""

    def impose(trial: Trial) -> Trial:
        pier = trial.pier
        if len(pier.blocks) == len(names):
            return trial
        kept = {
            "blocks": tuple(block for block in pier.blocks if block.name in names),
            "joints": tuple(joint for joint in pier.joints if all(name in names for name in joint.blocks)),
        }
        for key in ("supports", "fenders", "loads"):
            kept[key] = tuple(each for each in getattr(pier, key, ()) if getattr(each, "block", None) in (None, *names))
        kept = {key: value for key, value in kept.items() if hasattr(pier, key)}
        return replace(trial.with_pier(**kept), piles=tuple(pile for pile in trial.piles if pile.block in names))

    return Assumption("other blocks take part, through any joints", impose)


def loaded_by(loads: Sequence[Push], after: Sequence[Push] = ()) -> Assumption:
    """The analysis has only these forces, at the level of the decks."""

    def impose(trial: Trial) -> Trial:
        analysis = trial.analysis
        assert isinstance(analysis, LoadedAnalysis)
        if not after and not analysis.after and _given(trial) == list(loads):
            return trial
        simple = (*(push.as_load("loads") for push in loads), *(push.as_load("after") for push in after))
        return trial.with_pier(loads=simple).with_analysis(loads={"loads": 1.0}, after={"after": 1.0} if after else {})

    return Assumption("all loads act, at their real places and heights", impose)


def _given(trial: Trial) -> list[Push | None]:
    """The analysis's loads as they stand; None for one that is more than a force at a deck's level."""
    factors: dict[str, float] = getattr(trial.analysis, "loads", {})
    found: list[Push | None] = []
    for load in trial.pier.loads:
        if factor := factors.get(load.case):
            block = trial.pier.block(load.block) if isinstance(load, PointLoad) else None
            if (
                isinstance(load, PointLoad)
                and block
                and block.place(load.at)[2] == block.level
                and not any(load.moment)
            ):
                x, y, z = (factor * part for part in load.force)
                found.append(Push(load.block, (load.at[0], load.at[1]), (x, y, z)))
            else:
                found.append(None)
    return found


def _rigid(trial: Trial) -> Trial:
    def rigid(block: Block) -> Block:
        if block.deck.kind == "rigid":
            return block
        weight = deck_weight(trial.pier, block) / plan_of(block)[0]
        shape = {key: getattr(block.deck, key) for key in ("thickness", "soffit")}
        return changed(block, deck=RigidDeck.model_construct(weight=weight, **shape))

    return trial.with_blocks(rigid)


def _piles_only(trial: Trial) -> Trial:
    return trial


def _first_order(trial: Trial) -> Trial:
    analysis = trial.analysis
    if not isinstance(analysis, LoadedAnalysis):
        return trial
    acts = analysis.plasticity != "elastic" if analysis.p_delta is None else analysis.p_delta
    return trial.with_analysis(p_delta=False) if acts else trial


def _elastic(trial: Trial) -> Trial:
    analysis = trial.analysis
    if not isinstance(analysis, LoadedAnalysis) or analysis.plasticity == "elastic":
        return trial
    return trial.with_analysis(plasticity="elastic", p_delta=analysis.p_delta is not False)


NO_TURN = held("the deck turns in plan", "rz")
NO_TILT = held("the deck tilts", "rx", "ry")
RIGID_DECK = Assumption("the deck bends", _rigid)
NO_SUPPORTS = Assumption("the supports hold the deck", lambda trial: trial.with_pier(supports=()))
PILES_ONLY = Assumption("walls and struts take part", _piles_only)
FIRST_ORDER = Assumption("axial forces act through the sway (P-delta)", _first_order)
ELASTIC = Assumption("members yield", _elastic)
