"""Starts, lends and ends worker processes, so that OpenSees' crashes, noise and global state stay out of this one."""

import atexit
import os
import pickle
import subprocess
import sys
import tempfile
from contextlib import suppress
from typing import Any

from pierfe.errors import AnalysisError

RENEW_AFTER = 200_000
"""Commands that a worker may be given before it is replaced: OpenSees does not free all of a wiped model."""

_START = "import sys; sys.path[:] = sys.argv[1:]; from pierfe.engine.worker import serve; serve()"


class Worker:
    """One process that holds OpenSees."""

    def __init__(self) -> None:
        self.parent = os.getpid()
        self.wear = 0
        self.noise = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the process
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *(entry or "." for entry in sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.noise,
            env={**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )
        _living.add(self)

    @property
    def usable(self) -> bool:
        """Whether it runs, and belongs to this process rather than to one that this was forked from."""
        return self.parent == os.getpid() and self.process.poll() is None

    def ask(self, name: str, *arguments: Any) -> tuple[Any, bytes, int]:
        """Send a request and wait for its answer. An interrupt ends the worker."""
        assert self.process.stdin and self.process.stdout
        try:
            pickle.dump((name, arguments), self.process.stdin, pickle.HIGHEST_PROTOCOL)
            self.process.stdin.flush()
            (result, kept, retries), error = pickle.load(self.process.stdout)
        except (EOFError, ConnectionError, pickle.UnpicklingError):
            raise AnalysisError(self._obituary()) from None
        except BaseException:
            self.end()
            raise
        if error:
            self.end()
            raise AnalysisError(f"OpenSees could not do '{name}' ({error}).")
        return result, kept, retries

    def end(self) -> None:
        """Stop the process at once."""
        _living.discard(self)
        if self.parent == os.getpid():
            self.process.kill()
            self.process.wait()
            for stream in (self.process.stdin, self.process.stdout, self.noise):
                with suppress(OSError):
                    assert stream
                    stream.close()

    def _obituary(self) -> str:
        self.noise.seek(0)
        lines = [line for line in self.noise.read().decode(errors="replace").splitlines() if "Terminating" not in line]
        self.end()
        last = f" Its last words were: {lines[-1].strip()}" if lines else ""
        return (
            f"OpenSees stopped without an answer (exit status {self.process.returncode}).{last} The machine may be out "
            "of memory; if it is not, run again with the short cuts off, and report the description as a bug."
        )


_living: set[Worker] = set()
_idle: list[Worker] = []


def borrow() -> Worker:
    """An idle worker, or a new one."""
    with suppress(IndexError):
        while not (worker := _idle.pop()).usable:
            worker.end()
        return worker
    return Worker()


def give_back(worker: Worker) -> None:
    """Keep a worker for the next model, unless it is worn or enough are waiting."""
    if worker.usable and worker.wear < RENEW_AFTER and len(_idle) < 2:
        _idle.append(worker)
    else:
        worker.end()


def warm_up() -> None:
    """Let a worker import OpenSees while the caller builds its model."""
    give_back(borrow())


@atexit.register
def _end_all() -> None:
    for worker in list(_living):
        worker.end()
