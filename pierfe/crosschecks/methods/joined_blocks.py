"""Sharing between blocks: rigid shear keys pass load from one turning block to the next."""

from collections.abc import Iterator

from pierfe import hand
from pierfe.crosschecks import readers
from pierfe.crosschecks.assumptions.decks import alone
from pierfe.crosschecks.loads import most_pushed, plan_of, resultant, sideways
from pierfe.crosschecks.plan_view import IN_PLAN, PlanView, alike, in_plan
from pierfe.crosschecks.sway import as_linear_statics, main_axis, named
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Plan, Quantity, Trial
from pierfe.description.analyses import Static
from pierfe.description.connections import Joint
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D


def plans(pier: Description, analysis: Static) -> Iterator[Plan]:
    """The sway of the most loaded block and of its neighbour, and the largest moment in any pile."""
    joints = _as_keys(pier.joints)
    if not joints:
        raise NotApplicableError("No joint ties two blocks along x or y.")
    pushes = sideways(pier, analysis)
    block = most_pushed(pier, pushes)
    names = _joined_to(block.name, joints)
    if len(names) == 1:
        raise NotApplicableError(f"No joint ties the loaded block, {block.name}, to another along x or y.")
    views = [PlanView.of(pier, pier.block(name), analysis.soil_factor) for name in names]
    keys = [
        hand.ShearKey(names.index(joint.blocks[0]), names.index(joint.blocks[1]), joint.at[0], joint.at[1], direction)
        for joint in joints
        for direction in ("x", "y")
        if joint.blocks[0] in names and direction in joint.tie
    ]
    found = hand.share_between_blocks([view.springs for view in views], [view.loads(pushes) for view in views], keys)
    way = main_axis(block, resultant([push for push in pushes if push.block == block.name]))
    moved = [each.displacement(*plan_of(view.block)[1]) for view, each in zip(views, found.blocks, strict=True)]
    sways = {name: x * way[0] + y * way[1] for name, (x, y) in zip(names, moved, strict=True)}
    shown = [name for name in (names[0], max(names[1:], key=lambda name: abs(sways[name])))]
    quantities = [
        Quantity(f"sway of {name} along {named(way)}", D.DISPLACEMENT, sways[name], readers.sway(name, way))
        for name in shown
        if abs(sways[name]) > 0.01 * max(map(abs, sways.values()))
    ]
    moment = max(view.largest(each)[1] for view, each in zip(views, found.blocks, strict=True))
    quantities.append(Quantity("largest pile moment", D.MOMENT, moment, readers.largest("max_moment", *names)))
    force, key = max(zip(found.key_forces, keys, strict=True), key=lambda each: abs(each[0]))
    yield Plan(
        "Each block sways and turns as in block rotation, and the keys take the forces that keep the blocks together: "
        f"at most {pier.show(abs(force), D.FORCE)}, along {key.direction} between {names[key.first]} and "
        f"{names[key.second]}. In {block.name}, {views[0].along_x.columns_working}.",
        quantities,
        [
            *in_plan(views),
            Assumption("the joints act as they are given, not as rigid keys", _keyed),
            alone(names),
            *as_linear_statics(pushes),
        ],
    )


def _as_keys(joints: tuple[Joint, ...]) -> tuple[Joint, ...]:
    """Each joint that acts along x or y, as a rigid key at the level of the deck."""
    keys = []
    for joint in joints:
        if tie := tuple(name for name in joint.tie if name in IN_PLAN):
            keys.append(Joint.model_construct(blocks=joint.blocks, at=joint.at[:2], tie=tie))
    return tuple(keys)


def _keyed(trial: Trial) -> Trial:
    keys = _as_keys(trial.pier.joints)
    return trial if alike(keys, trial.pier.joints) else trial.with_pier(joints=keys)


def _joined_to(name: str, joints: tuple[Joint, ...]) -> list[str]:
    """A block, and then all that joints lead to from it."""
    names = [name]
    for reached in names:  # The list grows as it is walked.
        names += {other for joint in joints if reached in joint.blocks for other in joint.blocks} - set(names)
    return [name, *sorted(names[1:])]
