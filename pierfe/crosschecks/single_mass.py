"""A block as one mass on the springs of its piles."""

from dataclasses import dataclass

from pierfe import hand
from pierfe.crosschecks.assumptions import decks, piles
from pierfe.crosschecks.loads import deck_weight, plan_of, pushes_of
from pierfe.crosschecks.piles import Way
from pierfe.crosschecks.sway import Sway
from pierfe.crosschecks.trial import Assumption, NotApplicableError, Trial, changed
from pierfe.description.analyses import Analysis
from pierfe.description.blocks import Block
from pierfe.description.pier import Description
from pierfe.dimensions import GRAVITY
from pierfe.dimensions import Dimension as D


def heaviest(pier: Description) -> Block:
    """The block with the heaviest deck."""
    block = max(pier.blocks, key=lambda each: deck_weight(pier, each))
    if not deck_weight(pier, block):
        raise NotApplicableError("It puts all the mass in the deck, which has no weight.")
    return block


def carried_weight(pier: Description, analysis: Analysis, block: Block) -> float:
    """The weight on a block that the analysis counts as mass."""
    return -sum(push.force[2] for push in pushes_of(pier, getattr(analysis, "masses", {})) if push.block == block.name)


def _in_the_decks(trial: Trial) -> Trial:
    def heavier(block: Block) -> Block:
        more = carried_weight(trial.pier, trial.analysis, block) / plan_of(block)[0]
        return changed(block, deck=changed(block.deck, weight=block.deck.weight + more))

    return trial.with_blocks(heavier).with_analysis(masses={}) if getattr(trial.analysis, "masses", {}) else trial


MASS_IN_THE_DECKS = Assumption("the mass of the loads lies where they do", _in_the_decks)


@dataclass(frozen=True)
class SingleMass:
    """The heaviest deck on columns, swaying one way."""

    sway: Sway
    mass: float

    @classmethod
    def of(cls, pier: Description, analysis: Analysis, way: Way) -> "SingleMass":
        """Raises NotApplicableError unless the piles' bending is what resists the sway."""
        block = heaviest(pier)
        sway = Sway.of(pier, block, way, analysis.soil_factor)
        if sway.cantilever:
            raise NotApplicableError(f"Block {block.name} stands on one pile or one row, so it rocks as it sways.")
        return cls(sway, (deck_weight(pier, block) + carried_weight(pier, analysis, block)) / GRAVITY)

    @property
    def period(self) -> float:
        """Its natural period."""
        return hand.natural_period(self.mass, self.sway.stiffness)

    @property
    def working(self) -> str:
        """How that was found."""
        show = self.sway.pier.show
        return (
            f"T = 2π·√(m/K) = {show(self.period, D.TIME)} with the mass of the deck and its loads, "
            f"m = {show(self.mass, D.MASS)}; "
            f"{self.sway.columns_working}"
        )

    @property
    def assumptions(self) -> list[Assumption]:
        """All that parts it from the linear model."""
        return [
            *piles.as_columns(self.sway.kinds),
            *piles.MASSLESS_PILES,
            *self.sway.assumptions(),
            MASS_IN_THE_DECKS,
            decks.RIGID_DECK,
        ]
