import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest
from click.testing import CliRunner

from pierfe import description
from pierfe.cli.main import main
from pierfe.description import starters
from pierfe.description.loading import load, loads
from pierfe.description.reference import reference

DOCS = Path(__file__).parents[2] / "docs"


def pierfe(*words):
    return CliRunner().invoke(main, words, catch_exceptions=False)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def schema():
    return json.loads(pierfe("schema").output)


@pytest.mark.parametrize("name", starters.starters())
def test_every_starter_loads_where_it_is_written_and_fits_the_schema(name, schema):
    assert name in pierfe("new", "--list").output
    assert pierfe("new", name, "job/pier.toml").exit_code == 0
    jsonschema.Draft7Validator(schema).validate(load("job/pier.toml").origin.data)


def test_new_needs_no_arguments_and_never_overwrites():
    assert pierfe("new").exit_code == 0
    assert pierfe("new", "mine.toml").exit_code == 0
    assert load("mine.toml") == load("iwakuni_dolphin.toml")
    Path("mine.toml").write_text("my work")
    refused = pierfe("new", "mine.toml")
    assert (refused.exit_code, Path("mine.toml").read_text()) == (2, "my work")
    assert 'Did you mean "iwakuni_dolphin"' in pierfe("new", "iwakuni_dolfin").output


def test_new_brings_the_files_that_a_model_names_or_writes_nothing(edited, tmp_path, monkeypatch):
    models = tmp_path / "models"
    (models / "data").mkdir(parents=True)
    (models / "slope.toml").write_text(edited(("seabed = -8.0", 'seabed = "data/bed.csv"')))
    (models / "data/bed.csv").write_text("y,z\n0,-9\n8,-5\n")
    monkeypatch.setattr(starters, "models_folder", lambda: models)
    assert [pierfe("new", "slope", file).exit_code for file in ("a.toml", "b.toml")] == [0, 0]
    assert load("b.toml").site.seabed_at(4) == -7
    Path("data/bed.csv").write_text("my soundings")
    assert pierfe("new", "slope", "c.toml").exit_code == 2
    assert not Path("c.toml").exists()


@pytest.mark.parametrize(
    "slip",
    [("wall", "wal"), ('"chang"', '"chung"'), ("tip = -30.0", ""), ("k = 5000", "k = -1"), ("0, 500, 0", "0, 500")],
)
def test_the_schema_finds_slips(schema, edited, slip):
    jsonschema.Draft7Validator.check_schema(schema)
    editor = jsonschema.Draft7Validator(schema)
    assert editor.is_valid(tomllib.loads(edited()))
    assert not editor.is_valid(tomllib.loads(edited(slip)))


def test_every_table_is_public_and_every_key_is_explained(schema):
    tables = {"pier.Description": schema, **schema["definitions"]}
    assert [name for name in tables if name.partition(".")[2] not in description.__all__] == []
    unexplained = [
        f"{name}.{key}"
        for name, table in tables.items()
        for key, value in table["properties"].items()
        if "description" not in value and key not in ("kind", "shape", "model")
    ]
    assert unexplained == []


def test_the_links_of_the_reference_lead_to_its_headings():
    page = reference()
    anchors = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall("^#+ (.*)", page, re.M)]
    assert len(set(anchors)) == len(anchors)
    assert set(re.findall(r"\]\(#(.*?)\)", page)) <= set(anchors)


def test_the_reference_is_current():
    stale = (DOCS / "reference.md").read_text("utf-8") != reference()
    assert not stale, "Run: pierfe schema --reference --out docs/reference.md"


def test_the_examples_of_the_input_page_work():
    page = (DOCS / "input.md").read_text("utf-8")
    for name, text in re.findall(r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", page, re.S):
        Path(name).write_text(text, "utf-8")
    pier = loads(re.findall(r"```toml\n(.*?)```", page, re.S)[0])
    assert (len(pier.piles), len(pier.site.layers)) == (4, 3)
    names = {}
    exec(re.findall(r"```python\n(.*?)```", page, re.S)[0], names)
    assert names["pier"].loads[0].force[1] == pytest.approx(98.0665)
