"""Scanning curves over time."""

from __future__ import annotations

import datetime
import re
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

_ISO_DATE = re.compile(r"\d{4}-\d\d")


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
    times : array_like of T numbers, dates, periods or durations, optional
        Rising. A date may be text such as "2020-05-01". The methods that integrate weight each
        time by the width of its cell. By default a DataFrame's columns if they are dates (not
        text), and otherwise equal steps.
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
    source = "times"
    if times is None and is_pandas(curves) and _are_dates(np.asarray(curves.columns)):
        times, source = curves.columns, "the times that name the columns of curves"
    array = array.reshape(*array.shape[:2], -1)
    names = variable_names(variables, None, array.shape[2])
    return Observations(array, names, read_only(_checked_times(times, array.shape[1], source)))


def _are_dates(times: NDArray[Any]) -> bool:
    return times.dtype.kind == "M" or (
        times.dtype.kind == "O" and all(isinstance(time, datetime.date) for time in times.flat)
    )


def _checked_times(times: Any, n_times: int, source: str) -> NDArray[Any]:
    """Floats or datetime64, rising."""
    if times is None:
        return np.arange(n_times, dtype=np.float64)
    try:
        array = np.array(times)
    except ValueError:
        raise ValueError("times must be a flat sequence of numbers or dates") from None
    if array.shape != (n_times,):
        raise ValueError(
            f"times must have shape ({n_times},), as curves has {n_times} times, not {array.shape}"
        )
    array = _from_objects(array) if array.dtype.kind in "OU" else array
    if array.dtype.kind == "M":
        for i in np.flatnonzero(np.isnat(array))[:1]:
            raise ValueError(f"times has a missing date at position {i}")
    else:
        array = _in_days(array) if array.dtype.kind == "m" else as_floats(times, "times")
        require_finite(array, "times")
    for i in np.flatnonzero(~(array[1:] > array[:-1]))[:1]:
        raise ValueError(
            f"{source} must be strictly increasing, but {array[i + 1]} follows {array[i]} "
            f"at position {i + 1}"
        )
    return array


def _from_objects(times: NDArray[Any]) -> NDArray[Any]:
    """Dates, periods and ISO text as datetime64 in UTC, and durations as timedelta64."""
    import pandas as pd

    items: list[Any] = [t.start_time if isinstance(t, pd.Period) else t for t in times.tolist()]
    if all(isinstance(time, datetime.timedelta) for time in items):
        return pd.to_timedelta(items).to_numpy()
    if all(isinstance(time, str) and _ISO_DATE.match(time) for time in items):
        dates = pd.to_datetime(items, utc=True, format="ISO8601", errors="coerce")
        for i in np.flatnonzero(dates.isna())[:1]:
            raise ValueError(f"times has {items[i]!r} at position {i}, which is not a date")
    elif all(isinstance(time, datetime.date) for time in items):
        dates = pd.to_datetime(items, utc=True)
    else:
        return times
    return dates.tz_localize(None).to_numpy()


def _in_days(durations: NDArray[Any]) -> NDArray[Any]:
    # Months and years do not divide by days, but convert to seconds at their mean length.
    if np.datetime_data(durations.dtype)[0] in ("M", "Y"):
        durations = durations.astype("timedelta64[s]")
    return np.asarray(durations / np.timedelta64(1, "D"))
