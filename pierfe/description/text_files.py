"""Reads text files in the encodings that editors and spreadsheets write."""

import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from pierfe.description import limits
from pierfe.description.refusal import Refusal, nearest, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SAVE = "Save it as plain text in UTF-8."


def decode(data: bytes) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32, Shift_JIS or Windows-1252, with plain line ends."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise Refusal("It is a workbook or an archive, not text.", "Save the sheet as CSV.")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        raise Refusal("It is not text in UTF-8, UTF-16, Shift_JIS or Windows-1252.", _SAVE) from None
    text = plain_lines(text)
    if re.search("[\x00-\x08\x0e-\x1f]", text):
        raise Refusal("It holds binary data, not text.", _SAVE)
    return text


def plain_lines(text: str) -> str:
    """Text with no byte-order mark or end-of-file mark, whose lines end in a line feed."""
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    if data.count(0) > len(data) / 8:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if _decoded(data, "utf-8") is not None:
        return "utf-8"
    patched = data.decode("utf-8", "replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", patched)) > 2 * patched.count("\ufffd"):
        line = patched.count("\n", 0, patched.index("\ufffd")) + 1
        raise Refusal(f"It is in UTF-8, but for a character on its line {line}.", "Type that line again.")
    japanese, western = _decoded(data, "cp932"), _decoded(data, "cp1252")
    if japanese and (not western or _odd_as_japanese(japanese) <= len(re.findall(_ODD_WESTERN, western))):
        return "cp932"
    # Long runs of accented letters are a script of another code page.
    return "utf-8" if western and re.search("[\xa1-\xff]{4}", western) else "cp1252"


# What the wrong code page makes of a text. Western signs turn into lone half-width kana, and accented letters into
# rare kanji inside Latin words; Japanese turns into runs of signs, led by ones that Western text seldom has.
_ODD_JAPANESE = (
    "(?<![\uff61-\uff9f])[\uff61-\uff9f]{1,2}(?![\uff61-\uff9f])|[\x80\ue000-\uf8ff痴]"
    "|(?<=[A-Za-z][a-z])[\u4e00-\u9fff](?![\u3040-\u9fff])|(?<![\u3040-\u9fff])[\u4e00-\u9fff](?=[a-z])"
)
_ODD_WESTERN = r"[‚ƒ„†‡ˆ‰‹Œ˜™›ŸŠšŽž]|[‘’“”•–—…œ][^\x00-\x7f]|[‘’“”•–—…][@\[\\\]^_`{|}~]|[^\x00-\x7f]{3}"


def _odd_as_japanese(text: str) -> int:
    """Kanji of the second level count too: they are rare, and are what the bytes of accented letters give."""
    rare = sum(kanji.encode("cp932", "replace") >= b"\xe0" for kanji in re.findall("[\u4e00-\u9fff]", text))
    return rare + len(re.findall(_ODD_JAPANESE, text))


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def read_text(path: Path, most: int = limits.DATA_BYTES) -> str:
    """The text of a regular file of at most ``most`` bytes."""
    try:
        if path.is_dir():
            raise Refusal("It is a folder.", "Name a file.")
        if not path.exists():
            near = nearest(path.name, os.listdir(path.parent)) if path.parent.is_dir() else None  # noqa: PTH208
            raise Refusal("There is no such file.", f"Did you mean {quoted(near)}?" if near else "Check the path.")
        if not path.is_file():
            raise Refusal("It is not a regular file.", "Name a text file.")
        with path.open("rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise Refusal(f"It cannot be read: {error.strerror}.", "Check the path and its permissions.") from None
    if len(data) > most:
        raise Refusal(f"It is larger than the limit of {most / 1e6:g} MB.", "Check that it is the right file.")
    return decode(data)


@dataclass
class Files:
    """The files that a description names, by their paths from ``folder``. Each is read from the disk only once."""

    folder: Path
    known: dict[str, str] = field(default_factory=dict)
    used: dict[str, str] = field(default_factory=dict)

    def text(self, path: str) -> str:
        """The text of a file."""
        if not path.isprintable() and re.search("[\x00-\x1f\ud800-\udfff]", path):
            raise Refusal(f"The path {quoted(path)} holds a control character.", "Write / between folders, not \\.")
        if path not in self.used:
            try:
                self.used[path] = self.known.get(path) or read_text(self.folder / path.replace("\\", "/"))
            except Refusal as refusal:
                advice = refusal.suggestion.replace("Check the path.", "Paths start at the description's folder.")
                raise Refusal(f"{quoted(path)}: {refusal.problem}", advice) from None
        return self.used[path]
