"""Plastic moments, and the collapse of a frame by sway. Any consistent units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from pierfe.hand._common import finite, is_fixed, one_of, positive
from pierfe.hand.frames import Column, sway_stiffness


def pipe_plastic_modulus(diameter: float, wall: float) -> float:
    """Return Z = (D³ − (D − 2t)³)/6 (Iijima 1964, §5 I iii)."""
    positive(diameter=diameter, wall=wall)
    if wall > diameter / 2:
        raise ValueError(f"A wall of {wall:g} is thicker than the radius of a pipe {diameter:g} across.")
    return (diameter**3 - (diameter - 2 * wall) ** 3) / 6


def plastic_moment(
    modulus: float,
    yield_strength: float,
    axial_ratio: float = 0.0,
    interaction: Literal["none", "linear", "cosine"] = "cosine",
) -> float:
    """Return Z·fy, lowered for an axial force of ``axial_ratio`` = N/Ny in either sense.

    ``"linear"`` is 1 − N/Ny (Iijima 1964, §5 I iii); ``"cosine"`` is cos(πN/2Ny), exact for a thin pipe. The wall must
    not buckle first, which it does near D/t = 100.
    """
    positive(modulus=modulus, yield_strength=yield_strength)
    finite(axial_ratio=axial_ratio)
    ratio = abs(axial_ratio)
    if ratio > 1:
        raise ValueError(f"The axial force is {ratio:g} times what yields the whole section, so no moment is left.")
    left = {"none": 1.0, "linear": 1 - ratio, "cosine": math.cos(math.pi * ratio / 2)}
    one_of("interaction", interaction, list(left))
    return modulus * yield_strength * left[interaction]


@dataclass(frozen=True)
class HingeEvent:
    """A corner of the capacity curve: the column, by its place in the list, hinges at this sway and total load."""

    column: int
    sway: float
    load: float


def sway_collapse(columns: Sequence[Column], plastic_moments: Sequence[float]) -> tuple[HingeEvent, ...]:
    """Return the columns' hinges in the order they form: the first is first yield and the last is collapse.

    Iijima 1964, §5 I iii. The frame is that of `sway_frame`, elastic and then perfectly plastic, with no P-delta and
    with plastic moments that the push does not change. A fixed-head column hinges at both ends at once.
    """
    positive(plastic_moments=plastic_moments)
    if len(columns) != len(plastic_moments):
        raise ValueError("Give one plastic moment for each column.")
    if any(any(column.pressure) for column in columns):
        raise ValueError("The method takes no pressure on the columns, which would move their hinges.")
    springs = [
        (sway_stiffness(column.ei, column.length, column.head), moment * (1 + is_fixed(column.head)) / column.length)
        for column, moment in zip(columns, plastic_moments, strict=True)
    ]
    events = []
    elastic, plastic = sum(stiffness for stiffness, _ in springs), 0.0
    for sway, index in sorted((limit / stiffness, index) for index, (stiffness, limit) in enumerate(springs)):
        events.append(HingeEvent(index, sway, plastic + elastic * sway))
        elastic, plastic = elastic - springs[index][0], plastic + springs[index][1]
    return tuple(events)
