"""The automatic mesh against the exact solution of a beam on stepwise uniform springs."""

import math
import random
from itertools import pairwise

import numpy as np
import pytest

import pierfe

E = 2e8


def pile(level, tip, layers, sections, fixed_head, force=100.0, **analysis):
    segments = [{"section": f"s{n}", "bottom": bottom} for n, (bottom, _, _) in enumerate(sections)]
    del segments[-1]["bottom"]
    return pierfe.Description(
        site={"seabed": 0.0, "layers": [{"bottom": z, "lateral": {"model": "chang", "k": k}} for z, k in layers]},
        materials={"steel": {"E": E, "density": 0}},
        sections={
            f"s{n}": {"shape": "pipe", "diameter": diameter, "wall": wall, "material": "steel"}
            for n, (_, diameter, wall) in enumerate(sections)
        },
        blocks=[
            {
                "name": "B",
                "level": level,
                "x": [-1, 1],
                "y": [-1, 1],
                "restrain": ["rx", "ry"] if fixed_head else [],
                "deck": {"kind": "rigid"},
                "piles": [{"name": "P", "x": 0, "y": 0, "tip": tip, "segments": segments}],
            }
        ],
        loads=[{"case": "H", "kind": "point", "block": "B", "at": [0, 0], "force": [0, force, 0]}],
        analyses=[{"name": "push", "kind": "static", "loads": {"H": 1}, **analysis}],
    )


def exact(level, tip, layers, sections, fixed_head, force=100.0):
    """Head deflection and greatest moment, by sweeping the relation between forces and motions up from the tip."""
    cuts = {level, tip, 0.0, *(z for z, _ in layers), *(z for z, _, _ in sections)}
    levels = sorted({*(z for z in cuts if tip <= z <= level), *np.linspace(tip, level, 600)})
    impedance, steps = np.zeros((2, 2)), []
    for low, high in pairwise(levels):
        middle = (low + high) / 2
        _, diameter, wall = next(each for each in sections if each[0] < middle)
        rigidity = E * math.pi / 64 * (diameter**4 - (diameter - 2 * wall) ** 4)
        modulus = diameter * next(k for z, k in layers if z < middle) if middle < 0 else 0.0
        slopes = np.array([[0, 1, 0, 0], [0, 0, 1 / rigidity, 0], [0, 0, 0, 1], [-modulus, 0, 0, 0]])
        above = sum(np.linalg.matrix_power(slopes * (high - low), n) / math.factorial(n) for n in range(7)) @ np.vstack(
            [np.eye(2), impedance]
        )
        steps.append((np.linalg.inv(above[:2]), impedance))
        impedance = above[2:] @ steps[-1][0]
    motion = np.array([-force / impedance[1, 0], 0]) if fixed_head else np.linalg.solve(impedance, [0, -force])
    deflection, moments = motion[0], [abs(impedance[0] @ motion)]
    for down, below in reversed(steps):
        motion = down @ motion
        moments.append(abs(below[0] @ motion))
    return deflection, max(moments)


def drawn(seed):
    draw = random.Random(seed)
    tip = -draw.choice([1.5, 3, 6, 12, 25, 60]) * draw.uniform(0.8, 1.2)
    bottoms, z = [], 0.0
    for _ in range(draw.randint(0, 5)):
        z -= draw.choice([0.002, 0.03, 0.1, 0.4, 1.5, 5]) * draw.uniform(0.7, 1.3)
        bottoms.append(z)
    layers = [(z, 10 ** draw.uniform(2.7, 5.7)) for z in (*bottoms, -100.0)]
    level, diameter = draw.choice([0.01, 0.5, 4, 20]), draw.uniform(0.3, 2)
    steps = sorted((draw.uniform(tip, level) for _ in range(draw.randint(0, 2))), reverse=True)
    sections = [(z, diameter, diameter / draw.uniform(25, 90)) for z in (*steps, -200.0)]
    return level, tip, layers, sections, draw.random() < 0.5


@pytest.mark.parametrize("seed", range(0, 40, 2))
def test_short_piles_and_thin_layers_need_no_tuning(seed):
    case = drawn(seed)
    deflection, moment = exact(*case)
    result = pierfe.run(pile(*case), summary_only=True, shortcuts=seed % 4 == 0)["push"]
    assert result.blocks["B"].displacement[1] == pytest.approx(deflection, rel=2e-3)
    assert result.piles.loc["B/P1", "max_moment"] == pytest.approx(moment, rel=2e-3)


def test_the_error_falls_with_the_fourth_power_of_the_panel():
    case = (0.01, -7.0, [(-100.0, 2e4)], [(-200.0, 0.8, 0.012)], False)
    errors = [
        abs(pierfe.run(pile(*case, refine=refine))["push"].blocks["B"].displacement[1] / exact(*case)[0] - 1)
        for refine in (1, 2)
    ]
    assert errors[0] / errors[1] > 10


def test_the_diagrams_follow_changs_closed_form():
    result = pierfe.run(pile(0.001, -40.0, [(-100.0, 2e4)], [(-200.0, 0.8, 0.012)], False))["push"]
    beta = (2e4 * 0.8 / (4 * E * math.pi / 64 * (0.8**4 - 0.776**4))) ** 0.25
    along = result.table("pile_forces").query("elevation <= 0")
    x = -beta * along["elevation"]
    assert np.abs(-along["moment_x"] - 100 / beta * np.exp(-x) * np.sin(x)).max() < 2e-3 * 100 / beta
    assert np.abs(along["shear_y"] - 100 * np.exp(-x) * (np.cos(x) - np.sin(x))).max() < 1
    soil = result.table("soil")
    assert soil["reaction_y"] @ soil["length"] == pytest.approx(-100, rel=1e-6)
