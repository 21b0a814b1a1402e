"""Measures speed and robustness. Each module runs as `python -m benchmarks.NAME`."""
