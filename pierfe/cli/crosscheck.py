"""`pierfe crosscheck`."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "heading": {"bold": True},
    "aside": {"dim": True},
    "alarm": {"bold": True, "fg": "red"},
}


def show_lines(lines: Iterable[tuple[str, str]]) -> None:
    """Print lines, each in its tone."""
    click.echo("\n".join(click.style(line, **_STYLES[tone]) for line, tone in lines))


@click.command("crosscheck")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(path_type=Path), help="Folder for the files. By default, FILE_crosscheck here.")
@click.option("--only", multiple=True, metavar="NAME", help="Check this analysis alone. May be given again.")
@click.option("--seconds", type=click.FloatRange(min=0), help="A time for the whole; a long one works every step.")
def command(file: Path, out: Path | None, only: tuple[str, ...], seconds: float | None) -> None:
    """Set the hand methods beside the model, and explain the difference step by step.

    The exit code is 3 if a model fails, or misses a hand value under that method's own assumptions.
    """
    from pierfe.description.loading import load

    pier = load(file)

    from pierfe.api.crosschecking import write_findings
    from pierfe.api.writing import refuse_unusable
    from pierfe.cli.terminal import progress_bar
    from pierfe.crosschecks.bridging import crosscheck
    from pierfe.crosschecks.text import lines

    folder = out or Path(f"{file.stem}_crosscheck")
    refuse_unusable(folder)
    with progress_bar() as tell:
        findings = crosscheck(pier, only=only, seconds=math.inf if seconds is None else seconds, progress=tell)
    show_lines(lines(findings))
    click.echo(f"\nWrote {', '.join(path.name for path in write_findings(findings, folder))} in {folder}")
    for row in findings.rows:
        if not row.passed:
            click.echo(f"{row.analysis}, {row.method}, {row.quantity}: {row.verdict}", err=True)
    for each in findings.omissions:
        if each.cause == "failed":
            click.echo(f"{each.analysis}, {each.method}: {each.reason}", err=True)
    if not findings.passed:
        raise SystemExit(3)
