"""A free-headed pile in API sand, by openpile 1.0.3 in its own environment: the least time of a warm solution."""

import contextlib
import io
import json
import time

from openpile.construct import Layer, Model, Pile, SoilProfile
from openpile.soilmodels import API_sand


def solve(load: float) -> float:
    """The head's deflection, from the input on."""
    pile = Pile.create_tubular(name="P", top_elevation=5.0, bottom_elevation=-25.0, diameter=1.0, wt=0.016)
    sand = API_sand(phi=35, kind="static", initial_subgrade_modulus=21000)
    layer = Layer(name="sand", top=0.0, bottom=-40.0, weight=20.0, lateral_model=sand)
    soil = SoilProfile(name="site", top_elevation=0.0, water_line=10.0, layers=[layer])
    model = Model(name="pile", pile=pile, soil=soil, element_type="EulerBernoulli")
    model.set_support(elevation=-25.0, Tz=True)
    model.set_pointload(elevation=5.0, Py=load)
    return float(model.solve().deflection.iloc[0, 1])


if __name__ == "__main__":
    times = []
    for _ in range(6):
        start = time.perf_counter()
        with contextlib.redirect_stdout(io.StringIO()):
            deflection = solve(800.0)
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "figure": deflection}))
