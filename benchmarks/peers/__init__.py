"""Run other programs on the problems we solve, to compare their answers and their cost."""

from dataclasses import dataclass

__all__ = ["FULL_RESAMPLES", "PeerRun"]

FULL_RESAMPLES = 999


@dataclass(frozen=True)
class PeerRun:
    """What a peer found, and the CPU time it took on one thread.

    Attributes
    ----------
    statistic : float
        The peer's scan statistic, on clusterscan's scale.
    sites : tuple of int
        The sorted positions, from 0, of the sites in its most likely cluster.
    fixed_seconds : float
        The cost that does not grow with the number of replicates.
    replicate_seconds : float
        The cost of one more replicate.
    n_resamples : int
        The replicates in the longer of the two timed calls that gave these costs.
    """

    statistic: float
    sites: tuple[int, ...]
    fixed_seconds: float
    replicate_seconds: float
    n_resamples: int

    @property
    def cpu_seconds(self) -> float:
        """The cost of a whole call with 999 replicates."""
        return self.fixed_seconds + FULL_RESAMPLES * self.replicate_seconds

    @property
    def scaled(self) -> bool:
        """Whether `cpu_seconds` is scaled from another number of replicates, or was measured."""
        return self.n_resamples != FULL_RESAMPLES
