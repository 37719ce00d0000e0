import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import integrate, stats

import clusterscan as cs
from grids_by_definition import LOPSIDED, enumerated_tail, simulated_maxima

CELL = np.ones((1, 1))
DISC = cs.masks.circle(6)


def assert_within_error(found, exact, slack=0.0):
    """Two errors are 3.9 standard errors."""
    assert abs(found.probability - exact) <= 2 * found.error + slack + 1e-9 * exact


@pytest.mark.parametrize("method", ["auto", "importance", "simulation"])
@pytest.mark.parametrize(
    ("tau", "mask", "shape", "model", "exact"),
    [
        (2, LOPSIDED, (4, 4), stats.bernoulli(0.2), 0.1334900125),
        (3, LOPSIDED, (3, 4), stats.binom(2, 0.2), 0.1745397103),
        (4, np.ones((1, 15)), (1, 1000), stats.bernoulli(0.05), 1 - 0.8538572927),
        (4, np.ones((15, 1)), (1000, 1), stats.bernoulli(0.05), 1 - 0.8538572927),
        (4, np.ones((1, 15)), (2, 1000), stats.bernoulli(0.05), 1 - 0.8538572927**2),
        (4.7, np.ones((15, 1)), (1000, 2), stats.bernoulli(0.05), 1 - 0.8538572927**2),
    ],
)
def test_exact_values(tau, mask, shape, model, exact, method):
    found = cs.grid.tail(tau, mask, shape, model, method=method, n_samples=20_000, rng=1)
    assert found.method == ("importance" if method == "auto" else method)
    assert found.error < 0.04 * exact
    assert_within_error(found, exact)


@given(
    arrays(bool, st.tuples(st.integers(1, 3), st.integers(1, 3))).filter(np.any),
    st.sampled_from(
        [
            (stats.bernoulli(0.01), (3, 4)),
            (stats.bernoulli(0.8), (4, 3)),
            (stats.binom(2, 0.15), (3, 3)),
            (stats.poisson(0.02), (3, 3)),
            (stats.poisson(0.2), (3, 3)),
        ]
    ),
    st.integers(0, 2),
    st.sampled_from(["auto", "importance", "simulation"]),
)
def test_tiny_fields_against_enumeration(mask, case, tau, method):
    model, shape = case
    found = cs.grid.tail(tau, mask, shape, model, method=method, n_samples=20_000, rng=1)
    exact = enumerated_tail(tau, mask, shape, model)
    assert_within_error(found, exact, slack=2e-4 * exact)


@pytest.mark.parametrize(
    ("model", "total"),
    [
        (stats.poisson(0.25), stats.poisson(1)),
        (stats.poisson(1e4), stats.poisson(4e4)),
        (stats.binom(500, 0.9), stats.binom(2000, 0.9)),
        (stats.norm(-3, 2), stats.norm(-12, 4)),
    ],
)
@pytest.mark.parametrize("z", [-3, 0, 2, 7])
def test_one_position_has_the_tail_of_one_sum(model, total, z):
    tau = total.mean() + z * total.std()
    found = cs.grid.tail(tau, LOPSIDED, LOPSIDED.shape, model)
    assert found.probability == pytest.approx(total.sf(tau), rel=1e-8, abs=0)


def test_the_far_tail_of_a_large_count_keeps_its_digits():
    # Summed in 28-digit decimals. SciPy's poisson.sf is 0.05% off here.
    found = cs.grid.tail(4_014_000, LOPSIDED, LOPSIDED.shape, stats.poisson(1e6))
    assert found.probability == pytest.approx(1.3144686739104864e-12, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    "model",
    [
        stats.norm(5, 2),
        stats.poisson(0.02),
        stats.poisson(7),
        stats.poisson(1e5),
        stats.binom(40, 0.9),
        stats.binom(10**6, 0.3),
    ],
)
@pytest.mark.parametrize(("level", "cells"), [(0.9, 1), (0.5, 1), (0.01, 51), (1e-4, 500)])
def test_samplers_draw_their_distribution(model, level, cells):
    tau = model.isf(level)
    n_samples = 100_000 if cells == 1 else 5000
    found = cs.grid.tail(
        tau, CELL, (1, cells), model, method="simulation", n_samples=n_samples, rng=1
    )
    assert_within_error(found, 1 - model.cdf(tau) ** cells)


@pytest.mark.parametrize(
    "model",
    [
        stats.norm(5, 2),
        stats.poisson(3),
        stats.poisson(20_000),
        stats.binom(6, 0.8),
        stats.binom(50_000, 0.4),
    ],
)
@pytest.mark.parametrize(("shape", "method"), [((4, 5), "importance"), ((20, 24), "haiman")])
def test_planted_windows_against_numpy(model, shape, method):
    mask = np.array([[1, 1, 0], [1, 1, 1], [0, 1, 0]], dtype=bool)
    maxima = simulated_maxima(mask, shape, model, 100_000 if method == "importance" else 4000)
    tau = np.quantile(maxima, 0.85)
    share = np.mean(maxima > tau)
    found = cs.grid.tail(tau, mask, shape, model, method=method, n_samples=20_000, rng=1)
    assert found.probability == pytest.approx(share, abs=4 * np.sqrt(share / len(maxima)))


@pytest.mark.parametrize("tau", [1, 12, 40])
def test_two_overlapping_normal_windows(tau):
    # Given the shared cell x, the two windows are independent.
    def density(x):
        other = stats.norm.sf(tau - x)
        return stats.norm.pdf(x) * other * (2 - other)

    exact = integrate.quad(density, tau / 2 - 9, tau / 2 + 9, epsabs=0)[0]
    found = cs.grid.tail(tau, [[1, 1]], (1, 3), stats.norm(), method="importance", rng=1)
    assert_within_error(found, exact, slack=1e-3 * exact)


