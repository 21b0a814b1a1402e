"""What the source says of each table and key, for the JSON Schema and the reference page."""

import ast
import inspect
import sys
from functools import cache
from itertools import pairwise

from pierfe.description.base import Table


def table_doc(table: type[Table]) -> str:
    """The first paragraph of a table's docstring."""
    return " ".join(inspect.cleandoc(table.__doc__ or "").split("\n\n")[0].split())


def key_doc(table: type[Table], key: str) -> str:
    """The string that follows a key in its class, or in the nearest class that it inherits from."""
    owners = (owner for owner in table.__mro__ if issubclass(owner, Table))
    return next(filter(None, (_docs(owner.__module__).get((owner.__name__, key)) for owner in owners)), "")


@cache
def _docs(module: str) -> dict[tuple[str, str], str]:
    tree = ast.parse(inspect.getsource(sys.modules[module]))
    found = {}
    for owner in (node for node in tree.body if isinstance(node, ast.ClassDef)):
        for pair in pairwise(owner.body):
            match pair:
                case ast.AnnAssign(target=ast.Name(id=key)), ast.Expr(value=ast.Constant(value=str(text))):
                    found[owner.name, key] = " ".join(text.split())
    return found
