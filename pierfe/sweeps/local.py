"""Runs cases on this machine's cores."""

import os
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice

from pierfe.sweeps.job import Case, Job, Outcome
from pierfe.sweeps.pool import Pool


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_here(job: Job, cases: Iterator[Case], workers: int) -> Generator[Outcome, None, None]:
    """The outcomes as they come. Closing the generator ends every process."""
    pool, threads = Pool(job), ThreadPoolExecutor(workers)
    running: set[Future[Outcome]] = set()
    try:
        while True:
            running.update(threads.submit(pool.run, case) for case in islice(cases, 2 * workers - len(running)))
            if not running:
                return
            done, running = wait(running, 0.5, FIRST_COMPLETED)  # On Windows an endless wait is deaf to Ctrl-C.
            for future in done:
                yield future.result()
    finally:
        pool.close()
        threads.shutdown(cancel_futures=True)
