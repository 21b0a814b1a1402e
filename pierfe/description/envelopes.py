"""The envelope of several combinations of loads."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from pierfe.description.analyses import Combination, LoadedAnalysis
from pierfe.description.base import Name
from pierfe.description.loads import Crane
from pierfe.errors import Fault

if TYPE_CHECKING:
    from pierfe.description.pier import Description

MOST_STATES = 20_000


class Envelope(LoadedAnalysis):
    """Static equilibrium under each of several combinations, and the extremes with the combination that gives each."""

    kind: Literal["envelope"] = "envelope"
    combinations: dict[Name, Combination]
    """The combinations by name, each with its load cases and their factors. A crane is tried at all its positions."""

    def faults(self, pier: "Description") -> Iterator[Fault]:
        yield from super().faults(pier)
        if not self.combinations:
            yield Fault(("combinations",), "There is no combination.", "Add one, as in { service = { dead = 1.0 } }.")
        for name, factors in self.combinations.items():
            cranes = [load for load in pier.loads if isinstance(load, Crane) and load.case in factors]
            if not factors and not self.after:
                yield Fault(("combinations", name), "There is no load to apply.", "Name a case and its factor.")
            elif (count := math.prod(len(crane.positions) for crane in cranes)) > MOST_STATES:
                problem = f"Its cranes can stand in {count:,} ways, past the limit of {MOST_STATES:,}."
                yield Fault(("combinations", name), problem, "Take longer steps, or give two cranes as one.")
