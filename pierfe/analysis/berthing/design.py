"""The two design questions: the highest safe speed, and the worst position along the berth."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from pierfe.analysis.berthing.march import March
from pierfe.analysis.berthing.solve import solve
from pierfe.analysis.context import Context
from pierfe.build.ships import NoContactError
from pierfe.description.berthing import Berthing
from pierfe.dimensions import Dimension as D
from pierfe.errors import AnalysisError
from pierfe.results import Axis, Chart, Column, Figure, Result, Series, Table

FASTEST = 15.0
"""No speed above this is tried."""
CLOSE = 0.002
"""How narrowly the safe speed is bracketed, as a share of it. The lower end is the answer."""
_OFF_THE_END = "an end of the hull running onto or off a fender"
_POSITIONS = (13, 61)
"""The fewest and the most positions of the first scan."""


@dataclass(frozen=True)
class Trial:
    """One berthing: how near its limits it came, where 1 is at them; which limit; and its largest fender force."""

    use: float
    limit: str
    force: float = math.nan


def uses_of(march: March) -> Iterator[tuple[float, str]]:
    """The share of each limit that a berthing used, with its name."""
    limits, approach, track = march.analysis.limits, march.approach, march.track
    for fender, curve, peak, force in zip(
        approach.fenders, approach.curves, track.peaks[0], track.peak_forces, strict=True
    ):
        if math.isfinite(allowed := curve.end if math.isnan(curve.rated) else limits.compression * curve.rated):
            yield peak / allowed, f"the compression of fender {fender.name}"
        if limits.force:
            yield force / limits.force, f"the force on fender {fender.name}"
    for piles in march.transient.envelope.piles:
        ratios = np.fmax.reduce(piles.greatest["yield_ratio"], axis=1) / limits.yield_ratio
        sways = np.hypot(*piles.signed["head_displacement"][:, :2].T) / (limits.displacement or math.nan)
        for shares, what in ((ratios, "stress"), (sways, "sway")):
            if not np.isnan(shares).all():
                yield np.nanmax(shares), f"the {what} of pile {piles.family.piles[int(np.nanargmax(shares))].name}"
    standoff = max(float(approach.heights.max()), float(track.closure.max()), 1e-9)
    for block, clearance in march.clearances.items():
        yield 1 - clearance / standoff, f"the hull's clearance from {block}"


def trial_of(march: March) -> Trial:
    """A berthing that fails is beyond every limit."""
    if march.track.slipped_off:
        return Trial(math.inf, _OFF_THE_END)
    if march.failure:
        return Trial(math.inf, f"a run that fails ({march.failure.split('. ')[0]})")
    use, limit = max(uses_of(march), default=(math.nan, ""))
    return Trial(float(use), limit, float(march.track.peak_forces.max()))


def answer(analysis: Berthing, context: Context, given: Trial, result: Result) -> None:
    """Add the answers that are asked for. With both, the safe speed is that at the worst position."""
    if math.isnan(given.use):
        raise AnalysisError(
            "Nothing limits this berthing. Give a fender a rating, the piles a `yield_strength`, or `limits` a "
            "`force` or a `displacement`."
        )
    count, expected = 0, 22 * bool(analysis.worst_position) + 7 * analysis.safe_speed

    def attempt(**changes: float) -> Trial:
        nonlocal count
        context.progress(min(count / expected, 0.99))
        count += 1
        quiet = Context(context.pier, context.shortcuts, detail=False)
        try:
            return trial_of(solve(analysis.model_copy(update=changes), quiet).march)
        except NoContactError:
            return Trial(0.0, "no contact", 0.0)

    if analysis.duration:
        result.warnings.append("Every trial of the search ends at `duration`, and may miss its peak. Leave it out.")
    if analysis.worst_position:
        position, given = _worst_position(analysis, context, attempt, result)
        analysis = analysis.model_copy(update={"centre_x": position})
    if analysis.safe_speed:
        _safe_speed(analysis, given, attempt, context, result)


def _worst_position(
    analysis: Berthing, context: Context, attempt: Callable[..., Trial], result: Result
) -> tuple[float, Trial]:
    """Scan the range and the fenders' own places, then close in on the two worst crests."""
    assert analysis.worst_position
    (start, end), trials = analysis.worst_position, dict[float, Trial]()
    places = sorted({each.at[0] for each in context.pier.fenders})
    spacing = min(context.pier.ships[analysis.ship].length / 20, np.diff(places).max(initial=0.0) / 3 or math.inf)
    count = int(np.clip((end - start) / spacing + 1, *_POSITIONS))

    def visit(positions: list[float]) -> None:
        for x in positions:
            if start <= x <= end and all(abs(x - other) > 1e-6 for other in trials):
                trials[x] = attempt(centre_x=x)
                if trials[x].limit == _OFF_THE_END:
                    trials[x] = replace(trials[x], use=0.0)

    visit(np.linspace(start, end, count).tolist() + places * (len(places) <= count))
    order = sorted(trials)
    uses = np.array([-1.0, *(trials[x].use for x in order), -1.0])
    crests = [x for n, x in enumerate(order) if uses[n + 1] >= max(uses[n], uses[n + 2])]
    for crest in sorted(crests, key=lambda x: -trials[x].use)[:2]:
        best = crest
        for reach in (end - start) / (count - 1) / np.array([2, 4, 8]):
            visit([best - reach, best + reach])
            best = max((x for x in trials if abs(x - best) <= 1.001 * reach), key=lambda x: trials[x].use)
    position = max(trials, key=lambda x: trials[x].use)
    worst = trials[position]
    if not worst.use:
        raise AnalysisError("The ship meets no fender anywhere in the range of `worst_position`.")
    if skipped := [x for x in sorted(trials) if trials[x].limit == _OFF_THE_END]:
        where = ", ".join(context.pier.show(x, D.LENGTH) for x in skipped[:6])
        result.warnings.append(f"The search left out positions for {_OFF_THE_END}: {where}. Give a `parallel_body`.")
    if math.isinf(worst.use):
        result.warnings.append(f"The worst position is one of {worst.limit}.")
    result.figures["worst_position.centre_x"] = Figure("Worst position of the ship's centre", position, D.LENGTH)
    result.figures["worst_position.use"] = Figure("Share of the limit used there", worst.use, D.NUMBER)
    result.figures["worst_position.limit"] = Figure("Nearest limit there", worst.limit)
    _tabulate("worst_position", Axis("Centre x", D.LENGTH), trials, context.detail, result)
    return position, worst


