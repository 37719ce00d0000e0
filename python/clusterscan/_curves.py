"""Scanning curves over time."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from clusterscan._arrays import as_floats, is_pandas, read_only, require_finite
from clusterscan._engine import located
from clusterscan._marks import scan_marks, variable_names
from clusterscan._observations import Observations
from clusterscan._results import ScanResult
from clusterscan._run import Run, Seed
from clusterscan._windows import Circles, Ellipses


def scan_curves(
    curves: ArrayLike,
    coords: ArrayLike,
    *,
    method: str = "rank",
    times: ArrayLike | None = None,
    standardize: str = "ranks",
    variables: Sequence[str] | None = None,
    windows: Circles | Ellipses | None = None,
    metric: str | None = None,
    alternative: str = "two-sided",
    n_resamples: int = 999,
    rng: Seed = None,
    permutations: ArrayLike | None = None,
    alpha: float = 0.05,
    max_clusters: int | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Any = None,
) -> ScanResult:
    """Find where curves over time differ from those everywhere else.

    Parameters
    ----------
    curves : array_like, shape (n, T) or (n, T, p)
        One variable or several, at the same T times at every site. NaN is a missing value, which
        only "rank" and "sign" take.
    coords : array_like of shape (n, d), GeoDataFrame or GeoSeries
        Where the sites are.
    method : {"rank", "hotelling", "manova", "pillai", "wilks", "roy", "sign"}
        "rank" (URBFSS, MRBFSS) and "hotelling" (DFFSS, MDFFSS) take the time at which a window
        differs most. The MANOVA statistics (PFSS, PMFSS; the last three need several variables)
        and "sign" (NPFSS) integrate over time. See Frévent et al. (2023) and Smida et al. (2022).
        The acronyms are names too.
    times : array_like of T numbers or dates, optional
        Rising. The methods that integrate weight each time by the width of its cell. By default
        a DataFrame's columns if they are dates, and otherwise equal steps.
    alternative : {"two-sided", "greater", "less"}
        One-sided tests need one variable, and "rank" or "hotelling".
    standardize, variables, windows, metric, n_resamples, rng, permutations, alpha, max_clusters, \
threads, progress, executor
        As for `scan_values`.

    Returns
    -------
    ScanResult

    Examples
    --------
    >>> import numpy as np
    >>> import clusterscan as cs
    >>> coords = [(x, y) for x in range(10) for y in range(10)]
    >>> curves = np.random.default_rng(1).normal(size=(100, 24))
    >>> curves[[34, 43, 44, 45, 54], 12:] += 3
    >>> result = cs.scan_curves(curves, coords, method="manova", rng=1)
    >>> result.method, result.most_likely.sites.tolist()
    ('PFSS', [34, 43, 44, 45, 54])
    """
    run = Run.checked(
        n_resamples=n_resamples,
        rng=rng,
        alpha=alpha,
        max_clusters=max_clusters,
        threads=threads,
        progress=progress,
        executor=executor,
    )
    data, sites = located({"curves": curves}, coords, metric)
    return scan_marks(
        "curves",
        _observations(data["curves"], times, variables),
        sites,
        run,
        method=method,
        standardize=standardize,
        windows=windows,
        alternative=alternative,
        permutations=permutations,
    )


def _observations(curves: Any, times: Any, variables: Sequence[str] | None) -> Observations:
    array = as_floats(curves, "curves")
    if array.ndim not in (2, 3) or array.size == 0:
        raise ValueError(
            f"curves must have shape (sites, times) or (sites, times, variables), not {array.shape}"
        )
    if is_pandas(curves) and curves.columns.nlevels > 1:
        raise ValueError(
            "curves has several levels of columns, so its times and variables are unclear. "
            "Pass an array of shape (sites, times, variables)"
        )
    if times is None and is_pandas(curves) and _are_dates(np.asarray(curves.columns)):
        times = curves.columns
    array = array.reshape(*array.shape[:2], -1)
    names = variable_names(variables, None, array.shape[2])
    return Observations(array, names, read_only(_checked_times(times, array.shape[1])))


def _are_dates(times: NDArray[Any]) -> bool:
    return times.dtype.kind == "M" or (
        times.dtype.kind == "O" and all(isinstance(time, datetime.date) for time in times.flat)
    )


def _checked_times(times: Any, n_times: int) -> NDArray[Any]:
    """Floats or datetime64, rising."""
    if times is None:
        return np.arange(n_times, dtype=np.float64)
    if hasattr(times, "to_timestamp") and getattr(times, "freqstr", None):
        times = times.to_timestamp()
    if np.shape(times) != (n_times,):
        raise ValueError(
            f"times must have shape ({n_times},), as curves has {n_times} times, "
            f"not {np.shape(times)}"
        )
    array = np.array(times)
    if _are_dates(array):
        array = _as_datetimes(array)
    else:
        is_duration = array.dtype.kind == "m"
        array = array / np.timedelta64(1, "D") if is_duration else as_floats(times, "times")
        require_finite(array, "times")
    for i in np.flatnonzero(~(array[1:] > array[:-1]))[:1]:
        raise ValueError(
            f"times must be strictly increasing, but {array[i + 1]} follows {array[i]} "
            f"at position {i + 1}"
        )
    return array


def _as_datetimes(dates: NDArray[Any]) -> NDArray[Any]:
    if dates.dtype.kind == "O":
        import pandas as pd

        dates = pd.to_datetime(list(dates), utc=True).tz_localize(None).to_numpy()
    if np.isnat(dates).any():
        raise ValueError(f"times has a missing date at position {np.isnat(dates).argmax()}")
    return dates
