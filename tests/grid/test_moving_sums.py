import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import signal

import clusterscan as cs
from grids_by_definition import LOPSIDED, window_sums


@given(
    arrays(bool, st.tuples(st.integers(1, 9), st.integers(1, 40))).filter(np.any),
    st.integers(0, 30),
    st.integers(0, 30),
)
def test_any_mask_gives_scipys_correlation(mask, more_rows, more_cols):
    field = np.random.default_rng(0).integers(-99, 99, np.add(mask.shape, (more_rows, more_cols)))
    expected = signal.correlate2d(field, mask.astype(int), mode="valid")
    np.testing.assert_array_equal(cs.grid.moving_sums(field, mask), expected)


@pytest.mark.parametrize(
    "mask",
    [
        LOPSIDED,
        cs.masks.annulus(5, 8),
        cs.masks.polygon([(9, 0), (3, 8), (0, 17), (13, 13)]),
        cs.masks.rectangle(1, 150),
        cs.masks.rectangle(70, 2),
    ],
)
def test_large_fields_agree_with_scipy_on_every_instruction_set(mask, monkeypatch):
    field = np.random.default_rng(0).normal(size=(301, 203))
    sums = cs.grid.moving_sums(field, mask)
    np.testing.assert_allclose(sums, signal.correlate(field, mask * 1.0, "valid"), atol=1e-11)
    for simd in ("baseline", "avx2"):
        monkeypatch.setenv("CLUSTERSCAN_SIMD", simd)
        np.testing.assert_array_equal(cs.grid.moving_sums(field, mask), sums)


@pytest.mark.parametrize("odd", [np.nan, -3.4e38])
def test_an_odd_cell_spoils_only_the_windows_that_hold_it(odd):
    field = np.random.default_rng(0).normal(size=(40, 40))
    field[20, 3] = odd
    mask = cs.masks.annulus(2, 4)
    np.testing.assert_allclose(
        cs.grid.moving_sums(field, mask), window_sums(field, mask), rtol=1e-12, atol=1e-12
    )
