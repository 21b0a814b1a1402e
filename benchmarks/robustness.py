"""Pushes seeded random wharves far past yield, and counts how each ends.

usage: python -m benchmarks.robustness [COUNT [FIRST_SEED [PROCESSES]]]
"""

import os
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed

import pierfe
from benchmarks.random_wharves import random_pushover

PHYSICAL = ("gives way", "bearing capacity", "pulling out", "buckles", "topples", "crushes", "carried")
"""Words by which a failure names a collapse. Yielding counts only where the structure failed under its weight."""


def outcome(seed: int) -> tuple[str, str]:
    """How one wharf ends, and a line about it."""
    start = time.perf_counter()
    result = pierfe.run(pierfe.Description(**random_pushover(seed)), summary_only=True)["push"]
    named = any(words in result.reason for words in PHYSICAL) and "No pile or soil" not in result.reason
    ending = "reached its target" if result.converged else "named collapse" if named else "stopped"
    if any("longer ones" in warning for warning in result.warnings):
        ending += " on longer elements"
    retried = next((note.split()[0] for note in result.notes if "another algorithm" in note), "0")
    return ending, f"{seed:4} {time.perf_counter() - start:6.1f} s {retried:>3} retried  {ending}  {result.reason}"


def main(count: int = 200, first: int = 0, processes: int = os.cpu_count() or 1) -> int:
    """Print each outcome and the totals. Fails if more than 1% stopped for no named cause."""
    endings: Counter[str] = Counter()
    with ProcessPoolExecutor(processes) as pool:
        for finished in as_completed([pool.submit(outcome, seed) for seed in range(first, first + count)]):
            ending, line = finished.result()
            endings[ending] += 1
            print(line, flush=True)
    print(", ".join(f"{number} {ending}" for ending, number in endings.most_common()))
    return int(sum(number for ending, number in endings.items() if ending.startswith("stopped")) > 0.01 * count)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
