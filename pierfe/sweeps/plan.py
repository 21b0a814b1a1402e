"""The cases of a sweep. The values of each follow from its number and the seed alone."""

import hashlib
import json
import math
from bisect import bisect
from itertools import accumulate
from typing import Any

from pierfe.description.origin import Origin
from pierfe.description.pier import Description
from pierfe.description.reading import Reading
from pierfe.description.sweep_inputs import Varied, read_sweep
from pierfe.description.text_files import Files
from pierfe.errors import Fault, InputError, Key
from pierfe.sweeps.job import Job, versions


class Plan:
    """A sweep's cases, counted from 0. The whole grid is run for one sample before the next, so samples can be added.

    Attributes:
        points: How many points the grid has; 1 if there is none.
        samples: How many sets of values are drawn; 1 if none is.
    """

    def __init__(self, pier: Description, shortcuts: bool = True) -> None:
        if not pier.analyses:
            raise InputError([Fault(("analyses",), "There is no analysis to run.", "Add an [[analyses]] table.")])
        if pier.sweep is None:
            advice = 'Add a [[sweep.vary]] table with, say, key = "site.scour" and values = [0, 1, 2].'
            raise InputError([Fault(("sweep",), "The description has no sweep.", advice)], pier.origin.name)
        self.pier, self.seed, self.samples = pier, pier.sweep.seed, pier.sweep.samples or 1
        reading = self.reading()
        self.varied, self.wanted = read_sweep(pier.sweep, pier, reading)
        self.grid = [each for each in self.varied if each.on_grid]
        self.random = len(self.grid) < len(self.varied)
        self.points = math.prod(len(each.values) for each in self.grid)
        figures = tuple(dict.fromkeys((each.analysis, each.figure) for each in self.wanted))
        self.job = Job(pier.origin.data, {**pier.origin.files, **reading.files.used}, figures, shortcuts, versions())

    def __len__(self) -> int:
        return self.points * self.samples

    def reading(self) -> Reading:
        """A fresh reading in the description's units."""
        return Reading(self.pier.units, Files(self.pier.origin.folder, self.pier.origin.files))

    def draw(self, variable: Varied, case: int) -> float:
        """A number spread evenly between 0 and 1. No other variable, case or version of a library has a say in it."""
        digest = hashlib.sha256(f"{self.seed}/{case // self.points}/{variable.table.paths[0]}".encode()).digest()
        return ((int.from_bytes(digest[:8], "big") >> 12) + 0.5) / 2**52

    def level(self, variable: Varied, case: int) -> int:
        """Which of its listed values a variable takes. The first grid changes slowest."""
        if not variable.on_grid:
            return min(bisect(list(accumulate(variable.weights)), self.draw(variable, case)), len(variable.values) - 1)
        after = self.grid[[each is variable for each in self.grid].index(True) + 1 :]
        return case // math.prod(len(each.values) for each in after) % len(variable.values)

    def changes(self, case: int) -> dict[Key, Any]:
        """What the description of a case says in place of the original."""
        changes: dict[Key, Any] = {}
        for each in self.varied:
            if each.law and each.number:
                value = each.number.write(each.law.quantile(self.draw(each, case)))
            else:
                value = each.given[self.level(each, case)]
            changes.update(dict.fromkeys(each.keys, value))
        return changes

    def identity(self) -> dict[str, str]:
        """All that a finished case depends on, in parts that a user knows. Names, limits and `samples` are not."""
        data = dict(self.job.data)
        tables = [{**table, "name": None} for table in data.pop("sweep")["vary"]]
        return {
            "the description, or a file that it names": Origin(data, files=self.job.files).hash,
            "what the sweep varies": Origin({"vary": tables}).hash,
            "the seed": str(self.seed),
            "the list of outputs": json.dumps(sorted(self.job.figures)),
            "the use of short cuts": str(self.job.shortcuts),
            "the version of pierfe or of OpenSees": self.job.versions,
        }
