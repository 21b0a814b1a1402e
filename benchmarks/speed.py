"""pierfe against hand-tuned scripts, as ratios measured side by side. Run it on an idle machine."""

import argparse
import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pierfe
from benchmarks.timing import Measured, measure

ROOT = Path(__file__).resolve().parents[1]
PIERFE = (sys.executable, "-m", "pierfe")

PILE_IN_SAND = """
site.seabed = 0.0
site.layers = [{ bottom = -40.0, effective_weight = 10.0, lateral = { model = "api_sand", phi = 35, k = 21000 } }]
materials.steel = { E = "210 GPa", density = 0 }
sections.pipe = { shape = "pipe", diameter = 1.0, wall = 0.016, material = "steel" }
loads = [{ case = "H", kind = "point", block = "B", at = [0, 0], force = [0, 800, 0] }]
analyses = [{ name = "a", kind = "static", loads = { H = 1 }, refine = 1 }]
[[blocks]]
name = "B"
level = 5.0
x = [-0.5, 0.5]
y = [-0.5, 0.5]
deck.kind = "rigid"
piles = [{ name = "P", x = 0, y = 0, tip = -25.0, section = "pipe" }]
"""


@dataclass(frozen=True)
class Line:
    """One comparison. With ``faster`` the ratio is theirs over ours and must reach the target; else the reverse."""

    job: str
    ours: float
    theirs: float
    target: float
    faster: bool = True
    unit: str = "s"
    remark: str = ""

    @property
    def met(self) -> bool:
        """Whether the target holds."""
        return self.theirs / self.ours >= self.target if self.faster else self.ours / self.theirs <= self.target

    def __str__(self) -> str:
        ratio = f"{self.theirs / self.ours:.1f}× faster" if self.faster else f"{self.ours / self.theirs:.2f}×"
        target = f"{self.target:g}× faster" if self.faster else f"at most {self.target:g}×"
        cells = (self.job, f"{self.ours:.4g} {self.unit}", f"{self.theirs:.4g} {self.unit}", ratio, target, self.remark)
        return f"| {' | '.join(cells)} |{'' if self.met else ' MISSED'}"


def errors(ours: float, theirs: float, converged: float) -> str:
    """Both figures against one from a far finer mesh."""
    return f"{ours / converged - 1:+.3%} against {theirs / converged - 1:+.3%}"


def run_file(text: str, folder: Path) -> tuple[Measured, dict[str, Any]]:
    """Time `pierfe run --summary-only` on a description, and read its analyses."""
    (folder / "job.toml").write_text(text, encoding="utf-8")
    measured = measure(*PIERFE, "run", folder / "job.toml", "--summary-only", "--out", folder)
    return measured, json.loads((folder / "summary.json").read_text(encoding="utf-8"))["analyses"]


def refined(text: str, name: str) -> pierfe.Result:
    """An analysis on a mesh four times as fine."""
    finer = text.replace(f'name = "{name}"\n', f'name = "{name}"\nrefine = 4\n').replace("refine = 1", "refine = 4")
    return pierfe.run(pierfe.loads(finer), only=name, summary_only=True)[name]


def linear(options: argparse.Namespace, folder: Path) -> Iterator[Line]:
    """1,000 piles under 20 cases, and ten times as many piles."""
    text = measure(sys.executable, options.wharf_script, "linear", "toml", repeats=1).output
    theirs, (ours, found) = measure(sys.executable, options.wharf_script, "linear"), run_file(text, folder)
    figures = [
        each["piles"]["B/P191"]["head_displacement"][1] for each in (found["c19"], refined(text, "c19").summary())
    ]
    remark = errors(figures[0], float(theirs.output), figures[1])
    yield Line("1,000 piles, 20 linear cases", ours.seconds, theirs.seconds, 4, remark=remark)
    yield Line("The same, memory", ours.megabytes, theirs.megabytes, 1, False, "MB")
    big, _ = run_file(text.replace("count = 200", "count = 2000").replace("1194.0]", "11994.0]", 1), folder)
    yield Line("10,000 piles against 1,000", big.seconds, ours.seconds, 12, False)
    yield Line("The same, memory", big.megabytes, ours.megabytes, 12, False, "MB")


