from pathlib import Path

import pytest
from click.testing import CliRunner

import pierfe
from pierfe.cli.main import main

AWKWARD = Path(__file__).with_name("awkward.toml")

CANTILEVER = """
site = { seabed = -7 }
materials.steel = { E = "200 GPa", density = 0, yield_strength = "315 MPa" }
sections.pipe = { material = "steel", shape = "pipe", diameter = 0.6, wall = 0.012 }
loads = [{ case = "push", kind = "point", block = "B", at = [0, 0], force = [0, 10, 0] }]
analyses = [
  { name = "first", kind = "static", loads = { push = 1 } },
  { name = "second", kind = "static", loads = { push = 2 } },
]

[[blocks]]
name = "B"
level = 3
x = [-1, 1]
y = [-1, 1]
deck = { kind = "rigid" }
piles = [{ name = "P", x = 0, y = 0, tip = -12, section = "pipe", fixed_at = -7 }]
"""


def _command(*arguments):
    environment = {"PIERFE_GRAPHICS": "off", "OPENBLAS_NUM_THREADS": "1"}
    return CliRunner(env=environment).invoke(main, [str(each) for each in arguments], catch_exceptions=False)


@pytest.fixture(scope="session")
def command():
    """The command line, with sketches for pictures: starting the graphics takes seconds."""
    return _command


@pytest.fixture
def cantilever(tmp_path):
    """One pile, 10 m long, under 10 kN and under 20 kN."""
    path = tmp_path / "cantilever.toml"
    path.write_text(CANTILEVER, encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def awkward():
    return pierfe.load(AWKWARD)


@pytest.fixture(scope="session")
def awkward_run(tmp_path_factory):
    """What the command gave for the awkward description, and its folder."""
    folder = tmp_path_factory.mktemp("awkward") / "out"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pierfe.crosschecks.allowance.EFFORT", 0.0)
        return _command("run", AWKWARD, "--out", folder), folder
