"""The examples of the pages on the API, the results and the view."""

import re
from pathlib import Path

import pytest

import pierfe

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def dolphin():
    return pierfe.run(ROOT / "models/iwakuni_dolphin.toml", only="south")


@pytest.mark.parametrize(
    ("page", "made"),
    [("api", {"dolphin.pierfe", "first_chart.png"}), ("results", {"south.pierfe"}), ("view", {"south.png"})],
)
def test_examples_run(page, made, dolphin, tmp_path, monkeypatch):
    load = pierfe.load
    monkeypatch.setattr(pierfe, "load", lambda path: load(ROOT / path))
    monkeypatch.setattr(pierfe, "run", lambda pier, only=(): dolphin)  # They all run this, so once is enough.
    monkeypatch.chdir(tmp_path)
    for example in re.findall(r"```python\n(.*?)```", (ROOT / f"docs/{page}.md").read_text("utf-8"), re.DOTALL):
        exec(example, {})
    assert {path.name for path in tmp_path.iterdir()} == made


def test_every_public_name_is_on_the_api_page():
    page = (ROOT / "docs/api.md").read_text("utf-8")
    members = [name for owner in (pierfe.Result, pierfe.Results) for name in vars(owner) if not name.startswith("_")]
    assert [name for name in [*pierfe.__all__, *members] if not re.search(rf"`(pierfe\.)?{name}[`(]", page)] == []
