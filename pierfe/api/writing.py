"""Writes the folder of a run. The summary goes first, and what cannot be made after it costs only a note."""

import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic_core import to_json

from pierfe.errors import InputError
from pierfe.files import replacing
from pierfe.report.contents import Contents
from pierfe.results import Run

if TYPE_CHECKING:
    from pierfe.description.pier import Description

READABLE_ROWS = 3000
"""A summary with more rows than this in its tables is written on one line, which is faster and half the size."""


def refuse_unusable(folder: Path) -> None:
    """Raise `InputError` unless results can be written to a folder. Nothing is left behind."""
    try:
        nearest = next(each for each in (folder, *folder.absolute().parents) if each.exists() or each.is_symlink())
        if not nearest.is_dir():
            problem = "it is not a folder" if nearest == folder else f"{nearest} is not a folder"
        elif (folder / "summary.json").is_dir():
            problem = "it holds a folder called summary.json"
        else:
            tempfile.TemporaryFile(dir=nearest).close()
            return
    except OSError as error:
        problem = (error.strerror or str(error)).lower()
    raise InputError(f"The results cannot be written to {folder}: {problem}. Choose another folder.")


def write_summary(run: Run, folder: Path) -> list[str]:
    """Write summary.json alone. Returns a note if the files beside it are those of another description."""
    rows = sum(len(table) for result in run.results.values() for table in result.tables.values() if table.keyed)
    text = to_json(run.summary(), indent=2 if rows <= READABLE_ROWS else None, inf_nan_mode="null")
    if rows <= READABLE_ROWS:
        text = re.sub(rb"\[\n[-+.,\de\snul]+\]", lambda found: b"[%s]" % b" ".join(found[0][1:-1].split()), text)
    with replacing(folder / "summary.json") as scratch:
        scratch.write_bytes(text + b"\n")
    if Contents(folder, run).stale:
        return [f"The report and the other results in {folder} are from an earlier input. Only summary.json is new."]
    return []


def write_run(
    run: Run,
    pier: "Description | None",
    folder: str | os.PathLike[str],
    progress: Callable[[str, float], None] = lambda doing, share: None,
) -> list[str]:
    """Write the summary, tables, plots, scripts, pictures, exports and report of a run.

    Files that an earlier run wrote there, and that nobody has changed since, are replaced or removed. No other is.

    Returns:
        A plain note on each thing that could not be made.

    Raises:
        InputError: If the folder cannot be used.
    """
    from pierfe.api.outputs import Outputs

    folder = Path(folder)
    refuse_unusable(folder)
    write_summary(run, folder)
    contents = Contents(folder, run)
    outputs = Outputs(run, pier, folder, contents)
    try:
        outputs.write(progress)
    finally:
        outputs.attempt("The list of files", contents.save)
    return outputs.notes
