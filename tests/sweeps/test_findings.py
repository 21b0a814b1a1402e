"""The tables and charts of a sweep."""

import csv
import math
import re
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from scipy import stats

import pierfe
from pierfe.api.sweeping import with_sweep
from pierfe.cli.main import main
from pierfe.sweeps.cases import gather
from pierfe.sweeps.findings import Findings
from pierfe.sweeps.job import Outcome
from pierfe.sweeps.plan import Plan
from pierfe.sweeps.probabilities import interval

ROOT = Path(__file__).parents[2]
SWAY = "push.blocks.cap.displacement[2]"


def made_up(text, variables, function, samples=None, **limits):
    """The findings of a sweep whose output is a function of its variables. None is a failed case."""
    plan = Plan(with_sweep(pierfe.loads(text), variables, [{"key": "push.y", **limits}], samples, None))
    outcomes = []
    for case in range(len(plan)):
        value = function(*(float(str(each).split()[0]) for each in plan.changes(case).values()))
        outcomes.append(
            Outcome(case, "No.") if value is None else Outcome(case, values={"push": {"y": (value, "number")}})
        )
    return Findings(gather(plan, outcomes))


def forces(count, low, high):
    return {f"loads.push.force[{n + 1}]": {"distribution": "uniform", "low": low, "high": high} for n in range(count)}


def test_each_row_has_the_sway_of_its_own_values(swept_text, ran, chang):
    results = pierfe.sweep(pierfe.loads(swept_text))
    cases = results.cases
    assert list(cases.columns) == ["force", "k", "sway", "converged", "reason", "warnings"]
    assert list(cases.index) == list(range(1, 13))
    expected = chang(cases["force"], cases["k"])
    assert cases["sway"].to_numpy() == pytest.approx(expected, rel=2e-3)
    (row,) = results.probabilities.itertuples()
    assert (row.limit, row.exceeding, row.unknown) == (0.03, (expected > 0.03).sum(), 0)
    assert row.low < row.probability == row.exceeding / 12 < row.high
    assert results.sensitivity["variable"][0] == "force"
    assert "sway above 30 mm" in results._repr_html_()
    assert results.chart("exceedance sway").axes[0].get_xlabel() == "sway (mm)"


def test_a_grid_keeps_the_headline_figures_by_default(pier_text, ran, chang):
    cases = pierfe.sweep(pierfe.loads(pier_text), {"site.scour": np.array([0, 1.5])}).cases
    assert cases["push.largest.displacement"].to_numpy() == pytest.approx(
        chang(100, scour=cases["site.scour"]), rel=2e-3
    )


def test_the_command_writes_the_files_units_and_keeps_a_failed_case(pier_text, ran, chang, tmp_path):
    sweep = f"""
        [sweep]
        outputs = [{{ key = "{SWAY}", name = "sway", above = [0.001, "1 m"] }}]
        vary = [{{ key = "blocks.cap.piles.P.tip", name = "tip", values = [-36, -1, -35] }}]"""
    (tmp_path / "post.toml").write_text(pier_text + sweep)
    done = CliRunner().invoke(main, ["sweep", str(tmp_path / "post.toml"), "--out", str(tmp_path)])
    assert done.exit_code == 3
    assert "1 of the cases failed, as case 2 did" in done.output
    rows, shares = (
        list(csv.DictReader((tmp_path / f"{name}.csv").read_text("utf-8-sig").splitlines()))
        for name in ("cases", "probabilities")
    )
    assert float(rows[0]["sway [mm]"]) == pytest.approx(1000 * chang(100), rel=2e-3)
    assert (rows[1]["tip [m]"], rows[1]["sway [mm]"], rows[1]["converged"]) == ("-1", "", "False")
    assert "tip" in rows[1]["reason"]
    assert [(row["limit"], row["unit"], row["exceeding"], row["unknown"]) for row in shares] == [
        ("1", "mm", "2", "1"),
        ("1000", "mm", "0", "1"),
    ]
    assert {path.name for path in (tmp_path / "plots").iterdir()} == {"exceedance_sway.png", "sensitivity_sway.png"}


def test_a_wrong_output_stops_the_sweep_and_leaves_the_folder_free(pier_text, ran, tmp_path):
    pier, scours = pierfe.loads(pier_text), {"site.scour": [0, 1]}
    with pytest.raises(pierfe.InputError, match=r'Did you mean "largest\.moment"'):
        pierfe.sweep(pier, scours, outputs="push.largest.momnet", out=tmp_path)
    with pytest.raises(pierfe.InputError, match=r"sweep\.outputs\[1\]\.above"):
        pierfe.sweep(pier, scours, outputs={"key": "push.largest.moment", "above": "3 m"}, out=tmp_path)
    results = pierfe.sweep(pier, scours, outputs={"key": "push.first_yield.load", "optional": True, "below": "3 kN"})
    assert "has no value in 2" in results.warnings[0]


