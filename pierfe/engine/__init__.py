"""Runs a model in OpenSees, in a process of its own, and writes it as a script."""
