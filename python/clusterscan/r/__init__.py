"""`clus()` for R objects and R scripts, through rpy2.

R starts at the first call. The R package clusterscan is not needed.
"""

from clusterscan.r._clus import clus, register
from clusterscan.r._cross_validation import cross_validate

__all__ = ["clus", "cross_validate", "register"]
