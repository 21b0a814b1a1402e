"""The kinds of deck."""

import pkgutil

from pierfe.build.decks.base import Deck

__all__ = ["Deck", "deck_class"]

DECKS = {
    "rigid": "pierfe.build.decks.rigid:RigidDeck",
    "grillage": "pierfe.build.decks.grillage:GrillageDeck",
    "shell": "pierfe.build.decks.shell:ShellDeck",
}


def deck_class(kind: str) -> type[Deck]:
    """What builds a kind of deck."""
    found: type[Deck] = pkgutil.resolve_name(DECKS[kind])
    return found
