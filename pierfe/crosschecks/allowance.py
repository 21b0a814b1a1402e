"""How much of the cross-check a report works. It goes by the model alone, so every machine writes the same report."""

from pierfe.crosschecks.trial import Trial
from pierfe.description.analyses import LoadedAnalysis
from pierfe.description.soil import AxialLinear, Chang, Layer, NoResistance

EFFORT = 160.0
"""What one report may spend. A linear static run of up to 20 piles under a rigid deck costs 1."""

# Rough ratios of running times, from the shipped models.
_KINDS = {"static": 1, "berthing": 3, "modal": 4, "spectrum": 5, "pushover": 5, "ground_motion": 10}
_DECKS = {"grillage": 2, "shell": 25}
_YIELDING_IN_SOIL, _YIELDING_ON_FIXED_POINTS, _YIELDING_IN_TIME = 30, 4, 3


class Allowance:
    """Lets a model run if it costs no more than half of what is left, so that a dear one leaves room for the rest."""

    def __init__(self, reports: float = 1.0) -> None:
        self.left = reports * EFFORT

    def __call__(self, trial: Trial) -> bool:
        """Whether a trial may run. If so, it is paid for."""
        cost = effort(trial)
        if allowed := cost <= self.left / 2:
            self.left -= cost
        return allowed


def effort(trial: Trial) -> float:
    """The cost of a trial, by its kind, its piles, decks and fenders, and whether anything in it yields."""
    pier, analysis = trial.pier, trial.analysis
    in_soil = any(pile.spec.fixed_at is None for pile in trial.piles)
    members_yield = isinstance(analysis, LoadedAnalysis) and (analysis.plasticity != "elastic" or analysis.p_delta)
    soil_yields = in_soil and not trial.linear and not all(map(_is_linear, pier.site.layers))
    yields = analysis.kind not in ("modal", "spectrum") and (members_yield or soil_yields)
    size = len(trial.piles) / 20 * ((_YIELDING_IN_SOIL if in_soil else _YIELDING_ON_FIXED_POINTS) if yields else 1)
    size *= _YIELDING_IN_TIME if yields and analysis.kind in ("berthing", "ground_motion") else 1
    deck = max((_DECKS.get(block.deck.kind, 1) for block in pier.blocks), default=1)
    contacts = max(len(pier.fenders) / 2, 1) if analysis.kind == "berthing" else 1
    return _KINDS.get(analysis.kind, 1) * max(size, 1) * deck * contacts


def _is_linear(layer: Layer) -> bool:
    across = isinstance(layer.lateral, NoResistance) or (isinstance(layer.lateral, Chang) and not layer.lateral.limit)
    return across and all(each is None or isinstance(each, AxialLinear) for each in (layer.shaft, layer.tip))