def test_a_tail_of_1e_12_has_a_small_relative_error():
    approximated, sampled = (
        cs.grid.tail(9, DISC, (250, 250), stats.bernoulli(0.001), method=method, rng=1)
        for method in ("auto", "importance")
    )
    for found, error in ((approximated, 0.08), (sampled, 0.01)):
        assert found.probability == pytest.approx(4.86192e-12, rel=0.02, abs=0)
        assert 0 < found.error <= error * found.probability


def test_errors_cover_the_truth_95_times_in_100():
    exact, mask = 1 - 0.8538572927, np.ones((1, 15))
    found = [
        cs.grid.tail(4, mask, (1, 1000), stats.bernoulli(0.05), n_samples=1000, rng=seed, threads=1)
        for seed in range(300)
    ]
    assert 0.91 < np.mean([abs(tail.probability - exact) <= tail.error for tail in found]) < 0.99


@pytest.mark.parametrize("method", ["auto", "importance", "simulation"])
@pytest.mark.parametrize("model", [stats.poisson(0.25), stats.norm(0.25, 0.5)])
@pytest.mark.parametrize("tau", [-np.inf, -1, 0, 30])
def test_below_the_mean_the_tail_is_nearly_1(tau, model, method):
    found = cs.grid.tail(tau, DISC, (100, 100), model, method=method, n_samples=500, rng=1)
    assert 0.95 < found.probability <= 1


@pytest.mark.parametrize("method", ["auto", "haiman", "importance", "simulation"])
@pytest.mark.parametrize(
    ("tau", "model"),
    [
        (129, stats.bernoulli(0.5)),
        (0, stats.poisson(0)),
        (1e300, stats.poisson(1)),
        (np.inf, stats.norm()),
    ],
)
def test_an_impossible_sum_has_tail_0(tau, model, method):
    assert cs.grid.tail(tau, DISC, (50, 50), model, method=method, n_samples=50).probability == 0


def test_auto_simulates_common_events_unless_the_field_is_large():
    mask, model = np.ones((3, 3)), stats.norm()
    assert cs.grid.tail(10, mask, (40, 40), model, n_samples=500, rng=1).method == "simulation"
    found = cs.grid.tail(17.5, mask, (10_000, 20_000), model, rng=1)
    assert (found.method, round(found.probability, 1)) == ("haiman", 0.4)


def test_empty_margins_of_a_mask_only_shrink_the_field():
    padded = np.pad(LOPSIDED, ((1, 2), (0, 4)))
    model = stats.poisson(1)
    assert cs.grid.tail(13, padded, (23, 34), model, rng=1) == cs.grid.tail(
        13, LOPSIDED, (20, 30), model, rng=1
    )


@pytest.mark.parametrize("method", ["haiman", "importance", "simulation"])
@pytest.mark.parametrize("model", [stats.poisson(1), stats.norm(1, 1)])
def test_threads_and_instruction_sets_change_nothing(model, method, monkeypatch):
    answers = set()
    for threads, simd in [(1, "baseline"), (2, "avx2"), (5, "avx512")]:
        monkeypatch.setenv("CLUSTERSCAN_SIMD", simd)
        options = {"method": method, "n_samples": 2000, "rng": 7, "threads": threads}
        answers.add(cs.grid.tail(39, cs.masks.circle(2), (30, 37), model, **options))
    assert len(answers) == 1
    assert answers.pop().probability > 0


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"mask": np.zeros((3, 3))}, ValueError, "mask is empty"),
        ({"mask": np.ones((0, 3))}, ValueError, "mask is empty"),
        ({"mask": np.ones((3, 21))}, ValueError, r"\(3 x 21\) is larger than the field \(20 x 20"),
        ({"mask": [[1, 2]]}, ValueError, "only 0 and 1, but has 2 at row 0, column 1"),
        ({"mask": [1, 1]}, ValueError, "mask must have shape"),
        ({"shape": 20}, TypeError, "shape must be a pair"),
        ({"shape": (20, 0)}, ValueError, "shape's columns must be at least 1"),
        ({"tau": np.nan}, ValueError, "tau must be a number"),
        ({"model": "poisson"}, TypeError, "model must be a SciPy distribution"),
        ({"model": stats.poisson}, TypeError, "with its parameters"),
        ({"model": stats.gamma(2)}, ValueError, "not gamma"),
        ({"model": stats.poisson(1, 3)}, ValueError, "must count from 0"),
        ({"model": stats.poisson([1, 2])}, ValueError, "the same for every cell"),
        ({"model": stats.poisson(-1)}, ValueError, "at least 0, not -1"),
        ({"model": stats.poisson(1e18)}, ValueError, "too large"),
        ({"model": stats.binom(2.5, 0.1)}, ValueError, "n must be a whole number"),
        ({"model": stats.bernoulli(p=2)}, ValueError, "p must be from 0 to 1"),
        ({"model": stats.norm(scale=0)}, ValueError, "standard deviation above 0"),
        ({"method": "exact"}, ValueError, "method must be one of"),
        ({"n_samples": 1}, ValueError, "n_samples must be at least 2"),
        ({"shape": (10**9, 10**9), "method": "simulation"}, ValueError, "too large"),
        ({"shape": (10**9, 10**9), "method": "importance"}, ValueError, "would have to hold"),
    ],
)
def test_bad_input_is_refused(change, error, message):
    arguments = {"tau": 9, "mask": LOPSIDED, "shape": (20, 20), "model": stats.poisson(1)}
    with pytest.raises(error, match=message):
        cs.grid.tail(**{**arguments, **change})
