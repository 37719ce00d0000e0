"""The package and the bridge return what spatclus 1.0-3 does, and run its scripts."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import clusterscan as cs
from r_tools import REFERENCE, as_original_takes, reference, run_script

SCRIPT = """
rm(list = ls())
library(spatclus)
set.seed(3)
cases <- data.frame(x = c(rnorm(20, 30, 2), runif(30, 0, 100)),
                    y = c(rnorm(20, 60, 2), runif(30, 0, 100)))
grid <- as.matrix(expand.grid(seq(0, 100, 5), seq(0, 100, 5)))
RES <- clus(cases, grid, "n", limx = c(0, 100), limy = c(0, 100), ep = 0.2)
pdf(NULL)
plotreg(RES, RES$stat$kmax)
plotclus(RES, m = 2, rcex = 1.5, pop = grid)
invisible(dev.off())
answer <- paste(c(RES$stat$signif, round(RES$stat$wdm, 4), RES$bc[[2]]), collapse = " ")
"""
# What that script leaves with spatclus 1.0-3.
ANSWER = "1 28.3397 9 30"


@pytest.fixture(params=["package", "registered", "r.clus"])
def clus(request, r):
    """Takes the arguments as an R list."""
    if request.param == "r.clus":
        return lambda given: cs.r.clus(**dict(given.items()))
    fixture = request.getfixturevalue(request.param)
    function = fixture["clus"] if request.param == "package" else r["clus"]
    return lambda given: r("function(f, given) suppressMessages(do.call(f, given))")(
        function, given
    )


def assert_close(found, expected):
    assert_allclose(np.array(found, float), np.array(expected, float), rtol=1e-9, atol=0)


def assert_reproduces(r, result, expected):
    assert list(result.names) == ["res", "pop", "bc", "stat", "kulld.p", "kulld.b"]
    assert list(result.rx2("pop").dim) == expected["pop_shape"]
    for key in ("res", "stat", "kulld.p", "kulld.b"):
        if expected[key] is None:
            assert r["identical"](result.rx2(key), r("NULL" if key == "stat" else "NaN"))[0]
            continue
        assert list(result.rx2(key).names) == list(expected[key])
        for name, values in expected[key].items():
            assert_close(list(result.rx2(key).rx2(name)), np.ravel(values, order="F"))
    if expected["bc"] is not None:
        assert [list(breaks) for breaks in result.rx2("bc")] == expected["bc"]


@pytest.mark.filterwarnings("ignore:eps = 0.2 cuts m")
@pytest.mark.parametrize("name", ["two-clusters", "no-cluster", "lattice-included", "circle-only"])
def test_reference_answers(r, clus, name, tmp_path):
    case = reference(name)
    case["arguments"]["repexport"] = f"{tmp_path}/"
    assert_reproduces(r, clus(r(as_original_takes(case))), case["expected"])
    for path in (REFERENCE / "export").iterdir() if name == "circle-only" else []:
        assert (tmp_path / path.name).read_bytes() == path.read_bytes()


def test_walk_in_three_dimensions(r, clus):
    case = reference("three-d")
    walk = clus(r(as_original_takes(case))).rx2("res")
    assert list(walk.names) == list(case["expected"]["res"])
    for name in ("x", "y", "z", "ninc", "dist"):
        assert_close(list(walk.rx2(name)), case["expected"]["res"][name])


def test_pharmacies(r, clus, pharmacies, real_data):
    case = json.loads((real_data / "pharmacies" / "expected-default.json").read_text())
    case["data"], case["pop"] = pharmacies
    assert_reproduces(r, clus(r(as_original_takes(case))), case["expected"])


def test_structure(r, clus):
    result = clus(r(as_original_takes(reference("two-clusters"))))
    shown = r("function(x) capture.output(str(x))")(result)
    assert list(shown) == (REFERENCE / "two-clusters.str.txt").read_text().splitlines()
    assert list(result.rx2("res").rownames) == [*map(str, range(1, 86)), "der"]
    assert list(result.rx2("kulld.p").rownames) == list(result.rx2("kulld.b").rownames) == ["L"]


def test_old_script_runs_unchanged_after_register(r, registered):
    r(f"suppressMessages({{{SCRIPT}}})")
    assert r["answer"][0] == ANSWER


def test_old_script_runs_with_the_package(library, tmp_path):
    script = SCRIPT.replace("spatclus", "clusterscan") + "cat(answer)"
    assert run_script(script, library, tmp_path) == ANSWER
