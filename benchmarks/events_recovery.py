"""How often are clusters of odd shapes recovered, by scan_events and by the circular scan?

The examples follow Demattei, Molinari and Daurès (2006): 200 cases with two, then four, clusters
six times denser than the rest, among 3,000 people; and a cloud of 354 cases in three dimensions.
The paper gives no coordinates, so the shapes' sizes and places are this script's.

A shape is recovered if at least half of its cases are in clusters with p <= 0.05. Precision is the
share of the cases in such clusters that lie in a shape.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

import clusterscan as cs
from workloads import print_header, print_row

Points = NDArray[np.float64]
Mask = NDArray[np.bool_]
Shape = Callable[[Points], Mask]
SIDE = 100


def box(*ranges: tuple[float, float]) -> Shape:
    low, high = np.transpose(ranges)
    return lambda points: np.asarray(((low <= points) & (points <= high)).all(axis=1))


def parallelogram(points: Points) -> Mask:
    return box((0, 12.5), (58, 90))(points - np.outer(points[:, 1] - 50, [0.8, 0]))


def letter_l(points: Points) -> Mask:
    return box((58, 66), (10, 39))(points) | box((58, 87), (10, 18))(points)


def ball(points: Points) -> Mask:
    return np.asarray(np.linalg.norm(points - 25, axis=1) <= 19.7)


# Each shape covers 4% of the square, or 3.2% of the cube.
TWO: dict[str, Shape] = {"parallelogram": parallelogram, "L": letter_l}
FOUR = {**TWO, "square 1": box((12, 32), (12, 32)), "square 2": box((68, 88), (62, 82))}
CLOUD = {
    "ball": ball,
    "rod": box((70, 90), (10, 30), (10, 90)),
    "slab": box((10, 60), (55, 95), (70, 86)),
}
EXAMPLES: dict[str, tuple[dict[str, Shape], int, int]] = {
    "two clusters": (TWO, 200, 2),
    "four clusters": (FOUR, 200, 2),
    "3D cloud": (CLOUD, 354, 3),
}


def draw_cases(
    rng: np.random.Generator, shapes: Sequence[Shape], count: int, n_axes: int, ratio: float
) -> Points:
    """Points in the square or cube that are `ratio` times denser in the shapes, by rejection."""
    cases = np.empty((0, n_axes))
    while len(cases) < count:
        points = rng.uniform(0, SIDE, (10 * count, n_axes))
        inside = np.any([shape(points) for shape in shapes], axis=0)
        cases = np.vstack([cases, points[inside | (rng.random(len(points)) < 1 / ratio)]])
    return cases[:count]


def by_walk(cases: Points, people: Points, seed: int, args: argparse.Namespace) -> Mask:
    bounds = [(0, SIDE)] * cases.shape[1]
    result = cs.scan_events(
        cases, people, bounds=bounds, n_resamples=args.resamples, rng=seed, threads=args.threads
    )
    return np.asarray(result.labels >= 0)


def by_circles(cases: Points, people: Points, seed: int, args: argparse.Namespace) -> Mask:
    is_case = np.repeat([1, 0], [len(cases), len(people)])
    result = cs.scan_counts(
        is_case,
        np.vstack([cases, people]),
        controls=1 - is_case,
        n_resamples=args.resamples,
        rng=seed,
        threads=args.threads,
    )
    return np.asarray(result.labels[: len(cases)] >= 0)


SCANS = {"events": by_walk, "circles": by_circles}


def summary(names: Sequence[str], runs: Sequence[tuple[Mask, Mask]]) -> list[str]:
    """Table cells from each run's (shapes × cases) membership and its flagged cases."""
    recovered = np.array([2 * (inside & found).sum(1) >= inside.sum(1) for inside, found in runs])
    flagged = sum(found.sum() for _, found in runs)
    right = sum((inside.any(axis=0) & found).sum() for inside, found in runs)
    return [
        f"{np.mean([found.any() for _, found in runs]):.0%}",
        ", ".join(f"{n} {share:.0%}" for n, share in zip(names, recovered.mean(0), strict=True)),
        f"{recovered.all(axis=1).mean():.0%}",
        f"{right / flagged:.0%}" if flagged else "-",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=100, help="data sets per example")
    parser.add_argument("--resamples", type=int, default=99)
    parser.add_argument("--ratio", type=float, default=6, help="density inside over outside")
    parser.add_argument("--scans", nargs="+", choices=SCANS, default=list(SCANS))
    parser.add_argument("--threads", type=int)
    parser.add_argument("--quick", action="store_true", help="2 data sets per example")
    args = parser.parse_args()
    print_header("Example", "Scan", "Any cluster", "Each shape", "Every shape", "Precision")
    for example, (name, (shapes, n_cases, n_axes)) in enumerate(EXAMPLES.items()):
        for scan in args.scans:
            runs = []
            for number in range(2 if args.quick else args.sets):
                rng = np.random.default_rng([example, number])
                cases = draw_cases(rng, list(shapes.values()), n_cases, n_axes, args.ratio)
                people = rng.uniform(0, SIDE, (3000, n_axes))
                inside = np.array([shape(cases) for shape in shapes.values()])
                runs.append((inside, SCANS[scan](cases, people, number, args)))
            print_row(name, scan, *summary(list(shapes), runs))


if __name__ == "__main__":
    main()
