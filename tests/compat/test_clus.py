"""clus() on inputs that have no stored answer, and where it departs from the original."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import xlogy

import clusterscan as cs
import events_by_definition as definition

CASES, PEOPLE = (20 * points for points in definition.planted(1, people=200))
LIMITS = {"limx": (0, 20), "limy": (0, 20), "limz": (0, 20)}


def clus(data=CASES, pop=PEOPLE, **arguments):
    return cs.compat.clus(data, pop, **{**LIMITS, **arguments})


@pytest.mark.parametrize(
    "data",
    [
        [20 * points for points in definition.planted(2, 3)],
        definition.lattice(1, side=20),
        [points // 2 for points in definition.lattice(1, side=20)],
    ],
    ids=["3D", "lattice", "repeated"],
)
def test_steps_follow_the_definition(data):
    cases, n_axes = data[0], data[0].shape[1]
    first = definition.first_case(cases, [(0, 20)] * n_axes, 3)
    order, _, weighted = definition.walk(cases, np.vstack(data), first, definition.stepped_integral)
    result = clus(*data, start=3)
    assert_array_equal(result["res"].iloc[:, :n_axes], cases[order])
    assert_allclose(result["res"]["distp"][:-1], weighted, rtol=1e-11)
    assert np.isfinite(result["stat"]["F"]).all()


def best_circle(pool, n_cases, bernoulli):
    n_people, best = len(pool), (-np.inf,)
    size = np.arange(1, n_people // 2 + 1)

    def ratio(inside, total):
        mean = total * size / n_people
        return xlogy(inside, inside / mean) + xlogy(
            total - inside, (total - inside) / (total - mean)
        )

    for center in pool:
        radii = definition.euclidean(pool, center)
        nearest = np.argsort(radii, kind="stable")[: len(size)]
        inside = np.cumsum(nearest < n_cases)
        index = ratio(inside, n_cases) + bernoulli * ratio(size - inside, n_people - n_cases)
        index[inside * n_people <= n_cases * size] = -np.inf
        if index.max() > best[0]:
            best = (index.max(), *center, radii[nearest[index.argmax()]])
    return best


@given(
    st.integers(0, 2**32), st.integers(1, 15), st.sampled_from([4, 1000]), st.sampled_from([2, 3])
)
def test_circle_is_the_first_best(seed, n_cases, side, n_axes):
    pool = np.random.default_rng(seed).integers(side, size=(45, n_axes)).astype(float)
    result = cs.compat.clus(pool[:n_cases], pool[n_cases:], method=2)
    for key, bernoulli in (("kulld.p", False), ("kulld.b", True)):
        expected = best_circle(pool, n_cases, bernoulli)
        assert_allclose(result[key].iloc[0], [np.exp(expected[0]), *expected], rtol=1e-12)


def test_circle_that_holds_every_case():
    circle = clus(CASES[:25] / 100, method=2)["kulld.p"]
    assert circle["loglambda"][0] == pytest.approx(25 * np.log(225 / 25))


def test_layout():
    result = clus(m=3)
    assert list(result["res"].index[[0, -2, -1]]) == ["1", "69", "der"]
    assert_array_equal(result["pop"], np.column_stack([PEOPLE, np.ones(200)]))
    assert result["stat"]["F"].shape == (2, 2)


def test_columns_named_x_and_y_are_taken_by_name():
    data, pop = (pd.DataFrame(points[:, ::-1], columns=["y", "x"]) for points in (CASES, PEOPLE))
    assert_array_equal(clus(data, pop)["res"], clus()["res"])


def test_m_of_one_fits_one_break():
    assert_array_equal(clus(m=1)["stat"]["F"], clus(m=2)["stat"]["F"])


def test_export_writes_numbers_as_r_does(tmp_path):
    cases = [(1e5, 1e-5, 1 / 3), (123456789012, 1e-4, -0.0), (0.00012345, -1200000, 1.5e-20)]
    clus(cases, [(1, 2, 3)], method=2, export="y", repexport=f"{tmp_path}/run_")
    assert (tmp_path / "run_geo.geo").read_text().splitlines() == [
        "1\t1e+05\t1e-05\t0.333333333333333",
        "2\t123456789012\t1e-04\t0",
        "3\t0.00012345\t-1200000\t1.5e-20",
        "4\t1\t2\t3",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"data": CASES / 20, "pop": PEOPLE / 20}, "0.2, which is coarse"),
        ({"limx": (5, 20)}, "outside the bounds"),
        ({"export": "y"}, "nothing is exported"),
        ({"dataincyn": "y", "rndm": range(1, 71), "method": 2}, "not the points of data"),
    ],
)
def test_warnings(arguments, message):
    with pytest.warns(cs.ScanWarning, match=message):
        clus(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"limy": None}, "limy is missing"),
        ({"limx": (20, 0)}, "limx must be two finite numbers"),
        ({"data": CASES[:10]}, "too few cases.*11 rows, not 10"),
        ({"data": CASES[:, 0]}, "data must have a row per point"),
        ({"pop": PEOPLE[:0]}, "pop has no rows"),
        ({"pop": [(1, 2), (np.nan, 3)]}, "pop must be finite.*row 2, column 1"),
        ({"m": 0}, "m must be a whole number"),
        ({"m": 19, "eps": 0.05}, "m must be at most 15"),
        ({"eps": 0.7}, "eps must be above 0 and at most 0.5"),
        ({"method": 4}, "method must be a whole number from 1 to 3"),
        ({"methk": 1.5}, "methk must be a whole number"),
        ({"start": 71}, "start must be a whole number from 1 to 70"),
        ({"dataincyn": "yes"}, "dataincyn must be one of"),
        ({"dataincyn": "y", "pop": PEOPLE[:5]}, "pop must include the 70 cases"),
        ({"dataincyn": "y", "method": 2}, "rndm is missing"),
        ({"dataincyn": "y", "method": 2, "rndm": [1]}, "each of the 70 cases"),
        ({"dataincyn": "y", "method": 2, "rndm": range(70)}, "from 1 to 200, not 0"),
        ({"dataincyn": "y", "method": 2, "rndm": [1] * 70}, "row 1 twice"),
        ({"method": 2, "export": "y"}, "repexport is missing"),
        ({"method": 2, "export": "y", "repexport": "no/such/folder/"}, "folder that exists"),
    ],
)
def test_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        clus(**arguments)
