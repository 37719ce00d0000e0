"""Rerun Table B.2 of Cucala et al. (2019): ranks (MNP) against the Gaussian scan (MG).

There are five variables at the 94 prefectures of mainland France. The paper does not list its
clusters: here they are the 10, 15 and 20 prefectures nearest Paris. The defaults are the paper's.
"""

from __future__ import annotations

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import _studies
import clusterscan as cs
from workloads import print_header, print_row

CELL = ["cluster_size", "distribution", "intensity", "rho"]
PAPER = {
    "power": "paper_power",
    "true_positive": "paper_true_positive_rate",
    "false_positive": "paper_false_positive_rate",
}


def correlation(rho: float) -> NDArray[np.float64]:
    """Three variables that go together, and two others that do."""
    group = np.array([0, 0, 0, 1, 1])
    return np.where(np.eye(5, dtype=bool), 1.0, rho * (group[:, None] == group))


def around_paris(places: pd.DataFrame, size: int, stretch: float | None) -> NDArray[np.int64]:
    paris = places.loc["75"]
    if stretch is None:
        return cs.simulate.nearest(places, paris, size)
    offsets = (places - paris).to_numpy() * [np.cos(np.radians(paris.lat)) / stretch, 1]
    return cs.simulate.nearest(offsets, (0, 0), size)


def summarize(frame: pd.DataFrame) -> None:
    print("\nMeans over intensities and correlations, with the paper's in brackets:")
    print_header("Noise", "Sites", "Method", "Power", "True positives", "False positives")
    for key, rows in frame.groupby(["distribution", "cluster_size", "method"]):
        pairs = [
            f"{rows[name].mean():.2f} [{rows[f'paper_{name}'].mean():.2f}]"
            for name in _studies.FIGURES[:3]
        ]
        print_row(*key, *pairs)
    gaps = (frame.power - frame.paper_power).abs()
    print(
        f"\nPowers differ from the paper's by {gaps.mean():.3f} on average and {gaps.max():.3f} at "
        f"most; {(gaps <= 0.15).sum()} of {len(gaps)} are within 0.15."
    )


def main() -> None:
    parser = _studies.parser(__doc__, sets=1000, resamples=999)
    _studies.add_map(parser)
    default = _studies.SHARED / "reference/power/cucala2019.csv"
    parser.add_argument("--table", type=Path, default=default, help="the paper's figures")
    parser.add_argument(
        "--stretch", type=float, help="plant ellipses, this many times as long east to west"
    )
    parser.add_argument(
        "--only", nargs=2, metavar=("SITES", "NOISE"), help="part of the table: 20 exponential"
    )
    args = parser.parse_args()
    places, settings = _studies.prefectures(args), _studies.settings(args)
    table = _studies.read_csv(args.table, "--table").rename(columns=PAPER)
    scan = partial(cs.scan_values, metric="wgs84")

    rows = []
    print_header("Sites", "Noise", "Intensity", "ρ", "Method", "Power ± s.e.", "Paper")
    for number, (cell, published) in enumerate(table.groupby(CELL)):
        size, distribution, intensity, rho = cell
        if args.only and args.only != [str(size), distribution]:
            continue
        generate = partial(
            cs.simulate.values,
            places.to_numpy(),
            around_paris(places, size, args.stretch),
            distribution=distribution,
            intensity=intensity,
            correlation=correlation(rho),
        )
        for row in published.to_dict("records"):
            study = cs.simulate.power(
                scan, generate, method=row["method"], rng=_studies.seed(args, number), **settings
            )
            rows.append(row | _studies.figures(study))
            ours = f"{study.power:.3f} ± {study.standard_errors['power']:.3f}"
            print_row(*cell, row["method"], ours, f"{row['paper_power']:.3f}")
    if not rows:
        parser.error(f"the table has no part {' '.join(args.only)}")
    summarize(_studies.save(rows, args))


if __name__ == "__main__":
    main()
