"""Runs cases on a Dask cluster. Each thread of a worker hands them to a process of its own, as on one machine."""

import logging
import pickle
import secrets
import threading
import time
import zlib
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

from pierfe.errors import AnalysisError, InputError
from pierfe.sweeps.job import Case, Job, Outcome, versions
from pierfe.sweeps.pool import Pool

CONNECTING = 10.0
"""The seconds that a scheduler has to answer."""
UNMANNED = 120.0
"""The seconds that a scheduler may be without workers."""

_QUEUED_A_THREAD = 4
_KEPT = "The finished cases are kept: run the sweep again to go on."

_pools: dict[str, Pool] = {}
_lock = threading.Lock()


@contextmanager
def connect(address: str, job: Job) -> Iterator[Any]:
    """A client of a scheduler whose workers have this machine's versions. Raises `InputError` otherwise."""
    try:
        from distributed import Client
        from distributed.comm import get_address_host_port
    except ImportError:
        raise InputError('A scheduler needs Dask, which is not installed. Run: pip install "pierfe[cluster]"') from None
    try:
        get_address_host_port(address)  # A client that is given a malformed address hangs as it closes.
        client = Client(address, timeout=CONNECTING, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        advice = "Give the address that `dask scheduler` prints, which looks like tcp://HOST:8786."
        raise InputError(f"No Dask scheduler answers at {address} ({str(error).rstrip('.')}). {advice}") from None
    try:
        for worker, found in client.run(_worker_versions(), on_error="return").items():
            if not isinstance(found, OSError) and found != job.versions:  # A worker may be leaving just now.
                raise InputError(_mismatch(f"The worker at {worker}", found, job.versions))
        yield client
    finally:
        log = logging.getLogger("distributed.client")  # It prints a traceback if it is closed with its scheduler gone.
        disabled, log.disabled = log.disabled, True
        try:
            client.close()
        finally:
            log.disabled = disabled


def run_there(job: Job, cases: Iterator[Case], client: Any) -> Generator[Outcome, None, None]:
    """The outcomes as they come. Closing the generator ends every process that it started on the workers."""
    token, packed = secrets.token_hex(8), zlib.compress(pickle.dumps(job))
    finished: SimpleQueue[Any] = SimpleQueue()
    running: dict[Any, int] = {}
    crew = _Crew(client)
    try:
        while True:
            for case in islice(cases, max(0, _QUEUED_A_THREAD * crew.threads() - len(running))):
                # As bytes, the arguments are safe from Dask's search for its own keys in lists and dicts.
                arguments = (token, job.versions, packed, pickle.dumps(case))
                future = client.submit(_run, *arguments, key=f"pierfe-{token}-{case[0]}")
                running[future] = case[0]
                future.add_done_callback(finished.put)
            if not running:
                return
            try:
                future = finished.get(timeout=0.5)
                outcome = _outcome(future, running[future])
            except Empty:
                continue
            except TimeoutError:  # Its worker died with the result, and the scheduler is having it made again.
                finished.put(future)
                continue
            del running[future]
            future.release()
            yield outcome
    except (OSError, CancelledError) as error:
        raise AnalysisError(f"The scheduler was lost, or it cancelled the cases. {_KEPT}") from error
    finally:
        if client.status == "running":
            with suppress(Exception):
                client.cancel(list(running))
                client.run(_stop, token, on_error="ignore")


class _Crew:
    """Counts the workers' threads now and then, since workers come and go."""

    def __init__(self, client: Any) -> None:
        self.client, self.count = client, 0
        self.counted, self.manned = 0.0, time.monotonic()

    def threads(self) -> int:
        if self.client.status != "running":
            raise ConnectionError("it no longer answers")
        if (now := time.monotonic()) > self.counted + 2:
            self.count, self.counted = sum(self.client.nthreads().values()), now
            self.manned = now if self.count else self.manned
        if now > self.manned + UNMANNED:
            raise AnalysisError(f"The scheduler has had no worker for {UNMANNED:g} s. Start some. {_KEPT}")
        return max(self.count, 1)


def _outcome(future: Any, case: int) -> Outcome:
    from distributed import KilledWorker

    try:
        outcome: Outcome = future.result(timeout=1)
    except KilledWorker:
        return Outcome(case, "Every Dask worker that took the case died. They may be short of memory.")
    except ImportError as error:
        raise AnalysisError(f"A worker cannot run the sweep ({error}). Install this pierfe on it. {_KEPT}") from None
    return outcome


def _worker_versions() -> Any:
    """A function that travels whole, so that a worker without this pierfe can still answer."""

    def found() -> str:
        from importlib import metadata

        try:
            return f"pierfe {metadata.version('pierfe')} with openseespy {metadata.version('openseespy')}"
        except metadata.PackageNotFoundError:
            return "no pierfe"

    return found


def _mismatch(worker: str, found: object, wanted: str) -> str:
    return f"{worker} has {found}, and the sweep was started by {wanted}. Install the same versions everywhere."


def _run(token: str, wanted: str, packed: bytes, case: bytes) -> Outcome:
    """On a worker, which may have joined since the versions were compared."""
    if versions() != wanted:
        raise AnalysisError(f"{_mismatch('A worker', versions(), wanted)} {_KEPT}")
    with _lock:
        if token not in _pools:
            _pools[token] = Pool(pickle.loads(zlib.decompress(packed)))
    return _pools[token].run(pickle.loads(case))


def _stop(token: str) -> None:
    """On a worker. The closed pool stays, to turn away a case that comes late."""
    with _lock:
        if token in _pools:
            _pools[token].close()
