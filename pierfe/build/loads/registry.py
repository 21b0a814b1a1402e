"""The function that applies each kind of load."""

import pkgutil
from collections.abc import Mapping

from pierfe.build.loading import Loading
from pierfe.build.structure import Structure

# Each takes the load, the structure, and the loading to add to.
APPLIERS = {
    "self_weight": "pierfe.build.loads.weight:self_weight",
    "seismic": "pierfe.build.loads.weight:seismic",
    "ground_displacement": "pierfe.build.loads.spreading:ground_displacement",
    "point": "pierfe.build.loads.points:point",
    "wave_uplift": "pierfe.build.loads.uplift:wave_uplift",
    "morison": "pierfe.build.loads.morison:morison",
}


def combine(structure: Structure, factors: Mapping[str, float]) -> Loading:
    """The loading of some load cases, each times its factor."""
    total = Loading.none(structure.model)
    for case, factor in factors.items():
        loading = Loading.none(structure.model)
        for load in structure.pier.loads:
            if load.case == case:
                pkgutil.resolve_name(APPLIERS[load.kind])(load, structure, loading)
        total += loading * factor
    return total
