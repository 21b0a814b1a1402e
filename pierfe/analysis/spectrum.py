"""Peak response from the modes and a spectrum."""

from dataclasses import replace

import numpy as np

from pierfe.analysis.context import Context
from pierfe.analysis.envelope import Envelope
from pierfe.analysis.modal import report_modes
from pierfe.analysis.modes import Modes, find_modes, solved
from pierfe.analysis.peaks import Peaks
from pierfe.analysis.pile_checks import check_piles
from pierfe.analysis.pile_envelope import PileEnvelope
from pierfe.analysis.scenes import shapes_of
from pierfe.analysis.scripts import modal_script
from pierfe.build.loads.registry import combine
from pierfe.build.structure import Structure
from pierfe.description.earthquake import ResponseSpectrum, Spectrum
from pierfe.dimensions import GRAVITY, figure
from pierfe.dimensions import Dimension as D
from pierfe.engine.session import Session
from pierfe.errors import AnalysisError
from pierfe.model import Array, States
from pierfe.results import Axis, Chart, Column, Figure, Result, Scene, Series

ENOUGH_MASS = 0.9
RIGID_PERIOD = 0.03
"""Modes shorter than this follow the ground, so the static term for the missing mass holds them rightly."""
_COUNTS = (12, 36, 108)


def run(analysis: ResponseSpectrum, context: Context, result: Result) -> None:
    """Each component of each result is combined on its own; resultants and stresses follow from the components."""
    options = context.options(
        analysis, analysis.after, linear=True, dynamic=True, masses=tuple(analysis.masses.items())
    )
    structure = context.shared(options)
    session = context.factorised(structure)
    direction = np.array([np.cos(analysis.direction), np.sin(analysis.direction), 0.0])
    modes = _enough_modes(analysis, structure, session, direction)
    accelerations = analysis.spectrum.acceleration(modes.periods)
    participation = modes.factors @ direction
    masses = structure.model.mass_array()
    missing = masses * (np.append(direction, np.zeros(3)) - np.tensordot(participation, modes.states.displacement, 1))
    missing *= _greatest_below(analysis.spectrum, modes.periods[-1])
    held = combine(structure, analysis.after)
    own = modes.states.combined(np.diag(participation * accelerations / modes.frequencies**2))
    states = States.joined([own, solved(session, missing)])
    correlation = np.eye(len(states))
    correlation[:-1, :-1] = cqc_correlation(modes.frequencies, analysis.damping)
    peaks = Peaks(states, correlation, solved(session, held.for_engine(structure.model)), held)

    shears = np.vstack([(participation * accelerations)[:, None] * modes.factors, missing[:, :3].sum(axis=0)])
    share = float(participation @ participation / (modes.total_mass @ direction**2))
    result.figures["base_shear"] = Figure("Base shear", peaks.size(shears @ direction), D.FORCE)
    result.figures["mass_share"] = Figure("Share of the mass in the modes", share, D.NUMBER)
    report_modes(structure, modes, result)
    for key in ("periods", "total_mass"):
        result.figures[key] = replace(result.figures[key], headline=False)
    result.tables["modes"].columns["acceleration"] = Column(accelerations, D.ACCELERATION)
    result.tables["modes"].columns["base_shear"] = Column(shears[:-1] @ direction, D.FORCE)
    envelope = _envelope(structure, peaks, context.detail)
    envelope.fill(result)
    check_piles(envelope, result)
    blocks = result.tables["blocks"].columns
    blocks["peak_displacement"] = Column(np.abs(blocks.pop("displacement").values), D.DISPLACEMENT)
    _remark(analysis, modes, direction, share, result)
    result.warnings += held.warnings
    result.notes += held.notes
    if context.detail:
        main = np.argsort(-np.abs(shears[:-1] @ direction), kind="stable")[:6]
        captions = tuple(f"the peak of mode {n + 1} alone: {figure(modes.periods[n])} s" for n in main)
        result.scene = Scene(tuple(shapes_of(structure, own[main])), captions)
        result.charts["spectrum"] = _chart(analysis.spectrum, modes, modes.shares(direction))
        result.script = modal_script(structure, session, f"the modes of {result.name}", len(modes.periods))


def cqc_correlation(frequencies: Array, damping: float) -> Array:
    """Der Kiureghian's correlation of modes of equal damping."""
    ratio, square = frequencies[:, None] / frequencies, max(damping, 1e-4) ** 2
    return np.asarray(
        8 * square * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * square * ratio * (1 + ratio) ** 2)
    )


