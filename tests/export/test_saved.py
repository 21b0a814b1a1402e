"""Saved results."""

import io
import json
import zipfile
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import pierfe
from pierfe.results import saved

FORMAT_1 = Path(__file__).with_name("format_1.pierfe")


def rewritten(path, change):
    with zipfile.ZipFile(FORMAT_1) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return path


def test_everything_comes_back(run, tmp_path):
    source = saved.Source("a.toml", "{}", "# 岩国", {"piles.csv": "x,y"})
    saved.save(run, source, tmp_path / "a.pierfe")
    again, same_source = saved.read(tmp_path / "a.pierfe")
    np.testing.assert_equal(asdict(again), asdict(run))
    assert again.summary() == run.summary()
    assert same_source == source
    saved.save(again, source, tmp_path / "b.pierfe")
    assert (tmp_path / "b.pierfe").read_bytes() == (tmp_path / "a.pierfe").read_bytes()


def test_format_1_opens_for_ever():
    """Never write the file again. It holds a 10 m cantilever under 10 kN, its seabed read from a CSV file."""
    results = pierfe.open_results(FORMAT_1)
    push = results["押す"]
    assert push.largest.moment == pytest.approx(100)
    assert push.piles.loc["B/P1", "head_shear"] == pytest.approx(10)
    assert push.checks["equilibrium"] < 1e-6
    assert push.chart(push.charts[0]).axes
    assert results.description.site.seabed_at(0) == -7
    assert results.description.origin.hash == results.summary()["input_hash"]
    pile = saved.read(FORMAT_1)[0].results["押す"].scene.shapes[0]
    assert pile.fields["moment"].values.max() == pytest.approx(100)
    assert (pile.radius[0], pile.names, pile.displacement.ndim, pile.owner.max()) == (0.3, ("B/P1",), 3, 0)


def test_a_newer_format_is_refused(tmp_path):
    def newer(name, content):
        return json.dumps(json.loads(content) | {"format": 2}) if name == "results.json" else content

    with pytest.raises(pierfe.InputError, match=r"format 2.*Upgrade"):
        pierfe.open_results(rewritten(tmp_path / "new.pierfe", newer))


def test_a_pickled_array_is_not_loaded(tmp_path):
    pickled = io.BytesIO()
    np.save(pickled, np.array([{}], dtype=object))
    path = rewritten(tmp_path / "a.pierfe", lambda name, content: pickled.getvalue() if ".npy" in name else content)
    with pytest.raises(pierfe.InputError, match="damaged"):
        pierfe.open_results(path)


def test_damage_is_refused_or_changes_nothing(tmp_path):
    whole, path = FORMAT_1.read_bytes(), tmp_path / "a.pierfe"
    sound, refused = asdict(saved.read(FORMAT_1)[0]), 0
    for place in np.random.default_rng(1).integers(2, len(whole), 30):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]):
            path.write_bytes(damaged)
            try:
                np.testing.assert_equal(asdict(saved.read(path)[0]), sound)
            except pierfe.InputError:
                refused += 1
    assert refused > 40


def test_other_files_are_refused(tmp_path):
    (tmp_path / "summary.json").write_text("{}")
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as archive:
        archive.writestr("sheet.xml", "")
    for name, problem in {
        "summary.json": "does not hold",
        "book.xlsx": "does not hold",
        "": "cannot be opened",
    }.items():
        with pytest.raises(pierfe.InputError, match=problem):
            pierfe.open_results(tmp_path / name)
