"""Compare cs.grid.tail with the 216 rows of the tables of Amărioarei, Genin and Preda (2019).

The reference is the independent estimate in tests/data/grid/tables.csv. The exit status is 1 if
any row is more than 4% from it.
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any

import pandas as pd
from scipy import stats

import clusterscan as cs
from _grid_paper import WINDOWS

TABLES = Path(__file__).parents[1] / "tests" / "data" / "grid" / "tables.csv"
TOLERANCE = 0.04
LEAST_PRINTED = 1e-4  # six decimals say little about a smaller tail


def model_of(row: Any) -> Any:
    if row.model == "normal":
        return stats.norm(row.mean, row.sd)
    return stats.poisson(row.rate) if row.model == "poisson" else stats.binom(row.n, row.p)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="6 of the rows")
    parser.add_argument("--samples", type=int, help="for each row (default: as tail chooses)")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--out", type=Path, help="a CSV file for every row")
    args = parser.parse_args()

    table = pd.read_csv(TABLES).iloc[:: 41 if args.quick else 1]
    found = [
        cs.grid.tail(
            row.tau,
            WINDOWS[row.shape],
            (row.rows, row.cols),
            model_of(row),
            n_samples=args.samples,
            rng=row.Index,
            threads=args.threads,
        )
        for row in table.itertuples()
    ]
    table = table.join(pd.DataFrame(found, index=table.index))
    table["off"] = (table["probability"] / table["tail"] - 1).abs()
    table["covered"] = (table["probability"] - table["tail"]).abs() <= table["error"]
    printed = table["probability"] >= LEAST_PRINTED
    table["paper"] = ((1 - table["paper_approx"]) / table["probability"]).where(printed)
    if args.out:
        table.to_csv(args.out, index=False)

    by_window = table.groupby("shape", sort=False)["off"].agg(["size", "median", "max"])
    print("Relative difference from the reference\n", by_window.round(4), "\n")
    ratios = table.groupby(["shape", "model"], sort=False)["paper"].agg(["min", "max"])
    print(f"The paper's tail over ours, where that is {LEAST_PRINTED:g} or more")
    print(ratios.round(3).to_string(), "\n")
    print("Methods:", table["method"].value_counts().to_dict())
    print(f"Median error, as reported: {(table['error'] / table['probability']).median():.1%}")
    print(f"The reference is within that error in {table['covered'].sum()} of {len(table)} rows")
    n_close = int((table["off"] <= TOLERANCE).sum())
    print(f"Within {TOLERANCE:.0%}: {n_close} of {len(table)} rows")
    print(f"Difference: median {table['off'].median():.2%}, largest {table['off'].max():.2%}")
    return 0 if n_close == len(table) else 1


if __name__ == "__main__":
    sys.exit(main())
