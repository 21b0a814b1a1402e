"""`pierfe new`."""

from pathlib import Path

import click


@click.command("new")
@click.argument("model", required=False)
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--list", "listing", is_flag=True, help="List the shipped models, and write nothing.")
def command(model: str | None, file: Path | None, listing: bool) -> None:
    """Write a commented description to start from.

    It is a copy of a shipped MODEL, by default the Iwakuni dolphin, with any files that it names. FILE is MODEL.toml
    unless you name it; `pierfe new my_pier.toml` names only the file. Nothing is ever overwritten.
    """
    import shlex

    from pierfe.description.starters import DEFAULT, starters, write_starter

    titles = starters()
    if listing:
        for name, title in titles.items():
            click.echo(f"{name:<{max(map(len, titles))}}  {title}")
        return
    if model and model.lower().endswith(".toml"):
        stem = Path(model).stem
        model, file = (stem, file) if file else (stem if stem in titles else None, Path(model))
    name = model or DEFAULT
    target = file or Path()
    if target.is_dir():
        target /= f"{name}.toml"
    elif not target.suffix:
        target = target.with_suffix(".toml")
    for path in reversed(write_starter(name, target)):
        click.echo(f"Wrote {path}")
    click.echo(f"Edit it, then: pierfe run {shlex.quote(str(target))}")
    if not model:
        click.echo("For other starters: pierfe new --list")
