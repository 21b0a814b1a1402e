"""The shipped models, as starters for a description of one's own."""

import os
import tomllib
from pathlib import Path

from pierfe.description.loading import load
from pierfe.description.refusal import choose, quoted
from pierfe.errors import Fault, InputError
from pierfe.files import replacing

DEFAULT = "iwakuni_dolphin"


def models_folder() -> Path:
    """Where the models are: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "models" if (package / "models").is_dir() else package.parent / "models"


def starters() -> dict[str, str]:
    """The title of each shipped description, by its name."""
    data = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted(models_folder().glob("*.toml"))}
    return {name: keys.get("title", "") for name, keys in data.items() if "site" in keys}


def write_starter(name: str, target: Path) -> list[Path]:
    """Copy a model to ``target``, and the files that it names to their places beside it. Nothing is overwritten."""
    known = {each.casefold(): each for each in starters()}
    if (found := known.get(name.casefold().replace("-", "_"))) is None:
        advice = f"{choose(name, known.values())} `pierfe new --list` shows them all; a file's name ends in .toml."
        raise InputError([Fault((), f"There is no model {quoted(name)}.", advice)])
    model = models_folder() / f"{found}.toml"
    copies = {target.parent / path: (model.parent / path).read_bytes() for path in load(model).origin.files}
    copies = {path: data for path, data in copies.items() if not (path.is_file() and path.read_bytes() == data)}
    copies[target] = model.read_bytes()
    if taken := [path for path in copies if os.path.lexists(path)]:
        advice = "Nothing was written. Name another file or folder, or move it away."
        raise InputError([Fault((), f"{path} is already there.", advice) for path in taken])
    for path, data in copies.items():
        with replacing(path) as scratch:
            scratch.write_bytes(data)
    return list(copies)
