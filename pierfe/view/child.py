"""Runs graphics in a child process, so that a crash or the noise of VTK never reaches the user."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any

_START = "import sys; sys.path[:] = sys.argv[1:]; from pierfe.view.child import serve; serve()"
_running: "set[subprocess.Popen[bytes]]" = set()


def in_child(function: str, argument: Any, patience: float | None = None) -> list[Any]:
    """What the generator "module:name" yields in a child process, until it ends, dies or runs out of seconds."""
    answers = []
    with tempfile.TemporaryFile() as request, tempfile.TemporaryFile() as reply:
        pickle.dump((function, argument), request, pickle.HIGHEST_PROTOCOL)
        request.seek(0)
        noise = None if os.environ.get("PIERFE_GRAPHICS") == "verbose" else subprocess.DEVNULL
        command = [sys.executable, "-c", _START, *(entry or "." for entry in sys.path)]
        with suppress(subprocess.TimeoutExpired, OSError):
            _wait(subprocess.Popen(command, stdin=request, stdout=reply, stderr=noise), patience)
        reply.seek(0)
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                answers.append(pickle.load(reply))
    return answers


def interrupt() -> None:
    """End the children that other threads wait for. Those threads get `KeyboardInterrupt`."""
    while _running:
        with suppress(KeyError):
            _running.pop().kill()


def _wait(process: "subprocess.Popen[bytes]", patience: float | None) -> None:
    _running.add(process)
    try:
        if process.wait(patience) == -signal.SIGINT or process not in _running:
            raise KeyboardInterrupt
    finally:
        _running.discard(process)
        process.kill()
        process.wait()


def graphics_wanted() -> bool:
    """Whether the user lets graphics be tried."""
    return os.environ.get("PIERFE_GRAPHICS") != "off"


def serve() -> None:
    """The child's side of `in_child`."""
    gc.set_threshold(200_000)  # Importing pyvista makes many objects, and none of them is garbage.
    reply = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    function, argument = pickle.load(sys.stdin.buffer)
    module, name = function.split(":")
    answers: Iterator[Any] = getattr(import_module(module), name)(argument)
    for answer in answers:
        pickle.dump(answer, reply)
        reply.flush()
    os._exit(0)  # Taking the graphics down in good order is slow, and can itself crash.
