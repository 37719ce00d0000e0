"""The speed of grid tails and scans, on one thread, in CPU seconds.

1. A tail near 1e-3 on 250 x 250 cells: its time, and its real error, which is 1.96 standard
   deviations of the estimates from several seeds.
2. Plain simulation to 1% (or to our error, if larger). Its time is that of a sample of fields,
   scaled to the 1.96² (1 - p) / (p e²) that a relative error e needs.
3. A whole scan of a large field, p-values included, against the sums alone by
   scipy.signal.fftconvolve.
"""

from __future__ import annotations

import argparse
from functools import partial

import numpy as np
from scipy import signal, stats

import clusterscan as cs
from _grid_paper import SHAPE, WINDOWS
from workloads import timed

CASES = {
    "Bernoulli": (4, stats.bernoulli(0.001)),
    "binomial": (65, stats.binom(5, 0.05)),
    "Poisson": (67, stats.poisson(0.25)),
    "normal": (61.5, stats.norm()),
}


def tails(n_seeds: int, n_fields: int) -> None:
    print("model      method          tail  seconds  real error  reported  times plain simulation")
    for name, (tau, model) in CASES.items():
        tail = partial(cs.grid.tail, tau, WINDOWS["circle"], SHAPE, model, threads=1)
        per_field = timed(partial(tail, method="simulation", n_samples=n_fields), 1)[0] / n_fields
        for method in ("auto", "importance"):
            runs = [timed(partial(tail, method=method, rng=seed), 1) for seed in range(n_seeds)]
            seconds = np.median([seconds for seconds, _ in runs])
            values = [found.probability for _, found in runs]
            p = np.mean(values)
            real = 1.96 * np.std(values, ddof=1) / p
            reported = np.mean([found.error for _, found in runs]) / p
            plain = per_field * 1.96**2 * (1 - p) / (p * max(real, 0.01) ** 2)
            print(
                f"{name:10} {runs[0][1].method:10} {p:9.2e} {seconds:8.2f} {real:11.2%} "
                f"{reported:9.2%} {plain / seconds:23,.0f}"
            )


def scans(side: int, radii: list[int], repeats: int) -> None:
    field = np.random.default_rng(0).poisson(0.25, (side, side)).astype(float)
    field[100:113, 200:213] += WINDOWS["circle"]
    print(f"\n{side:,} x {side:,} cells\nwindow     scan_grid  fftconvolve  ratio")
    for radius in radii:
        mask = cs.masks.circle(radius)
        scan = partial(cs.scan_grid, field, mask, model="poisson", rng=1, threads=1)
        convolve = partial(signal.fftconvolve, field, mask[::-1, ::-1] * 1.0, mode="valid")
        if abs(scan().statistic - convolve().max()) > 1e-6:
            raise SystemExit("the largest sums differ")
        ours, theirs = (timed(work, repeats)[0] for work in (scan, convolve))
        print(f"circle {radius:<3} {ours:9.2f} {theirs:12.2f} {theirs / ours:6.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="6 seeds, and 2,000 x 2,000 cells")
    parser.add_argument("--only", choices=("tails", "scans"))
    args = parser.parse_args()
    if args.only != "scans":
        tails(*((6, 300) if args.quick else (20, 3000)))
    if args.only != "tails":
        scans(*((2000, [6], 1) if args.quick else (5000, [6, 15, 40], 3)))


if __name__ == "__main__":
    main()
