"""Each short cut against the full model, on seeded random wharves."""

import numpy as np
import pytest

import pierfe
from benchmarks.random_wharves import random_wharf


def both_ways(data):
    pier = pierfe.Description(**data)
    return [pierfe.run(pier, shortcuts=shortcuts)["a"] for shortcuts in (True, False)]


def assert_alike(one, other, table, tolerance):
    first, second = (each.table(table).select_dtypes("number") for each in (one, other))
    for name in first.columns.difference(["max_moment_elevation"]):
        kin = second.filter(regex="^" + name.removesuffix("_x").removesuffix("_y").removesuffix("_z"))
        scale = np.nan_to_num(np.abs(kin.to_numpy())).max()
        np.testing.assert_allclose(first[name], second[name], atol=tolerance * scale + 1e-6, err_msg=name)


@pytest.mark.parametrize("seed", range(12))
def test_condensed_piles_give_what_whole_ones_do(seed):
    analysis = {"name": "a", "kind": "static", "loads": {"dead": 1, "quake": 1, "ship": 1}}
    short, full = both_ways(random_wharf(seed, linear=True) | {"analyses": [analysis]})
    np.testing.assert_allclose(short.applied_force, full.applied_force, rtol=1e-9, atol=1e-6)
    for table in ("piles", "blocks", "soil"):
        assert_alike(short, full, table, 2e-5)


def test_a_linear_pile_really_is_condensed():
    data = random_wharf(0, linear=True) | {"analyses": [{"name": "a", "kind": "static", "loads": {"ship": 1}}]}
    short, full = both_ways(data)
    assert 10 * short.script.count("ops.element(") < full.script.count("ops.element(")


@pytest.mark.parametrize(("seed", "direction", "aligned"), [(0, "y", True), (4, "-y", True), (0, 60, False)])
def test_soil_that_yields_along_one_heading_is_used_only_where_it_holds(seed, direction, aligned):
    data = random_wharf(seed, linear=True)
    data["site"]["layers"] = [{"bottom": -60, "lateral": {"model": "chang", "k": 15000, "limit": 120}}]
    for group in data["blocks"][0]["piles"]:
        group["x"]["count"], group["rake"] = 4, 0
        group.pop("toward", None)
    data["blocks"][0]["x"] = [0, 4 * data["blocks"][0]["piles"][0]["x"]["step"]]
    data["loads"][1]["direction"] = direction
    data["analyses"] = [
        {"name": "a", "kind": "pushover", "loads": {"quake": 1}, "target": 0.3, "plasticity": "elastic"}
    ]
    short, full = both_ways(data)
    assert ("zeroLengthSection" not in short.script) == aligned
    assert short.peak_load == pytest.approx(full.peak_load, rel=1e-3)
    assert_alike(short, full, "piles", 2e-3)
