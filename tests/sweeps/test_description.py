"""How a sweep is given, and the values of its cases."""

import numpy as np
import pytest
from scipy import stats

import pierfe
from pierfe.api.sweeping import with_sweep
from pierfe.description import Grid, Normal, Output
from pierfe.description.keys import vary
from pierfe.physics import distributions
from pierfe.sweeps.plan import Plan

SHARES = np.array([1e-6, 0.01, 0.3, 0.5, 0.77, 0.999999])
UNIFORM = {"distribution": "uniform", "low": 0, "high": 2}


def planned(text, variables, **keys):
    return Plan(with_sweep(pierfe.loads(text), variables, keys.get("outputs"), keys.get("samples"), keys.get("seed")))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (distributions.uniform(-1, 3), stats.uniform(-1, 4)),
        (distributions.triangular(1, 2, 5), stats.triang(0.25, 1, 4)),
        (distributions.triangular(1, 1, 5), stats.triang(0, 1, 4)),
        (distributions.triangular(1, 5, 5), stats.triang(1, 1, 4)),
        (distributions.normal(3, 2), stats.norm(3, 2)),
        (distributions.normal(3, 2).cut(1, 8), stats.truncnorm(-1, 2.5, 3, 2)),
        (distributions.weibull(5, 1.5), stats.weibull_min(1.5, scale=5)),
        (distributions.weibull(5, 1.5).cut(2, 9), stats.truncweibull_min(1.5, 0.4, 1.8, scale=5)),
    ],
)
def test_distributions_agree_with_scipy(ours, theirs):
    values = [ours.quantile(share) for share in SHARES]
    assert values == pytest.approx(theirs.ppf(SHARES), rel=1e-7)
    assert [ours.below(value) for value in values] == pytest.approx(SHARES, rel=1e-6)


@pytest.mark.parametrize(
    ("make", "skew"), [(distributions.lognormal, 0.3 * (3 + 0.3**2)), (distributions.gumbel, 1.1395)]
)
def test_mean_and_sd_are_those_of_the_value(make, skew):
    law = make(10, 3).cut(-np.inf, np.inf)
    values = np.array([law.quantile(share) for share in (np.arange(50_000) + 0.5) / 50_000])
    assert (values.mean(), values.std(), stats.skew(values)) == pytest.approx((10, 3, skew), rel=4e-3)


def test_draws_are_even_and_independent(swept_text):
    plan = Plan(pierfe.loads(swept_text))
    first, second = (np.array([plan.draw(each, case) for case in range(4000)]) for each in plan.varied)
    assert min(stats.kstest(each, "uniform").pvalue for each in (first, second)) > 0.01
    assert max(abs(np.corrcoef(first, second)[0, 1]), abs(np.corrcoef(first[1:], first[:-1])[0, 1])) < 0.05


def test_a_case_depends_only_on_the_seed_and_its_number(pier_text):
    scour = ("site", "scour")
    alone = planned(pier_text, {"site.scour": UNIFORM}, samples=10, seed=3)
    more = planned(
        pier_text, {"site.water_density": UNIFORM | {"low": 1, "high": 1.1}, "site.scour": UNIFORM}, samples=99, seed=3
    )
    other = planned(pier_text, {"site.scour": UNIFORM}, samples=10, seed=4)
    assert more.changes(8)[scour] == alone.changes(8)[scour] != other.changes(8)[scour]


def test_every_point_of_a_grid_gets_the_same_samples(pier_text):
    variables = [
        Grid(key="sections.pipe.wall", values=["10 mm", "12 mm"]),
        Grid(key="site.scour", low=0, high="100 cm", count=3),
        Normal(key="loads.push.force[2]", mean=100, cov=0.1),
    ]
    plan = planned(pier_text, variables, samples=2)
    piers = [vary(plan.pier, plan.changes(case)) for case in range(len(plan))]
    points = [(wall, scour) for wall in (0.01, 0.012) for scour in (0, 0.5, 1)]
    assert [(pier.sections["pipe"].wall, pier.site.scour) for pier in piers] == points * 2
    forces = [pier.loads[0].force[1] for pier in piers]
    assert len(set(forces[:6])) == len(set(forces[6:])) == len(set(forces)) - 1


def test_a_choice_follows_its_weights(pier_text):
    plan = planned(
        pier_text, {"site.scour": {"distribution": "choice", "values": [0, 1, 2], "weights": [7, 1, 2]}}, samples=4000
    )
    counts = np.bincount([plan.changes(case)["site", "scour"] for case in range(len(plan))])
    assert counts / 4000 == pytest.approx([0.7, 0.1, 0.2], abs=0.02)


