"""The data that the speed benchmarks scan, and how the benchmarks measure and print."""

from __future__ import annotations

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Result = TypeVar("Result")

REAL_DATA = Path(__file__).parents[2] / "shared" / "real"


def pollution(real_data: Path) -> tuple[Floats, Floats]:
    """Curves of shape (169 cantons, 56 days, 4 pollutants), and longitude and latitude."""
    cantons = pd.read_csv(real_data / "air-pollution" / "cantons.csv", index_col="canton")
    daily = pd.read_csv(real_data / "air-pollution" / "daily.csv", index_col=["canton", "date"])
    curves = daily.sort_index().loc[cantons.index].to_numpy()
    return curves.reshape(len(cantons), -1, daily.shape[1]), cantons.to_numpy()


def random_values(n_sites: int, n_variables: int = 1) -> tuple[Floats, Floats]:
    """Normal values with no cluster, at uniform sites."""
    rng = np.random.default_rng(n_sites)
    return rng.normal(size=(n_sites, n_variables)), rng.uniform(0, 100, size=(n_sites, 2))


def random_counts(n_sites: int) -> tuple[Floats, Floats, Floats]:
    """About five cases a site with no cluster, a log-normal population, and uniform sites."""
    rng = np.random.default_rng(n_sites)
    population = rng.lognormal(8, 1, n_sites).round()
    cases = rng.poisson(population / 1000).astype(float)
    return cases, population, rng.uniform(0, 100, size=(n_sites, 2))


def timed(
    call: Callable[[], Result], repeats: int = 3, clock: Callable[[], float] = time.process_time
) -> tuple[float, Result]:
    """The median time of a few calls, CPU time by default, and what the last returned."""
    times = []
    for _ in range(repeats):
        start = clock()
        result = call()
        times.append(clock() - start)
    return float(np.median(times)), result


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def print_row(*cells: Any) -> None:
    """A row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print_row(*["---"] * len(cells))
