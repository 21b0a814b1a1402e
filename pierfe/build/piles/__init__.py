"""Piles: their mesh, their soil, and the forces along them."""
