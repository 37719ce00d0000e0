"""The settings that every scan shares, and the running of its replicates."""

from __future__ import annotations

import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np

from clusterscan import _checks
from clusterscan._arrays import Floats

Seed: TypeAlias = "int | np.integer[Any] | np.random.Generator | None"

MAX_RESAMPLES = 100_000_000
_UNTESTED_CLUSTERS = 10


@dataclass(frozen=True)
class Job:
    """How one call of the core runs. An exception from `report` cancels it."""

    threads: int = 0  # 0: all that the process may use
    report: Callable[[float], None] | None = None  # told the share of the work that is done


class Replicator(Protocol):
    """Computes replicates `first` to `first + count - 1`, one per row. It must be picklable."""

    def __call__(self, first: int, count: int, job: Job, /) -> Floats: ...


def resolve_seed(rng: Seed) -> int:
    """The core's seed. A drawn one is short enough to retype, and fits an R integer."""
    if rng is None:
        return secrets.randbelow(2**31)
    if isinstance(rng, np.random.Generator):
        return int(rng.integers(2**31))
    if isinstance(rng, bool) or not isinstance(rng, int | np.integer):
        raise TypeError(f"rng must be an integer, a numpy.random.Generator or None, not {rng!r}")
    return _checks.whole(rng, "rng", 0, 2**64 - 1)


def resolve_threads(threads: int | None) -> int:
    """The `threads` of a Job."""
    return 0 if threads is None else _checks.whole(threads, "threads", 1)


@contextmanager
def watched(threads: int, progress: bool | None, label: str) -> Iterator[Job]:
    """A job with a progress bar: if asked for, or after a second if a person is watching."""
    watching = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    if not (watching if progress is None else progress):
        yield Job(threads)
        return
    from tqdm import tqdm

    with tqdm(
        total=1.0,
        desc=label,
        delay=0 if progress else 1,
        leave=bool(progress),
        miniters=0,
        bar_format="{l_bar}{bar}| {elapsed}<{remaining}",
    ) as bar:

        def report(done: float) -> None:
            bar.update(max(0.0, done - bar.n))

        yield Job(threads, report)
        report(1.0)


@dataclass(frozen=True)
class Run:
    """The checked keyword arguments that all scans have."""

    n_resamples: int
    seed: int
    alpha: float
    max_clusters: int | None
    threads: int
    progress: bool | None
    executor: Any

    @classmethod
    def checked(
        cls,
        *,
        n_resamples: int,
        rng: Seed,
        alpha: float,
        max_clusters: int | None,
        threads: int | None,
        progress: bool | None,
        executor: Any,
    ) -> Run:
        if progress is not None and not isinstance(progress, bool | np.bool_):
            raise TypeError(f"progress must be True, False or None, not {progress!r}")
        if max_clusters is not None:
            max_clusters = _checks.whole(max_clusters, "max_clusters", 1)
        return cls(
            n_resamples=_checks.whole(n_resamples, "n_resamples", 0, MAX_RESAMPLES),
            seed=resolve_seed(rng),
            alpha=_checks.fraction(alpha, "alpha"),
            max_clusters=max_clusters,
            threads=resolve_threads(threads),
            progress=progress,
            executor=executor,
        )

    @property
    def cluster_limit(self) -> int:
        """How many clusters are listed at most."""
        return self.max_clusters or (sys.maxsize if self.n_resamples else _UNTESTED_CLUSTERS)

    def settings(self) -> dict[str, Any]:
        """The part that a result keeps, since it shapes the answer."""
        return {
            "n_resamples": self.n_resamples,
            "alpha": self.alpha,
            "max_clusters": self.max_clusters,
        }

    def replicates(self, replicator: Replicator) -> Floats:
        """All the replicates, in order."""
        with watched(self.threads, self.progress, "Replicates") as job:
            return replicator(0, self.n_resamples, job)
