"""The process in which cases run. It is sent a job and then cases, and leaves as soon as nobody needs it."""

import os
import pickle
import signal
import sys
import threading
from queue import Empty, SimpleQueue
from typing import IO, Any, NoReturn

from pierfe.engine.process import warm_up

_LONGEST_IDLE = 60.0


def serve() -> None:
    """Serve on standard input and output, which nothing else is then let write to."""
    incoming, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    requests: SimpleQueue[Any] = SimpleQueue()
    warm_up()

    from pierfe.description.origin import Origin
    from pierfe.description.validation import validate
    from pierfe.sweeps.case import run_case

    job = pickle.load(incoming)
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    pier = validate(Origin(job.data, files=job.files))
    reply: Any = "ready"
    try:
        while True:
            pickle.dump(reply, replies)
            replies.flush()
            reply = run_case(pier, job, requests.get(timeout=_LONGEST_IDLE))
    except (Empty, BrokenPipeError):
        _leave()


def _listen(incoming: IO[bytes], requests: SimpleQueue[Any]) -> None:
    """The pipe closes however the parent ends, and that is noticed here even in the middle of a case."""
    try:
        while True:
            requests.put(pickle.load(incoming))
    finally:
        _leave()


def _leave() -> NoReturn:
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(os.getpid(), signal.SIGKILL)  # The group holds only this process and its OpenSees.
    os._exit(0)
