"""Every value of a description as the program took it, defaults included, and what follows directly from them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from pierfe.build.sections import cross_section
from pierfe.build.soil import chang_k
from pierfe.description.base import Table as Keys
from pierfe.description.docstrings import key_doc
from pierfe.description.keys import Input, inputs
from pierfe.description.pier import Description
from pierfe.description.records import Record
from pierfe.description.soil import Chang
from pierfe.dimensions import Dimension as D
from pierfe.dimensions import System, figure, shown_unit
from pierfe.errors import Key
from pierfe.report import words
from pierfe.report.grids import Grid, grids, minus
from pierfe.results import Column, Table

MOST_ENTRIES = 120
"""The entries of one list, such as the piles of a survey, that are printed."""

_MOST_VALUES = 200
_FEW = 4
Node = Input | dict[str | int, Any]


@dataclass(frozen=True)
class Value:
    """One key with its value as text."""

    key: str
    text: str
    default: bool


@dataclass(frozen=True)
class Entry:
    """One table of the description. ``depth`` is how far it lies within others."""

    label: str
    depth: int
    values: list[Value]


@dataclass
class Topic:
    """A key of the top level.

    Attributes:
        rules: For each key that was left out and is then chosen by a rule, the words that state the rule.
    """

    title: str
    entries: list[Entry] = field(default_factory=list)
    rules: dict[str, str] = field(default_factory=dict)


def topics(pier: Description) -> list[Topic]:
    """The description, topic by topic."""
    tree: dict[str | int, Any] = {}
    found: dict[str | int, Topic] = {}
    for item in inputs(pier):
        if len(item.key) == 1 or (item.default and _inherits(item.key)):
            continue
        topic = found.setdefault(item.key[0], Topic(words.heading(str(item.key[0]))))
        if item.value is None:
            if item.key[-1] not in topic.rules and "by default" in (rule := _doc(pier, item.key)).lower():
                topic.rules[str(item.key[-1])] = rule
            continue
        branch = tree
        for step in item.key[:-1]:
            branch = branch.setdefault(step, {})
        branch[item.key[-1]] = _record(pier, item) if isinstance(item.value, Record) else item
    for key, node in tree.items():
        named = isinstance(getattr(pier, str(key)), dict)
        if named or _is_list(node):
            found[key].entries += _without_repeats(list(_list_entries("", node, 0, pier.units)))
        else:
            found[key].entries += _entries(str(key), node, 0, pier.units)
    return [topic for key, topic in found.items() if topic.entries and (key != "checks" or pier.piles)]


def derived(pier: Description) -> list[Grid]:
    """The soil's coefficients that follow from blow counts, the properties of the sections, and a pile schedule."""
    return [
        grid
        for table in (_subgrade(pier), _sections(pier), _schedule(pier))
        for grid in grids(table, pier.units, most=MOST_ENTRIES)
    ]


def _without_repeats(entries: list[Entry]) -> Iterator[Entry]:
    """In a long flat list, an entry that is much like an earlier one gives only what differs."""
    first: dict[tuple[str, ...], Entry] = {}
    many = len(entries) > _FEW and not any(entry.depth for entry in entries)
    for entry in entries:
        model = first.setdefault(tuple(value.key for value in entry.values), entry)
        own = [value for value in entry.values if value not in model.values]
        if many and model is not entry and len(entry.values) - len(own) > _FEW:
            yield Entry(entry.label, 0, [*own, Value("otherwise as", model.label, False)])
        else:
            yield entry


def _record(pier: Description, item: Input) -> Input:
    """A ground motion by the name of its file, if it has one, and by its size."""
    given: Any = pier.origin.data
    for step in item.key:
        within = isinstance(given, dict | list | tuple)
        given = given[step] if within else None
    record = item.value
    size = f"{len(record.times):,} samples{f' in {record.unit}' * bool(record.unit)} over {record.times[-1]:g} s"
    return replace(item, value=f"{given} ({size})" if isinstance(given, str) else size)


def _inherits(key: Key) -> bool:
    """Whether a key that is left out takes its group's value rather than a default."""
    return "overrides" in key or ("survey" in key and "piles" in key)


def _doc(pier: Description, key: Key) -> str:
    owner: Any = pier
    for step in key[:-1]:
        owner = getattr(owner, str(step)) if isinstance(owner, Keys) else owner[step]
    return key_doc(type(owner), str(key[-1])) if isinstance(owner, Keys) else ""


def _is_list(node: Node) -> bool:
    return isinstance(node, dict) and isinstance(next(iter(node)), int)


def _holds_tables(node: Node) -> bool:
    """Whether a node is a list of tables that each deserve an entry, or holds such a list."""
    if isinstance(node, Input):
        return False
    if _is_list(node):
        return any(isinstance(each, dict) and not _is_list(each) and len(each) > 2 for each in node.values())
    return any(map(_holds_tables, node.values()))


def _list_entries(prefix: str, node: dict[str | int, Any], depth: int, system: System) -> Iterator[Entry]:
    for count, (step, each) in enumerate(node.items()):
        if count == MOST_ENTRIES:
            yield Entry("…", depth, [Value("", f"and {len(node) - count:,} more, in the description's files", False)])
            return
        name = each.get("name") if isinstance(each, dict) and isinstance(step, int) else None
        label = name.value if isinstance(name, Input) and name.value else step + 1 if isinstance(step, int) else step
        rest = {key: value for key, value in each.items() if value is not name}
        yield from _entries(
            f"{prefix if prefix == 'piles' else prefix.removesuffix('s')} {label}".strip(), rest, depth, system
        )


