import itertools

import numpy as np
import pytest
from scipy import stats

import clusterscan as cs
from grids_by_definition import LOPSIDED, enumerated_tail, simulated_maxima, window_sums


@pytest.mark.parametrize("alpha", [0.99, 0.6, 0.2, 0.05, 1e-4])
def test_the_critical_count_is_the_least_that_keeps_the_level(alpha):
    model = stats.bernoulli(0.2)
    least = next(tau for tau in range(5) if enumerated_tail(tau, LOPSIDED, (4, 4), model) <= alpha)
    assert cs.grid.critical_value(alpha, LOPSIDED, (4, 4), model, rng=1) == least


def test_critical_values_bracketed_by_the_papers_tables():
    setting = cs.masks.rectangle(11, 12), (250, 250)
    assert cs.grid.critical_value(0.05, *setting, stats.binom(5, 0.05), rng=1) == 61
    assert 56 < cs.grid.critical_value(0.01, *setting, stats.norm(), rng=1) < 57


@pytest.mark.parametrize("alpha", [0.9, 0.05, 1e-9])
def test_a_normal_critical_value_has_the_level(alpha):
    model = stats.norm(100, 3)
    tau = cs.grid.critical_value(alpha, [[1]], (6, 7), model, rng=1)
    assert -np.expm1(42 * model.logcdf(tau)) == pytest.approx(alpha, rel=0.02, abs=0)


def test_without_a_difference_the_power_is_the_level():
    model = stats.norm(3, 2)
    found = cs.grid.power(
        LOPSIDED, (15, 15), model, cluster=[[1]], cluster_model=model, n_samples=40_000, rng=1
    )
    assert found.power == pytest.approx(0.05, abs=0.005)
    assert found.error == pytest.approx(1.96 * np.sqrt(0.05 * 0.95 / 40_000), rel=0.1)


@pytest.mark.parametrize(
    ("model", "inside"),
    [
        (stats.bernoulli(0.01), stats.bernoulli(0.6)),
        (stats.binom(5, 0.1), stats.poisson(2)),
        (stats.norm(10, 2), stats.norm(13, 4)),
    ],
)
def test_power_against_numpy(model, inside):
    shape, cluster, rng = (6, 7), LOPSIDED[::-1], np.random.default_rng(0)
    tau = np.quantile(simulated_maxima(LOPSIDED, shape, model, 2000), 0.95)
    rejected = []
    for row, col in itertools.product(range(5), range(5)):
        fields = model.rvs((1000, *shape), random_state=rng)
        fields[:, row : row + 2, col : col + 3][:, cluster] = inside.rvs(
            (1000, 4), random_state=rng
        )
        rejected.append(window_sums(fields, LOPSIDED).max(axis=(1, 2)) > tau)
    options = {"critical_value": tau, "n_samples": 25_000, "rng": 1}
    found = cs.grid.power(LOPSIDED, shape, model, cluster=cluster, cluster_model=inside, **options)
    assert found.power == pytest.approx(np.mean(rejected), abs=3 * found.error)


def test_the_whole_cluster_is_planted_wherever_it_falls():
    ring = cs.masks.annulus(5, 8)
    options = {"cluster_model": stats.bernoulli(1), "critical_value": 123, "n_samples": 300}
    assert cs.grid.power(ring, (200, 300), stats.bernoulli(0), cluster=ring, **options).power == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cluster": np.ones((9, 9))}, "cluster .* is larger than the field"),
        ({"cluster": [[0]]}, "cluster is empty"),
        ({"cluster_model": stats.norm()}, "both be normal"),
        ({"alpha": 1}, "alpha must be above 0 and below 1"),
    ],
)
def test_bad_input_is_refused(change, message):
    options = {"cluster": [[1]], "cluster_model": stats.poisson(2), **change}
    with pytest.raises(ValueError, match=message):
        cs.grid.power(LOPSIDED, (8, 8), stats.poisson(1), **options)
