"""clus() gives the answers of spatclus 1.0-3."""

import contextlib
import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import clusterscan as cs

DATA = Path(__file__).parents[1] / "data" / "spatclus"


def assert_close(found, expected):
    assert_allclose(np.asarray(found, float), np.array(expected, float), rtol=1e-9, atol=0)


def assert_reproduces(result, expected):
    assert list(result) == ["res", "pop", "bc", "stat", "kulld.p", "kulld.b"]
    assert list(result["pop"].shape) == expected["pop_shape"]
    for key in ("res", "kulld.p", "kulld.b", "stat"):
        if expected[key] is None:
            assert result[key] is None if key == "stat" else np.isnan(result[key])
            continue
        assert list(result[key]) == list(expected[key])
        for name, values in expected[key].items():
            assert_close(result[key][name], values)
    if expected["bc"] is None:
        assert np.isnan(result["bc"])
    else:
        assert [breaks.tolist() for breaks in result["bc"]] == expected["bc"]


def says_if_m_is_cut(arguments):
    if arguments.get("eps") == 0.2:
        return pytest.warns(cs.ScanWarning, match="cuts m from . to 4")
    return contextlib.nullcontext()


@pytest.mark.parametrize("name", ["two-clusters", "no-cluster", "lattice-included", "circle-only"])
def test_simulated(name, tmp_path):
    case = json.loads((DATA / f"{name}.json").read_text())
    with says_if_m_is_cut(case["arguments"]):
        result = cs.compat.clus(case["data"], case["pop"], **case["arguments"], repexport=tmp_path)
    assert_reproduces(result, case["expected"])
    exported = (DATA / "export").iterdir() if "export" in case["arguments"] else []
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        path.name: path.read_bytes() for path in exported
    }


def test_walk_in_three_dimensions():
    case = json.loads((DATA / "three-d.json").read_text())
    result = cs.compat.clus(case["data"], case["pop"], **case["arguments"])
    assert list(result["pop"].shape) == case["expected"]["pop_shape"]
    for name in ("x", "y", "z", "ninc", "dist"):
        assert_close(result["res"][name], case["expected"]["res"][name])


@pytest.mark.parametrize(
    ("name", "breaks", "wdmax"), [("default", [33, 42], 40.491), ("eps0.2", [33, 52], 22.059)]
)
def test_pharmacies(pharmacies, real_data, name, breaks, wdmax):
    case = json.loads((real_data / "pharmacies" / f"expected-{name}.json").read_text())
    with says_if_m_is_cut(case["arguments"]):
        result = cs.compat.clus(*pharmacies, **case["arguments"])
    assert_reproduces(result, case["expected"])
    assert result["bc"][result["stat"]["kmax"] - 1].tolist() == breaks
    assert round(result["stat"]["wdm"], 3) == wdmax
