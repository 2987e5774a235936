"""A system of record for oxygen deficiency hazard assessments."""

import os

# NumPy reads this as it loads. A product of matrices on every core would hold up the other requests, and
# on a busy machine it takes four times as long.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

__version__ = "0.3.0"
