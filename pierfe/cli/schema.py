"""`pierfe schema`."""

from pathlib import Path

import click


@click.command("schema")
@click.option("--out", type=click.Path(path_type=Path, dir_okay=False), help="Write to this file, not to the screen.")
@click.option("--reference", "as_page", is_flag=True, help="Give the reference of all keys, in Markdown, instead.")
def command(out: Path | None, as_page: bool) -> None:
    """Give the JSON Schema of a description, for editors."""
    import json

    from pierfe.description.json_schema import json_schema
    from pierfe.description.reference import reference
    from pierfe.files import write_text

    text = reference() if as_page else json.dumps(json_schema(), indent=1) + "\n"
    if out:
        write_text(out, text)
    else:
        click.echo(text, nl=False)
