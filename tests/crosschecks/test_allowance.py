"""The report's share of the cross-check goes by the model, and never by the clock."""

from itertools import count
from pathlib import Path
from types import SimpleNamespace

import pierfe
from pierfe.crosschecks import bridging
from pierfe.crosschecks.allowance import Allowance
from pierfe.crosschecks.trial import Trial


def test_a_slow_machine_finds_the_same(describe, monkeypatch):
    whole = bridging.crosscheck(describe())
    monkeypatch.setattr(bridging, "time", SimpleNamespace(monotonic=count(step=3600).__next__))
    assert bridging.crosscheck(describe(), afford=Allowance()) == whole


def test_a_yielding_history_is_left_out_and_cheap_runs_are_not_endless():
    pier = pierfe.load(Path(__file__).parents[2] / "models/earthquake.toml")
    modes, _, history = (Trial.of(pier, analysis) for analysis in pier.analyses)
    afford = Allowance()
    assert not afford(history)
    assert 20 < sum(afford(modes) for _ in range(1000)) < 100
