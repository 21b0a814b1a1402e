"""`pierfe run`."""

from pathlib import Path

import click


@click.command("run")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(path_type=Path), help="Folder for the results. By default, FILE_results here.")
@click.option("--summary-only", is_flag=True, help="Write summary.json and nothing else.")
@click.option("--only", multiple=True, metavar="NAME", help="Run this analysis alone. May be given again.")
@click.option("--no-shortcuts", is_flag=True, help="Build every pile node by node: slower, with the same answer.")
def command(file: Path, out: Path | None, summary_only: bool, only: tuple[str, ...], no_shortcuts: bool) -> None:
    """Run the analyses of a description, and write their results and a report."""
    from pierfe.description.loading import load

    pier = load(file)

    import json

    from pierfe.analysis.runs import run_description
    from pierfe.files import write_text

    run = run_description(pier, only, shortcuts=not no_shortcuts, detail=not summary_only)
    write_text((out or Path(f"{file.stem}_results")) / "summary.json", json.dumps(run.summary()))
    for result in run.results.values():
        if not result.converged:
            click.echo(f"{result.name}: {result.reason}", err=True)
    if not all(result.converged for result in run.results.values()):
        raise SystemExit(3)
