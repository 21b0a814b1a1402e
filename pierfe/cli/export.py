"""`pierfe export`."""

from pathlib import Path

import click

from pierfe.errors import InputError


@click.command("export")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(path_type=Path), help="Folder for the files. By default, that of FILE.")
@click.option(
    "--to",
    "formats",
    multiple=True,
    type=click.Choice(["csv", "xlsx", "vtu"], case_sensitive=False),
    help="Write this format alone. May be given again.",
)
def command(file: Path, out: Path | None, formats: tuple[str, ...]) -> None:
    """Write saved results as CSV tables, an Excel workbook and VTU files for ParaView.

    FILE is the results.pierfe that `pierfe run` wrote, or its folder.
    """
    from pierfe.api.saving import saved_in
    from pierfe.api.writing import refuse_unusable
    from pierfe.export.folder import FORMATS, export_run
    from pierfe.results import saved

    file = saved_in(file)
    if file.suffix.lower() == ".toml":
        raise InputError(f"{file} is a description. Run it with `pierfe run`, then export the folder that it writes.")
    run, _ = saved.read(file)
    folder = out or file.parent
    refuse_unusable(folder)
    written = export_run(run, folder, formats or FORMATS)
    click.echo(f"Wrote {len(written)} file{'s' * (len(written) != 1)} in {folder}")
