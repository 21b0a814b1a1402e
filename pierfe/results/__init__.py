"""What an analysis found, as labelled plain data in kN, m, t, s and rad."""

from pierfe.results.charts import Axis, Chart, Series
from pierfe.results.result import Check, Figure, Result, Run
from pierfe.results.scene import Field, Scene, Shape
from pierfe.results.tables import Column, Table

__all__ = ["Axis", "Chart", "Check", "Column", "Field", "Figure", "Result", "Run", "Scene", "Series", "Shape", "Table"]
