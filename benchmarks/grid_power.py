"""The power study of Amărioarei, Genin and Preda (2019): six windows against six cluster shapes.

A field of 250 x 250 binomial cells holds one cluster at a random position. Inside it p rises from
its null value in steps of 0.01, until every window has a power of 0.99. The level is 0.05.
"""

from __future__ import annotations

import argparse
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

import clusterscan as cs
from _grid_paper import SHAPE, WINDOWS

MODELS = {"B(1, 0.001)": (1, 0.001), "B(5, 0.05)": (5, 0.05)}
COLORS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#000000")
MARKERS = "^sDoPx"


def study(n_fields: int, step: float, threads: int | None) -> Iterator[dict[str, Any]]:
    seeds = itertools.count()
    for name, (trials, usual) in MODELS.items():
        model = stats.binom(trials, usual)
        critical = {
            window: cs.grid.critical_value(0.05, mask, SHAPE, model, rng=0, threads=threads)
            for window, mask in WINDOWS.items()
        }
        print(f"{name}: rejects above {critical}", flush=True)
        for cluster, window in itertools.product(WINDOWS, WINDOWS):
            for steps in itertools.count():
                p = round(usual + steps * step, 6)
                found = cs.grid.power(
                    WINDOWS[window],
                    SHAPE,
                    model,
                    cluster=WINDOWS[cluster],
                    cluster_model=stats.binom(trials, p),
                    critical_value=critical[window],
                    n_samples=n_fields,
                    rng=next(seeds),
                    threads=threads,
                )
                setting = {"model": name, "cluster": cluster, "window": window, "p": p}
                yield {**setting, "power": found.power, "error": found.error}
                if found.power >= 0.99:
                    break


def draw(table: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(10, 10.5), layout="constrained")
    for part, (name, rows) in zip(
        figure.subfigures(2), table.groupby("model", sort=False), strict=True
    ):
        part.suptitle(f"Cells outside the cluster: {name}", fontweight="bold")
        part.supxlabel("p inside the cluster", fontsize="medium")
        part.supylabel("Power at level 0.05", fontsize="medium")
        panels = part.subplots(2, 3, sharex=True, sharey=True)
        for ax, cluster in zip(panels.flat, WINDOWS, strict=True):
            for window, color, marker in zip(WINDOWS, COLORS, MARKERS, strict=True):
                curve = rows[(rows["cluster"] == cluster) & (rows["window"] == window)]
                style = {"color": color, "marker": marker, "markersize": 3.5, "linewidth": 1}
                ax.plot(curve["p"], curve["power"], label=window, **style)
            ax.set_title(f"Cluster: {cluster}", fontsize="medium")
            ax.spines[["top", "right"]].set_visible(False)
            inset = ax.inset_axes((0.02, 0.72, 0.16, 0.26))
            inset.imshow(WINDOWS[cluster], cmap="Greys", vmin=0, vmax=2)
            inset.set_axis_off()
        panels[0, 0].legend(title="Window", loc="lower right", fontsize="small", frameon=False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=Path("grid-power.png"), help="the figure")
    parser.add_argument("--table", type=Path, help="a CSV file for its points")
    parser.add_argument("--fields", type=int, default=1000, help="for each point")
    parser.add_argument("--quick", action="store_true", help="30 fields, and steps of 0.04")
    parser.add_argument("--threads", type=int)
    args = parser.parse_args()

    n_fields, step = (30, 0.04) if args.quick else (args.fields, 0.01)
    table = pd.DataFrame(study(n_fields, step, args.threads))
    if args.table:
        table.to_csv(args.table, index=False)
    draw(table).savefig(args.out, dpi=100)
    for name, rows in table.groupby("model", sort=False):
        curves = rows.pivot(index=["cluster", "p"], columns="window", values="power")
        # The step at which the matching window is nearest to a power of one half.
        halfway = [(c, (curves.loc[c][c] - 0.5).abs().idxmin()) for c in WINDOWS]
        print(f"\n{name}\n{curves.loc[halfway, list(WINDOWS)].round(2).to_string()}")
    print(f"\nwrote {args.out}")


if __name__ == "__main__":
    main()
