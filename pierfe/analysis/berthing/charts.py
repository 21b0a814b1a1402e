"""A berthing's histories, as a table and as charts."""

import numpy as np

from pierfe.analysis.berthing.march import March
from pierfe.build.ships import ROLL, SURGE, SWAY, YAW
from pierfe.dimensions import Dimension as D
from pierfe.model import Array
from pierfe.results import Axis, Chart, Column, Series, Table

MOST_LINES = 8
_TIME = Axis("Time", D.TIME)


def history_table(march: March) -> Table:
    """A row for each step. Motions count from time 0."""
    track, samples, energies = march.track, march.track.samples, march.energies
    columns = {
        "time": Column(track.time, D.TIME),
        "ship_displacement": Column(samples.ship[:, :2], D.LENGTH),
        "ship_yaw": Column(samples.ship[:, YAW], D.ANGLE),
        "ship_roll": Column(samples.ship[:, ROLL], D.ANGLE),
        "ship_velocity": Column(samples.velocity[:, :2], D.SPEED),
        "ship_yaw_rate": Column(samples.velocity[:, YAW], D.ANGULAR_SPEED),
    }
    for n, fender in enumerate(march.approach.fenders):
        columns[f"fender_{fender.name}_force"] = Column(samples.forces[:, n], D.FORCE)
        columns[f"fender_{fender.name}_compression"] = Column(track.lasting_compression[:, n], D.DISPLACEMENT)
        if fender.friction:
            columns[f"fender_{fender.name}_friction"] = Column(-samples.friction[:, n], D.FORCE)
        columns[f"fender_{fender.name}_energy"] = Column(energies.fenders[:, n], D.ENERGY)
    for n, block in enumerate(march.ship.structure.decks):
        columns[f"block_{block}_displacement"] = Column(samples.decks[:, n], D.DISPLACEMENT)
    columns |= {f"{name}_energy": Column(values, D.ENERGY) for name, values in energies.accounts.items()}
    return Table("History", columns | {"given_energy": Column(energies.given, D.ENERGY)})


def charts_of(march: March) -> dict[str, Chart]:
    """Of many fenders, those that work hardest are named and the rest are faint."""
    track, samples, names = march.track, march.track.samples, [each.name for each in march.approach.fenders]
    touched = np.flatnonzero(track.peak_forces)
    named = sorted(touched[np.argsort(-track.peaks[0][touched], kind="stable")[:MOST_LINES]].tolist())

    def lines(values: Array) -> tuple[Series, ...]:
        faint = [Series("", track.time, values[:, n], "faint") for n in touched if n not in named]
        return (*faint, *(Series(names[n], track.time, values[:, n]) for n in named))

    def moving(*series: tuple[str, Array]) -> tuple[Series, ...]:
        most = max(np.abs(values).max() for _, values in series)
        return tuple(Series(label, track.time, y) for label, y in series if np.abs(y).max() > max(1e-3 * most, 1e-9))

    squeezed = track.lasting_compression
    decks = [(name, samples.decks[:, n, SWAY]) for n, name in enumerate(march.ship.structure.decks)]
    decks.sort(key=lambda deck: -np.abs(deck[1]).max())
    speeds = moving(("toward the berth", samples.velocity[:, SWAY]), ("along it", samples.velocity[:, SURGE]))
    turns = moving(("yaw", samples.ship[:, YAW]), ("roll", samples.ship[:, ROLL]))
    charts = {
        "fender_force": Chart("Fender force", _TIME, Axis("Force", D.FORCE), lines(samples.forces)),
        "fender_compression": Chart("Fender compression", _TIME, Axis("Compression", D.DISPLACEMENT), lines(squeezed)),
        "fender_curve": _curve_chart(march, squeezed),
        "energy": _energy_chart(march, named),
        "sway": Chart("Sway of the decks", _TIME, Axis("Along y", D.DISPLACEMENT), moving(*decks[:MOST_LINES])),
        "ship_velocity": Chart("The ship's velocity", _TIME, Axis("Velocity", D.SPEED), speeds),
        "ship_rotation": Chart("The ship's turning since time 0", _TIME, Axis("Angle", D.ANGLE), turns),
    }
    if samples.friction.any():
        charts["friction"] = Chart("Friction on the fenders", _TIME, Axis("Along x", D.FORCE), lines(-samples.friction))
    return {name: chart for name, chart in charts.items() if chart.series}


def _curve_chart(march: March, squeezed: Array) -> Chart:
    n = int(march.track.peaks[0].argmax())
    curve, peak = march.approach.curves[n], march.track.peaks[0][n]
    points = np.array([0, 1.2 * peak]) if curve.endless else curve.compressions
    series = [
        Series("its curve", points, curve.force(points), "dashed"),
        Series("in this berthing", squeezed[:, n], march.track.samples.forces[:, n]),
    ]
    if np.isfinite(curve.rated):
        series.append(Series("rated", np.array([curve.rated]), curve.force([curve.rated]), "points"))
    title = f"Fender {march.approach.fenders[n].name} on its curve"
    return Chart(title, Axis("Compression", D.DISPLACEMENT), Axis("Force", D.FORCE), tuple(series))


def _energy_chart(march: March, named: list[int]) -> Chart:
    """What is lost lies lowest. Wakakuwa's water gives energy, so it is drawn with what the ship was given."""
    energies, time, accounts = march.energies, march.track.time, dict(march.energies.accounts)
    given = energies.given - accounts.pop("water")
    apart = named if len(named) <= 3 else []
    fenders = {f"fender {march.approach.fenders[n].name}": energies.fenders[:, n] for n in apart}
    parts = {name: accounts[name] for name in ("damping", "friction", "plastic", "soil", "structure", "hull")}
    parts |= (fenders or {"fenders": accounts["fenders"]}) | {"ship": accounts["ship"]}
    stacked = [Series(name, time, y, "stacked") for name, y in parts.items() if np.abs(y).max() > 1e-3 * given.max()]
    label = "given by ship and water" if energies.accounts["water"].any() else "given"
    series = (*stacked, Series(label, time, given, "dashed"))
    return Chart("Where the energy goes", _TIME, Axis("Energy", D.ENERGY), series)
