"""`pierfe view`, `pierfe check`, and results in Python."""

import sys
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from PIL import Image

import pierfe
from pierfe.cli.main import main
from pierfe.engine.session import Session


def pierfe_command(*words):
    return CliRunner().invoke(main, list(map(str, words)))


def test_check_lists_and_draws_without_solving(description, tmp_path, monkeypatch):
    monkeypatch.setattr(Session, "__init__", None)
    done = pierfe_command("check", description, "--out", tmp_path)
    assert done.exit_code == 0
    for text in ("B (rigid deck, 4 piles)", "push: 2 tf along y", "押す (static)"):
        assert text in done.output
    assert Image.open(tmp_path / "structure.png").format == "PNG"
    assert ElementTree.parse(tmp_path / "plan.svg").getroot().tag.endswith("svg")


def test_check_refuses_a_bad_description_and_writes_nothing(description, tmp_path):
    bad = tmp_path / "bad.toml"
    bad.write_text(description.read_text("utf-8").replace("level = 3", "levle = 3"), "utf-8")
    done = pierfe_command("check", bad, "--out", tmp_path / "out")
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [bad])
    assert "levle" in done.output


def test_a_description_and_its_saved_results_give_one_picture(description, results, tmp_path):
    results.save(tmp_path / "results.pierfe")
    for name, *words in (("a", description), ("b", tmp_path), ("c", tmp_path, "--at-rest")):
        assert pierfe_command("view", *words, "--screenshot", tmp_path / f"{name}.png").exit_code == 0
    a, b, c = ((tmp_path / f"{name}.png").read_bytes() for name in "abc")
    assert a == b != c


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        (["--analysis", "pull"], "Choose from: 押す, modes"),
        (["--field", "colour"], "Choose from: moment"),
        (["--analysis", "modes", "--frame", 4], "1 to 3"),
        (["--screenshot", "a.pdf"], ".png"),
        (["--screenshot", "a.gif"], "only one frame"),
    ],
)
def test_view_refuses_what_it_cannot_show(results, tmp_path, monkeypatch, words, advice):
    monkeypatch.chdir(tmp_path)
    results.save("a.pierfe")
    done = pierfe_command("view", "a.pierfe", "--screenshot", "a.png", *words)
    assert (done.exit_code, len(list(tmp_path.iterdir()))) == (2, 1)
    assert advice in done.output


def test_with_no_display_there_is_a_note(description, results, capsys):
    results["押す"].show()
    assert "screenshot=" in capsys.readouterr().err
    done = pierfe_command("view", description)
    assert done.exit_code == 0
    assert "--screenshot" in done.output


def test_a_notebook_gets_the_picture_under_the_cell(results, monkeypatch):
    shown = []
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: SimpleNamespace(kernel=1)))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=shown.append, Image=lambda a, **_: a))
    results["modes"].show()
    assert [image[1:4] for image in shown] == [b"PNG"]


def test_a_notebook_gets_figures_with_units_and_names_as_text(results):
    page = results._repr_html_()
    assert "岩国 &lt;b&gt;" in page
    assert "tf·m" in page


def test_written_results_open_again(description, tmp_path):
    results = pierfe.run(description, only="押す")
    assert results.write(tmp_path) == []
    again = pierfe.open_results(tmp_path)
    assert again.summary() == results.summary()
    assert again["押す"].table("pile_forces").equals(results["押す"].table("pile_forces"))
    assert again.description == results.description
    assert {"shape.png", "piles.csv"} <= {path.name for path in (tmp_path / "押す").iterdir()}


def test_a_chart_is_a_matplotlib_figure(results):
    push = results["押す"]
    assert "[m]" in push.chart(push.charts[0]).axes[0].get_ylabel().replace("(m)", "[m]")
    with pytest.raises(KeyError, match=push.charts[0]):
        push.chart("nothing")


@pytest.mark.parametrize("model", sorted(Path(__file__).parents[2].glob("models/*.toml")), ids=lambda path: path.stem)
def test_every_shipped_model_passes_the_check(model):
    done = pierfe_command("check", model, "--no-drawings")
    assert done.exit_code == 0
    assert "cannot be" not in done.output
