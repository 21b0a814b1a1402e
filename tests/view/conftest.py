import numpy as np
import pytest

import pierfe
from pierfe.dimensions import Dimension as D
from pierfe.results import Field, Scene, Shape

PIER = """
title = "岩国 <b>$x$"
units = "tf-m"
site = { seabed = -7, water_level = 0 }
materials.steel = { E = "200 GPa", density = 7.85 }
sections.pipe = { material = "steel", shape = "pipe", diameter = 0.6, wall = 0.012 }
loads = [{ case = "push", kind = "point", block = "B", at = [0, 0], force = [0, 2, 0] }]
analyses = [{ name = "押す", kind = "static", loads = { push = 1 } }, { name = "modes", kind = "modal", modes = 3 }]

[[blocks]]
name = "B"
level = 3
x = [-3, 3]
y = [-2, 2]
deck = { kind = "rigid", weight = 1 }
piles = [{ name = "P", x = [-2, 2], y = [-1, 1], tip = -12, section = "pipe", fixed_at = -9 }]
"""


@pytest.fixture(scope="session")
def description(tmp_path_factory):
    path = tmp_path_factory.mktemp("view") / "pier.toml"
    path.write_text(PIER, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def results(description):
    return pierfe.run(description)


@pytest.fixture(autouse=True)
def sketches_only(monkeypatch):
    """Starting the graphics takes seconds, so only the tests of them do."""
    monkeypatch.setenv("PIERFE_GRAPHICS", "off")


@pytest.fixture
def berthing():
    """A 250 m ship squeezes a 1 m fender by 0.4 m, and the pile behind it sways 0.1 m and forms a hinge."""
    growth, y = np.array([0.0, 0.5, 1.0]), np.array([0, 1.0, 0])

    def moved(*sways):
        return growth[:, None, None] * np.array(sways)[:, None] * y

    line, quad = np.array([[0, 1]]), np.array([[0, 1, 2, 3]])
    moment = {"moment": Field(np.outer(growth, [0, 930]), D.MOMENT)}
    formed = {"formed": Field(np.array([[0], [0], [1]]), D.NUMBER)}
    hull = np.array([[-60, -1, -10.0], [190, -1, -10], [190, -1, 8], [-60, -1, 8]])
    hull, sides = np.concatenate([hull, hull - 40 * y]), np.concatenate([quad, quad + 4])
    shapes = (
        Shape("pile", np.array([[0, 0, 3.0], [0, 0, -17]]), line, np.full(2, 0.5), moved(0.1, 0), moment),
        Shape("fender", np.array([[0, 0, 3.0], [0, -1, 3]]), line, np.full(2, 0.5), moved(0.1, 0.5)),
        Shape("ship", hull, sides, None, moved(*[0.5] * 8)),
        Shape("hinge", np.array([[0, 0, -16.0]]), np.array([[0]]), np.array([1.0]), moved(0.02), formed),
    )
    return Scene(shapes, ("0 s", "1 s", "4 s"), (0.0, 1.0, 4.0), 2)