def pushover(options: argparse.Namespace, folder: Path) -> Iterator[Line]:
    """150 piles in yielding soil."""
    text = measure(sys.executable, options.wharf_script, "pushover", "toml", repeats=1).output
    theirs, (ours, found) = measure(sys.executable, options.wharf_script, "pushover"), run_file(text, folder)
    remark = errors(found["c0"]["peak_load"], float(theirs.output), refined(text, "c0").peak_load)
    yield Line("Pushover of 150 piles", ours.seconds, theirs.seconds, 2.5, remark=remark)


def pile(options: argparse.Namespace, folder: Path) -> Iterator[Line]:
    """One pile in API sand, from its description to its full results, in a warm process."""
    theirs = json.loads(measure(options.openpile, ROOT / "benchmarks/rivals/openpile_sand.py", repeats=1).output)
    times = []
    for _ in range(6):
        start = time.perf_counter()
        ours = pierfe.run(pierfe.loads(PILE_IN_SAND))["a"].blocks["B"].displacement[1]
        times.append(time.perf_counter() - start)
    yield Line(
        "One pile in API sand",
        min(times),
        theirs["seconds"],
        10,
        remark=f"{ours:.5f} m against {theirs['figure']:.5f} m",
    )


def berthings(options: argparse.Namespace, folder: Path) -> Iterator[Line]:
    """1,000 berthings on two cores."""
    plain = [
        json.loads(measure(sys.executable, "-m", "benchmarks.rivals.plain_berthing", repeats=1).output)
        for _ in range(3)
    ]
    pier = pierfe.load(ROOT / "models/iwakuni_dolphin.toml")
    vary = {
        "analyses.south.velocity": {"distribution": "uniform", "low": 0.02, "high": 0.12},
        "analyses.south.centre_x": {"distribution": "uniform", "low": 20, "high": 70},
    }
    start = time.perf_counter()
    found = pierfe.sweep(pier, vary, outputs="south.fenders.F.peak_force", samples=1000, workers=2, progress=False)
    seconds = time.perf_counter() - start
    if not found.cases["converged"].all():
        raise SystemExit("A berthing failed.")
    fine = pierfe.loads(pier.origin.text.replace('name = "south"', 'name = "south"\nrefine = 2\ntime_step = 0.01'))
    ours, converged = (
        pierfe.run(each, only="south", summary_only=True, shortcuts=each is pier)["south"].fenders["F"].peak_force
        for each in (pier, fine)
    )
    remark = errors(ours, plain[0]["figure"], converged)
    yield Line("1,000 Iwakuni berthings", seconds, 1000 * min(each["seconds"] for each in plain), 50, remark=remark)


def start_up(options: argparse.Namespace, folder: Path) -> Iterator[Line]:
    """The command against the import of numpy."""
    numpy = measure(sys.executable, "-c", "import numpy", repeats=9).seconds
    (folder / "bad.toml").write_text(PILE_IN_SAND.replace("diameter = 1.0", "diamter = 1.0"), encoding="utf-8")
    yield Line("`pierfe --help`", measure(*PIERFE, "--help", repeats=9).seconds, numpy, 3, False)
    yield Line(
        "Refusing a bad file",
        measure(*PIERFE, "run", folder / "bad.toml", repeats=9, status=2).seconds,
        numpy,
        8,
        False,
    )


JOBS: dict[str, tuple[Callable[[argparse.Namespace, Path], Iterator[Line]], str]] = {
    "linear": (linear, "wharf_script"),
    "pushover": (pushover, "wharf_script"),
    "pile": (pile, "openpile"),
    "berthings": (berthings, ""),
    "start": (start_up, ""),
}


def main() -> int:
    """Print a row of a Markdown table for each comparison, and fail if a target is missed."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("--only", action="append", choices=list(JOBS), help="run this job alone; may be given again")
    parser.add_argument("--wharf-script", type=Path, help="the hand-tuned OpenSeesPy script of the two wharf jobs")
    parser.add_argument("--openpile", type=Path, help="the Python of an environment that has openpile 1.0.3")
    options, missed = parser.parse_args(), False
    for name in options.only or JOBS:
        job, needs = JOBS[name]
        if needs and getattr(options, needs) is None:
            print(f"Skipped {name}: it needs --{needs.replace('_', '-')}.", file=sys.stderr)
            continue
        with tempfile.TemporaryDirectory() as folder:
            for line in job(options, Path(folder)):
                print(line, flush=True)
                missed |= not line.met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
