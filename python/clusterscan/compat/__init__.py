"""Functions of other packages, with their arguments and their results."""

from clusterscan.compat._spatclus import clus

__all__ = ["clus"]
