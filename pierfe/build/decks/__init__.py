"""The kinds of deck."""

from pierfe.build.decks.base import Deck
from pierfe.build.decks.rigid import RigidDeck

DECKS: dict[str, type[Deck]] = {"rigid": RigidDeck}
