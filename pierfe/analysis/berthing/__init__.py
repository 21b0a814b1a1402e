"""A ship against the fenders and the structure, in time."""
