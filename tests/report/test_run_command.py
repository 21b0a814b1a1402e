"""`pierfe run`: what it prints, and what it does to a folder."""

import json
import math
import os
import subprocess
import sys

import pytest

from pierfe.api import outputs
from pierfe.cli import terminal
from pierfe.dimensions import Dimension
from pierfe.results import Figure, Result, Run


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def quick(monkeypatch):
    """Leave out the slow outputs, for the tests of the folder's housekeeping."""
    for step in ("_plot", "_pictures", "_crosscheck", "_export"):
        monkeypatch.setattr(outputs.Outputs, step, lambda *_: None)


def test_the_terminal_gives_the_closed_form_in_the_files_units(command, cantilever, tmp_path):
    cantilever.write_text('units = "tf-m"\n' + cantilever.read_text().replace("[0, 10, 0]", "[0, 1, 0]"))
    done = command("run", cantilever, "--out", tmp_path / "out", "--summary-only", "--only", "first")
    sway = 9.80665 * 10**3 / (3 * 2e8 * math.pi / 64 * (0.6**4 - 0.576**4))
    lines = [line.split() for line in done.stdout.splitlines()]
    assert done.exit_code == 0
    assert ["Largest", "head", "displacement", f"{100 * sway:.4g}", "cm", "B/P1"] in lines
    assert ["Largest", "pile", "moment", "10", "tf·m", "B/P1"] in lines
    summary = json.loads((tmp_path / "out/summary.json").read_bytes())
    assert summary["analyses"]["first"]["piles"]["B/P1"]["head_displacement"][1] == pytest.approx(sway, rel=1e-4)


def test_summary_only_writes_one_file_and_imports_nothing_heavy(cantilever, tmp_path):
    cantilever.write_text(cantilever.read_text().replace('"200 GPa"', "2e8").replace('"315 MPa"', "315e3"))
    script = (
        "import sys; from pierfe.cli.main import main; main(sys.argv[1:], standalone_mode=False);"
        "print(sorted({'matplotlib', 'pandas', 'pyvista', 'jinja2', 'rich', 'openpyxl', 'PIL'} & set(sys.modules)))"
    )
    arguments = ["run", cantilever, "--out", tmp_path / "out", "--summary-only"]
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, check=True)
    assert done.stdout.splitlines()[-1] == b"[]"
    assert files_in(tmp_path / "out") == {"summary.json"}


def test_a_failed_analysis_goes_to_standard_error_and_the_rest_is_written(awkward_run):
    done, folder = awkward_run
    assert done.exit_code == 3
    assert done.stderr.startswith('Analysis "crushed" failed. The structure buckles')
    assert len(done.stderr.splitlines()) == 1
    assert "Note:" not in done.stdout
    own = ("piles.csv", "pile_forces.csv", "pile_moment.png", "pile_moment.svg", "script.py", "shape.png", "shape.vtu")
    assert {"summary.json", "report.html", "results.pierfe", "results.xlsx"} <= files_in(folder)
    assert {f"接岸時/{name}" for name in own} <= files_in(folder)
    assert set(json.loads((folder / "pierfe_files.json").read_bytes())["files"]) == files_in(folder) - {
        "summary.json",
        "pierfe_files.json",
    }
    assert list(folder.parent.iterdir()) == [folder]


def test_names_are_printed_as_they_are(awkward_run, capsys):
    assert "[red]& $x^$" in awkward_run[0].stdout
    assert "[bold]<img src=x" in awkward_run[0].stdout
    terminal.show_run(Run("a\x1b]0;b\x07", "kN-m", {}))
    assert capsys.readouterr().out.strip() == "a ]0;b"


