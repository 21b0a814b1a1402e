"""Soil curves, sections and wave theory, as plain functions on numbers."""
