"""Where a pile that stands on a virtual fixed point is clamped."""

from itertools import pairwise

from pierfe.build.sections import cross_section
from pierfe.build.soil import lateral_curve
from pierfe.description.blocks import FixedPoint
from pierfe.description.layout import Pile
from pierfe.description.pier import Description
from pierfe.dimensions import Dimension
from pierfe.errors import AnalysisError
from pierfe.hand import chang

_SLICES = 12


def fixed_elevation(pier: Description, pile: Pile, soil_factor: float = 1.0) -> float | None:
    """The elevation of the pile's clamp; None if it stands on springs."""
    given = pile.spec.fixed_at
    if not isinstance(given, FixedPoint):
        return given
    ground = pile.ground
    if given.ground == "virtual":
        seabed = pier.site.seabed
        lowest = min(z for _, z in seabed) if isinstance(seabed, tuple) else seabed
        ground = min(ground, (ground + (lowest if given.berth_depth is None else given.berth_depth)) / 2)
    free_length = pile.along(ground) - pile.spec.rigid_length
    if given.rule == "ratio":
        depth = (given.ratio or 0.0) * free_length
    else:
        beta = mean_beta(pier, pile, ground, soil_factor)
        depth = 1 / beta if given.rule == "beta" else chang.fixed_depth_first_zero(beta, max(free_length, 0.0))
    elevation = ground - depth * pile.axes[2][2]
    if elevation < pile.spec.tip:
        raise AnalysisError(
            f"The virtual fixed point of pile {pile.name}, at {pier.show(elevation, Dimension.LENGTH)}, lies below its "
            "tip: the pile is too short for the rule. Lengthen it, or leave out `fixed_at` to stand it on springs."
        )
    return elevation


def mean_beta(pier: Description, pile: Pile, ground: float | None = None, soil_factor: float = 1.0) -> float:
    """Chang's β with the soil's modulus averaged over the top 1/β, for the section at the ground, along its depth."""
    ground = pile.ground if ground is None else ground
    section = cross_section(pier, pile.section_at(ground - 1e-6), pile.loss_at(ground - 1e-6))
    factor, lean = soil_factor * pile.spec.p_multiplier, pile.axes[2][2]

    def beta_over(length: float) -> float:
        bottom = ground - length * lean
        edges = [ground - length * lean * n / _SLICES for n in range(_SLICES + 1)]
        edges = sorted({*edges, *(layer.bottom for layer in pier.site.layers if bottom < layer.bottom < ground)})
        total = 0.0
        for low, high in pairwise(edges):
            curve = lateral_curve(pier.site, pile.ground, (low + high) / 2, section.widths[0])
            total += curve.modulus * (high - low) if curve else 0.0
        return float((factor * total / (length * lean) / (4 * section.rigidity.bending[0])) ** 0.25)

    short, long = 0.0, (ground - pile.spec.tip) / lean
    whole = beta_over(long) if long > 0 else 0.0
    if whole == 0:
        raise AnalysisError(f"Pile {pile.name} has no lateral soil to find β from. Give its layers a `lateral` model.")
    if whole * long <= 1:
        return whole
    trial = 1 / whole
    for attempt in range(60):  # β·length only grows with length, so halve the bracket when a plain iteration leaves it.
        beta = beta_over(trial)
        if abs(beta * trial - 1) < 1e-7:
            break
        short, long = (trial, long) if beta * trial < 1 else (short, trial)
        trial = 1 / beta if beta and short < 1 / beta < long and attempt < 8 else (short + long) / 2
    return 1 / trial
