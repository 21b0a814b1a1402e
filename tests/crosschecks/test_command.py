"""What the cross-check says and writes, above all when something goes wrong."""

import io
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import pierfe
from pierfe import hand
from pierfe.analysis.runs import run_description
from pierfe.cli.main import main
from pierfe.crosschecks import allowance, bridging
from pierfe.crosschecks.registry import METHODS
from pierfe.crosschecks.trial import Trial
from pierfe.results import Result

MODELS = Path(__file__).parents[2] / "models"


def crosscheck(name, folder, *more):
    return CliRunner().invoke(main, ["crosscheck", str(MODELS / f"{name}.toml"), "--out", str(folder), *more])


def test_the_files(tmp_path):
    done = crosscheck("iwakuni_dolphin", tmp_path, "--only", "stiffness")
    rows = json.loads((tmp_path / "crosscheck.json").read_text())
    assert done.exit_code == 0
    assert {tuple(row) for row in rows} == {("analysis", "method", "quantity", "hand", "model", "steps")}
    assert all(row["steps"][-1] == {"released": row["steps"][-1]["released"], "value": row["model"]} for row in rows)
    assert "depends on the order" in done.output
    assert all(method in " ".join(done.output.split()) for method in METHODS)
    assert (tmp_path / "crosscheck.txt").read_text(encoding="utf-8") in done.output
    assert (tmp_path / "crosscheck.png").read_bytes().startswith(b"\x89PNG")


def test_a_floating_bridge_is_told_why_nothing_applies(tmp_path):
    done = crosscheck("floating_bridge", tmp_path)
    assert (done.exit_code, json.loads((tmp_path / "crosscheck.json").read_text())) == (0, [])
    assert "decks on piles" in " ".join(done.output.split())


def test_bad_input_writes_nothing(tmp_path):
    assert crosscheck("iwakuni_dolphin", tmp_path / "out", "--only", "east").exit_code == 2
    assert not (tmp_path / "out").exists()


def test_a_wrong_formula_fails_the_check_in_the_open(monkeypatch, tmp_path):
    right = hand.share_by_stiffness
    monkeypatch.setattr(hand, "share_by_stiffness", lambda load, springs: right(1.01 * load, springs))
    done = crosscheck("iwakuni_dolphin", tmp_path, "--only", "stiffness")
    assert done.exit_code == 3
    assert "sharing by 12EI/l³, largest pile shear in cap: CHECK FAILED" in done.stderr


def test_a_fault_in_one_method_costs_no_other(describe, monkeypatch):
    monkeypatch.setattr(hand, "block_rotation", lambda *_: 1 / 0)
    found = pierfe.crosscheck(describe())
    assert [each.method for each in found.omissions if each.cause == "failed"] == ["block rotation"]
    assert (found.passed, len(found)) == (False, 5)


def test_a_step_that_fails_is_merged_with_the_next(describe, monkeypatch):
    run = Trial.run

    def failing(trial, progress):
        levelled = trial.pier.blocks[0].restrain == ("rx", "ry")
        return Result("a", "static", "It fell.") if levelled and not trial.piles[0].spec.fixed_at else run(trial)

    monkeypatch.setattr(Trial, "run", failing)
    assert pierfe.crosscheck(describe())[0].steps[1].released == "the deck turns in plan; the deck tilts"


def test_a_model_that_fails_gives_no_row(describe, block):
    found = pierfe.crosscheck(describe(blocks=[block(group={"y": 1, "head": "pinned"})]))
    assert (found.passed, len(found)) == (False, 0)
    assert "The full model did not run" in repr(found)


def test_with_no_time_nothing_is_run(describe, monkeypatch):
    pier = describe()
    run = run_description(pier)
    assert bridging.crosscheck(pier, run).rows == tuple(pierfe.crosscheck(pier))
    monkeypatch.setattr(Trial, "run", lambda *_: pytest.fail("a model was run"))
    assert not bridging.crosscheck(pier, run, afford=lambda trial: False).rows
    found = bridging.crosscheck(pier, run, seconds=-1)
    assert not found.rows
    assert {each.cause for each in found.omissions if each.analysis} == {"no time"}


def test_a_large_bridge_keeps_its_two_ends_unless_time_is_given(describe, monkeypatch):
    whole = pierfe.crosscheck(describe())[0]
    monkeypatch.setattr(allowance, "EFFORT", 0.0)
    assert pierfe.crosscheck(describe(), seconds=1e6)[0].steps == whole.steps
    first, last = pierfe.crosscheck(describe())[0].steps
    assert (first, last.value) == (whole.steps[0], whole.model)
    assert last.released == "; ".join(step.released for step in whole.steps[1:])


@pytest.mark.filterwarnings("error:Glyph")
def test_the_chart_and_the_table(describe):
    found = pierfe.crosscheck(describe(analyses=[{"name": "接岸", "kind": "static", "loads": {"H": 1}}]))
    chart = found.chart(0)
    chart.savefig(io.BytesIO(), dpi=30)
    bars = chart.axes[0].patches
    assert [bar.get_x() + bar.get_width() for bar in bars[1:-1]] == pytest.approx(
        [1e3 * s.value for s in found[0].steps]
    )
    assert found.table()["hand"].tolist() == [row.hand for row in found]
