"""cross_validate agrees with a right clus(), and flags a wrong one."""

import math

import numpy as np
import pytest

import clusterscan as cs
from r_tools import literal, reference

CASE = reference("two-clusters")


@pytest.fixture
def validate(r, tmp_path):
    """Compares with a clus() that gives the original's recorded answer, after some R code."""
    expected = CASE["expected"]
    parts = {key: expected[key] for key in ("res", "stat", "kulld.p", "kulld.b")}
    breaks = ", ".join(map(literal, expected["bc"]))

    def run(fault="", **options):
        source = f"""# Données
            clus <- function(data, pop, ...) {{
                stopifnot(is.data.frame(data), names(data) == c("x", "y"), is.matrix(pop))
                cat("working\n")
                out <- c({literal(parts)}, list(pop = cbind(pop, 1), bc = list({breaks})))
                {fault}
                out
            }}"""
        (tmp_path / "clus.R").write_text(source, encoding="latin-1")
        arguments = {"legacy": tmp_path, **CASE["arguments"], **options}
        return cs.r.cross_validate(CASE["data"], CASE["pop"], **arguments).set_index("output")

    return run


def test_agrees_with_the_originals_answer(validate):
    table = validate()
    assert table.agrees.all()
    assert len(table) == 6 + 1 + 8 + 5 + 5 + 5


@pytest.mark.parametrize(
    ("fault", "output", "difference"),
    [
        ("out$res$espth[5] <- out$res$espth[5] + 1e-6", "res$espth", 1e-6),
        ("out$bc[[2]][1] <- 29", "bc[[2]]", 1),
        ("out$stat$signif <- FALSE", "stat$signif", 1),
        ("out$res$dist[1] <- NaN", "res$dist", math.inf),
        ("out$stat$F <- t(out$stat$F)", "stat$F", math.inf),
        ("out$stat$wdm <- 'high'", "stat$wdm", math.inf),
        ("out$kulld.b$cx <- NULL", "kulld.b$cx", math.inf),
        ("out$extra <- 1", "extra", math.inf),
    ],
)
def test_flags_the_wrong_output_alone(validate, fault, output, difference):
    table = validate(fault)
    assert table.index[~table.agrees].tolist() == [output]
    assert table.difference[output] == pytest.approx(difference, rel=1e-4)


def test_tolerance(validate):
    assert validate("out$stat$wdm <- out$stat$wdm * 1.001", rtol=0.01).agrees.all()


def test_files_that_only_one_side_writes(validate):
    table = validate(export="y")
    assert sum(~table.agrees) == sum(table.index.str.startswith("file ")) == 4


def test_errors_and_warnings_of_r(validate):
    from rpy2.rinterface import RRuntimeWarning, embedded

    with pytest.raises(embedded.RRuntimeError, match="it broke"):
        validate("stop('it broke')")
    with pytest.warns(RRuntimeWarning, match="take care"):
        assert validate("warning('take care')").agrees.all()


def test_bad_arguments(validate, tmp_path):
    with pytest.raises(ValueError, match=r"no\.such.* is neither"):
        validate(legacy="no.such")
    (tmp_path / "empty").mkdir()
    with pytest.raises(ValueError, match="defines no function clus"):
        validate(legacy=tmp_path / "empty")
    with pytest.raises(TypeError, match="epsilon"):
        validate(epsilon=0.2)


def test_installed_package(package, library):
    points = np.random.default_rng(0).uniform(0, 100, (200, 2))
    for legacy in (library / "clusterscan", "clusterscan"):
        table = cs.r.cross_validate(points[:30], points[30:], legacy=legacy, method=2, export="y")
        assert table.agrees.all()
        assert {"file geo.geo", "kulld.p$rayon"} <= set(table.output)
