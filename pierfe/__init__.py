"""Piers, wharves and dolphins in OpenSees, beside the hand calculation that checks them.

>>> pier = pierfe.load("models/iwakuni_dolphin.toml")
>>> pierfe.run(pier)["south"].fenders["F"].peak_force
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pierfe.errors import AnalysisError, InputError, PierfeError

if TYPE_CHECKING:
    from pierfe.api.calibrating import calibrate
    from pierfe.api.crosschecking import crosscheck
    from pierfe.api.results import Result, Results, open_results
    from pierfe.api.running import run
    from pierfe.api.sweeping import SweepResults, sweep
    from pierfe.description.loading import load, loads
    from pierfe.description.pier import Description

__version__ = "0.1.0"

# Each name is imported when it is first used, so that the command starts at once.
_HOMES = {
    "Description": "description.pier",
    "Result": "api.results",
    "Results": "api.results",
    "SweepResults": "api.sweeping",
    "calibrate": "api.calibrating",
    "crosscheck": "api.crosschecking",
    "load": "description.loading",
    "loads": "description.loading",
    "open_results": "api.results",
    "run": "api.running",
    "sweep": "api.sweeping",
}

__all__ = [
    "AnalysisError",
    "Description",
    "InputError",
    "PierfeError",
    "Result",
    "Results",
    "SweepResults",
    "calibrate",
    "crosscheck",
    "load",
    "loads",
    "open_results",
    "run",
    "sweep",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'pierfe' has no attribute '{name}'")
    return getattr(import_module(f"pierfe.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
