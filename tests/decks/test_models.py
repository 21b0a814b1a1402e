"""The shipped wharves run, and pass their own checks."""

from pathlib import Path

import pytest

import pierfe
from pierfe.analysis.runs import run_description

MODELS = Path(__file__).parents[2] / "models"


@pytest.mark.parametrize(
    "name", ["maizuru_blocks", "hiroshima_rahmen", "maya_raked_piles", "shimizu_sheet_piles", "kawasaki_block"]
)
def test_a_shipped_wharf_runs_without_a_warning(name):
    for result in run_description(pierfe.load(MODELS / f"{name}.toml"), detail=False).results.values():
        assert (result.reason, result.warnings) == ("", [])
