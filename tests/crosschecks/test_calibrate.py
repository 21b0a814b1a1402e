"""Calibration gives back the soil that made the test."""

import json

import pytest
from click.testing import CliRunner
from pytest import approx

import pierfe
from pierfe.cli.main import main

IWAKUNI = {"ei": 169_890, "width": "1000 mm", "free_length": 21, "steps": [(3.7, 12.2, 148_050)], "units": "tf-m"}


@pytest.mark.parametrize(("head", "restrain"), [("free", []), ("fixed", ["rx"])])
def test_the_models_own_deflection_gives_back_its_k(describe, block, head, restrain):
    pile = {"name": "P", "x": 10, "y": 0, "tip": -38, "corrosion": [{"top": 0, "bottom": -3, "loss": 0.004}]}
    pile["segments"] = [{"section": "h", "bottom": 0.5}, {"section": "pipe"}]
    pile["corrosion"][0]["top"] = -1
    pier = describe(blocks=[block(piles=[pile], x=[9, 11], y=[-1, 1], restrain=restrain)])
    deflection = pierfe.run(pier)["a"].summary()["blocks"]["B1"]["displacement"][1]
    found = pierfe.calibrate([(0, 0), (250, deflection / 2), (500, deflection), (100, deflection / 2)], pier, head=head)
    assert (found.k, found.k_scatter.deviation) == approx((12000, 0), rel=2e-3, abs=1e-3)
    assert [each.left_out for each in found.readings] == ["no load", "", "", "unloading"]
    assert not found.warnings


def test_the_command_on_wakakuwas_north_pile(tmp_path):
    test = tmp_path / "test.csv"
    test.write_text("荷重 (tf);変位 (cm)\n12;41,8\n14;46,2\n18;57,3\n19;60,2\n", encoding="cp932")
    pile = ["--ei", "169890 tf*m2", "--width", "1", "--free-length", "21", "--step", "3.7", "12.2", "148050 tf*m2"]
    done = CliRunner().invoke(main, ["calibrate", str(test), *pile, "--out", str(tmp_path)])
    found = json.loads((tmp_path / "calibration.json").read_text())
    assert done.exit_code == 0
    assert [each["beta"] for each in found["readings"]] == approx([0.211, 0.235, 0.253, 0.256], rel=0.005)
    assert (found["beta"], found["beta_scatter"]["deviation"]) == approx((0.2388, 0.0206), rel=0.005)


def test_softening_soil_and_impossible_readings_are_warned_of():
    found = pierfe.calibrate([(2, 0.01), (5, 0.15), (10, 0.33), (20, 0.8)], **IWAKUNI)
    assert "stiffer than" in found.readings[0].left_out
    assert ["No soil explains" in found.warnings[0], "not linear" in found.warnings[1]] == [True, True]


def test_centimetres_taken_for_metres_are_warned_of():
    assert "Check the units" in pierfe.calibrate([(12, 41.8)], **IWAKUNI).warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ei": None}, "not given"),
        ({"width": 1000}, "Did you mean mm"),
        ({"steps": [(3, 25, 1e5)]}, "within the free length"),
        ({"head": "pinned"}, "free or fixed"),
        ({"free_length": 60}, "No reading"),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(pierfe.InputError, match=words):
        pierfe.calibrate([(12, 0.418)], **IWAKUNI | changes)


def test_unlike_piles_need_a_name(describe, block):
    pier = describe(blocks=[block(group={"overrides": [{"number": 2, "section": "thick"}]})])
    with pytest.raises(pierfe.InputError, match="which pile"):
        pierfe.calibrate([(100, 0.3)], pier)
    assert (
        pierfe.calibrate([(100, 0.3)], pier, pile="P2").beta < pierfe.calibrate([(100, 0.3)], pier, pile="B1/P1").beta
    )
