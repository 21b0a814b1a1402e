"""`pierfe check`."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pierfe.dimensions import Dimension as D

if TYPE_CHECKING:
    from pierfe.description.pier import Description
    from pierfe.results import Scene

_MOST_NAMES = 8


@click.command("check")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(path_type=Path), help="Folder for the drawings. By default, FILE_check here.")
@click.option("--no-drawings", is_flag=True, help="Validate, and write nothing.")
def command(file: Path, out: Path | None, no_drawings: bool) -> None:
    """Validate a description, list what it holds and draw it. Nothing is solved."""
    from pierfe.description.loading import load

    pier = load(file)

    from pierfe.analysis.resting import at_rest
    from pierfe.api.writing import refuse_unusable

    folder = out or Path(f"{file.stem}_check")
    if not no_drawings:
        refuse_unusable(folder)
    found = at_rest(pier)
    rows = [*_contents(pier), *(("Load case", f"{case}: {_force(pier, each)}") for case, each in found.forces.items())]
    rows.append(("Analyses", _listed(f"{each.name} ({each.kind})" for each in pier.analyses) or "none"))
    _say(f"{file} is valid.")
    for label, text in rows:
        if text:
            _say(f"  {label:<10} {text}")
    for warning in dict.fromkeys(found.warnings):
        _say(f"Warning: {warning}")
    if found.scene and not no_drawings:
        _draw(pier, found.scene, folder)


def _contents(pier: "Description") -> Iterator[tuple[str, str]]:
    site = pier.site
    levels = [z for _, z in site.seabed] if isinstance(site.seabed, tuple) else [site.seabed]
    water = "no water" if site.water_level is None else f"water at {pier.show(site.water_level, D.LENGTH)}"
    yield "Title", pier.title
    yield "Units", pier.units
    yield "Site", f"seabed at {_span(pier, levels)}, {water}, {_count(len(site.layers), 'soil layer')}"
    counts = Counter(pile.block for pile in pier.piles)
    blocks = (f"{each.name} ({each.deck.kind} deck, {_count(counts[each.name], 'pile')})" for each in pier.blocks)
    yield "Blocks", _listed(blocks)
    if pier.piles:
        yield "Piles", f"{len(pier.piles):,}, with tips at {_span(pier, [pile.spec.tip for pile in pier.piles])}"
    if pier.bridge:
        yield "Bridge", f"{pier.show(pier.bridge.length, D.LENGTH)} long, in {_count(pier.bridge.spans, 'span')}"
    yield "Sections", _listed(pier.sections)
    yield "Fenders", _listed(fender.name for fender in pier.fenders)
    yield "Ships", _listed(pier.ships)
    yield "Joints", str(len(pier.joints) or "")
    yield "Supports", str(len(pier.supports) or "")
    yield "Files", _listed(pier.origin.files)


def _force(pier: "Description", components: Iterable[float] | None) -> str:
    if components is None:
        return "a crane that moves"
    total = dict(zip("xyz", components, strict=False))
    least = 1e-9 * max(map(abs, total.values()))
    parts = [f"{pier.show(force, D.FORCE)} along {axis}" for axis, force in total.items() if abs(force) > least]
    return ", ".join(parts) or "no net force"


def _draw(pier: "Description", scene: "Scene", folder: Path) -> None:
    from pierfe.files import write_text
    from pierfe.report.drawings import drawings
    from pierfe.report.page import description_page
    from pierfe.view.showing import write_screenshot
    from pierfe.view.subjects import Subject

    for drawing in drawings(pier, scene):
        write_text(folder / f"{drawing.name}.svg", drawing.svg)
    write_text(folder / "check.html", description_page(pier, scene))
    if note := write_screenshot(Subject(scene, pier.units, pier.title), folder / "structure.png"):
        _say(f"Note: {note}")
    _say(f"Drawings: {folder / 'check.html'}")


def _span(pier: "Description", levels: list[float]) -> str:
    return " to ".join(dict.fromkeys(pier.show(level, D.LENGTH) for level in (min(levels), max(levels))))


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _listed(names: Iterable[str]) -> str:
    names = list(names)
    return ", ".join(names[:_MOST_NAMES]) + f" and {len(names) - _MOST_NAMES} more" * (len(names) > _MOST_NAMES)


def _say(text: str) -> None:
    click.echo("".join(letter if letter.isprintable() else " " for letter in text))
