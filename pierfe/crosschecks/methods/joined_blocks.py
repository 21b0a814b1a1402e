"""Sharing between blocks: rigid shear keys pass load from one turning block to the next."""

from collections.abc import Collection, Iterator

import numpy as np

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions.decks import alone, simplified
from pierfe.crosschecks.loads import most_pushed, plan_of, resultant, sideways
from pierfe.crosschecks.plan_view import IN_PLAN, PlanView, in_plan
from pierfe.crosschecks.sway import as_linear_statics, main_axis, named
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Plan, Quantity, Trial, changed
from pierfe.description import connections
from pierfe.description.analyses import Static
from pierfe.description.connections import Joint, Springs
from pierfe.description.pier import Description
from pierfe.description.quantities import Freedom
from pierfe.dimensions import Dimension as D

_NEGLIGIBLE = 0.01
"""A sway or a force below this share of the largest is not worth a bridge."""


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The sway of the most loaded block and of a neighbour, the force in a key, and the largest moment in a pile."""
    joints = {name: key for name, joint in connections.named(pier.joints, "J").items() if (key := _as_key(joint))}
    if not joints:
        raise NotApplicableError("No joint ties two blocks along x or y.")
    pushes = sideways(pier, analysis)
    block = most_pushed(pier, pushes)
    names = _joined_to(block.name, joints.values())
    if len(names) == 1:
        raise NotApplicableError(f"No joint ties the loaded block, {block.name}, to another along x or y.")
    joints = {name: joint for name, joint in joints.items() if joint.blocks[0] in names}
    angle = next(iter(joints.values())).angle
    views = [PlanView.of(pier, pier.block(name), analysis.soil_factor, angle) for name in names]
    keys: dict[tuple[str, Freedom], hand.ShearKey] = {}
    for name, joint in joints.items():
        views[0].require_square(joint)
        (first, second), at = map(names.index, joint.blocks), views[0].point(*joint.at[:2])
        keys |= {(name, way): hand.ShearKey(first, second, *at, way) for way in ("x", "y") if way in joint.tie}
    loads = [view.loads(pushes) for view in views]
    found = hand.share_between_blocks([view.springs for view in views], loads, list(keys.values()))

    load = resultant([push for push in pushes if push.block == block.name])
    way = main_axis(block, load)
    sways = {
        view.block.name: float(np.dot(view.in_site(*each.displacement(*view.point(*plan_of(view.block)[1]))), way))
        for view, each in zip(views, found.blocks, strict=True)
    }
    quantities = [
        Quantity(f"sway of {name} along {named(way)}", D.DISPLACEMENT, sways[name], readers.sway(name, way))
        for name in (names[0], max(names[1:], key=lambda name: abs(sways[name])))
        if abs(sways[name]) > _NEGLIGIBLE * max(map(abs, sways.values()))
    ]
    force, (joint_name, axis) = max(zip(found.key_forces, keys, strict=True), key=lambda each: abs(each[0]))
    if abs(force) > _NEGLIGIBLE * np.hypot(*load):
        read = readers.cell("joints", joint_name, "force", IN_PLAN.index(axis), -float(np.sign(force)))
        quantities.append(Quantity(f"force in joint {joint_name} along {axis}", D.FORCE, abs(force), read))
    moment = max(view.largest(each)[1] for view, each in zip(views, found.blocks, strict=True))
    quantities.append(Quantity("largest pile moment", D.MOMENT, moment, readers.largest("max_moment", *names)))
    yield Plan(
        "Each block sways and turns as in block rotation, and the keys take the forces that keep the blocks together. "
        f"In {block.name}, {views[0].along_x.columns_working}.",
        quantities,
        [
            *in_plan(views),
            Assumption("the joints act as they are given, not as rigid keys", _keyed),
            alone(names),
            *as_linear_statics(pier, pushes),
        ],
    )


def _as_key(joint: Joint) -> Joint | None:
    """A joint as a rigid key at the level of the deck, in each direction in plan in which it acts both ways."""
    gaps = {name: sum(way[1] == name for way in joint.gap) for name in IN_PLAN}
    sprung = [name for name in IN_PLAN if gaps[name] == 2 or (getattr(joint.stiffness, name) and not gaps[name])]
    tie = tuple(name for name in (*joint.tie, *sprung) if name in IN_PLAN)
    springs = Springs.model_construct() if joint.stiffness.given else joint.stiffness
    return changed(joint, at=joint.at[:2], tie=tie, stiffness=springs, gap={}) if tie else None


def _keyed(trial: Trial) -> Trial:
    return trial.with_pier(joints=simplified(trial.pier.joints, "J", _as_key))


def _joined_to(name: str, joints: Collection[Joint]) -> list[str]:
    """A block, and then all that joints lead to from it."""
    names = [name]
    for reached in names:  # The list grows as it is walked.
        names += sorted({other for joint in joints if reached in joint.blocks for other in joint.blocks} - set(names))
    return names
