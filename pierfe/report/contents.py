"""The list of the files that pierfe wrote in a folder, by which it tells its own old files from the user's."""

import json
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from pierfe.files import write_text
from pierfe.results import Run

NAME = "pierfe_files.json"


class Contents:
    """What an earlier run left in a folder, and what this one adds."""

    def __init__(self, folder: Path, run: Run) -> None:
        self._folder, self._run = folder, run
        self._source = {"input_hash": run.input_hash, "versions": run.versions}
        self._earlier: dict[str, Any] = {}
        self._files: dict[str, dict[str, str]] = {}
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            saved = json.loads((folder / NAME).read_bytes())
            self._files = {
                name: {"analysis": str(entry["analysis"]), "sha256": str(entry["sha256"])}
                for name, entry in saved["files"].items()
            }
            self._earlier = {key: saved[key] for key in self._source}

    @property
    def stale(self) -> bool:
        """Whether the folder holds files that came from another input or another version."""
        return self._earlier != self._source and any((self._folder / name).exists() for name in self._files)

    def clear(self) -> list[Path]:
        """Remove the earlier run's files, but for those of other analyses of the same input.

        Returns:
            The files that stay, because they were changed since or cannot be removed.
        """
        left = []
        for name, entry in list(self._files.items()):
            if self._earlier == self._source and entry["analysis"] and entry["analysis"] not in self._run.results:
                continue
            del self._files[name]
            path = self._folder / name
            if not path.is_file() or not path.resolve().is_relative_to(self._folder.resolve()):
                continue
            with suppress(OSError):
                if _digest(path) == entry["sha256"]:
                    path.unlink()
                    for parent in list(Path(name).parents)[:-1]:
                        (self._folder / parent).rmdir()
            if path.exists():
                left.append(path)
        return left

    def add(self, paths: Iterable[Path], analysis: str = "") -> None:
        """List files that this run wrote, for one analysis or for all."""
        for path in paths:
            self._files[path.relative_to(self._folder).as_posix()] = {"analysis": analysis, "sha256": _digest(path)}

    def __contains__(self, path: Path) -> bool:
        return path.relative_to(self._folder).as_posix() in self._files

    def save(self) -> None:
        """Write the list."""
        listing = {**self._source, "files": dict(sorted(self._files.items()))}
        write_text(self._folder / NAME, json.dumps(listing, indent=1) + "\n")


def _digest(path: Path) -> str:
    import hashlib

    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
