import math
import subprocess
import sys

import numpy as np
import pytest

from pierfe import description as d
from pierfe.description.keys import find_key, inputs, vary
from pierfe.description.loading import loads
from pierfe.dimensions import Dimension as D
from pierfe.errors import InputError

G, FOOT, KIP = 9.80665, 0.3048, 4.4482216152605


def parts(**piles):
    group = d.Piles(name="P", x=np.arange(3) * 10, y=5, section="pipe", **{"tip": -90, **piles})
    return {
        "site": d.Site(seabed=-30, layers=[d.Layer(bottom=-120, lateral=d.Chang(k=100))]),
        "materials": {"steel": d.Material(E=4.2e6, density=0)},
        "sections": {"pipe": d.Pipe(diameter=3, wall="12 mm", material="steel")},
        "blocks": [d.Block(name="B", level=6, x=(0, 20), y=(0, 10), deck=d.RigidDeck(), piles=[group])],
    }


@pytest.mark.parametrize(("units", "force", "length"), [("kN-m", 1, 1), ("tf-m", G, 1), ("kip-ft", KIP, FOOT)])
def test_tables_built_first_take_the_units_of_their_description(units, force, length):
    pier = d.Description(units=units, **parts(rake=15, toward="-y"))
    assert pier.site.layers[0].lateral.k == pytest.approx(100 * force / length**3)
    assert (pier.sections["pipe"].diameter, pier.sections["pipe"].wall) == pytest.approx((3 * length, 0.012))
    assert pier.piles[2].head == pytest.approx((20 * length, 5 * length, 6 * length))
    assert pier.piles[2].spec.rake == pytest.approx(math.radians(15))


def test_a_number_is_not_found_implausible_before_its_unit_is_known():
    soft = d.Material(E=2e5, density=0)  # Timber in kip/ft², but no material in kN/m².
    assert d.Description(units="kip-ft", **{**parts(), "materials": {"steel": soft}}).materials["steel"].E > 9e6
    with pytest.raises(InputError, match=r"materials\.steel\.E: .* not plausible"):
        d.Description(**{**parts(), "materials": {"steel": soft}})


def test_tables_taken_from_a_description_stay_as_they_are():
    first = d.Description(units="kip-ft", **parts(rake=15, toward=30))
    second = d.Description(units="tf-m", **{name: getattr(first, name) for name in parts()})
    assert (second.site, second.sections, second.blocks) == (first.site, first.sections, first.blocks)


def test_python_meets_the_same_checks():
    with pytest.raises(InputError, match=r"Pipe: diametre: .* Did you mean `diameter`"):
        d.Pipe(diametre=1, wall=0.01, material="steel")
    with pytest.raises(InputError, match=r"blocks\[1\]\.piles\[1\]\.tip: .* below the last layer"):
        d.Description(**parts(tip=-130))


def test_choices_take_any_letter_case(edited):
    shouted = ('"rigid"', '"RIGID"'), ('"chang"', '"Chang"'), ("title", 'units = "KN-M"\ntitle')
    assert loads(edited(*shouted)).model_dump() == loads(edited()).model_dump()


def test_a_changed_copy_forgets_what_was_worked_out(edited):
    pier = loads(edited(("title", 'units = "tf-m"\ntitle')))
    copy = pier.model_copy(update={"site": pier.site.model_copy(update={"scour": 2.0})})
    assert (pier.piles[0].ground, copy.piles[0].ground) == (-8, -10)
    assert copy.origin.hash != pier.origin.hash
    assert vary(copy, {}) == copy


def test_vary_takes_values_as_the_file_would_and_checks_them(edited):
    pier = loads(edited(("title", 'units = "tf-m"\ntitle')))
    changes = {"loads.ship.force[2]": 10, "blocks.B.piles.P.tip": "-2500 cm", "blocks[1].origin[1]": 3}
    new = vary(pier, changes)
    assert (new.loads[0].force[1], new.piles[0].spec.tip, new.piles[0].head[0]) == pytest.approx((10 * G, -25, 5))
    assert vary(pier, {}) == pier
    assert vary(pier, {"sections.pipe.stiffness_factors.axial": 2}).sections["pipe"].stiffness_factors.axial == 2
    assert vary(pier, {"blocks.B.deck.weight": None}).blocks[0].deck.weight == 0
    with pytest.raises(InputError, match="below the last layer"):
        vary(pier, {"blocks.B.piles.P.tip": -50})
    with pytest.raises(InputError, match='Did you mean "scour"'):
        vary(pier, {"site.scuor": 1})


def test_inputs_are_listed_with_their_defaults(edited):
    pier = loads(edited())
    found = {each.path: (each.value, each.dimension, each.default) for each in inputs(pier)}
    assert found["sections.pipe.wall"] == (0.012, D.LENGTH, False)
    assert found["site.water_density"] == (1.03, D.DENSITY, True)
    assert found["blocks[1].piles[1].head"] == ("fixed", None, True)
    assert found["blocks[1].piles[1].x.count"] == (3, None, False)
    assert all(find_key(pier, each.path) == each.key for each in inputs(pier))


def test_refusing_a_file_needs_no_heavy_library(edited, tmp_path):
    (tmp_path / "bad.toml").write_text(edited(("tip = -30.0", 'tip = "-45 m"'), ("level", "levle")))
    script = (
        "import sys\nfrom pierfe.cli.main import main\n"
        "code = main(['run', 'bad.toml'], standalone_mode=False)\n"
        "print(code, {'pint', 'scipy', 'pandas', 'matplotlib', 'openseespy', 'rich'} & sys.modules.keys())"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout == "2 set()\n"
    assert done.stderr.startswith("bad.toml: line 22, blocks[1].levle")
