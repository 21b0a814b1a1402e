"""Says in a user's terms why a text is not TOML."""

import re

from pierfe.description.refusal import quoted
from pierfe.errors import Fault

# What the line looks like, outside its strings, and the cure. The first that matches holds.
_SLIPS = (
    (r"[“”‘’„]", 'Use straight quotation marks, ".'),
    (r"[\u3000\u00a0\uff01-\uff5e−–]", "Outside quotation marks, use plain half-width characters and spaces."),
    (r"[\"']", "Close the quotation mark."),
    (r"=\s*[+-]?\d+,\d", "Write a decimal point, not a comma."),
    (r"[=\[,]\s*[+-]?(\.\d|\d+\.(?!\d))", "Write a digit on both sides of a decimal point, as in 0.5."),
    (
        r"[=\[,]\s*[+-]?[\d.]+(?:[eE][+-]?\d+)?(?![\d.]|[eE][+-]?\d)\s*([^\W\d_]|[%°])",
        'Put a value with a unit in quotes, as in "22 mm".',
    ),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true or false in small letters."),
    (r"=\s*[+-]?[\d.]+\s*[-+*/]", "Write the result: sums are not worked out."),
    (r"=\s*[+-]?(?!true|false|inf|nan)[^\W\d]", 'Put text in quotes, as in kind = "static".'),
    (r"\{[^}]*$", "Keep a table in { braces } on one line."),
    (r",\s*\}", "Remove the comma before the closing brace."),
    (r"^[^=]*[^\x00-\x7f]", 'Put a name that is not plain ASCII in quotes, as in [sections."鋼管"].'),
)


def syntax_fault(error: ValueError, text: str) -> Fault:
    """The fault for an error of tomllib."""
    message, lines = str(error), text.rstrip("\n").split("\n")
    place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", message)
    if not place:
        return Fault((), "This is not valid TOML: a number is too long.", "Write the real value.")
    number, cause = min(int(place[1] or len(lines)), len(lines)), message[: place.start()][:200]
    line = lines[number - 1].strip()
    return Fault(
        (), f"This is not valid TOML ({cause[0].lower()}{cause[1:]}): {quoted(line)[1:-1]}.", _cure(cause, line), number
    )


def _cure(cause: str, line: str) -> str:
    if re.search("overwrite|twice|Duplicate|redefine|immutable", cause):
        return "A key or table is given twice. Keep one; the heading of each entry of a list has [[double brackets]]."
    if "\\" in line and re.search("escape|hex|Unescaped", cause):
        return "Write / between folders, not \\."
    bare = re.sub(r"\"[^\"]*\"|'[^']*'|#.*", "()", line[:1000])
    cure = next((cure for pattern, cure in _SLIPS if re.search(pattern, bare)), "")
    return cure or "Check the brackets, commas and quotation marks on this line and the one before."
