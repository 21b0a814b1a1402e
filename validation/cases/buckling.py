"""The buckling of piles by model: the twin of A12, in kN and m."""

import math
from collections.abc import Iterator
from typing import Any

from pierfe import hand
from pierfe.analysis.runs import run_description
from pierfe.description.loading import from_dict
from validation import Row, case

DIAMETER, WALL, MODULUS, STRENGTH = 0.5, 0.009, 2.06e8, 294e3
AREA = math.pi * WALL * (DIAMETER - WALL)
EI = MODULUS * math.pi / 64 * (DIAMETER**4 - (DIAMETER - 2 * WALL) ** 4)


def buckling_load(shortcuts: bool, site: dict[str, Any], restrain: list[str], **pile: Any) -> float:
    """The elastic buckling load of one pipe whose head is at elevation 0."""
    load = 100.0
    cap = {"name": "cap", "level": 0, "x": [-1, 1], "y": [-1, 1], "deck": {"kind": "rigid"}, "restrain": restrain}
    pier = from_dict(
        {
            "site": site,
            "materials": {"steel": {"E": MODULUS, "density": 0}},
            "sections": {"pipe": {"shape": "pipe", "diameter": DIAMETER, "wall": WALL, "material": "steel"}},
            "blocks": [cap | {"piles": [{"name": "P", "x": 0, "y": 0, "section": "pipe", **pile}]}],
            "loads": [{"case": "N", "kind": "point", "block": "cap", "at": [0, 0], "force": [0, 0, -load]}],
            "analyses": [{"name": "N", "kind": "static", "loads": {"N": 1}, "p_delta": True, "refine": 4}],
        }
    )
    return load * float(
        run_description(pier, shortcuts=shortcuts, detail=False).results["N"].summary()["buckling_factor"]
    )


@case("A12", "Buckling of a column and of a buried pile, by model")
def buckling(shortcuts: bool) -> Iterator[Row]:
    note = "The paper prints no section, so a pipe 500 × 9 mm is assumed."
    for words, factor, restrain in (("A cantilever", 2, []), ("A fixed head that sways", 1, ["rx", "ry"])):
        model = buckling_load(shortcuts, {"seabed": -12}, restrain, tip=-30, fixed_at=-15)
        yield Row(f"{words}, 15 m long", "kN", hand=hand.euler_load(EI, 15, factor), model=model, note=note)

    modulus = hand.bjerrum_modulus(STRENGTH, AREA, EI)
    length = 2 * math.pi * (EI / modulus) ** 0.25
    layers = [
        {"bottom": 0.02 - length, "lateral": {"model": "chang", "k": modulus / DIAMETER}},
        {"bottom": -length - 10, "lateral": {"model": "chang", "k": 5e6}},
    ]
    held = buckling_load(shortcuts, {"seabed": 0, "layers": layers}, ["x", "y"], tip=-length)
    yield Row(
        "A buried pile at Bjerrum's modulus, held at both ends, against its squash load",
        "kN",
        hand=STRENGTH * AREA,
        model=held,
        note=f"{note} It is two half-waves long, and a thin, hard layer pins its tip.",
    )
