"""The hand cross-check as it is printed: an overview, and for each quantity the steps from hand value to model."""

from dataclasses import dataclass, field

from pierfe.crosschecks.outcome import ORDER, TOLERANCE, Findings, Row, percent
from pierfe.dimensions import System
from pierfe.report import words
from pierfe.report.grids import Cell, Grid, minus, number

MOST_ROWS = 60
MOST_BRIDGES = 12

_INTRODUCTION = (
    "Each hand method is worked from the description alone. The model is then run under all of that method's "
    f"assumptions, where it must meet the hand value within {TOLERANCE:.1%}, and again as each one is released. {ORDER}"
)
_SIDES = {"agrees": "agrees", "safe": "on the safe side", "unsafe": "on the unsafe side"}


@dataclass(frozen=True)
class Bar:
    """One line of a waterfall. ``start`` and ``length`` are in percent of its width."""

    label: str
    value: str
    share: str
    start: float
    length: float
    style: str


@dataclass(frozen=True)
class Bridge:
    """The waterfall of one quantity."""

    row: Row
    bars: list[Bar]


@dataclass
class ByHand:
    """The section on the cross-check."""

    words: list[str]
    overview: Grid | None = None
    bridges: list[Bridge] = field(default_factory=list)
    omitted: Grid | None = None


def by_hand(findings: Findings) -> ByHand:
    """The section for some findings. Where there are many rows, those that failed or differ most come first."""
    rows, system = findings.rows, findings.units
    pressing = sorted(rows, key=lambda row: (row.passed, row.side != "unsafe", -abs(row.difference)))
    listed, bridged = set(pressing[:MOST_ROWS]), set(pressing[:MOST_BRIDGES])
    heads = [
        "Analysis",
        "Method",
        "Quantity",
        "By hand",
        "Model, same assumptions",
        "Full model",
        "Difference",
        "The hand value is",
    ]
    overview = Grid("", [(head, "") for head in heads], [_overview(row, system) for row in rows if row in listed])
    section = ByHand([_INTRODUCTION if rows else "No hand method gave a value for these analyses."])
    if len(rows) > MOST_BRIDGES:
        section.words.append(
            f"Of {len(rows)} quantities, the steps are drawn for the {MOST_BRIDGES} that most need a look. "
            "The command pierfe crosscheck gives them all."
        )
    section.overview = overview if rows else None
    section.bridges = [Bridge(row, _bars(row, system)) for row in rows if row in bridged]
    section.omitted = _omitted(findings)
    return section


def _overview(row: Row, system: System) -> list[Cell]:
    side = Cell(_SIDES.get(row.side, row.side), "peak" if row.side == "unsafe" else "")
    return [
        *(Cell(text) for text in (row.analysis, row.method, row.quantity)),
        number(row.show(row.hand, system)),
        number(percent(row.miss), "good" if row.passed else "bad"),
        number(row.show(row.model, system)),
        number(percent(row.difference)),
        side if row.passed else Cell("NOT MET by the model", "bad"),
    ]


def _bars(row: Row, system: System) -> list[Bar]:
    values = [row.hand, *(step.value for step in row.steps), row.model]
    starts = [0.0, *values[:-2], 0.0]
    labels = [
        "By hand",
        "The model, under the same assumptions",
        *(s.released for s in row.steps[1:]),
        "The full model",
    ]
    shares = ["", *map(percent, row.shares), percent(row.difference)]
    styles = ["total", *("up" if share > 0 else "down" for share in row.shares), "total"]
    low, span = min(0.0, *values), max(0.0, *values) - min(0.0, *values)
    return [
        Bar(
            label[:1].upper() + label[1:],
            minus(row.show(end, system)),
            share,
            round(100 * (min(start, end) - low) / span, 2),
            round(100 * abs(end - start) / span, 2),
            style,
        )
        for label, start, end, share, style in zip(labels, starts, values, shares, styles, strict=True)
    ]


def _omitted(findings: Findings) -> Grid | None:
    """The methods that gave nothing, with a row for all the analyses and methods that share a reason."""
    analyses: dict[tuple[str, str, bool], list[str]] = {}
    for each in findings.omissions:
        if each.analysis:
            analyses.setdefault((each.method, each.reason, each.cause == "failed"), []).append(each.analysis)
    methods: dict[tuple[str, str, bool], list[str]] = {}
    for (method, reason, failed), names in analyses.items():
        methods.setdefault((words.listed(names), reason, failed), []).append(method)
    rows = [
        [Cell(where), Cell("; ".join(names)), Cell(reason, "bad" if failed else "")]
        for (where, reason, failed), names in methods.items()
    ]
    return (
        Grid("Not cross-checked", [("Analysis", ""), ("Method", ""), ("Why", "")], rows[:MOST_ROWS]) if rows else None
    )
