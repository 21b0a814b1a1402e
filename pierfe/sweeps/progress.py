"""Shows how far a sweep has come, on a terminal or under a notebook's cell. In a pipe or a log it is silent."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Tell = Callable[[int, int], None]
"""Takes how many cases are finished, and how many of those failed."""

_WIDTH = 30


@contextmanager
def progress_bar(total: int, done: int, shown: bool = True) -> Iterator[Tell]:
    """A bar that starts at ``done``."""
    if shown and "ipykernel" in sys.modules:
        yield _line(total)
        print(file=sys.stderr)
    elif shown and sys.stderr is not None and sys.stderr.isatty():
        from rich import progress
        from rich.console import Console

        columns = (
            progress.BarColumn(_WIDTH),
            progress.MofNCompleteColumn(),
            progress.TextColumn("cases{task.description},"),
            progress.TimeRemainingColumn(),
            progress.TextColumn("to go"),
        )
        with progress.Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
            task = bar.add_task("", total=total, completed=done)
            yield lambda done, failed: bar.update(task, completed=done, description=_failures(failed))
    else:
        yield lambda done, failed: None


def _line(total: int) -> Tell:
    """A notebook redraws a line after a carriage return, with no widget installed."""
    drawn = 0.0

    def tell(done: int, failed: int) -> None:
        nonlocal drawn
        if done == total or time.monotonic() > drawn + 0.25:
            drawn, bar = time.monotonic(), "█" * (_WIDTH * done // total)
            print(f"\r{bar:░<{_WIDTH}} {done}/{total} cases{_failures(failed)}", end="", file=sys.stderr, flush=True)

    return tell


def _failures(failed: int) -> str:
    return f" ({failed} failed)" if failed else ""
