"""Time and memory of clus() and scan_events, beside the R package spatclus if it is installed.

The targets: one fit of 200 cases and 3,000 people in under 1/5,000 of the original's time, and
2,000 cases among 100,000 people, with replicates, in minutes and under 500 MB.
"""

from __future__ import annotations

import argparse
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import clusterscan as cs
from workloads import peak_megabytes, timed

Points = NDArray[np.float64]
LIMITS = (0, 100)

TIME_THE_ORIGINAL = """
a <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(spatclus, lib.loc = a[1]))
cases <- read.table(a[2], col.names = c("x", "y"))
people <- unname(as.matrix(read.table(a[3])))
limits <- c(0, 100)
took <- system.time(capture.output(fit <- clus(cases, people, limx = limits, limy = limits)))
cat(took[["user.self"]] + took[["sys.self"]], sprintf("%.17g", fit$stat$wdm))
"""


def uniform_data(n_cases: int, n_people: int) -> tuple[Points, Points]:
    points = np.random.default_rng(1).uniform(*LIMITS, (n_cases + n_people, 2))
    return points[:n_cases], points[n_cases:]


def run_original(library: Path, cases: Points, people: Points) -> tuple[float, float]:
    """Its CPU time, and its WDmax."""
    with tempfile.TemporaryDirectory() as folder:
        script, *tables = (Path(folder, name) for name in ("time.R", "cases.txt", "people.txt"))
        script.write_text(TIME_THE_ORIGINAL)
        for path, points in zip(tables, (cases, people), strict=True):
            np.savetxt(path, points)
        output = subprocess.check_output(["Rscript", script, library, *tables], text=True)
    seconds, wdmax = map(float, output.split())
    return seconds, wdmax


def one_fit(library: Path | None, n_cases: int, n_people: int) -> None:
    cases, people = uniform_data(n_cases, n_people)
    calls: dict[str, Callable[[], object]] = {
        "clus()": lambda: cs.compat.clus(cases, people, limx=LIMITS, limy=LIMITS),
        "scan_events, no replicates": lambda: cs.scan_events(cases, people, n_resamples=0),
    }
    print(f"One fit of {n_cases:,} cases and {n_people:,} people, in CPU time")
    original = None
    if library is not None:
        original, wdmax = run_original(library, cases, people)
        ours = cs.compat.clus(cases, people, limx=LIMITS, limy=LIMITS)["stat"]["wdm"]
        np.testing.assert_allclose(ours, wdmax, rtol=1e-9)
        print(f"  spatclus: {original:.1f} s, with the same WDmax as clus()")
    for name, call in calls.items():
        seconds, _ = timed(call, 101)
        ratio = "" if original is None else f", 1/{original / seconds:,.0f} of the original"
        print(f"  {name}: {seconds * 1e3:.2f} ms{ratio}", flush=True)


def whole_scan(n_cases: int, n_people: int, n_resamples: int, threads: int | None) -> None:
    cases, people = uniform_data(n_cases, n_people)
    wall, cpu = time.perf_counter(), time.process_time()
    cs.scan_events(cases, people, n_resamples=n_resamples, rng=1, threads=threads)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(
        f"{n_cases:,} cases, {n_people:,} people, {n_resamples} replicates: {wall:.1f} s "
        f"({cpu:.1f} s of CPU); the process has peaked at {peak_megabytes():.0f} MB",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--r-library", type=Path, help="the R library that holds spatclus")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--quick", action="store_true", help="a smaller fit, and 9 replicates")
    args = parser.parse_args()
    one_fit(args.r_library, *((40, 400) if args.quick else (200, 3000)))
    for size in ((200, 3000), (2000, 100_000)):
        whole_scan(*size, 9 if args.quick else 999, args.threads)


if __name__ == "__main__":
    main()
