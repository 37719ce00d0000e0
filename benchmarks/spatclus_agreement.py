"""Cross-validate clus() against the original spatclus, on the pharmacies and on simulated data."""

from __future__ import annotations

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import clusterscan as cs

Study = tuple[str, Any, Any, dict[str, Any]]


def pharmacies(folder: Path) -> Iterator[Study]:
    paths = (folder / f"{name}.csv" for name in ("cases", "population"))
    cases, people = (np.loadtxt(path, delimiter=",", skiprows=1) for path in paths)
    area = {"limx": (-6, 8), "limy": (-7, 7)}
    yield "pharmacies", cases, people, area
    yield "pharmacies, eps=0.2, circles", cases, people, {**area, "eps": 0.2, "method": 3}


def simulated(count: int, seed: int) -> Iterator[Study]:
    """Every other set has a cluster, every third has its cases in `pop`, and the last is in 3D."""
    rng = np.random.default_rng(seed)
    for i in range(count + 1):
        n_axes, n_cases = 2 + (i == count), int(rng.integers(30, 61))
        cases, people = rng.uniform(0, 20, (n_cases, n_axes)), rng.uniform(0, 20, (250, n_axes))
        if i % 2:
            cases[:12] = rng.uniform(4, 16, n_axes) + rng.uniform(-2, 2, (12, n_axes))
        arguments: dict[str, Any] = {f"lim{axis}": (0, 20) for axis in "xyz"[:n_axes]}
        arguments.update(method=3, export="y", eps=rng.choice([0.1, 0.15, 0.2]), start=1 + i % 4)
        if i % 3 == 0:
            people = np.vstack([people, cases])
            arguments.update(dataincyn="y", rndm=np.arange(251, len(people) + 1))
        yield f"simulated {i + 1}, {n_axes}D", cases, people, arguments


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--legacy", default="spatclus", help="an installed package, or its folder")
    parser.add_argument("--pharmacies", type=Path, help="a folder of cases.csv and population.csv")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--quick", action="store_true", help="2 planar data sets, not 12")
    options = parser.parse_args()
    warnings.simplefilter("ignore", cs.ScanWarning)

    real = pharmacies(options.pharmacies) if options.pharmacies else ()
    for name, cases, people, arguments in (
        *real,
        *simulated(2 if options.quick else 12, options.seed),
    ):
        table = cs.r.cross_validate(cases, people, legacy=options.legacy, **arguments)
        # The likelihood ratio is the exponential of another output, and may be huge.
        plain = table[table.agrees & ~table.output.str.endswith("$lambda")]
        print(
            f"{name}: {table.agrees.sum()} of {len(table)} outputs agree, "
            f"to {plain.difference.max():.1e}",
            *table.output[~table.agrees],
            flush=True,
        )


if __name__ == "__main__":
    main()
