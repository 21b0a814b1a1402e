"""Joints between blocks, supports, and the restraints of rigid decks."""

from typing import TYPE_CHECKING

from pierfe.build.readings import Reading
from pierfe.description.quantities import FREEDOMS
from pierfe.model import GROUND, States
from pierfe.model.types import turned_axes

if TYPE_CHECKING:
    from pierfe.build.structure import Structure


class Connections:
    """The springs that join and hold the blocks."""

    def __init__(self, structure: "Structure") -> None:
        pier, model, decks = structure.pier, structure.model, structure.decks
        for block in pier.blocks:
            if block.restrain:
                held = {n: structure.rigid(block.name)[n] for n in map(FREEDOMS.index, block.restrain)}
                model.tie(
                    GROUND, decks[block.name].master, held, f"the restraint of {block.name}", turned_axes(block.angle)
                )
        for joint in pier.joints:
            one, other = joint.blocks
            point = pier.block(one).place(joint.at)
            held = {n: structure.rigid(one)[n] for n in map(FREEDOMS.index, joint.tie)}
            model.tie(decks[one].node_at(point), decks[other].node_at(point), held, "a joint")
        for support in pier.supports:
            held = {n: structure.rigid(support.block)[n] for n in map(FREEDOMS.index, support.fix)}
            held |= {n: k for n, name in enumerate(FREEDOMS) if (k := getattr(support.stiffness, name))}
            model.tie(
                GROUND, decks[support.block].node_at(pier.block(support.block).place(support.at)), held, "a support"
            )

    def readings(self, states: States) -> dict[str, Reading]:
        """The forces in joints and supports."""
        return {}
