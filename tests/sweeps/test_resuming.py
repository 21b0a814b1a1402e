"""The journal of a sweep."""

import pytest

import pierfe
from pierfe.sweeps.journal import Journal
from pierfe.sweeps.plan import Plan


@pytest.fixture(autouse=True)
def no_plots(monkeypatch):
    monkeypatch.setattr("pierfe.view.plots.chart_images", lambda *_: {"png": b""})


@pytest.mark.parametrize("damage", ["torn", "garbled"])
def test_only_the_cases_that_the_journal_lacks_are_run(swept_text, ran, tmp_path, damage):
    pier, journal = pierfe.loads(swept_text), tmp_path / "journal.jsonl"
    whole = pierfe.sweep(pier, samples=5, out=tmp_path).cases
    lines = journal.read_bytes().splitlines(keepends=True)
    if damage == "torn":
        journal.write_bytes(b"".join(lines[:4]) + lines[4][:-1])
    else:
        journal.write_bytes(b"".join(lines[:4]) + b"\0" * 40 + b"\n")
    ran.clear()
    assert pierfe.sweep(pier, samples=5, out=tmp_path).cases.equals(whole)
    assert pierfe.sweep(pier, samples=5, out=tmp_path).cases.equals(whole)
    assert ran == [1, 0]


def test_samples_limits_names_and_comments_may_change(swept_text, ran, tmp_path):
    first = pierfe.sweep(pierfe.loads(swept_text), samples=3, out=tmp_path).cases
    edited = pierfe.loads("# Again\n" + swept_text.replace('"30 mm"', '"1 mm"').replace('name = "k"', 'name = "soil"'))
    more = pierfe.sweep(edited, samples=5, out=tmp_path)
    assert more.probabilities["exceeding"].tolist() == [5]
    assert pierfe.sweep(edited, samples=2, out=tmp_path).cases["sway"].equals(first["sway"][:2])
    assert sorted(ran) == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"12 mm"', '"13 mm"', "the description"),
        ("seed = 7", "seed = 8", "the seed"),
        ("cov = 0.3", "cov = 0.2", "what the sweep varies"),
        ("displacement[2]", "displacement[1]", "the list of outputs"),
    ],
)
def test_a_change_is_noticed_and_costs_nothing_until_a_restart(swept_text, ran, tmp_path, old, new, words):
    pierfe.sweep(pierfe.loads(swept_text), samples=2, out=tmp_path)
    before, changed = (tmp_path / "journal.jsonl").read_bytes(), pierfe.loads(swept_text.replace(old, new))
    with pytest.raises(pierfe.InputError, match=words):
        pierfe.sweep(changed, samples=2, out=tmp_path)
    assert (tmp_path / "journal.jsonl").read_bytes() == before
    pierfe.sweep(changed, samples=1, out=tmp_path, restart=True)
    assert ran == [1, 0, 0]
    assert not list(tmp_path.glob("plots/*"))


def test_a_change_in_a_file_that_only_the_sweep_names_is_noticed(pier_text, ran, tmp_path):
    pier = pierfe.loads(pier_text, tmp_path)
    (tmp_path / "bed.csv").write_text("y,z\n-5,-7\n5,-7\n")
    cases = pierfe.sweep(pier, {"site.seabed": ["bed.csv", -7]}, outputs="push.largest.moment", out=tmp_path).cases
    assert cases["push.largest.moment"][1] == pytest.approx(cases["push.largest.moment"][2])
    (tmp_path / "bed.csv").write_text("y,z\n-5,-8\n5,-7\n")
    with pytest.raises(pierfe.InputError, match="a file that it names"):
        pierfe.sweep(pier, {"site.seabed": ["bed.csv", -7]}, outputs="push.largest.moment", out=tmp_path)


def test_two_sweeps_cannot_share_a_folder(swept_text, tmp_path):
    pier = pierfe.loads(swept_text)
    with Journal(tmp_path, Plan(pier).identity()), pytest.raises(pierfe.InputError, match="Another sweep"):
        pierfe.sweep(pier, out=tmp_path, restart=True)
