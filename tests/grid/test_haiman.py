import numpy as np
import pandas as pd
import pytest
from scipy import stats

import clusterscan as cs
from clusterscan._core import grid as core
from grids_by_definition import DATA, LOPSIDED, enumerated_tail

TAILS, ERRORS = [1e-4, 1.9e-4, 1.9e-4, 3.6e-4], [1e-7] * 4
# 19 shares no factor with the 9 thresholds, so the sample has every window and model.
ROWS = list(pd.read_csv(DATA / "tables.csv").iloc[::19].itertuples())


def test_the_error_factor():
    assert core.haiman_factor(0.01, 20) == pytest.approx(1.3749790322, abs=1e-10)


@pytest.mark.parametrize(
    ("alpha", "k", "gamma"),
    [(0.1, 38.6302, 480.696), (0.05, 21.2853, 180.532), (0.01, 15.9265, 131.438)],
)
def test_the_factor_matches_the_thesis(alpha, k, gamma):
    # The thesis adds 0.0001 to l, which moves the fifth digit.
    expected = 1 + 3 / 10 + (k + gamma / 10) * alpha
    assert core.haiman_factor(alpha, 10) == pytest.approx(expected, rel=2e-4)


def test_the_approximation_and_its_bound():
    tail, sampling, approximation = core.haiman(TAILS, ERRORS, 25, 22)
    assert 1 - tail == pytest.approx(0.9600412026, abs=1e-10)
    assert sampling == pytest.approx(2.016e-4, rel=1e-12)
    assert approximation == pytest.approx(1.2780129e-4, abs=1e-11)


def test_sizes_between_whole_strides_are_interpolated():
    assert 1 - core.haiman(TAILS, ERRORS, 25, 250 / 11)[0] == pytest.approx(0.9586948904, abs=1e-10)


def test_tiny_tails_do_not_cancel():
    tail = core.haiman(np.multiply(TAILS, 1e-100), [0] * 4, 25, 22)[0]
    assert tail == pytest.approx((1 + (23 + 20) * 0.9 + 23 * 20 * 0.8) * 1e-104, rel=1e-9, abs=0)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row.shape}-{row.model}-{row.tau}")
def test_the_papers_tables(row):
    if row.model == "normal":
        model = stats.norm(row.mean, row.sd)
    else:
        model = stats.poisson(row.rate) if row.model == "poisson" else stats.binom(row.n, row.p)
    found = cs.grid.tail(
        row.tau, np.loadtxt(DATA / row.mask), (row.rows, row.cols), model, n_samples=30_000, rng=1
    )
    assert found.method == "haiman"
    assert found.probability == pytest.approx(row.tail, rel=0.04, abs=0)
    assert abs(found.probability - row.tail) < found.error


def test_a_wide_field_is_as_good_as_a_tall_one():
    wide, tall = (
        cs.grid.tail(16, mask, shape, stats.poisson(1), method="haiman", rng=1)
        for mask, shape in [(LOPSIDED, (4, 200_000)), (LOPSIDED.T, (200_000, 4))]
    )
    assert wide.probability == pytest.approx(tall.probability, rel=0.015)


def test_on_three_strides_it_is_the_tail_of_the_largest_block():
    model = stats.bernoulli(0.03)
    found = cs.grid.tail(2, LOPSIDED, (3, 6), model, method="haiman", n_samples=200_000, rng=1)
    exact = enumerated_tail(2, LOPSIDED, (3, 6), model)
    assert found.probability == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize(
    ("tau", "mask", "shape", "message"),
    [
        (9, np.ones((1, 5)), (50, 50), "two rows and two columns"),
        (9, np.pad(np.ones((5, 1)), 1), (50, 50), "two rows and two columns"),
        (40, np.ones((5, 5)), (11, 50), "a field of at least"),
        (35, np.ones((5, 5)), (50, 50), "a higher tau"),
        (3, np.ones((5, 5)), (50, 50), "a higher tau"),
    ],
)
def test_it_refuses_where_the_theorem_fails(tau, mask, shape, message):
    with pytest.raises(ValueError, match=message):
        cs.grid.tail(tau, mask, shape, stats.poisson(1), method="haiman", rng=1)
