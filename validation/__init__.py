"""The papers' worked results, set beside pierfe's hand methods and its finite-element models.

Run ``python -m validation``. To add a case, put a function like this in any module of ``validation/cases/``::

    @case("A11", "Pulling a driven pile into place")
    def maya_pile(shortcuts: bool) -> Iterator[Row]:
        yield Row("Deflection per unit load", "cm/kgf", printed="0.0128", hand=..., model=...)
"""

from validation.registry import Case, case, find_cases
from validation.rows import TRANSIENT, Row, Standing

__all__ = ["TRANSIENT", "Case", "Row", "Standing", "case", "find_cases"]
