"""Keeps BLAS to one thread: on small matrices its threads only wait for each other, and for other tests' cores."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
