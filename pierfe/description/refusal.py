"""A fault of one value, before its key is known, and the words that faults share."""

from collections.abc import Iterable, Mapping


class Refusal(ValueError):
    """A value cannot be read. Whoever knows its key turns this into a `Fault`."""

    def __init__(self, problem: str, suggestion: str = "") -> None:
        super().__init__(f"{problem} {suggestion}".strip())
        self.problem, self.suggestion = problem, suggestion


def quoted(value: object) -> str:
    """A user's value, short and safe to print."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, int) and abs(value) > 10**30:
        return "a huge number"
    text = str(value)
    text = "".join(c if c.isprintable() or c == "\u3000" else repr(c)[1:-1] for c in text[:60]) + "…" * (len(text) > 60)
    return f'"{text}"' if isinstance(value, str) else text


def listed(words: Iterable[str], last: str = "or", most: int = 30) -> str:
    """Words as a list in a sentence."""
    *first, final = list(words) or ["nothing"]
    if len(first) >= most:
        first, final = first[:most], f"{len(first) + 1 - most} more"
    return f"{', '.join(first)} {last} {final}" if first else final


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that ``word`` is most likely a slip for."""
    from difflib import get_close_matches

    folded = {each.casefold(): each for each in known}
    word = word[:100].casefold()
    found = get_close_matches(word, folded, n=1, cutoff=0.65) or [
        each for each in folded if min(len(each), len(word)) > 2 and (word in each or each in word)
    ]
    return folded[found[0]] if found else None


def choose(word: object, known: Iterable[str]) -> str:
    """The suggestion for a word that is not among the known ones."""
    known = list(known)
    near = nearest(str(word), known)
    return f"Did you mean {quoted(near)}?" if near else f"Use {listed(map(quoted, known))}."
