"""Waves on a wharf in time."""
