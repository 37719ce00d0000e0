"""Our CPU time beside SaTScan's and HDSpatialScan's, on one thread with 999 replicates.

    python benchmarks/peer_speed.py [--satscan PROGRAM] [--hdspatialscan R_LIBRARY] [--quick]

Both programs must find the same statistic and the same most likely cluster. A peer's time that is
scaled from fewer replicates is marked so.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import clusterscan as cs
from peers import PeerRun, hdspatialscan, satscan
from workloads import (
    REAL_DATA,
    pollution,
    print_header,
    print_row,
    random_counts,
    random_values,
    timed,
)

ONE_THREAD = {"threads": 1, "rng": 1, "progress": False}


def compare(
    name: str, ours: Callable[[], cs.ScanResult], theirs: PeerRun, *, check: bool = True
) -> None:
    seconds, result = timed(ours)
    if check:
        np.testing.assert_allclose(result.statistic, theirs.statistic, rtol=1e-5)
        np.testing.assert_array_equal(result.most_likely.sites, theirs.sites)
    scaled = f" (from {theirs.n_resamples})" if theirs.scaled else ""
    ratio = theirs.cpu_seconds / seconds
    print_row(name, f"{theirs.cpu_seconds:,.1f} s{scaled}", f"{seconds:.3f} s", f"{ratio:,.0f}x")


def against_satscan(program: Path, real_data: Path, quick: bool) -> None:
    print_header("Work", "SaTScan", "Ours", "Ratio")
    sizes = [1000] if quick else [1000, 5000]
    for n in sizes:
        cases, population, coords = random_counts(n)
        ours = partial(cs.scan_counts, cases, coords, population=population, **ONE_THREAD)
        compare(
            f"Poisson, {n:,} sites",
            ours,
            satscan.run(program, coords, cases=cases, population=population),
        )

    table = pd.read_csv(real_data / "counts" / "new-york-leukemia.csv")
    coords, counts = table[["x", "y"]], {"cases": table["cases"], "population": table["population"]}
    ours = partial(cs.scan_counts, coords=coords, **counts, windows=cs.Ellipses(), **ONE_THREAD)
    compare(
        "Poisson, New York ellipses", ours, satscan.run(program, coords, **counts, ellipses=True)
    )

    values, coords = random_values(sizes[-1])
    windows = cs.Circles(min_sites=2)  # as SaTScan's normal model has it
    ours = partial(cs.scan_values, values, coords, method="gaussian", windows=windows, **ONE_THREAD)
    theirs = satscan.run(program, coords, values=values[:, 0], n_resamples=99)
    compare(f"Normal, {sizes[-1]:,} sites", ours, theirs)


def against_hdspatialscan(library: Path, real_data: Path, quick: bool) -> None:
    curves, lonlat = pollution(real_data)
    means = curves.mean(axis=1)
    runs = [
        (cs.scan_curves, curves, "four pollutants", ["MRBFSS", "MDFFSS", "MPFSS", "NPFSS"]),
        (cs.scan_curves, curves[..., 0], "NO2", ["URBFSS", "DFFSS", "PFSS", "NPFSS"]),
        (cs.scan_values, means, "four means", ["MNP", "MG"]),
        (cs.scan_values, means[:, 0], "mean NO2", ["UNP", "UG"]),
    ]
    print_header("Work", "HDSpatialScan", "Ours", "Ratio")
    for scan, data, words, methods in runs:
        ours = partial(scan, data, lonlat, metric="wgs84", **ONE_THREAD)
        for method in methods[: 1 if quick else None]:
            theirs = hdspatialscan.run(library, method, data, lonlat, n_resamples=1)
            compare(f"{method}, {words}", partial(ours, method=method), theirs)
            # One call of theirs gives all four MANOVA statistics.
            for other in ["pillai", "wilks", "roy"] if method == "MPFSS" else []:
                compare(
                    f"{method} ({other}), {words}", partial(ours, method=other), theirs, check=False
                )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("--satscan", type=Path, help="SaTScan's batch program")
    parser.add_argument("--hdspatialscan", type=Path, help="an R library that holds HDSpatialScan")
    parser.add_argument("--real-data", type=Path, default=REAL_DATA)
    parser.add_argument("--quick", action="store_true", help="fewer sites and fewer methods")
    options = parser.parse_args()
    if not (options.satscan or options.hdspatialscan):
        parser.error("give --satscan, --hdspatialscan or both")
    if options.satscan:
        against_satscan(options.satscan, options.real_data, options.quick)
    if options.hdspatialscan:
        against_hdspatialscan(options.hdspatialscan, options.real_data, options.quick)


if __name__ == "__main__":
    main()
