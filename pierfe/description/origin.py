"""Where a description came from."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Origin:
    """All that is needed to read a description again, with no disk.

    Attributes:
        data: The keys and values as they were given. Do not change them: `loading.vary` makes changed copies.
        text: The TOML text, or "" if there was none.
        name: The file's path as it was given, or "".
        folder: Where the paths in the description start.
        files: The text of each file that it names, by the path that names it.
    """

    data: dict[str, Any]
    text: str = ""
    name: str = ""
    folder: Path = Path()
    files: dict[str, str] = field(default_factory=dict)

    @cached_property
    def hash(self) -> str:
        """The SHA-256 of the values and of the named files. Comments, layout and encoding do not count."""
        import hashlib
        import json

        whole = json.dumps([self.data, self.files], sort_keys=True, default=_content)
        return hashlib.sha256(whole.encode()).hexdigest()


def _content(value: Any) -> Any:
    """What an object that was given in place of a file holds."""
    if hasattr(value, "tolist"):
        return value.tolist()
    names = getattr(value, "__dataclass_fields__", None)
    return [getattr(value, name) for name in names] if names else repr(value)
