"""Runs the cases of a sweep that its journal does not hold yet."""

from collections.abc import Generator
from contextlib import ExitStack, closing
from pathlib import Path

from pierfe.errors import InputError
from pierfe.sweeps import cluster, local
from pierfe.sweeps.cases import Cases, gather
from pierfe.sweeps.job import Outcome
from pierfe.sweeps.journal import Journal
from pierfe.sweeps.outputs import Vetting
from pierfe.sweeps.plan import Plan
from pierfe.sweeps.progress import progress_bar
from pierfe.sweeps.writing import remove_results


def run_sweep(
    plan: Plan, folder: Path, *, workers: int | None, scheduler: str | None, restart: bool, progress: bool
) -> tuple[Cases, int]:
    """All the cases, and how many of them the folder's journal held already."""
    with ExitStack() as stack:
        # First, so that a wrong address does not cost a restarted journal its cases.
        client = None if scheduler is None else stack.enter_context(cluster.connect(scheduler, plan.job))
        journal = stack.enter_context(Journal(folder, plan.identity(), restart))
        tally = _Tally(plan, journal)
        for outcome in journal:
            tally.count(outcome)
        resumed = tally.done
        if resumed < len(plan):
            remove_results(folder)
            cases = ((case, plan.changes(case)) for case in range(len(plan)) if not tally.finished[case])
            outcomes: Generator[Outcome, None, None] = (
                local.run_here(plan.job, cases, workers or local.cores())
                if client is None
                else cluster.run_there(plan.job, cases, client)
            )
            with closing(outcomes), progress_bar(len(plan), resumed, progress) as tell:
                for outcome in outcomes:
                    journal.add(outcome)
                    tally.count(outcome)
                    tell(tally.done, tally.failed)
        return gather(plan, journal), resumed


class _Tally:
    """Which cases are finished. It holds a byte for each, and the journal holds the rest."""

    def __init__(self, plan: Plan, journal: Journal) -> None:
        self.journal, self.vetting = journal, Vetting(plan)
        self.finished = bytearray(len(plan))
        self.done = self.failed = 0

    def count(self, outcome: Outcome) -> None:
        if outcome.case >= len(self.finished) or self.finished[outcome.case]:
            return
        self.finished[outcome.case] = True
        self.done += 1
        self.failed += bool(outcome.reason)
        try:
            self.vetting.see(outcome)
        except InputError:
            if self.vetting.hopeless:
                self.journal.clear()
            raise
