"""Puts the report together. A part that cannot be made is named as missing, and the rest still stands."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

import jinja2
from markupsafe import Markup, escape

from pierfe.crosschecks import outcome
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import System
from pierfe.report import inputs, words
from pierfe.report.analyses import sections
from pierfe.report.by_hand import ByHand, by_hand
from pierfe.report.drawings import drawings
from pierfe.report.findings import findings, governing
from pierfe.report.model3d import model_data
from pierfe.results import Run, Scene

T = TypeVar("T")

_LONGEST_TEXT = 200_000
_PROGRAMS = {"openseespy": "OpenSeesPy", "python": "Python"}


def report_page(
    run: Run,
    pier: Description | None,
    plots: Mapping[tuple[str, str], bytes],
    crosscheck: outcome.Findings | None = None,
) -> tuple[str, list[str]]:
    """The report of a run as HTML, and a sentence on each part that is missing from it.

    Args:
        plots: SVG files, by the names of the analysis and of its chart.
    """
    scenes = {name: result.scene for name, result in run.results.items() if result.scene}
    page = _Page(run.title, run.units, run.input_hash, run.versions)
    if pier is None:
        page.missing.append("The description is not with these results, so there are no drawings and no inputs.")
    else:
        page.describe(pier, next(iter(scenes.values()), None))
    page.add_scenes(scenes, governing(run))
    page.missing += [
        f'The diagram "{chart.title}" of {name} could not be drawn.'
        for name, result in run.results.items()
        for key, chart in result.charts.items()
        if (name, key) not in plots
    ]
    if pier is not None and (left := [each.name for each in pier.analyses if each.name not in run.results]):
        page.parts["outline"] += f" Described but not run: {words.listed(left)}."
    shown = [scene["name"] for scene in page.parts["model"]["scenes"]] if page.parts["model"] else []
    page.parts |= {
        "findings": findings(run, crosscheck),
        "analyses": list(sections(run, pier, plots, shown)),
        "crosscheck": by_hand(crosscheck) if crosscheck else ByHand(["It was not made for this run."]),
    }
    return page.html(), page.missing


def description_page(pier: Description, scene: Scene | None = None) -> str:
    """The drawings, the inputs and the 3D view of a description that has not been solved, as HTML."""
    page = _Page(pier.title, pier.units, pier.origin.hash, {"pierfe": version("pierfe")})
    page.describe(pier, scene)
    page.add_scenes({"At rest": scene} if scene else {}, "")
    return page.html()


class _Page:
    """What the template is given."""

    def __init__(self, title: str, system: System, input_hash: str, versions: Mapping[str, str]) -> None:
        self.system = system
        self.missing: list[str] = []
        units = [words.unit_of(each, system) for each in (D.FORCE, D.LENGTH, D.DISPLACEMENT, D.STRESS)]
        self.parts: dict[str, Any] = {
            **dict.fromkeys(("findings", "drawings", "model", "topics", "text")),
            "analyses": [],
            "title": title or "Untitled",
            "outline": "Forces in {}, lengths in {}, displacements in {}, stresses in {}.".format(*units),
            "length": units[1],
            "short_hash": re.sub(r"[^0-9a-f]", "", input_hash)[:12],
            "record": [("Input hash", input_hash), *((_PROGRAMS.get(k, k), v) for k, v in versions.items())],
        }

    def describe(self, pier: Description, scene: Scene | None) -> None:
        """Add the drawings and the inputs."""
        counts = {"block": len(pier.blocks), "pile": len(pier.piles), "fender": len(pier.fenders)}
        if made_of := ", ".join(f"{n:,} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n):
            self.parts["outline"] = f"{made_of}. {self.parts['outline']}"
        names = [Path(pier.origin.name).name, *pier.origin.files]
        if any(names):
            self.parts["record"].insert(0, ("Read from", ", ".join(filter(None, names))))
        self.parts |= {
            "drawings": self.attempt("The drawings", lambda: drawings(pier, scene)),
            "topics": self.attempt("The inputs", lambda: inputs.topics(pier)),
            "derived": self.attempt("The section properties", lambda: inputs.derived(pier)) or [],
            "text": pier.origin.text if len(pier.origin.text) <= _LONGEST_TEXT else "",
        }

    def add_scenes(self, scenes: Mapping[str, Scene], first: str) -> None:
        """Add the 3D view, which opens on the scene of a name."""
        if scenes and (model := self.attempt("The 3D view", lambda: model_data(scenes, self.system, first))):
            self.parts |= {"model": model, "unshown": len(scenes) - len(model["scenes"])}

    def attempt(self, what: str, make: Callable[[], T]) -> T | None:
        """A part of the page; None, and a sentence that says so, if it cannot be made."""
        try:
            return make()
        except Exception as error:
            self.missing.append(f"{what} of the report could not be made ({type(error).__name__}: {error}).")
            return None

    def html(self) -> str:
        """The page."""
        return _templates().get_template("page.html").render(self.parts, missing=self.missing)


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pierfe.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["source"] = lambda name: Markup(
        (files("pierfe.report") / "templates" / name).read_text("utf-8")
    )
    environment.filters["keys"] = _with_keys
    return environment


def _with_keys(text: str) -> Markup:
    """A sentence, escaped, with the keys that it names between backticks set as code."""
    return Markup(re.sub(r"`([\w.\[\] =-]+)`", r"<code>\1</code>", str(escape(text))))
