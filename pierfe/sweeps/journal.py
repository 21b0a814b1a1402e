"""The record of a sweep's finished cases: a line of JSON that says which sweep it is, then one for each case."""

import errno
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Self

from pierfe.description.refusal import listed
from pierfe.errors import InputError
from pierfe.sweeps.job import Outcome

NAME = "journal.jsonl"

_MARK = "pierfe sweep 1"
_SYNC_EVERY = 2.0


class Journal:
    """Only ever added to, a whole line at a time, and by one sweep at a time."""

    def __init__(self, folder: Path, identity: dict[str, str], restart: bool = False) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.path = folder / NAME
        self._file = self.path.open("a+b")
        self._synced = time.monotonic()
        try:
            self._lock()
            self._start({"format": _MARK, **identity}, restart)
        except BaseException:
            self._file.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def __iter__(self) -> Iterator[Outcome]:
        """The outcomes so far. A line that a power cut has garbled is passed over, and so its case is run again."""
        self._file.seek(0)
        self._file.readline()
        for line in self._file:
            with suppress(ValueError, TypeError):
                yield Outcome(**json.loads(line))

    def add(self, outcome: Outcome) -> None:
        """Once this returns, the outcome survives the death of this process."""
        self._write(vars(outcome))
        if time.monotonic() > self._synced + _SYNC_EVERY:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def clear(self) -> None:
        """Leave it empty, and free for any sweep."""
        self._file.truncate(0)

    def _write(self, entry: object) -> None:
        self._file.seek(0, os.SEEK_END)
        self._file.write(json.dumps(entry, separators=(",", ":")).encode() + b"\n")
        self._file.flush()

    def _start(self, header: dict[str, str], restart: bool) -> None:
        self._file.seek(0)
        first = self._file.readline()
        if restart or not self._file.read(1):
            self.clear()
            self._write(header)
            return
        try:
            found = dict(json.loads(first))
        except (ValueError, TypeError):
            found = {}
        advice = "Choose another folder; or throw those cases away, with --restart (restart=True in Python)."
        if found.get("format") != _MARK:
            raise InputError(f"{self.path} is damaged, or is not the journal of a sweep. {advice}")
        if changed := [part for part, value in header.items() if found.get(part) != value]:
            raise InputError(
                f"Since the cases in {self.path.parent} were run, {listed(changed, 'and')} changed. {advice}"
            )
        self._file.seek(0)
        self._file.truncate(sum(len(line) for line in self._file if line.endswith(b"\n")))  # Drops a torn last line.

    def _lock(self) -> None:
        """The system lifts this lock when the process ends, however it does."""
        try:
            if sys.platform == "win32":
                import msvcrt

                self._file.seek(0)
                msvcrt.locking(self._file.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            if error.errno in (errno.EAGAIN, errno.EACCES):  # Any other means a file system that has no locks.
                raise InputError(
                    f"Another sweep is running in {self.path.parent}. Wait, or choose another folder."
                ) from None
