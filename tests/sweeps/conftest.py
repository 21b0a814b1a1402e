"""Two piles under a cap, whose sway has a closed form, and a way to sweep them with no processes."""

import math

import pytest

from pierfe.description.origin import Origin
from pierfe.description.validation import validate
from pierfe.sweeps import local
from pierfe.sweeps.case import run_case

PIER = """
title = "Post"
[site]
seabed = -6.0
[[site.layers]]
name = "sand"
bottom = -40.0
lateral = { model = "chang", k = 20000 }
[materials.steel]
E = "200 GPa"
density = 7.85
yield_strength = "235 MPa"
[sections.pipe]
shape = "pipe"
diameter = 0.8
wall = "12 mm"
material = "steel"
[[blocks]]
name = "cap"
level = 2.0
x = [-2.0, 2.0]
y = [-2.0, 2.0]
deck = { kind = "rigid", weight = 10.0 }
restrain = ["rx", "ry"]
[[blocks.piles]]
name = "P"
x = [-1.5, 1.5]
y = [0.0]
tip = -36.0
section = "pipe"
[[loads]]
case = "push"
kind = "point"
block = "cap"
at = [0.0, 0.0]
force = [0, 100, 0]
[[analyses]]
name = "push"
kind = "static"
loads = { push = 1.0 }
"""

SWEEP = """
[sweep]
samples = 12
seed = 7
outputs = [{ name = "sway", key = "push.blocks.cap.displacement[2]", above = "30 mm" }]
[[sweep.vary]]
name = "force"
key = "loads.push.force[2]"
distribution = "uniform"
low = 50
high = "0.25 MN"
[[sweep.vary]]
name = "k"
key = "site.layers.sand.lateral.k"
distribution = "lognormal"
mean = 20000
cov = 0.3
"""


@pytest.fixture(scope="session")
def pier_text():
    return PIER


@pytest.fixture(scope="session")
def swept_text():
    return PIER + SWEEP


@pytest.fixture(scope="session")
def chang():
    """The sway of two long piles with fixed heads."""

    def sway(force, k=20000.0, scour=0.0):
        rigidity = 200e6 * math.pi / 64 * (0.8**4 - 0.776**4)
        beta = (k * 0.8 / 4 / rigidity) ** 0.25
        return force / 2 * ((1 + beta * (8 + scour)) ** 3 + 2) / (12 * rigidity * beta**3)

    return sway


@pytest.fixture
def ran(monkeypatch):
    """Runs cases in this process, the last first, and lists their numbers."""
    numbers = []

    def run_here(job, cases, workers):
        pier = validate(Origin(job.data, files=job.files))
        for case in reversed(list(cases)):
            numbers.append(case[0])
            yield run_case(pier, job, case)

    monkeypatch.setattr(local, "run_here", run_here)
    return numbers
