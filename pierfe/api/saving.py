"""Saves a run with its description, and opens both again."""

import json
from pathlib import Path

from pierfe.description.loading import load
from pierfe.description.origin import Origin
from pierfe.description.pier import Description
from pierfe.description.validation import validate
from pierfe.errors import InputError
from pierfe.results import Run, saved


def save_run(run: Run, pier: Description | None, path: Path) -> None:
    """Write saved results."""
    saved.save(run, source_of(pier), path)


def open_run(path: Path) -> tuple[Run, Description | None]:
    """Read saved results, or those in a folder of results."""
    run, source = saved.read(saved_in(path))
    return run, description_of(source)


def open_any(path: Path) -> tuple[Run | None, Description | None]:
    """Read saved results, their folder, or a description, which has no run."""
    return open_run(path) if path.is_dir() or saved.is_saved(path) else (None, load(path))


def saved_in(path: Path) -> Path:
    """The path itself, or for a folder the saved results that `pierfe run` writes there."""
    return path / f"results{saved.SUFFIX}" if path.is_dir() else path


def source_of(pier: Description | None) -> saved.Source:
    """What is saved of a description."""
    if pier is None:
        return saved.Source()
    origin = pier.origin
    try:
        data = json.dumps(origin.data)
    except TypeError:  # An object was given in place of a file.
        data = ""
    return saved.Source(Path(origin.name).name, data, origin.text, dict(origin.files))


def description_of(source: saved.Source) -> Description | None:
    """The description again; None if it was not saved or is no longer accepted, which must not cost the results."""
    try:
        return validate(Origin(json.loads(source.data), source.text, source.name, files=source.files))
    except (InputError, json.JSONDecodeError):
        return None
