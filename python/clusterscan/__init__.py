"""Spatial scan statistics: where do the data differ, and could that be chance?"""

from clusterscan import compat, grid, masks
from clusterscan._checks import ScanWarning
from clusterscan._clusters import Cluster
from clusterscan._config import __version__, show_config
from clusterscan._events import scan_events
from clusterscan._events_result import EventsResult
from clusterscan._grid_results import GridCluster, GridResult
from clusterscan._grid_scan import scan_grid
from clusterscan._results import ScanResult
from clusterscan.io.saved import load

__all__ = [
    "Cluster",
    "EventsResult",
    "GridCluster",
    "GridResult",
    "ScanResult",
    "ScanWarning",
    "__version__",
    "compat",
    "grid",
    "load",
    "masks",
    "scan_events",
    "scan_grid",
    "show_config",
]