def _safe_speed(
    analysis: Berthing, given: Trial, attempt: Callable[..., Trial], context: Context, result: Result
) -> None:
    """Bracket the speed at which the use reaches 1, and narrow the bracket from both sides."""
    trials = {analysis.velocity: given}
    for turn in range(40):
        unsafe = min((speed for speed, trial in trials.items() if trial.use > 1), default=math.inf)
        safe = max((speed for speed in trials if speed < unsafe), default=0.0)
        if unsafe - safe <= CLOSE * safe or safe >= FASTEST or unsafe < 1e-3:
            break
        speed = _next_speed(safe, unsafe, trials, bisect=turn > 3 and turn % 3 == 0)
        trials[speed] = attempt(velocity=speed)
    limit = trials[unsafe].limit if unsafe in trials else "none"
    if not safe:
        result.warnings.append(f"No speed is safe: even at a crawl, {limit} is beyond its limit.")
    elif unsafe not in trials:
        result.warnings.append(f"No limit is reached up to {context.pier.show(safe, D.SPEED)}. Check `limits`.")
    label = "Highest safe speed" + ", at the worst position" * bool(analysis.worst_position)
    result.figures["safe_speed.velocity"] = Figure(label, safe, D.SPEED)
    result.figures["safe_speed.limit"] = Figure("What limits the speed", limit)
    _tabulate("safe_speed", Axis("Velocity", D.SPEED), trials, context.detail, result)


def _next_speed(safe: float, unsafe: float, trials: dict[float, Trial], bisect: bool) -> float:
    """By a straight line through the use, kept far enough within the bracket to close it."""
    if math.isinf(unsafe):
        return min(safe * float(np.clip(1.0005 / max(trials[safe].use, 1e-9), 1.0015, 3)) * 1.0003, FASTEST)
    low, high = trials[safe].use if safe else 0.0, trials[unsafe].use
    if bisect or math.isinf(high):
        return (safe + unsafe) / 2 if safe else unsafe / 4
    margin = min(0.9 * CLOSE * (safe or unsafe / 2), (unsafe - safe) / 2)
    return float(np.clip(safe + (unsafe - safe) * (1 - low) / (high - low), safe + margin, unsafe - margin))


def _tabulate(name: str, axis: Axis, trials: dict[float, Trial], detail: bool, result: Result) -> None:
    if not detail:
        return
    tried, title = np.array(sorted(trials)), f"The search for the {name.replace('_', ' ')}"
    uses = np.array([trials[x].use if math.isfinite(trials[x].use) else math.nan for x in tried])
    columns = {
        axis.label.lower().replace(" ", "_"): Column(tried, axis.dimension),
        "use": Column(uses, D.NUMBER),
        "limit": Column([trials[x].limit for x in tried]),
        "largest_fender_force": Column([trials[x].force for x in tried], D.FORCE),
    }
    result.tables[f"{name}_trials"] = Table(title, columns)
    line = Series("", tried, uses)
    series = (line, replace(line, label="berthings run", style="points"))
    result.charts[name] = Chart(title, axis, Axis("Share of the nearest limit", D.NUMBER), series, (("limit", 1.0),))
