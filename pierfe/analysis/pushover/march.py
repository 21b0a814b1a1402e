"""Takes the steps of a pushover, landing on each event so that none is rounded to a step."""

from dataclasses import dataclass, field

import numpy as np

from pierfe.analysis.causes import likely_cause, squashed
from pierfe.analysis.context import Context
from pierfe.analysis.driver import Driver
from pierfe.analysis.envelope import Envelope
from pierfe.analysis.pushover.first_yield import ElasticWatch, distances_to_yield
from pierfe.analysis.pushover.gauge import Gauge
from pierfe.build.loading import Loading
from pierfe.description.pushover import Limit, Pushover
from pierfe.dimensions import Dimension as D
from pierfe.errors import AnalysisError
from pierfe.model import Array, States

STEPS = {True: 10, False: 30}
"""The fewest steps to the furthest target, by whether the members are linear."""
REFERENCE = 1e6
"""The resultant to which the pattern is scaled. OpenSees takes whatever is out of balance as part of the pattern when
the step changes, so the pattern must dwarf that."""
ATTEMPTS = 3
MOST_REWINDS = 12
MOST_RETRIES = 12
"""The failed tries after which fibres are pushed again on longer elements."""
GIVE_UP = 120
"""The failed tries, for each leg, after which a push that only crawls is ended."""
GROWTH = 1.25
"""How fast the steps lengthen again after one was cut."""
LEAST_STEP = 0.02
"""Events nearer together than this share of the displacement so far are passed in one step."""


@dataclass(frozen=True)
class Event:
    """Something that happened at a point of the capacity curve."""

    displacement: float
    load: float
    member: str
    place: str


@dataclass
class Curve:
    """What a push has found, positive along its first leg.

    Attributes:
        events: One for each hinge; with elastic members, the first yield alone.
        limits: Those that were reached, by name.
        states: The state at each point, if detail or a demand is wanted; ``formed`` counts the hinges by then.
    """

    displacements: list[float] = field(default_factory=lambda: [0.0])
    loads: list[float] = field(default_factory=lambda: [0.0])
    events: list[Event] = field(default_factory=list)
    limits: dict[str, Event] = field(default_factory=dict)
    states: list[States] = field(default_factory=list)
    formed: list[int] = field(default_factory=list)


class StrayedError(Exception):
    """The soil moved across the heading along which it was built to yield."""


class StruggleError(Exception):
    """The short elements at hinges with fibres keep the steps from converging."""


