"""`pierfe calibrate`."""

from pathlib import Path
from typing import Any

import click

from pierfe.cli.crosscheck import show_lines


@click.command("calibrate")
@click.argument("test", type=click.Path(path_type=Path))
@click.argument("file", required=False, type=click.Path(path_type=Path))
@click.option("--pile", metavar="NAME", help="The tested pile in FILE, if its piles differ.")
@click.option("--ei", metavar="VALUE", help="Without FILE: the pile's bending stiffness in the ground.")
@click.option("--width", metavar="VALUE", help="Without FILE: the pile's width.")
@click.option("--free-length", metavar="VALUE", help="Height of the load above the ground. With FILE, the deck's.")
@click.option(
    "--step",
    "steps",
    nargs=3,
    multiple=True,
    metavar="FROM TO EI",
    help="Without FILE: another section between two heights above the ground. May be given again.",
)
@click.option("--head", type=click.Choice(["free", "fixed"]), default="free", show_default=True, help="In the test.")
@click.option("--units", type=click.Choice(["kN-m", "tf-m", "kip-ft"]), help="Of bare numbers. By default FILE's.")
@click.option("--out", type=click.Path(path_type=Path), help="Also write calibration.json in this folder.")
def command(test: Path, file: Path | None, out: Path | None, **pile: Any) -> None:
    """Find Chang's β and the subgrade reaction k from a lateral load test.

    TEST is a CSV file with the columns load and deflection, whose headings may state units: "load (tf)". The pile is
    one of the description FILE, or is given by --ei, --width and --free-length. A VALUE may have a unit: "800 mm".
    """
    import json

    from pierfe.api.calibrating import calibrate
    from pierfe.api.writing import refuse_unusable
    from pierfe.files import write_text

    found = calibrate(test, file, **pile)
    if out:
        refuse_unusable(out)
        write_text(out / "calibration.json", json.dumps(found.summary(), indent=2) + "\n")
    show_lines(found.lines())