def test_bare_numbers_are_in_the_units_of_the_file(pier_text):
    text = 'units = "tf-m"\n' + pier_text.replace("k = 20000", "k = 2000")
    plan = planned(
        text, {"loads.push.force[2]": {"distribution": "uniform", "low": 10, "high": "196.133 kN"}}, samples=1
    )
    assert plan.varied[0].law.quantile(0.5) == pytest.approx(15 * 9.80665)
    force = vary(plan.pier, plan.changes(0)).loads[0].force[1]
    assert force == plan.varied[0].law.quantile(plan.draw(plan.varied[0], 0))


@pytest.mark.parametrize(
    ("old", "new", "path", "words"),
    [
        ("sand.lateral.k", "sand.laterl.k", "sweep.vary[2].key", 'Did you mean "lateral"?'),
        ('"0.25 MN"', '"0.25 m"', "sweep.vary[1].high", "force"),
        ('"0.25 MN"', "40", "sweep.vary[1].high", "not above `low`"),
        ('"lognormal"', '"lognorml"', "sweep.vary[2].distribution", 'Did you mean "lognormal"?'),
        ("cov = 0.3", "cov = 30", "sweep.vary[2].cov", "not plausible"),
        ('key = "push.blocks', 'key = "psuh.blocks', "sweep.outputs[1]", 'Did you mean "push"?'),
        ('"site.layers.sand.lateral.k"', '"blocks.cap.piles.P.section"', "sweep.vary[2].key", "`values`"),
    ],
)
def test_a_fault_has_its_key_and_line(swept_text, old, new, path, words):
    text = swept_text.replace(old, new)
    with pytest.raises(pierfe.InputError) as refusal:
        pierfe.loads(text)
    (fault,) = refusal.value.faults
    assert (fault.path, words in str(fault)) == (path, True)
    assert new in text.splitlines()[fault.line - 1]


@pytest.mark.parametrize(
    ("variables", "keys", "words"),
    [
        ({"site.scour": {"distribution": "normal", "mean": 1, "sd": 1}}, {"samples": 5}, "keep it in range by `low`"),
        (
            {"site.scour": {"distribution": "normal", "mean": 1, "sd": 0.01, "low": 2}},
            {"samples": 5},
            "next to nothing",
        ),
        ({"site.scour": {"distribution": "normal", "mean": 1}}, {"samples": 5}, "`sd` or `cov`"),
        ({"site.scour": UNIFORM}, {}, "sweep.samples: This key is missing"),
        ({"site.scour": [0, 1]}, {"samples": 5}, "draws nothing"),
        ({"site.scour": [0, -1]}, {}, r"values\[2\]: -1 m is out of range"),
        ({"site.scour": []}, {}, "exactly one way"),
        ({"site.scour": {"low": 0, "high": 1}}, {}, "exactly one way"),
        ({"blocks.cap.piles.P.section": ["pipe", "pip"]}, {}, 'no section "pip"'),
        ({"loads.push.force": [[0, 1, 0]], "loads[1].force[2]": [5]}, {}, "varied twice"),
        ({"units": ["tf-m"]}, {}, "cannot be varied"),
        ([{"key": ["site.scour", "loads.push.force[2]"], "values": [1]}], {}, "one dimension"),
        ([{"key": "site.scour", "name": "reason", "values": [1]}], {}, "another `name`"),
        ({"site.scour": [0]}, {"outputs": Output(key="push", above=1)}, "whole analysis"),
        ({"site.scour": {"low": 0, "high": 1, "count": 2000}, "site.seabed": UNIFORM}, {"samples": 999}, "may have"),
        ({}, {}, "nothing to vary"),
        (None, {"samples": 5}, "has no sweep"),
    ],
)
def test_what_makes_no_sense_is_refused(pier_text, variables, keys, words):
    with pytest.raises(pierfe.InputError, match=words):
        planned(pier_text, variables, **keys)


def test_a_key_of_an_analysis_that_is_not_run_is_refused(pier_text):
    text = pier_text + '[[analyses]]\nname = "modes"\nkind = "modal"\n'
    with pytest.raises(pierfe.InputError, match="no effect"):
        planned(text, {"analyses.modes.soil_factor": [1, 2]}, outputs="push")


def test_a_sweep_survives_a_copy_of_its_description(swept_text):
    pier = pierfe.loads(swept_text)
    assert Plan(pier.model_copy(update={"title": "Copy"})).changes(5) == Plan(pier).changes(5)
