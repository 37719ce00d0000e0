"""Spatial scan statistics: where do the data differ, and could that be chance?"""

from clusterscan import compat, grid, masks, r, simulate
from clusterscan._checks import ScanWarning
from clusterscan._clusters import Cluster, CountCluster
from clusterscan._config import __version__, show_config
from clusterscan._counts import scan_counts
from clusterscan._curves import scan_curves
from clusterscan._events import scan_events
from clusterscan._events_result import EventsResult
from clusterscan._expected import expected_counts
from clusterscan._grid_results import GridCluster, GridResult
from clusterscan._grid_scan import scan_grid
from clusterscan._results import ScanResult
from clusterscan._values import scan_values
from clusterscan._windows import Circles, Ellipses
from clusterscan.io._saved import load

__all__ = [
    "Circles",
    "Cluster",
    "CountCluster",
    "Ellipses",
    "EventsResult",
    "GridCluster",
    "GridResult",
    "ScanResult",
    "ScanWarning",
    "__version__",
    "compat",
    "expected_counts",
    "grid",
    "load",
    "masks",
    "r",
    "scan_counts",
    "scan_curves",
    "scan_events",
    "scan_grid",
    "scan_values",
    "show_config",
    "simulate",
]
