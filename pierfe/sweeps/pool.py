"""Lends processes to cases, so that a case that kills its process harms no other.

The processes are fresh interpreters, which neither fork nor import the caller's script: a notebook, a script without a
``__main__`` guard and a Dask worker can all start them. With one case in each, a crash is known to be that case's.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from typing import Any

from pierfe.errors import AnalysisError
from pierfe.sweeps.job import Case, Job, Outcome

START = "import sys; sys.path[:] = sys.argv[1:]; from pierfe.sweeps.runner import serve; serve()"

_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


class _DiedError(Exception):
    """A process ended without an answer. The message says how."""


class _Process:
    """A runner. It leads a process group of its own, so that Ctrl-C reaches only the sweep, which ends the group."""

    def __init__(self) -> None:
        self.noise = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the process
        self.process = subprocess.Popen(
            [sys.executable, "-c", START, *(entry or "." for entry in sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.noise,
            env={**os.environ, **_ONE_THREAD},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def ask(self, request: Job | Case) -> Any:
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(pickle.dumps(request))
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(1)
            self.noise.seek(0)
            last = self.noise.read().decode(errors="replace").strip().splitlines()[-1:]
            raise _DiedError("; ".join([f"exit status {self.process.returncode}", *last])) from None

    def kill(self) -> None:
        """Safe while another thread waits in `ask`."""
        with suppress(OSError):
            if sys.platform != "win32" and self.process.returncode is None:
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()

    def end(self) -> None:
        self.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self.noise):
            with suppress(OSError):
                assert stream
                stream.close()


class Pool:
    """As many processes as there are threads that call `run` at once."""

    def __init__(self, job: Job) -> None:
        self._job: Job | None = job
        self._lock = threading.Lock()
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()

    def run(self, case: Case) -> Outcome:
        """Run a case. If its process dies, it gets a second chance in a new one, for the cause may lie elsewhere."""
        with suppress(_DiedError):
            return self._attempt(case, fresh=False)
        try:
            return self._attempt(case, fresh=True)
        except _DiedError as death:
            return Outcome(case[0], f"The case killed its process twice ({death}). The machine may be out of memory.")

    def close(self) -> None:
        """End every process at once. The cases that they were running raise `AnalysisError`."""
        with self._lock:
            self._job = None
            for process in self._busy:
                process.kill()
            while self._idle:
                self._idle.pop().end()

    def _attempt(self, case: Case, fresh: bool) -> Outcome:
        with self._lock:
            job, new = self._open_job(), fresh or not self._idle
            process = _Process() if new else self._idle.pop()
            self._busy.add(process)
        outcome: Outcome | None = None
        started = not new
        try:
            started = started or bool(process.ask(job))
            outcome = process.ask(case)
        except _DiedError as death:
            self._open_job()
            if fresh and not started:
                raise AnalysisError(f"A process for the cases could not be started ({death}).") from None
            raise
        finally:
            self._give_back(process, sound=outcome is not None)
        assert isinstance(outcome, Outcome)
        return outcome

    def _give_back(self, process: _Process, sound: bool) -> None:
        with self._lock:
            self._busy.remove(process)
            if sound and self._job:
                self._idle.append(process)
            else:
                process.end()

    def _open_job(self) -> Job:
        if self._job is None:
            raise AnalysisError("The sweep was stopped.")
        return self._job
