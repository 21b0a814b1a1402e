import pytest

from pierfe.description.loading import loads
from pierfe.errors import InputError

PIER = """\
title = "Two rows"

[site]
seabed = -8.0
layers = [
  { bottom = -15.0, lateral = { model = "chang", k = 5000 } },
  { bottom = -40.0, lateral = { model = "chang", k = 20000 } },
]

[materials.steel]
E = "200 GPa"
density = 7.85

[sections.pipe]
shape = "pipe"
diameter = "800 mm"
wall = "12 mm"
material = "steel"

[[blocks]]
name = "B"
level = 2.0
x = [0.0, 12.0]
y = [0.0, 8.0]
deck = { kind = "rigid", weight = 20.0 }

[[blocks.piles]]
name = "P"
x = { start = 2.0, step = 4.0, count = 3 }
y = [1.0, 7.0]
tip = -30.0
section = "pipe"

[[loads]]
case = "ship"
kind = "point"
block = "B"
at = [6.0, 0.0]
force = [0, 500, 0]

[[analyses]]
name = "push"
kind = "static"
loads = { ship = 1.0 }
"""


@pytest.fixture
def edited():
    """A small wharf's text, with each (old, new) pair applied."""

    def edit(*changes):
        text = PIER
        for old, new in changes:
            assert old in text
            text = text.replace(old, new, 1)
        return text

    return edit


@pytest.fixture
def faults_of(edited, tmp_path):
    """The faults of that wharf after some changes."""

    def faults(*changes):
        with pytest.raises(InputError) as caught:
            loads(edited(*changes), folder=tmp_path)
        return caught.value.faults

    return faults
