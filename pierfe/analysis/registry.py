"""Finds and runs the analysis of each kind."""

import pkgutil
import traceback
from pathlib import Path

from pierfe.analysis.context import Context
from pierfe.description.analyses import Analysis
from pierfe.errors import AnalysisError
from pierfe.results import Result

# Each takes the analysis, the context, and the result to fill. What it has filled stays if it raises AnalysisError.
RUNNERS = {
    "static": "pierfe.analysis.static:run",
    "pushover": "pierfe.analysis.pushover.run:run",
    "berthing": "pierfe.analysis.berthing.run:run",
    "envelope": "pierfe.analysis.combinations:run",
    "modal": "pierfe.analysis.modal:run",
    "spectrum": "pierfe.analysis.spectrum:run",
    "ground_motion": "pierfe.analysis.ground_motion:run",
    "uplift_pulse": "pierfe.analysis.waves.pulse:run",
    "wave_train": "pierfe.analysis.waves.train:run",
}
BRIDGE_RUNNERS = {
    "static": "pierfe.analysis.bridge.static:run",
    "modal": "pierfe.analysis.bridge.static:modal",
    "influence_lines": "pierfe.analysis.bridge.static:influence_lines",
    "wave_response": "pierfe.analysis.bridge.response:run",
}


def run_analysis(analysis: Analysis, context: Context) -> Result:
    """Run one analysis. A failure is a result with a reason."""
    result = Result(analysis.name, analysis.kind)
    try:
        runners = BRIDGE_RUNNERS if context.pier.bridge else RUNNERS
        pkgutil.resolve_name(runners[analysis.kind])(analysis, context, result)
    except AnalysisError as error:
        result.reason = str(error)
    except MemoryError:
        result.reason = "The machine ran out of memory. Run fewer piles or steps, or ask for the summary only."
    except Exception as error:  # A bug in one analysis must not cost the user the others.
        place = traceback.extract_tb(error.__traceback__)[-1]
        result.reason = (
            f"pierfe itself failed ({type(error).__name__}: {error}; {Path(place.filename).name}:{place.lineno}). "
            "Do not use this analysis's numbers, and please report the description as a bug."
        )
    for name, check in result.checks.items():
        if not check.passed and not result.reason:
            result.reason = (
                f"The run failed its own {name} check: the residual is {check.value:.2%} and may be {check.limit:.2%}. "
                "Do not use its numbers. Look for a member, spring or mass that is extreme beside the others."
            )
    result.warnings[:] = dict.fromkeys(result.warnings)
    result.notes[:] = dict.fromkeys(result.notes)
    return result
