"""Scales, legends, cameras and fonts."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import ConvexHull

from pierfe import InputError
from pierfe.dimensions import Dimension as D
from pierfe.results import Field
from pierfe.view import fonts, hull
from pierfe.view.camera import camera_for
from pierfe.view.staging import Stage


def test_the_stated_scale_is_the_one_drawn(berthing):
    stage = Stage(berthing, "kN-m")
    assert stage.scale == 10
    assert stage.scale_note.startswith("Displacements × 10;")
    assert stage.positions(0, 2)[0] == pytest.approx([0, 1.0, 3])


@pytest.mark.parametrize("scale", [1, 10, 200])
def test_at_any_scale_the_fender_joins_deck_and_ship_and_keeps_its_true_length(berthing, scale):
    stage = Stage(berthing, "kN-m", scale=scale)
    base, face = stage.positions(1, 2)[:, 1]
    assert base == pytest.approx(stage.positions(0, 2)[0, 1])
    assert base - face == pytest.approx(0.6)
    assert stage.positions(2, 2)[:4, 1] == pytest.approx([face] * 4)


def test_the_legend_is_in_the_files_units_and_spans_the_field(berthing):
    stage = Stage(berthing, "tf-m")
    assert stage.legend.label == "Moment [tf·m]"
    assert stage.legend.ticks == pytest.approx([0, 20, 40, 60, 80, 100])
    assert stage.values(0, 2) == pytest.approx([0, 930 / 9.80665])
    assert Stage(berthing, "tf-m", "displacement").values(0, 2) == pytest.approx([10, 0])
    assert Stage(berthing, "tf-m", "none").legend is None


def test_a_hinge_shows_once_it_has_formed(berthing):
    assert [len(Stage(berthing, "kN-m").cells(3, frame)) for frame in range(3)] == [0, 0, 1]


def test_every_mode_is_drawn_at_one_size(berthing):
    stage = Stage(replace(berthing, arbitrary_scale=True), "kN-m")
    assert stage.positions(0, 1) == pytest.approx(stage.positions(0, 2))
    assert stage.legend.label == "Displacement [relative]"


def test_the_structure_fills_the_picture_beside_a_long_ship(berthing):
    stage = Stage(berthing, "kN-m")
    seen = camera_for(stage, (800, 600), (0, 0, 800, 600)).project(stage.positions(0, 2))[:, :2]
    assert (seen > 0).all()
    assert (seen < (800, 600)).all()
    assert np.ptp(seen[:, 1]) > 350


@pytest.mark.parametrize("choice", [{"field": "momnet"}, {"scale": -1}, {"scale": float("nan")}])
def test_bad_choices_are_refused(berthing, choice):
    with pytest.raises(InputError):
        Stage(berthing, "kN-m", **choice)


def test_japanese_needs_no_font_of_the_machine(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", list)
    fonts.font_of.cache_clear()
    assert fonts.drawable("岩国 ドルフィン kN·m²\n\U0010ffff") == "岩国 ドルフィン kN·m² ?"
    assert fonts.in_one_font("岩国 × 2")[0] == "岩国 × 2"


def test_piles_that_do_not_bend_show_their_axial_force_with_its_sign(berthing):
    fields = {"moment": Field(np.full((3, 2), 1e-9), D.MOMENT), "compression": Field(np.full((3, 2), -280.0), D.FORCE)}
    legend = Stage(replace(berthing, shapes=(replace(berthing.shapes[0], fields=fields),)), "kN-m").legend
    assert (legend.label, legend.ticks[0], legend.ticks[-1]) == ("Compression [kN]", -300, 300)


def test_a_cut_keeps_a_skew_hull_where_it_is():
    box = np.array([(x, y + 0.1 * x, z) for x in (-100, 100) for y in (-40, 0) for z in (-10, 5)])
    piece = hull.corners(box, [(0, -10, 1), (0, 10, -1), (1, -8, 1)])
    assert piece[:, 1].max() == pytest.approx(1)
    assert ConvexHull(piece).volume == pytest.approx(20 * 8 * 15)
    assert len(hull.corners(box, [(0, 200, 1), (1, 0, 1)])) == 0
