"""Assumptions about decks, what holds them, their loads and the analysis."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from pierfe.crosschecks.loads import Push, deck_weight, plan_of, pushes_of
from pierfe.crosschecks.trial import Assumption, Trial, changed
from pierfe.description.analyses import LoadedAnalysis
from pierfe.description.blocks import Block
from pierfe.description.connections import Kind, named
from pierfe.description.decks import RigidDeck
from pierfe.description.loads import AtPoint
from pierfe.description.quantities import FREEDOMS, Freedom


def held(released: str, *freedoms: Freedom) -> Assumption:
    """Every deck is restrained in some directions."""

    def restrained(block: Block) -> Block:
        more = tuple(each for each in FREEDOMS if each in freedoms and each not in block.restrain)
        return changed(block, restrain=(*block.restrain, *more))

    return Assumption(released, lambda trial: trial.with_blocks(restrained))


def simplified(connections: tuple[Kind, ...], prefix: str, change: Callable[[Kind], Kind | None]) -> tuple[Kind, ...]:
    """Joints or supports, each changed or left out. Those that stay keep their names."""
    found = {name: change(each) for name, each in named(connections, prefix).items()}
    if all(found.values()):
        return tuple(filter(None, found.values()))
    return tuple(changed(each, name=name) for name, each in found.items() if each)


def alone(names: Collection[str]) -> Assumption:
    """Only some of the blocks are there."""

    def impose(trial: Trial) -> Trial:
        pier = trial.pier
        if len(pier.blocks) == len(names):
            return trial
        kept: dict[str, object] = {
            "blocks": tuple(block for block in pier.blocks if block.name in names),
            "joints": simplified(pier.joints, "J", lambda each: each if set(each.blocks) <= set(names) else None),
            "supports": tuple(each for each in pier.supports if each.block in names),
            "fenders": tuple(each for each in pier.fenders if each.block in names),
            "loads": tuple(each for each in pier.loads if getattr(each, "block", None) in (None, *names)),
        }
        return replace(trial.with_pier(**kept), piles=tuple(pile for pile in trial.piles if pile.block in names))

    return Assumption("other blocks take part, through any joints", impose)


def loaded_by(loads: Sequence[Push], after: Sequence[Push] = ()) -> Assumption:
    """The analysis has only these forces, at the level of the decks."""

    def impose(trial: Trial) -> Trial:
        analysis = trial.analysis
        assert isinstance(analysis, LoadedAnalysis)
        if not after and not analysis.after and _are_given(trial, loads):
            return trial
        simple = (*(push.as_load("loads") for push in loads), *(push.as_load("after") for push in after))
        return trial.with_pier(loads=simple).with_analysis(loads={"loads": 1.0}, after={"after": 1.0} if after else {})

    return Assumption("all loads act, at their real places and heights", impose)


def _are_given(trial: Trial, pushes: Sequence[Push]) -> bool:
    """Whether the analysis's loads are just these forces, each at the level of its deck."""
    pier, factors = trial.pier, getattr(trial.analysis, "loads", {})
    loads = [load for load in pier.loads if factors.get(load.case)]
    level = all(
        isinstance(load, AtPoint) and load.at[2:] in ((), (pier.block(load.block).level,)) and not any(load.action[3:5])
        for load in loads
    )
    if not level or len(loads) != len(pushes):
        return False
    pairs = zip(pushes_of(pier, factors), pushes, strict=True)
    return all(a.at == b.at and math.dist(a.force, b.force) <= 1e-9 * math.hypot(*a.force) for a, b in pairs)


def _rigid(trial: Trial) -> Trial:
    def rigid(block: Block) -> Block:
        if block.deck.kind == "rigid":
            return block
        weight = deck_weight(trial.pier, block) / plan_of(block)[0]
        shape = {key: getattr(block.deck, key) for key in ("thickness", "soffit")}
        return changed(block, deck=RigidDeck.model_construct(weight=weight, **shape))

    return trial.with_blocks(rigid)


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
NO_JOINTS = Assumption("joints tie the blocks that are struck", lambda trial: trial.with_pier(joints=()))
NO_SUPPORTS = Assumption("the supports hold the deck", lambda trial: trial.with_pier(supports=()))
NO_STRUTS = Assumption("struts brace the piles", lambda trial: trial.with_blocks(lambda b: changed(b, struts=())))
NOTHING_HELD = Assumption("the loads of `after` act", lambda trial: trial.with_analysis(after={}))
FIRST_ORDER = Assumption("axial forces act through the sway (P-delta)", _first_order)
ELASTIC = Assumption("members yield", _elastic)