def _entries(label: str, node: dict[str | int, Any], depth: int, system: System) -> Iterator[Entry]:
    inner = {key: each for key, each in node.items() if _holds_tables(each)}
    values = [value for key, each in node.items() if key not in inner for value in _values(str(key), each, system)]
    if values or depth == 0:
        yield Entry(label, depth, sorted(values, key=lambda value: value.default))
    for key, each in inner.items():
        yield from (_list_entries if _is_list(each) else _entries)(str(key), each, depth + 1, system)


def _values(key: str, node: Node, system: System) -> Iterator[Value]:
    if isinstance(node, dict) and not _is_list(node):
        for name, each in node.items():
            yield from _values(f"{key}.{name}", each, system)
        return
    leaves = list(_leaves(node))
    dimensions = {leaf.dimension for leaf in leaves}
    unit = words.unit_of(dimensions.pop(), system) if len(dimensions) == 1 else None
    yield Value(key, _with_unit(_text(node, system, unit is None), unit or ""), all(leaf.default for leaf in leaves))


def _leaves(node: Node) -> Iterator[Input]:
    if isinstance(node, Input):
        yield node
    else:
        for each in node.values():
            yield from _leaves(each)


def _text(node: Node, system: System, units: bool) -> str:
    if isinstance(node, dict):
        shown = list(node.items())[:_MOST_VALUES]
        parts = [("" if _is_list(node) else f"{key} ") + _text(each, system, units) for key, each in shown]
        parts += [f"and {len(node) - len(shown):,} more"] * (len(node) > len(shown))
        return f"[{'; '.join(parts)}]" if _is_list(node) else ", ".join(parts)
    if isinstance(node.value, bool):
        return str(node.value).lower()
    if not isinstance(node.value, float):
        return str(node.value)
    unit = shown_unit(node.dimension or D.NUMBER, system)
    return _with_unit(minus(figure(node.value / unit.size, 7)), unit.symbol if units else "")


def _with_unit(text: str, unit: str) -> str:
    return f"{text}{'' if unit in ('', '°') else chr(0xA0)}{unit}"


def _subgrade(pier: Description) -> Table:
    layers = [
        (layer.name or str(n), layer)
        for n, layer in enumerate(pier.site.layers, start=1)
        if isinstance(layer.lateral, Chang) and layer.lateral.k is None
    ]
    columns = {
        "layer": Column([name for name, _ in layers]),
        "bottom": Column([layer.bottom for _, layer in layers], D.LENGTH),
        "SPT N": Column([layer.spt or 0.0 for _, layer in layers], D.NUMBER),
        "coefficient k": Column([chang_k(layer) or 0.0 for _, layer in layers], D.UNIT_WEIGHT),
    }
    return Table("Subgrade reaction from the blow counts", columns)


def _sections(pier: Description) -> Table:
    made = [cross_section(pier, name) for name in pier.sections]
    plastic = [each.plastic_moments or (math.nan, math.nan) for each in made]
    columns = {
        "section": Column(list(pier.sections)),
        "area": Column([each.area for each in made], D.AREA),
        "EA": Column([each.rigidity.axial for each in made], D.FORCE),
        "EI, along the depth": Column([each.rigidity.bending[0] for each in made], D.RIGIDITY),
        "EI, along the width": Column([each.rigidity.bending[1] for each in made], D.RIGIDITY),
        "GJ": Column([each.rigidity.torsion for each in made], D.RIGIDITY),
        "Mp, along the depth": Column([each[0] for each in plastic], D.MOMENT),
        "Mp, along the width": Column([each[1] for each in plastic], D.MOMENT),
        "squash load": Column([each.squash if math.isfinite(each.squash) else math.nan for each in made], D.FORCE),
    }
    return Table("Section properties, before corrosion", columns)


def _schedule(pier: Description) -> Table:
    alike: dict[tuple[Any, ...], list[Any]] = {}
    for pile in pier.piles:
        sections = ", ".join(each.section for each in pile.spec.segments) or pile.spec.section
        look = (pile.block, sections, pile.head[2], round(pile.ground, 3), pile.spec.tip, round(pile.axes[2][2], 6))
        alike.setdefault(look, []).append(pile)
    firsts = [piles[0] for piles in alike.values()]
    columns = {
        "first of the piles": Column([pile.name for pile in firsts]),
        "number alike": Column([len(piles) for piles in alike.values()]),
        "sections, top down": Column([look[1] for look in alike]),
        "head": Column([pile.head[2] for pile in firsts], D.LENGTH),
        "ground": Column([pile.ground for pile in firsts], D.LENGTH),
        "tip": Column([pile.spec.tip for pile in firsts], D.LENGTH),
        "rake": Column(np.arccos([pile.axes[2][2] for pile in firsts]), D.ANGLE),
        "length": Column([pile.along(pile.spec.tip) for pile in firsts], D.LENGTH),
    }
    return Table("Pile schedule", columns)
