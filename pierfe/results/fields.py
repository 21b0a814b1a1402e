"""The fields of a scene across its shapes."""

from pierfe.dimensions import Dimension
from pierfe.results.scene import Field, Scene


def fields_of(scene: Scene) -> dict[str, dict[int, Field]]:
    """Each field by name, with its values on each shape that has it, by the shape's index.

    One name has one dimension: beside the piles' "moment", a slab's moment per width is "deck_moment".
    """
    fields: dict[str, dict[int, Field]] = {}
    dimensions: dict[str, Dimension] = {}
    for n, shape in enumerate(scene.shapes):
        for name, field in shape.fields.items():
            alike = dimensions.setdefault(name, field.dimension) == field.dimension
            fields.setdefault(name if alike else f"{shape.kind}_{name}", {})[n] = field
    return fields
