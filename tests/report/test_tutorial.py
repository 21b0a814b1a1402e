"""Follows docs/tutorial.md from top to bottom."""

import re
import shlex
from pathlib import Path

import pytest

from pierfe.api import outputs

TUTORIAL = Path(__file__).parents[2] / "docs/tutorial.md"


def words(line):
    return [float(each.replace(",", "")) if re.fullmatch(r"[\d,.]+", each) else each for each in line.split()]


def test_the_tutorial_does_what_it_says(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pierfe.crosschecks.allowance.EFFORT", 0.0)
    for slow in ("_pictures", "_export"):
        monkeypatch.setattr(outputs.Outputs, slow, lambda *_: None)
    printed = ""
    for language, block in re.findall(r"```(\w+)\n(.*?)```", TUTORIAL.read_text("utf-8"), re.DOTALL):
        if language == "toml":
            with Path("wharf.toml").open("a", encoding="utf-8") as file:
                file.write(block)
        elif language == "sh" and block.startswith("pierfe"):
            done = command(*shlex.split(block)[1:])
            printed = done.stdout
            assert (done.exit_code, done.stderr) == (0, "")
            assert "Note:" not in printed
        elif language == "text":
            for line in block.splitlines():
                near = [each if isinstance(each, str) else pytest.approx(each, rel=0.01) for each in words(line)]
                assert near in map(words, printed.splitlines()), line
        elif language == "python":
            exec(block, {})
    assert capsys.readouterr().out.split()[1].startswith("B1/P")
    assert Path("wharf_check").is_dir()
    assert "rated energy" in Path("wharf_results/report.html").read_text("utf-8")
