"""`clus()` with R's objects in and out."""

from __future__ import annotations

import os
from typing import Any

from clusterscan.compat._spatclus import export_prefix
from clusterscan.r._session import call


def clus(
    data: Any,
    pop: Any,
    dataincyn: Any = "n",
    rndm: Any = None,
    m: Any = 9,
    eps: Any = 0.1,
    limx: Any = None,
    limy: Any = None,
    limz: Any = None,
    method: Any = 1,
    methk: Any = 3,
    start: Any = 1,
    export: Any = "n",
    repexport: Any = None,
) -> Any:
    """Run `clus()` on R objects or arrays, and return the R list that spatclus 1.0-3 returns.

    Parameters
    ----------
    data, pop, dataincyn, rndm, m, eps, limx, limy, limz, method, methk, start, export, repexport
        As for `clusterscan.compat.clus`, or the same as rpy2's R objects. Columns called x, y and
        z are taken by name.

    Returns
    -------
    rpy2.robjects.ListVector
        With the original's names, classes and row names.

    Raises
    ------
    ImportError
        If R or rpy2 is missing, or they do not fit each other.

    Examples
    --------
    >>> import numpy as np
    >>> import clusterscan as cs
    >>> points = np.random.default_rng(1).uniform(0, 100, (550, 2))
    >>> result = cs.r.clus(points[:50], points[50:], limx=(0, 100), limy=(0, 100))
    >>> list(result.rx2("res").names)
    ['x', 'y', 'ninc', 'dist', 'espth', 'distp']
    """
    result = call(
        "clus",
        data=data,
        pop=pop,
        dataincyn=dataincyn,
        rndm=rndm,
        m=m,
        eps=eps,
        limx=limx,
        limy=limy,
        limz=limz,
        method=method,
        methk=methk,
        start=start,
        export=export,
        repexport=export_prefix(repexport) if isinstance(repexport, os.PathLike) else repexport,
    )
    from rpy2.robjects import ListVector

    return ListVector(result)


def register() -> None:
    """Define `clus`, `plotreg` and `plotclus` in the embedded R, so that an old script runs.

    They are attached in the place of spatclus, installed or not: ``library(spatclus)`` keeps them,
    and so does ``rm(list = ls())``. In R, ``detach("package:spatclus")`` removes them.

    Examples
    --------
    >>> import clusterscan as cs
    >>> cs.r.register()
    >>> from rpy2.robjects import r
    >>> r('''
    ...     library(spatclus)
    ...     cases <- data.frame(x = runif(50, 0, 100), y = runif(50, 0, 100))
    ...     people <- matrix(runif(1000, 0, 100), ncol = 2)
    ...     nrow(clus(cases, people, limx = c(0, 100), limy = c(0, 100))$res)
    ... ''')[0]
    50
    """
    call("register")
