"""Rerun the study of Frévent et al. (2023): four scans of curves of two variables.

The map is the 94 prefectures of mainland France, and the cluster is the eight départements of the
Paris region. The defaults are the paper's: 135 settings, which take hours of CPU time.
"""

from __future__ import annotations

import itertools
from functools import partial

import _studies
import clusterscan as cs
from workloads import print_header, print_row

PARIS_REGION = ["75", "77", "78", "91", "92", "93", "94", "95"]
METHODS = ("MRBFSS", "MDFFSS", "PMFSS", "NPFSS")
DISTRIBUTIONS = ("gaussian", "student", "chi-square")
STEPS = {"linear": 0.375, "quadratic": 1.0, "peak": 1.25}  # the paper takes 0 to 4 of these


def main() -> None:
    parser = _studies.parser(__doc__, sets=1000, resamples=999)
    _studies.add_map(parser)
    parser.add_argument("--rho", type=float, nargs="+", help="(default: 0.2 0.5 0.8)")
    parser.add_argument("--steps", type=int, nargs="+", help="of intensity (default: 0 1 2 3 4)")
    args = parser.parse_args()
    places, settings = _studies.prefectures(args), _studies.settings(args)
    rhos = args.rho or ([0.5] if args.quick else [0.2, 0.5, 0.8])
    steps = args.steps or ([2] if args.quick else range(5))
    scan = partial(cs.scan_curves, metric="wgs84")

    rows = []
    names = ("Power", "True positives", "False positives", "F-measure")
    print_header("Shift", "Noise", "ρ", "Intensity", "Method", *names)
    cells = itertools.product(STEPS, DISTRIBUTIONS, rhos, steps)
    for number, (shift, distribution, rho, step) in enumerate(cells):
        cell = {
            "shift": shift,
            "distribution": distribution,
            "correlation": rho,
            "intensity": step * STEPS[shift],
        }
        generate = partial(
            cs.simulate.curves, places.to_numpy(), places.index.isin(PARIS_REGION), **cell
        )
        for method in METHODS:
            study = cs.simulate.power(
                scan, generate, method=method, rng=_studies.seed(args, number), **settings
            )
            found = _studies.figures(study)
            rows.append({**cell, "method": method, **found})
            shown = [f"{found[name]:.3f} ± {found[f'{name}_se']:.3f}" for name in _studies.FIGURES]
            print_row(*cell.values(), method, *shown)

    print("\nAll the settings with a cluster together:")
    print_header("Method", *names)
    for method, part in _studies.save(rows, args).query("intensity > 0").groupby("method"):
        # A setting counts as much as it has significant data sets.
        rates = part[list(_studies.FIGURES[1:])].mul(part.power / part.power.sum(), axis=0)
        print_row(method, *(f"{x:.2f}" for x in (part.power.mean(), *rates.sum())))


if __name__ == "__main__":
    main()
