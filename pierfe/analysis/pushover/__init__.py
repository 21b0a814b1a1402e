"""Pushes a structure to a displacement, and reads its capacity on the way."""
