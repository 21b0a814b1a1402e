"""Everything in a run's folder beside the summary, each made so that its failure spoils nothing else."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from pierfe.crosschecks.outcome import Findings
from pierfe.description.pier import Description
from pierfe.export.names import folders
from pierfe.files import replacing, write_text
from pierfe.report.contents import Contents
from pierfe.results import Result, Run

EXPORTED_CELLS = 100_000
"""With more numbers than this in its tables, a run leaves the workbook and the VTU files to `pierfe export`."""
CROSSCHECK_SECONDS = 4.0
"""The time that the report's hand cross-check may take. What does not fit is left to `pierfe crosscheck`."""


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

    def write(self, progress: Callable[[str, float], None]) -> None:
        """Make it all. The pictures are drawn by another process meanwhile."""
        left = self.contents.clear()
        steps: list[tuple[str, Callable[[], None]]] = [("The saved results", self._saved), ("The tables", self._tables)]
        for name, result in self.run.results.items():
            steps.append((f'The script of "{name}"', partial(self._script, result)))
            steps += [(f'The plot {key} of "{name}"', partial(self._plot, result, key)) for key in result.charts]
        steps += [
            ("The exports", self._exports),
            ("The hand cross-check", self._crosscheck),
            ("The report", self._report),
        ]
        pool = ThreadPoolExecutor(1)
        pictures = pool.submit(self.attempt, "The pictures", self._pictures)
        pool.shutdown(wait=False)
        for n, (what, make) in enumerate([*steps, ("The pictures", pictures.result)]):
            progress(f"Making {what[0].lower()}{what[1:]}", n / (len(steps) + 1))
            self.attempt(what, make)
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

    def _saved(self) -> None:
        from pierfe.api.saving import save_run

        save_run(self.run, self.pier, self.folder / "results.pierfe")
        self.contents.add([self.folder / "results.pierfe"])

    def _tables(self) -> None:
        self._export("csv")

    def _exports(self) -> None:
        from pierfe.export.folder import cells

        if cells(self.run) > EXPORTED_CELLS:
            self.notes.append(
                "The run is large, so the workbook and the VTU files were left out. "
                f"`pierfe export {self.folder / 'results.pierfe'}` writes them."
            )
            return
        self.attempt("The workbook", partial(self._export, "xlsx"))
        self.attempt("The VTU files", partial(self._export, "vtu"))

    def _export(self, kind: str) -> None:
        from pierfe.export.folder import export_run

        owners = {folder: name for name, folder in self.folders.items()}
        for path in export_run(self.run, self.folder, formats=(kind,)):
            self.contents.add([path], next((owners[each] for each in path.parents if each in owners), ""))

    def _script(self, result: Result) -> None:
        if result.script:
            path = self.folders[result.name] / "script.py"
            write_text(path, result.script)
            self.contents.add([path], result.name)

    def _plot(self, result: Result, key: str) -> None:
        from pierfe.export.names import file_names
        from pierfe.view.plots import chart_images

        images = chart_images(result.charts[key], self.run.units)
        self._plots[result.name, key] = images["svg"]
        for suffix, image in images.items():
            path = self.folders[result.name] / f"{file_names(result.charts)[key]}.{suffix}"
            with replacing(path) as scratch:
                scratch.write_bytes(image)
            self.contents.add([path], result.name)

    def _pictures(self) -> None:
        from pierfe.view.pictures import draw_run

        drawn = draw_run(self.run, self.folders)
        for name, path in [*drawn.stills.items(), *drawn.animations.items()]:
            self.contents.add([path], name)
        if drawn.note:
            self.notes.append(drawn.note)

    def _crosscheck(self) -> None:
        from pierfe.crosschecks.bridging import crosscheck

        if self.pier is not None:
            self._findings = crosscheck(self.pier, self.run, seconds=CROSSCHECK_SECONDS)

    def _report(self) -> None:
        from pierfe.report.page import report_page

        page, missing = report_page(self.run, self.pier, self._plots, self._findings)
        write_text(self.folder / "report.html", page)
        self.notes += missing
        self.contents.add([self.folder / "report.html"])
