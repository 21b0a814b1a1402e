"""The largest inputs that are taken. All lie well above real use, and what passes one is refused before any work."""

DESCRIPTION_BYTES = 5_000_000
"""The size of a description file."""
DATA_BYTES = 20_000_000
"""The size of a file that a description names."""
ROWS = 200_000
"""The rows of a CSV table."""
PILES = 50_000
"""The piles of a description."""
CORNERS = 500
"""The corners of a deck's outline and openings."""
NODES = 5_000_000
"""The nodes of a model."""
STEPS = 2_000_000
"""The steps of an analysis."""
SHELLS = 500_000
"""The elements of a slab."""
