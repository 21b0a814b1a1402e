"""Finds the line of each key in TOML text that is known to be valid, since tomllib does not keep them."""

import re
import tomllib
from collections.abc import Iterator

from pierfe.errors import Key

_TOKEN = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|\#[^\n]*|[\n\[\]{},=.]|[^\s\[\]{},=.\#"']+''',
    re.DOTALL,
)


class Lines:
    """The lines of the tables, keys and list entries of a text."""

    def __init__(self, text: str) -> None:
        self._lines: dict[Key, int] = {}
        self._counts: dict[Key, int] = {}
        self._tokens = _tokens(text)
        self._token, self._line = "\n", 1
        table: Key = ()
        while self._skip("\n"):
            if self._token == "[":
                table = self._heading()
            else:
                self._pair(table)

    def of(self, key: Key) -> int | None:
        """The line of a key; or, if it is not written, of the nearest table or list that should hold it."""
        return next((self._lines[key[:n]] for n in range(len(key), 0, -1) if key[:n] in self._lines), None)

    def _next(self) -> str:
        taken = self._token
        self._token, self._line = next(self._tokens, ("", self._line))
        return taken

    def _skip(self, *tokens: str) -> str:
        while self._token in tokens:
            self._next()
        return self._token

    def _names(self) -> Iterator[str]:
        while self._skip(".") not in ("=", "]", ""):
            name = self._next()
            yield tomllib.loads(f"name = {name}")["name"] if name[0] in "\"'" else name

    def _heading(self) -> Key:
        self._next()
        listed = self._token == "["
        self._skip("[")
        key: Key = ()
        for name in self._names():
            key = (*key, self._counts[key] - 1, name) if key in self._counts else (*key, name)
            self._lines.setdefault(key, self._line)
        if listed:
            self._counts[key] = self._counts.get(key, 0) + 1
            key = (*key, self._counts[key] - 1)
        self._lines[key] = self._line
        self._skip("]")
        return key

    def _pair(self, key: Key) -> None:
        for name in self._names():
            key = (*key, name)
            self._lines.setdefault(key, self._line)
        self._next()
        self._value(key)

    def _value(self, key: Key) -> None:
        opening = self._next()
        if opening not in ("[", "{"):
            while self._token not in (",", "]", "}", "\n", ""):
                self._next()
            return
        count = 0
        while self._skip(",", "\n") not in ("]", "}", ""):
            if opening == "{":
                self._pair(key)
            else:
                self._lines[(*key, count)] = self._line
                self._value((*key, count))
                count += 1
        self._next()


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        if not match[0].startswith("#"):
            yield match[0], line
        line += match[0].count("\n")
