"""Piers, wharves and dolphins in OpenSees."""