def test_many_analyses_take_a_line_each(capsys):
    figures = {"largest.moment": Figure("Largest moment", 5.0, Dimension.MOMENT)}
    results = {f"c{n}": Result(f"c{n}", "static", figures=figures, warnings=[f"Look at {n}."]) for n in range(20)}
    terminal.show_run(Run("", "kN-m", results))
    printed = capsys.readouterr().out
    assert len(printed.splitlines()) < 32
    assert "and 15 more warnings" in printed


@pytest.mark.parametrize("place", ["taken", "taken/below"])
def test_an_unusable_folder_is_refused_before_anything_runs(command, cantilever, tmp_path, monkeypatch, place):
    monkeypatch.setattr("pierfe.analysis.runs.run_description", None)
    (tmp_path / "taken").write_text("mine")
    done = command("run", cantilever, "--out", tmp_path / place)
    assert (done.exit_code, (tmp_path / "taken").read_text()) == (2, "mine")
    assert "is not a folder" in done.stderr


def test_a_new_input_removes_the_old_results_and_nothing_else(command, cantilever, tmp_path, quick):
    out = tmp_path / "out"
    command("run", cantilever, "--out", out)
    (out / "second/notes.txt").write_text("mine")
    (out / "second/script.py").write_text("changed by me")
    cantilever.write_text(cantilever.read_text().replace('"second"', '"third"'))

    before = files_in(out)
    assert "from an earlier input" in command("run", cantilever, "--out", out, "--summary-only").stdout
    assert files_in(out) == before

    done = command("run", cantilever, "--out", out)
    assert files_in(out / "second") == {"notes.txt", "script.py"}
    assert "script.py is from an earlier run" in done.stdout
    assert "third/piles.csv" in files_in(out)


def test_a_file_that_the_user_changed_is_never_lost(command, cantilever, tmp_path, quick):
    out = tmp_path / "out"
    command("run", cantilever, "--out", out)
    before = files_in(out)
    (out / "first/script.py").write_text("changed by me")
    (out / "pierfe_files.json").unlink()
    assert "kept as script.yours.py" in command("run", cantilever, "--out", out).stdout
    assert files_in(out) == before | {"first/script.yours.py"}
    assert (out / "first/script.yours.py").read_text() == "changed by me"
    assert "openseespy" in (out / "first/script.py").read_text("utf-8")


def test_a_file_in_place_of_a_folder_is_bad_input(command, cantilever):
    done = command("new", "earthquake", cantilever / "copy.toml")
    assert (done.exit_code, "is not a folder" in done.stderr) == (2, True)


def test_running_one_analysis_again_keeps_the_others_of_the_same_input(command, cantilever, tmp_path, quick):
    out = tmp_path / "out"
    command("run", cantilever, "--out", out)
    before = files_in(out)
    command("run", cantilever, "--out", out, "--only", "first")
    assert files_in(out) == before
    assert "Described but not run: second." in (out / "report.html").read_text("utf-8")


def test_what_cannot_be_made_costs_a_note_and_leaves_no_old_file(command, cantilever, tmp_path, quick, monkeypatch):
    out = tmp_path / "out"
    command("run", cantilever, "--out", out)
    monkeypatch.setattr("pierfe.report.page.findings", lambda *_: 1 / 0)
    done = command("run", cantilever, "--out", out)
    assert done.exit_code == 0
    assert "Note: The report could not be made" in done.stdout
    assert "report.html" not in files_in(out)
    assert {"summary.json", "first/piles.csv"} <= files_in(out)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_long_work_shows_a_bar_on_a_terminal(monkeypatch):
    import select

    screen, line = os.openpty()
    monkeypatch.setattr(terminal, "PATIENCE", 0.0)
    monkeypatch.setenv("TERM", "xterm")
    seen = b""
    with os.fdopen(line, "w", encoding="utf-8") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stream)
        with terminal.progress_bar() as bar:
            bar("[red]south", 0.5)
            while b"50%" not in seen and select.select([screen], [], [], 30)[0]:
                seen += os.read(screen, 4096)
    os.close(screen)
    assert b"[red]south" in seen