class March:
    """A push under way, from the state that a driver holds."""

    def __init__(self, analysis: Pushover, context: Context, driver: Driver, gauge: Gauge, pattern: Loading) -> None:
        self.analysis, self.context, self.driver, self.gauge, self.pattern = analysis, context, driver, gauge, pattern
        self.curve = Curve()
        self.envelope = Envelope(driver.structure, context.detail)
        self.watch = self.envelope.hinges or ElasticWatch(driver.structure)
        self.gravity, self.start = driver.held, driver.state
        self._before, self._last_step = driver.state, 0.0
        self._graded = driver.structure.options.plasticity == "fibre" and driver.structure.options.graded
        self._distances: Array | None = None
        self._longest = max(map(abs, analysis.targets)) / STEPS[driver.structure.options.plain_members]
        self._tolerance, self._spread, self._cut, self._rewinds = 0.0, 1.0, np.inf, 0
        self.curve.events += [
            Event(0.0, 0.0, each.member, each.place) for each in self.watch.update(driver.state, driver.held)
        ]
        self._pass_limits(None)
        self._keep()

    def run(self, targets: list[float]) -> None:
        """Push to each target in turn."""
        whole, done = float(np.abs(np.diff([0.0, *targets])).sum()), 0.0
        for target in targets:
            self._distances = None
            while abs(left := target - self.curve.displacements[-1]) > 1e-6 * self._longest:
                size = self._next_size()
                size = abs(left) if abs(left) < 1.05 * size else size
                done += self._step(size if left > 0 else -size)
                self.context.progress(min(done / whole, 1.0))

    def _next_size(self) -> float:
        """A short step learns how fast each place nears yield; the next goes most of the way, and the next lands."""
        longest = self._longest
        if not self.watch.waiting and (self._distances is not None or not self._last_step):
            return min(longest, GROWTH * self._cut)
        least = min(max(LEAST_STEP * abs(self.curve.displacements[-1]), 1e-3 * longest), longest / 2)
        if self._distances is None:
            # On turning back, the first guess is made with the slope of yielding, and so must go hardly anywhere.
            return (1e-3 if self._last_step else 1e-2) * longest
        distance = float(self._distances[self.watch.open].min(initial=np.inf))
        size = 0.9 * distance if distance > 5 * least else max(distance * (1 + 1e-4), least)
        return min(size, longest, 20 * abs(self._last_step), GROWTH * self._cut)

    def _advance(self, size: float) -> float:
        """Take a step, or go back and take a far shorter one. Returns its size."""
        driver, mark, tolerance = self.driver, self.driver.mark(), self._tolerance
        for attempt in range(ATTEMPTS):
            if attempt:
                driver.rewind(mark)
                size, self._tolerance, self._rewinds = size / 10, tolerance, self._rewinds + 1
            self._set_tolerance(size)
            retries = driver.session.retries
            ahead = max(size / self._last_step, 0.0) if self._last_step else 0.0
            driver.yielding.follow(driver.session, driver.state, self._before, ahead)
            driver.state, done = driver.session.advance(size * self.gauge.scale)
            if (
                done
                and not self._jumped(mark.state, size)
                and driver.settle(mark.state)
                and not self._jumped(mark.state, size)
            ):
                retried = driver.session.retries > retries
                self._before = mark.state
                self._cut = max(abs(size) / 3, 0.1 * self._longest) if attempt or retried else GROWTH * self._cut
                return size
            if self._rewinds >= MOST_REWINDS or self._collapsed(mark.state):
                break
            if self._graded:
                raise StruggleError
        driver.state = mark.state
        raise AnalysisError(self._why_stopped())

    def _jumped(self, before: States, size: float) -> bool:
        """Whether the step found an equilibrium far from the last, which the structure would never pass to."""
        driver = self.driver
        moved = np.abs(driver.state.displacement - before.displacement)[0, : driver.structure.nodes, :3].max()
        if not self._last_step:
            self._spread = float(moved) / abs(size)
        far = driver.ran_away(driver.state, 2 * self._spread * max(map(abs, self.analysis.targets)))
        return far or bool(moved > 10 * self._spread * max(self._longest, abs(size)))

    def _step(self, size: float) -> float:
        """Returns how far it went."""
        driver, curve = self.driver, self.curve
        struggling, retries = self._cut < self._longest, driver.session.retries
        if (struggling and self._collapsed(driver.state)) or retries > GIVE_UP * len(self.analysis.targets):
            raise AnalysisError(self._why_stopped())
        size = self._advance(size)
        if self._graded and driver.session.retries > MOST_RETRIES and not self._toppled:
            raise StruggleError
        same_way = size * self._last_step > 0
        if driver.strayed(0.01 * abs(self.analysis.targets[0])):
            raise StrayedError
        slope = (curve.loads[-1] - curve.loads[-2]) / self._last_step if same_way else None
        curve.displacements.append(self.gauge.read(driver.state) - self.gauge.read(self.start))
        curve.loads.append(float(driver.state.time[0]) * REFERENCE)
        driver.held = self.gravity + self.pattern * float(driver.state.time[0])
        measures = self._measures()
        self._pass_events(size, slope)
        self._pass_limits(measures)
        self._last_step = size
        self._keep()
        return abs(size)

    def _set_tolerance(self, size: float) -> None:
        """The size of the pattern means nothing, so the tolerance follows the load that is expected."""
        curve, driver = self.curve, self.driver
        force = max(map(abs, curve.loads))
        if len(curve.loads) == 1:
            patterns = [(len(family.piles), family.pattern) for family in driver.structure.families]
            force = abs(size) * sum(
                n * min(each.sections[0].rigidity.bending) / each.setting.end**3 for n, each in patterns
            )
        elif len(curve.loads) < 4:
            force *= 1 + abs(size / curve.displacements[-1])
        tolerance = driver.tolerance(force, max(map(abs, curve.displacements)) + abs(size))
        if not self._tolerance:
            driver.session.ramp(self.pattern.nodal, tolerance, self.gauge.control)
        elif not 0.3 < tolerance / self._tolerance < 3:
            driver.session.set_tolerance(tolerance)
        else:
            return
        self._tolerance = tolerance

    def _pass_events(self, size: float, slope: float | None) -> None:
        """A hinge's moment stops at its limit, so its event is found by carrying on from before the step."""
        if not self.watch.waiting:
            self._distances = np.full(len(self.watch.ratios), np.inf)
            return
        curve, watch, foreseen = self.curve, self.watch, self._distances
        earlier, forces = watch.ratios, watch.forces
        fresh = watch.update(self.driver.state, self.driver.held, foreseen)
        for hinge in fresh:
            if foreseen is not None and slope is not None and foreseen[hinge.end] < 1.5 * abs(size):
                distance, rate = float(np.copysign(foreseen[hinge.end], size)), slope
            else:
                gain = max(watch.ratios[hinge.end] - earlier[hinge.end], 1e-30)
                distance = size * float(np.clip((1 - earlier[hinge.end]) / gain, 0, 1))
                rate = (curve.loads[-1] - curve.loads[-2]) / size
            point = curve.displacements[-2] + distance, curve.loads[-2] + distance * rate
            curve.events.append(Event(*point, hinge.member, hinge.place))
        rates = (watch.forces - forces) / abs(size)
        self._distances = distances_to_yield(watch.ratios_under, watch.forces, rates, 1.5 * self._longest)

    def _measures(self) -> dict[str, Array]:
        """Each limit's strain or rotation at every place, as a share of it."""
        hinges = self.envelope.hinges
        if hinges is None:
            return {}

        def shares(limit: Limit) -> Array:
            values = hinges.strains / limit.strain if limit.strain else hinges.rotations / (limit.rotation or 1.0)
            return values if limit.where == "anywhere" else values * (hinges.places == limit.where)

        return {limit.name: shares(limit) for limit in self.analysis.limits if limit.name not in self.curve.limits}

    def _pass_limits(self, before: dict[str, Array] | None) -> None:
        curve, hinges = self.curve, self.envelope.hinges
        for name, now in self._measures().items():
            passed = np.flatnonzero(now >= 1)
            if hinges is None or not len(passed):
                continue
            shares = (1 - before[name][passed]) / (now - before[name])[passed] if before else np.ones(len(passed))
            end, share = int(passed[shares.argmin()]), float(shares.min())
            point = (each[-1] + (share - 1) * (each[-1] - each[-2:][0]) for each in (curve.displacements, curve.loads))
            curve.limits[name] = Event(next(point), next(point), str(hinges.names[end]), hinges.place(end))

    def _keep(self) -> None:
        if self.context.detail or self.analysis.demand:
            self.curve.states.append(self.driver.state)
            self.curve.formed.append(len(self.curve.events))
        self.envelope.update(self.driver.state, self.driver.held, hinges=False)

    @property
    def _toppled(self) -> bool:
        return self.curve.loads[-1] <= 0 < self.curve.displacements[-1] and len(self.analysis.targets) == 1

    def _collapsed(self, state: States) -> bool:
        """Whether there is nothing left to learn from pushing on at any cost."""
        return self._toppled or squashed(self.driver.structure, state)

    def _why_stopped(self) -> str:
        structure, curve = self.driver.structure, self.curve
        reached, load = structure.pier.show(curve.displacements[-1], D.LENGTH), curve.loads[-1]
        cause = likely_cause(structure, self.driver.state, self.driver.yielding)
        if self._toppled:
            cause = f"It had no capacity left: it topples under its own weight. {cause}"
        return (
            f"The push got as far as {reached}, at a load of {structure.pier.show(load, D.FORCE)}, and no equilibrium "
            f"was found beyond. {cause} The curve until there is kept."
        )
