"""One module a hand method. Each has `plans(pier, analysis)`, and a line in `crosschecks/registry.py`."""
