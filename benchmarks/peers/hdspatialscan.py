"""Time a scan by the R package HDSpatialScan (1.0.4)."""

import math
import os
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import FULL_RESAMPLES, PeerRun
from ._process import execute

__all__ = ["METHODS", "run"]

_Data = NDArray[np.float64]


def _same(index: float, data: _Data) -> float:
    return index


def _from_difference(index: float, data: _Data) -> float:
    """The log-likelihood ratio, from √(k(n − k)) times the difference of the two means."""
    n_sites = len(data)
    return -n_sites / 2 * math.log1p(-(index**2) / (n_sites**2 * float(data.var())))


def _from_determinant(index: float, data: _Data) -> float:
    """The log-likelihood ratio, from the determinant of the within-group sums of products."""
    centred = data - data.mean(axis=0)
    return len(data) / 2 * math.log(np.linalg.det(centred.T @ centred) / index)


# Each method's numbers of axes, and what puts its index on our scale.
_METHODS: dict[str, tuple[set[int], Callable[[float, _Data], float]]] = {
    "UNP": ({1}, _same),
    "UG": ({1}, _from_difference),
    "MNP": ({2}, _same),
    "MG": ({2}, _from_determinant),
    "URBFSS": ({2}, _same),
    "DFFSS": ({2}, _same),
    "PFSS": ({2}, _same),
    "NPFSS": ({2, 3}, _same),
    "MRBFSS": ({3}, _same),
    "MDFFSS": ({3}, _same),
    "MPFSS": ({3}, _same),
}
METHODS = tuple(_METHODS)


def run(
    library: str | os.PathLike[str],
    method: str,
    data: ArrayLike,
    lonlat: ArrayLike,
    *,
    n_resamples: int,
) -> PeerRun:
    """Scan circles of up to half of the sites, on WGS84.

    One call is timed inside R, so R's start-up and the loading of packages do not count. The time
    in the package's loop over replicates gives the cost of one, and the rest is the fixed cost.
    UNP and UG take all replicates in one step: they get a second call, with one replicate.
    With fewer than 19 replicates no cluster is significant, so the time omits listing them.

    Parameters
    ----------
    library : path
        An R library that holds HDSpatialScan. ``Rscript`` is found on the search path.
    method : str
        One of `METHODS`. MPFSS is its Lawley-Hotelling statistic; the package computes the other
        three in the same pass, whichever is asked for, so the time stands for each of the four.
    data : array_like
        As clusterscan takes it: (n,), (n, p), (n, T) or (n, T, p).
    lonlat : array_like, shape (n, 2)
        Longitude and latitude in degrees.
    n_resamples : int
        The replicates to time. Each takes about a second or more on 169 sites, so a few will do.
        UNP and UG always run all 999: theirs are too cheap to scale from a few.
    """
    if method not in _METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, got {method!r}")
    if not Path(library, "HDSpatialScan").is_dir():
        raise FileNotFoundError(f"library must be an R library with HDSpatialScan, got {library}")
    if n_resamples < 1:
        raise ValueError(f"n_resamples must be positive, got {n_resamples}")
    axes, to_our_scale = _METHODS[method]
    numbers, places = np.asarray(data, dtype=float), np.asarray(lonlat, dtype=float)
    if numbers.ndim not in axes or places.shape != (len(numbers), 2):
        raise ValueError(
            f"{method} needs data with {' or '.join(map(str, sorted(axes)))} axes and lonlat with "
            f"a pair per site, got shapes {numbers.shape} and {places.shape}"
        )
    if method in ("UNP", "UG"):
        n_resamples = FULL_RESAMPLES
    driver = Path(__file__).resolve().with_suffix(".R")
    name = "MPFSS-LH" if method == "MPFSS" else method
    arguments = [driver, Path(library).resolve(), name, n_resamples, *numbers.shape]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "data.bin").write_bytes(numbers.tobytes(order="F"))
        (folder / "lonlat.bin").write_bytes(places.tobytes(order="F"))
        text, _ = execute(["Rscript", "--vanilla", *map(str, arguments)], folder, "result.txt")
    index, fixed, per_replicate, *sites = map(float, text.split())
    positions = tuple(int(site) - 1 for site in sites)
    return PeerRun(to_our_scale(index, numbers), positions, fixed, per_replicate, n_resamples)
