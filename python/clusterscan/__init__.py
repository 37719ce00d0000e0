"""Spatial scan statistics: where do the data differ, and could that be chance?"""

from clusterscan._checks import ScanWarning
from clusterscan._clusters import Cluster
from clusterscan._config import __version__, show_config
from clusterscan._grid_results import GridCluster, GridResult
from clusterscan._results import ScanResult
from clusterscan.io.saved import load

__all__ = [
    "Cluster",
    "GridCluster",
    "GridResult",
    "ScanResult",
    "ScanWarning",
    "__version__",
    "load",
    "show_config",
]
