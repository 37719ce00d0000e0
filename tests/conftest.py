import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

SHARED = Path(os.environ.get("CLUSTERSCAN_SHARED", Path(__file__).parents[2] / "shared"))


@pytest.fixture(scope="session")
def real_data():
    """The folder of other people's data, which is not part of the project."""
    if not (SHARED / "real").is_dir():
        pytest.skip("needs the real data in ../shared/real")
    return SHARED / "real"


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CLUSTERSCAN_NO_SKIPS") and reporter.stats.get("skipped"):
        reporter.write_line("\nA test was skipped, and CLUSTERSCAN_NO_SKIPS makes that a failure.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def pharmacies(real_data):
    """The pharmacies of Montpellier and its population, in km."""
    paths = (real_data / "pharmacies" / f"{name}.csv" for name in ("cases", "population"))
    return tuple(np.loadtxt(path, delimiter=",", skiprows=1) for path in paths)
