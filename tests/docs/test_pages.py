"""The manual's links lead somewhere, and its whole descriptions run."""

import re
import tomllib
from pathlib import Path

import pytest

import pierfe

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            if not path.exists() or (anchor and anchor not in anchors(path)):
                broken.append(f"{page.name}: {target}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def whole(text):
    keys = tomllib.loads(text).keys()
    return {"site", "analyses"} <= keys and bool({"blocks", "bridge"} & keys)


EXAMPLES = [
    (page.stem, text) for page in PAGES if page.stem != "tutorial" for text in blocks(page, "toml") if whole(text)
]


@pytest.mark.parametrize("text", [text for _, text in EXAMPLES], ids=[name for name, _ in EXAMPLES])
def test_a_whole_description_runs(text):
    results = pierfe.run(pierfe.loads(text, folder=ROOT / "models"), summary_only=True)
    assert {name: result.reason for name, result in results.items() if not result.converged} == {}


def test_the_readmes_script_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    (script,) = blocks(PAGES[0], "python")
    exec(script, {})
    assert "cap/P10" in capsys.readouterr().out
