"""Time a purely spatial scan by SaTScan's batch program (10.3)."""

import os
import re
import shutil
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from . import FULL_RESAMPLES, PeerRun
from ._process import execute

__all__ = ["run"]

# Whatever is not named keeps SaTScan's default.
_PARAMETERS = """\
[Input]
CaseFile=study.cas
PopulationFile={population_file}
CoordinatesFile=study.geo
CoordinatesType=0
PrecisionCaseTimes=0
StartDate=2000/1/1
EndDate=2000/12/31
[Analysis]
AnalysisType=1
ModelType={model}
ScanAreas={areas}
[Output]
ResultsFile=results.txt
[Spatial Window]
MaxSpatialSizeInPopulationAtRisk=50
SpatialWindowShapeType={ellipses:d}
NonCompactnessPenalty=1
[Elliptic Scan]
EllipseShapes=1.5,2,3,4,5
EllipseAngles=4,6,9,12,15
[Inference]
PValueReportType=1
ReportGumbel=n
MonteCarloReps={n_resamples}
[Spatial Output]
LaunchMapViewer=n
ReportHierarchicalClusters=y
ReportGiniClusters=n
[Notifications]
EmailAlwaysSummary=n
EmailCutoffSummary=n
[Run Options]
NumberParallelProcesses=1
LogRunToHistoryFile=n
[System]
Version=10.3.0
"""
_POISSON_HIGH = {"model": 0, "areas": 1, "population_file": "study.pop"}
_NORMAL_HIGH_AND_LOW = {"model": 5, "areas": 3, "population_file": ""}


def run(
    executable: str | os.PathLike[str],
    coords: ArrayLike,
    *,
    cases: ArrayLike | None = None,
    population: ArrayLike | None = None,
    values: ArrayLike | None = None,
    ellipses: bool = False,
    n_resamples: int = FULL_RESAMPLES,
) -> PeerRun:
    """Scan windows of up to half of the population, or of the sites, by standard Monte Carlo.

    The time is the whole process's, with reading its input and writing its report. A run without
    replicates comes first and gives the fixed cost. The statistic has the report's six decimals.

    Parameters
    ----------
    executable : path
        SaTScan's batch program.
    coords : array_like, shape (n, 2)
        Planar coordinates.
    cases, population : array_like, shape (n,)
        For the Poisson model, high rates.
    values : array_like, shape (n,)
        For the normal model, high and low values. Its clusters have at least two sites.
    ellipses : bool
        Add the default ellipses to the circles, with penalty 0.5.
    n_resamples : int
        The replicates to time. SaTScan documents 9 and numbers that end in 999.
    """
    program = shutil.which(executable)
    if program is None:
        raise FileNotFoundError(f"executable must be SaTScan's batch program, got {executable}")
    if n_resamples < 1:
        raise ValueError(f"n_resamples must be positive, got {n_resamples}")
    x, y = np.asarray(coords, dtype=float).T
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _write_table(folder / "study.geo", x, y)
        if cases is not None and population is not None and values is None:
            model = _POISSON_HIGH
            _write_table(folder / "study.cas", cases)
            _write_table(folder / "study.pop", np.full_like(x, 2000), population)
        elif cases is None and population is None and values is not None:
            model = _NORMAL_HIGH_AND_LOW
            _write_table(folder / "study.cas", np.ones_like(x), values)
        else:
            raise TypeError("give either cases and population, or values")

        def scan(replicates: int) -> tuple[str, float]:
            parameters = _PARAMETERS.format(**model, ellipses=ellipses, n_resamples=replicates)
            (folder / "study.prm").write_text(parameters)
            command = [os.path.abspath(program), str(folder / "study.prm")]
            return execute(command, folder, "results.txt")

        # Only this report is sure to list the cluster: SaTScan omits one whose p-value is 1.
        report, fixed = scan(0)
        _, whole = scan(n_resamples)
    return PeerRun(*_most_likely(report), fixed, (whole - fixed) / n_resamples, n_resamples)


def _write_table(path: Path, *columns: ArrayLike) -> None:
    """Write a line per site, with its position as its id."""
    table = np.column_stack([np.asarray(column, dtype=float) for column in columns])
    np.savetxt(path, np.column_stack([np.arange(len(table)), table]), fmt="%.17g")


def _most_likely(report: str) -> tuple[float, tuple[int, ...]]:
    """Read the first cluster's statistic and sites from the main report."""
    ids = re.search(r"1\.Location IDs included\.*:([\d,\s]+)", report)
    # With a penalty, the likelihood ratio is followed by the penalized "Test statistic".
    statistic = re.search(r"Test statistic\.*: (\S+)", report) or re.search(
        r"Log likelihood ratio\.*: (\S+)", report
    )
    if ids is None or statistic is None:
        raise RuntimeError(f"SaTScan reported no cluster:\n{report[:2000]}")
    return float(statistic[1]), tuple(sorted(int(site) for site in ids[1].split(",")))