@pytest.mark.parametrize(("events", "count"), [(0, 50), (3, 40), (20, 20)])
def test_the_interval_is_the_exact_binomial_one(events, count):
    assert interval(events, events, count) == pytest.approx(tuple(stats.binomtest(events, count).proportion_ci()))


def test_failed_cases_count_against_safety_and_widen_the_interval(pier_text):
    findings = made_up(pier_text, forces(1, 0, 1), lambda x: None if x > 0.9 else x, 2000, above=0.8, below=0.3)
    above, below = findings.probabilities
    assert above.cases == 2000
    assert (above.probability, below.probability) == pytest.approx((0.2, 0.4), abs=0.03)
    assert above.low < 0.1 < 0.2 < above.high
    counted, left_out = findings.charts["exceedance push.y"].series[:2]
    assert np.interp(0.5, counted.x[::-1], counted.y[::-1]) == pytest.approx(0.5, abs=0.03)
    assert np.interp(0.5, left_out.x[::-1], left_out.y[::-1]) == pytest.approx(0.4, abs=0.03)


def test_each_point_of_a_grid_has_its_own_probability(pier_text):
    findings = made_up(pier_text, {"site.scour": [0, 0.5]} | forces(1, 0, 1), lambda a, b: a + b, 1000, above=0.9)
    table = findings.probability_table(None)
    assert (table["site.scour"].tolist(), table["cases"].tolist()) == ([0, 0.5], [1000, 1000])
    assert table["probability"] == pytest.approx([0.1, 0.6], abs=0.04)


def test_the_shares_of_variance_are_those_of_ishigamis_function(pier_text):
    """Its second variable matters most and has no trend; its third acts only together with the first."""

    def ishigami(a, b, c):
        return math.sin(a) * (1 + 0.1 * c**4) + 7 * math.sin(b) ** 2

    table = made_up(pier_text, forces(3, -math.pi, math.pi), ishigami, 4000).sensitivity_table()
    assert [name[-2] for name in table["variable"]] == ["2", "1", "3"]
    assert table["variance_share"] == pytest.approx([0.4424, 0.3139, 0], abs=0.03)
    assert abs(table["rank_correlation"][0]) < 0.05 < table["rank_correlation"][1]


def test_the_shares_on_a_grid_are_exact(pier_text):
    findings = made_up(pier_text, {"site.scour": [0, 1], "loads.push.force[1]": [0, 1]}, lambda a, b: a - 2 * b)
    assert [effect.share for effect in findings.effects] == pytest.approx([0.8, 0.2])


def test_the_shipped_sweep_agrees_with_wakakuwas_solution(ran):
    cases = pierfe.sweep(ROOT / "models/iwakuni_overload.toml", samples=3).cases
    rigidity = 2.1e7 * 9.80665 * 8.09e-3
    beta = (cases["soil k"] / 4 / rigidity) ** 0.25
    dolphin = 10 * 12 * rigidity * beta**3 / ((1 + 18.2 * beta) ** 3 + 2)
    fender = 903 * 9.80665 * cases["rubber"]
    stiffness, alpha = 1 / (1 / dolphin + 1 / fender), 0.3929
    square = (1 + (cases["position"] / 70.04) ** 2) * stiffness / 89200
    time, roots = np.linspace(0, 15, 1501)[:, None], np.sqrt(square.to_numpy() - alpha**2 / 4 + 0j)
    rest = alpha / square.to_numpy()
    swing = (1 - alpha * rest / 2) * np.sin(roots * time) / roots - rest * np.cos(roots * time)
    force = stiffness * cases["speed"] * (rest + np.exp(-alpha * time / 2) * swing.real).max(axis=0)
    assert cases["fender force"].to_numpy() == pytest.approx(force, rel=0.005)
    assert cases["compression over rated"].to_numpy() == pytest.approx(force / fender / 0.28, rel=0.005)


def test_the_examples_of_the_manual_run(ran, tmp_path, monkeypatch):
    page, dolphin = (
        (ROOT / "docs/sweeps.md").read_text("utf-8"),
        (ROOT / "models/iwakuni_dolphin.toml").read_text("utf-8"),
    )
    assert len(Plan(pierfe.loads(dolphin + re.findall(r"```toml\n(.*?)```", page, re.DOTALL)[0]))) == 600
    monkeypatch.setattr(pierfe, "load", lambda path: pierfe.loads(dolphin))
    monkeypatch.chdir(tmp_path)
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, {})
    assert ran
    assert (tmp_path / "scour.png").exists()
