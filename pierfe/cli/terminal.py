"""What the commands print. Every text passes through `_clean`, so that a name is never read as markup or escapes."""

import shutil
import sys
import textwrap
import threading
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

from pierfe.dimensions import System
from pierfe.report import words
from pierfe.results import Figure, Result, Run

PATIENCE = 0.7
"""The seconds of work after which a progress bar appears."""

_MOST_FIGURES = 14
_MOST_WARNINGS = 5


def show_run(run: Run) -> None:
    """Print the headline figures, checks and warnings of each analysis."""
    lines = [styled(run.title, bold=True), ""] if run.title else []
    for group in words.grouped(run.results.values()):
        lines += _analysis(group, run.units) if isinstance(group, Result) else _comparison(group, run.units)
        lines.append("")
    click.echo("\n".join(lines))


def show_written(folder: Path, notes: Sequence[str], report: bool) -> None:
    """Print where the results are, and what could not be made."""
    for note in notes:
        click.echo("\n".join(wrapped(f"Note: {note}", "", fg="yellow")))
    if report and (folder / "report.html").exists():
        click.echo(f"Report:  {styled(str(folder / 'report.html'), bold=True)}")
    click.echo(f"Results: {_clean(str(folder if report else folder / 'summary.json'))}")


def show_failures(run: Run) -> None:
    """Print why analyses failed, to standard error."""
    for result in run.results.values():
        if not result.converged:
            click.echo(styled(f'Analysis "{result.name}" failed. {result.reason}', fg="red"), err=True)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, float], None]]:
    """Give a function that takes what is being done and the share that is done. Long work on a terminal shows a bar."""
    if not sys.stderr.isatty():
        yield lambda doing, share: None
        return
    latest = ("", 0.0)
    finished = threading.Event()

    def tell(doing: str, share: float) -> None:
        nonlocal latest
        latest = (doing, share)

    thread = threading.Thread(target=_draw_bar, args=(lambda: latest, finished), daemon=True)
    with ExitStack() as stack:
        thread.start()
        stack.callback(thread.join)
        stack.callback(finished.set)
        yield tell


def _draw_bar(latest: Callable[[], tuple[str, float]], finished: threading.Event) -> None:
    if finished.wait(PATIENCE):
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
    ) as bar:
        task = bar.add_task("", total=1.0)
        while True:
            doing, share = latest()
            bar.update(task, description=_clean(doing)[:40], completed=share, refresh=True)
            if finished.wait(0.12):
                return


def _analysis(result: Result, system: System) -> list[str]:
    head = f"{styled(result.name, bold=True, fg='cyan')}  {styled(result.kind.replace('_', ' '), dim=True)}"
    if not result.converged:
        return [f"{head}  {styled('FAILED', bold=True, fg='red')}", *_warnings(result.warnings)]
    figures = [item for item in result.figures.values() if item.headline]
    rows = [_row(item, system) for item in figures[:_MOST_FIGURES]]
    lines = [head, *aligned(rows, "<><<", [{}, {"bold": True}, {}, {"dim": True}])]
    if len(figures) > _MOST_FIGURES:
        lines.append(styled(f"  and {len(figures) - _MOST_FIGURES} more figures in summary.json", dim=True))
    lines += [styled(f"  {words.verdict(name, check)}", fg="green") for name, check in result.checks.items()]
    return lines + _warnings(result.warnings)


def _row(item: Figure, system: System) -> tuple[str, str, str, str]:
    """Label, value, unit and place. An aside of the label, or a value that is a sentence, joins the place."""
    label, value = words.short_label(item), words.numbers(item, system)
    place = f"{item.where}{item.label[len(label) :]}"
    if words.is_sentence(item):
        return label, "", "", f"{value} {place}".strip()
    return label, value, words.unit_of(item.dimension, system), place


def _comparison(group: words.Comparison, system: System) -> list[str]:
    results, columns = group.results, group.columns
    width = max(11, (_columns() - max(_width(result.name) for result in results) - 2) // len(columns) - 2)
    labels = [
        textwrap.wrap(words.short_label(item), min(width, 16), break_long_words=False) for item in columns.values()
    ]
    depth = max(map(len, labels))
    heads = [["", *row] for row in zip(*([""] * (depth - len(label)) + label for label in labels), strict=True)]
    heads.append(["", *(words.unit_of(item.dimension, system) for item in columns.values())])
    rows = [
        [result.name]
        + [words.numbers(result.figures[key], system) if key in result.figures else "–" for key in columns]
        for result in results
    ]
    table = aligned([*heads, *rows], "<" + ">" * len(columns))
    lines = [styled(f"{len(results)} {results[0].kind.replace('_', ' ')} analyses", bold=True, fg="cyan")]
    lines += [click.style(line, dim=True) for line in table[: len(heads)]] + table[len(heads) :]
    asides = (result.figures[key].label for result in results for key in columns if key in result.figures)
    lines += [styled(f"  {label}", dim=True) for label in dict.fromkeys(asides) if " (" in label]
    for name in dict.fromkeys(name for result in results for name in result.checks):
        worst = max((result.checks[name] for result in results if name in result.checks), key=lambda each: each.value)
        lines.append(styled(f"  {words.verdict(name, worst)} (the worst of them)", fg="green"))
    return lines + _warnings(words.gathered_warnings(results))


def _warnings(warnings: Sequence[str]) -> list[str]:
    lines = [line for each in warnings[:_MOST_WARNINGS] for line in wrapped(f"Warning: {each}", "  ", fg="yellow")]
    if len(warnings) > _MOST_WARNINGS:
        lines.append(styled(f"  and {len(warnings) - _MOST_WARNINGS} more warnings in summary.json", fg="yellow"))
    return lines


def aligned(rows: Sequence[Sequence[str]], sides: str, styles: Sequence[dict[str, Any]] = ()) -> list[str]:
    """Rows in columns, each flush left (<) or right (>)."""
    cleaned = [[_clean(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cleaned, strict=True)]
    lines = []
    for row in cleaned:
        cells = []
        for n, cell in enumerate(row):
            padding = " " * (widths[n] - _width(cell))
            text = click.style(cell, **styles[n]) if styles and cell else cell
            cells.append(text + padding if sides[n] == "<" else padding + text)
        lines.append(("  " + "  ".join(cells)).rstrip())
    return lines


def wrapped(text: str, indent: str, **style: Any) -> list[str]:
    """Lines that fit a terminal. In a pipe or a file a sentence stays on one line, where it can be searched for."""
    if not sys.stdout.isatty():
        return [styled(indent + text, **style)]
    lines = textwrap.wrap(text, _columns(), initial_indent=indent, subsequent_indent=f"{indent}  ")
    return [styled(line, **style) for line in lines]


def _columns() -> int:
    return max(40, min(shutil.get_terminal_size().columns, 110))


def styled(text: str, **style: Any) -> str:
    """A text in one of click's styles, with a space for each control character."""
    return click.style(_clean(text), **style)


def _clean(text: str) -> str:
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text)


def _width(text: str) -> int:
    """The cells that a text fills: Japanese letters take two."""
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)
