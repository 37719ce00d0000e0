"""How often do scan_events and clus() raise a false alarm?

Cases are drawn at random from a population, so every alarm is false. The level is 5%.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import stats

import clusterscan as cs

Points = NDArray[np.float64]
SIDE = 100
BOUNDS = [(0, SIDE), (0, SIDE)]


def uniform(rng: np.random.Generator, count: int) -> Points:
    return rng.uniform(0, SIDE, (count, 2))


def uneven(rng: np.random.Generator, count: int) -> Points:
    """A city, two towns and a valley, with a fifth of the people in the country around them."""
    centers = np.array([(30, 35), (75, 70), (80, 20), (45, 80)])
    spreads = np.array([(7, 7), (3, 3), (1.5, 1.5), (12, 1)])
    home = rng.choice(5, count, p=[0.4, 0.2, 0.1, 0.1, 0.2])
    points, in_town = uniform(rng, count), home < 4
    points[in_town] = rng.normal(centers[home[in_town]], spreads[home[in_town]])
    return np.clip(points, 0, SIDE)


def geocoded(rng: np.random.Generator, count: int) -> Points:
    """The uneven population, rounded so that addresses repeat and distances tie."""
    return np.round(uneven(rng, count))


SETTINGS: dict[str, tuple[Callable[[np.random.Generator, int], Points], bool]] = {
    "uneven": (uneven, True),
    "uneven, repeated addresses": (geocoded, True),
    "uniform, population omitted": (uniform, False),
}


def rate(alarms: list[bool]) -> str:
    low, high = stats.binomtest(sum(alarms), len(alarms)).proportion_ci()
    return f"{np.mean(alarms):.3f} ({low:.3f}-{high:.3f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=1000, help="null data sets per setting")
    parser.add_argument(
        "--resamples", type=int, default=19, help="19, 39, 99, ... are exact at 5%%"
    )
    parser.add_argument("--threads", type=int)
    parser.add_argument("--quick", action="store_true", help="20 data sets per setting")
    args = parser.parse_args()
    n_sets = 20 if args.quick else args.sets
    print(f"{n_sets} data sets of 100 cases and 1,000 people; rates with 95% intervals\n")
    print(
        "| Population | `scan_events` | It lists a cluster | `clus()` |\n| --- | --- | --- | --- |"
    )
    for setting, (name, (draw, is_given)) in enumerate(SETTINGS.items()):
        scans, listed, originals = [], [], []
        for number in range(n_sets):
            rng = np.random.default_rng([setting, number])
            cases, people = draw(rng, 100), draw(rng, 1000)
            result = cs.scan_events(
                cases,
                people if is_given else None,
                bounds=BOUNDS,
                n_resamples=args.resamples,
                rng=rng,
                threads=args.threads,
            )
            scans.append(result.pvalue <= 0.05)
            listed.append(bool(result.clusters))
            original = cs.compat.clus(cases, people, limx=BOUNDS[0], limy=BOUNDS[1])
            originals.append(original["stat"]["signif"])
        print(f"| {name} | {rate(scans)} | {rate(listed)} | {rate(originals)} |", flush=True)


if __name__ == "__main__":
    main()
