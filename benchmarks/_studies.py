"""What the studies of level and power share: their options, their map and their tables."""

from __future__ import annotations

import argparse
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

import clusterscan as cs

SHARED = Path(os.environ.get("CLUSTERSCAN_SHARED", Path(__file__).resolve().parents[2] / "shared"))
FIGURES = ("power", "true_positive_rate", "false_positive_rate", "f_measure")


def parser(description: str | None, *, sets: int, resamples: int) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = made.add_argument
    add("--sets", type=int, default=sets, help=f"data sets for each figure (default: {sets})")
    add("--resamples", type=int, default=resamples, help=f"of each scan (default: {resamples})")
    add("--seed", type=int, default=1)
    add("--threads", type=int)
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster to run on")
    add("--csv", type=Path, metavar="FILE", help="write every figure here too")
    add("--quick", action="store_true", help="a few data sets, to see that it runs")
    return made


def add_map(made: argparse.ArgumentParser) -> None:
    made.add_argument(
        "--map",
        type=Path,
        default=SHARED / "real/departements/prefectures.csv",
        help="the 94 prefectures of mainland France, with columns departement, lon and lat",
    )


def settings(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `cs.simulate.power` that the options give, but for the seed."""
    executor = None
    if args.scheduler:
        from distributed import Client

        executor = Client(args.scheduler)
    return {
        "n_datasets": 3 if args.quick else args.sets,
        "n_resamples": args.resamples,
        "threads": args.threads,
        "executor": executor,
    }


def seed(args: argparse.Namespace, cell: int) -> int:
    """Each cell of a table has data of its own, so that their errors are independent."""
    return int(args.seed) * 10_000 + cell


def read_csv(path: Path, option: str, **options: Any) -> pd.DataFrame:
    if not path.is_file():
        raise SystemExit(f"{path} does not exist: say where the file is with {option}")
    return pd.read_csv(path, **options)


def prefectures(args: argparse.Namespace) -> pd.DataFrame:
    frame = read_csv(args.map, "--map", dtype={"departement": str})
    return frame.set_index("departement")[["lon", "lat"]]


def figures(study: cs.simulate.PowerResult) -> dict[str, float]:
    errors = {f"{name}_se": error for name, error in study.standard_errors.items()}
    return {name: getattr(study, name) for name in FIGURES} | errors


def save(rows: Iterable[dict[str, Any]], args: argparse.Namespace) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    if args.csv:
        frame.to_csv(args.csv, index=False, float_format="%.4g")
    return frame
