import numpy as np
import pytest

from pierfe.dimensions import Dimension as D
from pierfe.results import Axis, Chart, Check, Column, Field, Figure, Result, Run, Scene, Series, Shape, Table


@pytest.fixture
def run():
    """A run in tf-m with every kind of content, and with names that other programs like to misread."""
    piles = Table(
        "Piles",
        {
            "pile": Column(["桟橋/杭1", "=SUM(A1:A2)", 'a,"b"\nc', "#N/A"]),
            "head_displacement": Column(np.arange(12).reshape(4, 3) / 100, D.DISPLACEMENT),
            "max_moment": Column([9.80665, -19.6133, np.nan, 0.0], D.MOMENT),
            "count": Column([1, 2, 3, 4], D.NUMBER),
            "yielded": Column([True, False, False, True]),
            "remark": Column(np.array(["@x", None, "-", "+1"], dtype=object)),
        },
        keyed=True,
    )
    growth = np.array([0.0, 0.5, 1.0])[:, None]
    pile = Shape(
        "pile",
        np.array([[0, 0, 3.0], [0, 0, -2], [0, 0, -9]]),
        np.array([[0, 1], [1, 2]]),
        np.full(3, 0.4),
        growth[..., None] * np.array([[0, 0.1, 0], [0, 0.04, 0], [0, 0, 0]]),
        {"moment": Field(growth * [300, 100, 0], D.MOMENT)},
        ("P1",),
        np.zeros(3, int),
    )
    square, quad = np.array([[-1, -1, 3.0], [1, -1, 3], [1, 1, 3], [-1, 1, 3]]), np.array([[0, 1, 2, 3]])
    deck = Shape("deck", square, quad, fields={"moment": Field(growth * [1, 2, 3, 4], D.SLAB_MOMENT)})
    scene = Scene((pile, deck, Shape("water", square - (0, 0, 3), quad)), ("a", "b", "c"), (0.0, 0.25, 1.0), 2)
    series = Series("F", np.arange(3.0), np.array([0, np.nan, 1]), "dashed", ("p", "q", "r"))
    good = Result(
        "南/接岸",
        "berthing",
        warnings=["=1+1"],
        checks={"energy": Check(1e-4, 0.01)},
        figures={
            "largest.moment": Figure("Largest moment", 19.6133, D.MOMENT, "P1"),
            "applied_force": Figure("Applied force", np.array([0, 9.80665, 0]), D.FORCE),
            "periods": Figure("Period", [1.5, 0.5], D.TIME),
            "governs": Figure("Governs", "P1"),
            "reserve": Figure("Reserve", float("inf"), D.NUMBER),
        },
        tables={"piles": piles},
        charts={"force": Chart("Force", Axis("t", D.TIME), Axis("F", D.FORCE, True), (series,), (("rated", 2.0),))},
        scene=scene,
        script="print()",
    )
    failed = Result("../南 接岸", "static", reason="It fell.", checks={"equilibrium": Check(float("nan"), 1e-6)})
    return Run("岩国 =title", "tf-m", {each.name: each for each in (good, failed)}, "abc", {"pierfe": "0.1.0"})
