"""Runs a description from Python."""

from collections.abc import Iterable
from os import PathLike

from pierfe.analysis.runs import run_description
from pierfe.api.results import Results
from pierfe.description.loading import load
from pierfe.description.pier import Description


def run(
    pier: Description | str | PathLike[str],
    *,
    only: str | Iterable[str] = (),
    summary_only: bool = False,
    shortcuts: bool = True,
) -> Results:
    """Run the analyses of a description, or of the file that holds one. Nothing is written.

    Args:
        only: The names of the analyses to run; by default all.
        summary_only: Leave out long tables, charts, scenes and scripts, which is faster.
        shortcuts: False builds every pile node by node, to confirm that the short cuts change nothing.

    Raises:
        InputError: If the description is refused. An analysis that fails does not raise: see `Result.converged`.
    """
    pier = pier if isinstance(pier, Description) else load(pier)
    names = [only] if isinstance(only, str) else only
    return Results(run_description(pier, names, shortcuts=shortcuts, detail=not summary_only), pier)
