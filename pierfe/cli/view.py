"""`pierfe view`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pierfe.errors import InputError

if TYPE_CHECKING:
    from pierfe.description.pier import Description
    from pierfe.results import Run
    from pierfe.view.subjects import Subject


@click.command("view")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--analysis", metavar="NAME", help="Show this analysis alone.")
@click.option("--at-rest", is_flag=True, help="Show the structure as it is described, and solve nothing.")
@click.option("--field", metavar="NAME", help="Colour by moment, shear, compression, stress, displacement, … or none.")
@click.option("--scale", type=float, help="Draw displacements this many times their size. Automatic by default.")
@click.option("--frame", type=int, help="The mode, step or instant to show, counting from 1.")
@click.option(
    "--screenshot", type=click.Path(path_type=Path), help="Open no window: write this .png, or animated .gif."
)
def command(
    file: Path,
    analysis: str | None,
    at_rest: bool,
    field: str | None,
    scale: float | None,
    frame: int | None,
    screenshot: Path | None,
) -> None:
    """Show a structure and its results in 3D.

    FILE is saved results or their folder, or a description, which is run first.
    """
    from pierfe.api.saving import open_any
    from pierfe.cli import terminal
    from pierfe.cli.main import FAILED
    from pierfe.view import showing

    if at_rest and (analysis or scale is not None):
        raise click.UsageError("--at-rest shows no results, so it does not go with --analysis or --scale.")
    run, pier = open_any(file)
    no_window = f"{showing.NO_WINDOW} For a picture, add --screenshot NAME.png."
    if screenshot:
        showing.is_animation(screenshot)
    elif not showing.may_open_window():
        click.echo(no_window, err=True)
        return
    if at_rest or (run is None and pier and not pier.analyses and not analysis):
        run, subjects = None, [_at_rest(pier)]
    else:
        run = _chosen(run, analysis) if run else _solved(pier, analysis, first_only=bool(screenshot))
        terminal.show_failures(run)
        subjects = _subjects(run)
    subjects[0] = replace(subjects[0], field=field, scale=scale, frame=None if frame is None else frame - 1)
    if screenshot:
        if note := showing.write_screenshot(subjects[0], screenshot):
            click.echo(f"Note: {note}", err=True)
        click.echo(f"Picture: {screenshot}")
    elif not showing.show_in_window(subjects):
        click.echo(no_window, err=True)
    if run and not all(result.converged for result in run.results.values()):
        raise SystemExit(FAILED)


def _solved(pier: "Description | None", analysis: str | None, first_only: bool) -> "Run":
    from pierfe.analysis.runs import chosen_analyses, run_description
    from pierfe.cli import terminal

    assert pier is not None
    names = [each.name for each in chosen_analyses(pier, [analysis] if analysis else [])][: 1 if first_only else None]
    with terminal.progress_bar() as bar:
        return run_description(
            pier, names, progress=lambda name, share: bar(name, (names.index(name) + share) / len(names))
        )


def _chosen(run: "Run", analysis: str | None) -> "Run":
    if analysis is None:
        return run
    if analysis not in run.results:
        raise InputError(f'There is no analysis "{analysis}". Choose from: {", ".join(run.results)}.')
    return replace(run, results={analysis: run.results[analysis]})


def _subjects(run: "Run") -> "list[Subject]":
    from pierfe.cli.main import FAILED
    from pierfe.view.subjects import subject_of

    results = list(run.results.values())
    shown = [result for result in results if result.scene]
    if not shown and not results[0].converged:
        raise SystemExit(FAILED)
    return [subject_of(result, run) for result in shown or results[:1]]


def _at_rest(pier: "Description | None") -> "Subject":
    from pierfe.analysis.resting import at_rest
    from pierfe.view.subjects import Subject

    scene = at_rest(pier).scene if pier else None
    if pier is None or scene is None:
        raise InputError("The file describes no structure to show.")
    return Subject(scene, pier.units, pier.title)
