"""Writes the tables and plots of a sweep."""

from pathlib import Path

from pierfe.export.names import file_names
from pierfe.export.tables import write_csv
from pierfe.files import replacing
from pierfe.sweeps.findings import Findings

_RESULTS = ("cases.csv", "probabilities.csv", "sensitivity.csv", "plots/exceedance_*.png", "plots/sensitivity_*.png")


def remove_results(folder: Path) -> None:
    """Remove what `write_findings` wrote, so that it cannot pass for the result of the cases now in the journal."""
    for pattern in _RESULTS:
        for path in list(folder.glob(pattern)):
            path.unlink()


def write_findings(findings: Findings, folder: Path, plots: bool = True) -> None:
    """Write the tables, and then the plots, in the description's units."""
    remove_results(folder)
    tables = {
        "cases": findings.cases.table(),
        "probabilities": findings.probability_table(findings.units),
        "sensitivity": findings.sensitivity_table(),
    }
    for name, table in tables.items():
        if len(table):
            write_csv(table, findings.units, folder / f"{name}.csv")
    if plots:
        from pierfe.view.plots import chart_images

        for name, stem in file_names(findings.charts).items():
            with replacing(folder / "plots" / f"{stem}.png") as scratch:
                scratch.write_bytes(chart_images(findings.charts[name], findings.units, ("png",))["png"])
