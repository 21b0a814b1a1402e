"""Descriptions of ships at simple berths, in tf and m, for the cases of berthing."""

from typing import Any

from pierfe.analysis.runs import run_description
from pierfe.description.loading import from_dict
from pierfe.dimensions import GRAVITY
from pierfe.results import Result

TF = GRAVITY
"""The kN in a tf, and the tonnes in a tf·s²/m."""

Keys = dict[str, Any]


def berth(
    ship: Keys, fenders: list[Keys], motion: Keys, *, stiffness: float | None = None, structure: Keys | None = None
) -> Keys:
    """Fenders F1, F2, … at one point of block B: a ``structure``, or else a massless deck on a spring or held fast."""
    held = {"block": "B", "at": [0, 0], "fix": ["x", "z", "rx", "ry", "rz", *([] if stiffness else ["y"])]}
    deck = {"name": "B", "level": 0, "x": [-5, 5], "y": [0, 6], "deck": {"kind": "rigid"}}
    plain = {"blocks": [deck], "supports": [held | ({"stiffness": {"y": stiffness}} if stiffness else {})]}
    return (structure or {"units": "tf-m", "site": {"seabed": -20}, **plain}) | {
        "ships": {"ship": ship},
        "fenders": [{"name": f"F{n + 1}", "block": "B", "at": [0, 0], **each} for n, each in enumerate(fenders)],
        "analyses": [{"name": "run", "kind": "berthing", "ship": "ship", **motion}],
    }


def result_of(description: Keys, shortcuts: bool, detail: bool = False) -> Result:
    """The result of a description's one analysis, which must pass its own checks."""
    result = run_description(from_dict(description), shortcuts=shortcuts, detail=detail).results["run"]
    if not result.converged:
        raise RuntimeError(result.reason)
    return result


def solve(description: Keys, shortcuts: bool) -> Keys:
    """Its summary."""
    return result_of(description, shortcuts).summary()
