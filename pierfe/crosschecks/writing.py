"""Writes the files of a cross-check."""

import json
from pathlib import Path

from pierfe.crosschecks.outcome import Findings
from pierfe.crosschecks.text import text
from pierfe.crosschecks.waterfall import waterfall_figure
from pierfe.files import replacing, write_text

MOST_CHARTS = 16


def write_findings(findings: Findings, folder: Path) -> list[Path]:
    """Write crosscheck.json, the whole account as crosscheck.txt, and the waterfall charts as crosscheck.png.

    Of many rows, the chart shows those that failed and those in which the hand value is furthest out.
    """
    rows, account, chart = (folder / f"crosscheck.{suffix}" for suffix in ("json", "txt", "png"))
    write_text(rows, json.dumps(findings.summary(), indent=2) + "\n")
    write_text(account, text(findings))
    if not findings.rows:
        chart.unlink(missing_ok=True)
        return [rows, account]
    worst = sorted(findings.rows, key=lambda row: (row.passed, -abs(row.difference)))[:MOST_CHARTS]
    with replacing(chart) as scratch:
        waterfall_figure([row for row in findings.rows if row in worst], findings.units).savefig(scratch, dpi=110)
    return [rows, account, chart]