def _enough_modes(analysis: ResponseSpectrum, structure: Structure, session: Session, direction: Array) -> Modes:
    for count in (analysis.modes,) if analysis.modes else _COUNTS:
        session.calls.clear()
        modes = find_modes(structure, session, count, whole_groups=True)
        if not (total := modes.total_mass @ direction**2):
            raise AnalysisError(
                "Nothing has mass along `direction`. Give a deck a `weight`, or a material a `density`."
            )
        enough = ((modes.factors @ direction) ** 2).sum() >= ENOUGH_MASS * total
        if enough or modes.periods[-1] < RIGID_PERIOD or len(modes.periods) < count:
            break
    return modes


def _greatest_below(spectrum: Spectrum, period: float) -> float:
    """The most that any mode left out could be accelerated."""
    return float(spectrum.acceleration([period, *(each for each, _ in spectrum.points if each < period)]).max())


def _remark(analysis: ResponseSpectrum, modes: Modes, direction: Array, share: float, result: Result) -> None:
    result.notes.append(
        f"{len(modes.periods)} modes hold {share:.1%} of the mass and are combined by CQC; the rest acts as a static "
        "load. Every peak acts either way, and peaks do not come at one time, so they are not in equilibrium."
    )
    if share < ENOUGH_MASS and modes.periods[-1] >= RIGID_PERIOD:
        result.warnings.append(
            f"The modes hold only {share:.0%} of the mass. The rest is loaded statically at the spectrum's highest "
            f"value below {figure(modes.periods[-1], 3)} s, which is rough. Ask for more `modes` to see if it matters."
        )
    (first, _), (last, _) = analysis.spectrum.points[0], analysis.spectrum.points[-1]
    outside = ((modes.periods < first) | (modes.periods > last)) & (modes.shares(direction) > 0.01)
    if outside.any():
        result.warnings.append(
            f"The period of {figure(modes.periods[outside][0], 3)} s lies outside the spectrum, {figure(first)} "
            f"to {figure(last)} s, so the value at its nearer end is used. Extend `spectrum.points`."
        )


def _envelope(structure: Structure, peaks: Peaks, detail: bool) -> Envelope:
    envelope = Envelope(structure, detail)
    envelope.piles = [_CombinedPiles(family, detail).combine(peaks) for family in structure.families]
    envelope.readings = peaks.readings(structure, detail)
    return envelope


class _CombinedPiles(PileEnvelope):
    """The extremes of a family of piles, from the modes' peaks."""

    def combine(self, peaks: Peaks) -> "_CombinedPiles":
        family = self.family
        own, rest = family.states(peaks.states, None), family.states(peaks.rest, peaks.held)
        forces = peaks.worst(own.forces, rest.forces, np.array([1, 1, -1, 1, 1, 1]))
        both = np.stack([forces, forces])
        both[..., 2] = rest.forces[0, ..., 2] + np.multiply.outer((-1, 1), peaks.size(own.forces[..., 2]))
        self.greatest = {
            "moment": np.hypot(forces[..., 3], forces[..., 4]),
            "head_compression": -both[0, :, 0, 2],
            "head_tension": both[1, :, 0, 2],
            "head_shear": np.hypot(forces[:, 0, 0], forces[:, 0, 1]),
        } | {name: values.max(axis=0) for name, values in self._stresses(both).items()}
        heads = [states.displacement[:, family.heads, :3] for states in (peaks.states, peaks.rest)]
        self.signed = {"head_displacement": peaks.worst(*heads), "forces": forces}
        if self.detail:
            (moved, pushed), (moved_at_rest, pushed_at_rest) = (
                family.soil(peaks.states, own),
                family.soil(peaks.rest, rest),
            )
            self.signed["deflections"] = peaks.worst(own.deflections, rest.deflections)
            self.signed["soil_motion"] = peaks.worst(moved, moved_at_rest)
            self.signed["soil_force"] = peaks.worst(pushed, pushed_at_rest, -1.0)
        return self

    def by_pile(self, timed: bool) -> dict[str, Column]:
        return super().by_pile(False) | {"head_tension": Column(self.greatest["head_tension"], D.FORCE)}


def _chart(spectrum: Spectrum, modes: Modes, shares: Array) -> Chart:
    periods = np.unique([0.0, *(period for period, _ in spectrum.points), 1.05 * modes.periods[0]])
    main = np.flatnonzero(shares > 0.01)
    series = (
        Series("spectrum", periods, spectrum.acceleration(periods) / GRAVITY),
        Series(
            "modes with over 1% of the mass",
            modes.periods[main],
            spectrum.acceleration(modes.periods[main]) / GRAVITY,
            "points",
            tuple(str(n + 1) for n in main),
        ),
    )
    return Chart("The spectrum and the modes", Axis("Period", D.TIME), Axis("Acceleration over g", D.NUMBER), series)
