"""The berthing analysis."""

from pierfe.analysis.berthing.findings import add_findings
from pierfe.analysis.berthing.solve import solve
from pierfe.analysis.context import Context
from pierfe.description.berthing import Berthing
from pierfe.errors import AnalysisError
from pierfe.results import Result


def run(analysis: Berthing, context: Context, result: Result) -> None:
    """Apply `after`, let the ship come in, and answer the design questions that are asked."""
    solution = solve(analysis, context)
    add_findings(solution, result)
    if solution.march.failure:
        raise AnalysisError(solution.march.failure)
