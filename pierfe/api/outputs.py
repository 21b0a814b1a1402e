"""Everything in a run's folder beside the summary, each made so that its failure spoils nothing else."""

import filecmp
import os
import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path

from pierfe.api.saving import save_run
from pierfe.crosschecks.allowance import Allowance
from pierfe.crosschecks.bridging import crosscheck
from pierfe.crosschecks.outcome import Findings
from pierfe.description.pier import Description
from pierfe.export.folder import cells, export_run
from pierfe.export.names import file_names, folders
from pierfe.export.tables import write_csv
from pierfe.files import write_text
from pierfe.report.contents import Contents
from pierfe.report.findings import governing
from pierfe.results import Result, Run
from pierfe.view.pictures import draw_run, write_image

LARGE_RUN = 200_000
"""With more numbers than this in its tables, a run draws few pictures, and leaves the workbook and the VTU files."""
LARGE_RUN_PICTURES = 4

Step = tuple[str, Callable[[], None]]


class Outputs:
    """The making of one folder.

    Attributes:
        notes: What could not be made, and why.
    """

    def __init__(self, run: Run, pier: Description | None, folder: Path, contents: Contents) -> None:
        self.run, self.pier, self.folder, self.contents = run, pier, folder, contents
        self.folders = folders(run, folder)
        self.notes: list[str] = []
        self._findings: Findings | None = None
        self._plots: dict[tuple[str, str], bytes] = {}
        self._large = cells(run) > LARGE_RUN
        self._stopped = False

    def write(self, progress: Callable[[str, float], None]) -> None:
        """Make it all. This thread waits on the process that draws the pictures, so that an interrupt ends it."""
        left = self.contents.clear()
        with ThreadPoolExecutor(1) as pool:
            rest = pool.submit(self._take_steps, progress)
            try:
                self.attempt("The pictures", self._pictures)
                rest.result()
            finally:
                self._stopped = True
        self.notes += [
            f"{path} is from an earlier run. It was changed since, so it was left."
            for path in left
            if path not in self.contents
        ]

    def attempt(self, what: str, make: Callable[[], None]) -> None:
        """Make something, or note why it could not be made."""
        try:
            make()
        except OSError as error:
            self.notes.append(f"{what} could not be written: {error.strerror or error}.")
        except Exception as error:
            self.notes.append(
                f"{what} could not be made ({type(error).__name__}: {error}). The numbers are unaffected."
            )

    def _take_steps(self, progress: Callable[[str, float], None]) -> None:
        steps = list(self._steps())
        for n, (what, make) in enumerate(steps):
            self._stop_if_asked()
            progress(what, 0.75 * n / len(steps))
            self.attempt(what, make)
        progress("The report is ready; drawing pictures", 0.75)

    def _stop_if_asked(self, *_: object) -> None:
        if self._stopped:
            raise CancelledError

    def _steps(self) -> Iterator[Step]:
        yield "The saved results", self._saved
        for name, result in self.run.results.items():
            for key, stem in file_names(result.tables).items():
                yield f'The table {key} of "{name}"', partial(self._table, result, key, stem)
            yield f'The script of "{name}"', partial(self._script, result)
            for key, stem in file_names(result.charts).items():
                yield f'The plot {key} of "{name}"', partial(self._plot, result, key, stem)
        yield "The hand cross-check", self._crosscheck
        yield "The report", self._report
        if not self._large:
            yield "The workbook", partial(self._export, "xlsx")
            yield "The VTU files", partial(self._export, "vtu")
        else:
            self.notes.append(
                f"The run is large, so the workbook and the VTU files are left to `pierfe export {self.folder}`."
            )

    def _saved(self) -> None:
        save_run(self.run, self.pier, self.folder / "results.pierfe")
        self.contents.add([self.folder / "results.pierfe"])

    def _table(self, result: Result, key: str, stem: str) -> None:
        path = self.folders[result.name] / f"{stem}.csv"
        with self._keeping(path):
            write_csv(result.tables[key], self.run.units, path)
        self.contents.add([path], result.name)

    def _script(self, result: Result) -> None:
        if result.script:
            path = self.folders[result.name] / "script.py"
            with self._keeping(path):
                write_text(path, result.script)
            self.contents.add([path], result.name)

    def _plot(self, result: Result, key: str, stem: str) -> None:
        from pierfe.view.plots import chart_images

        images = chart_images(result.charts[key], self.run.units)
        self._plots[result.name, key] = images["svg"]
        for suffix, image in images.items():
            path = self.folders[result.name] / f"{stem}.{suffix}"
            write_image(path, image)
            self.contents.add([path], result.name)

    def _pictures(self) -> None:
        names = [name for name, result in self.run.results.items() if result.scene]
        if self._large and len(names) > LARGE_RUN_PICTURES:
            names = sorted(names, key=governing(self.run).__ne__)[:LARGE_RUN_PICTURES]
            self.notes.append(f"Only {', '.join(names)} have pictures. `pierfe view {self.folder}` shows any analysis.")
        drawn = draw_run(replace(self.run, results={name: self.run.results[name] for name in names}), self.folders)
        for name, path in [*drawn.stills.items(), *drawn.animations.items()]:
            self.contents.add([path], name)
        if drawn.note:
            self.notes.append(drawn.note)

    def _crosscheck(self) -> None:
        if self.pier is not None:
            self._findings = crosscheck(self.pier, self.run, afford=Allowance(), progress=self._stop_if_asked)

    def _report(self) -> None:
        from pierfe.report.page import report_page

        page, missing = report_page(self.run, self.pier, self._plots, self._findings)
        write_text(self.folder / "report.html", page)
        self.notes += missing
        self.contents.add([self.folder / "report.html"])

    def _export(self, kind: str) -> None:
        owners = {folder: name for name, folder in self.folders.items()}
        with self._keeping(self.folder / "results.xlsx") if kind == "xlsx" else nullcontext():
            written = export_run(self.run, self.folder, formats=(kind,))
        for path in written:
            self.contents.add([path], next((owners[each] for each in path.parents if each in owners), ""))

    @contextmanager
    def _keeping(self, path: Path) -> Iterator[None]:
        """Copy a file before it is replaced. The earlier run's own are gone by now, so this one holds a user's work."""
        if not path.is_file():
            yield
            return
        names = (path.with_stem(f"{path.stem}.yours{n if n > 1 else ''}") for n in count(1))
        copy = Path(shutil.copy2(path, next(name for name in names if not os.path.lexists(name))))
        try:
            yield
        finally:
            if filecmp.cmp(path, copy, shallow=False):
                copy.unlink()
            else:
                self.notes.append(f"{path} was not as a run had left it, so what it held is kept as {copy.name}.")
