import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import clusterscan as cs
from clusterscan.simulate import counts, curves, events, nearest, values
from every_scan import SCANS

N = 20_000
LINE = np.arange(N)
HALF = LINE < N // 2
T = np.linspace(0, 1, 21)


@pytest.mark.parametrize(
    ("distribution", "law"),
    [
        ("gaussian", stats.norm),
        ("weibull", lambda mean: stats.weibull_min(2, scale=mean / math.gamma(1.5))),
        ("exponential", lambda mean: stats.expon(scale=mean)),
    ],
)
def test_values_have_the_paper_s_margins_and_copula(distribution, law):
    matrix = np.array([[1, 0.8, 0], [0.8, 1, -0.3], [0, -0.3, 1]])
    data = values(
        LINE, HALF, intensity=7, distribution=distribution, correlation=matrix, rng=1
    ).data
    for rows, mean in ((HALF, 17), (~HALF, 10)):
        assert min(stats.kstest(x, law(mean).cdf).pvalue for x in data[rows].T) > 1e-3
        scores = stats.norm.ppf(law(mean).cdf(data[rows]))
        np.testing.assert_allclose(np.corrcoef(scores.T), matrix, atol=0.035)


def papers_basis():
    def theta(k):
        if k == 1:
            return np.ones_like(T)
        return 2**0.5 * (np.sin(k * np.pi * T) if k % 2 == 0 else np.cos((k - 1) * np.pi * T))

    return np.array([math.sqrt(1.5 * 0.2**k) * theta(k) for k in range(1, 101)])


MEANS = np.column_stack([np.sin(2 * np.pi * T**2) ** 5, 1 + 2.3 * T + 3.4 * T**2 + 1.5 * T**3])


@pytest.mark.parametrize(
    ("distribution", "law"),
    [
        ("gaussian", stats.norm()),
        ("student", stats.t(4, scale=0.5**0.5)),
        ("chi-square", stats.chi2(4, loc=-(2**0.5), scale=8**-0.5)),
    ],
)
def test_curves_have_the_paper_s_coefficients(distribution, law):
    made = curves(LINE[:6000], distribution=distribution, correlation=0.5, n_times=len(T), rng=1)
    # The first terms are orthogonal on these times, so each coefficient is a projection.
    noise, basis = (made.data - MEANS)[:, :-1], papers_basis()[:4, :-1]
    found = np.einsum("itp,kt->ikp", noise, basis) / (basis**2).sum(axis=1)[:, None]
    assert min(stats.kstest(x, law.cdf).pvalue for x in found.reshape(len(found), -1).T) > 1e-4
    assert np.corrcoef(found.reshape(-1, 2).T)[0, 1] == pytest.approx(0.5, abs=0.04)
    # Student's terms share their site's divisor, and the others are independent.
    together = stats.spearmanr(np.abs(found[:, 0, 0]), np.abs(found[:, 1, 0])).statistic
    assert (together > 0.08) == (distribution == "student")


@pytest.mark.parametrize(
    ("shift", "expected"),
    [("linear", T), ("quadratic", T * (1 - T)), ("peak", np.exp(-100 * (T - 0.5) ** 2) / 3)],
)
def test_curves_are_shifted_in_the_cluster_alone(shift, expected):
    options = {"shift": shift, "intensity": 2.5, "n_times": len(T), "rng": 1}
    change = curves(range(4), [1, 3], **options).data - curves(range(4), **options).data
    wanted = np.einsum("i,t,p->itp", [0, 2.5, 0, 2.5], expected, [1, 1])
    np.testing.assert_allclose(change, wanted, atol=1e-14)


def test_one_variable_has_no_axis():
    assert values(range(5)).data.shape == (5,)
    assert curves(range(5), n_variables=1, n_times=7).data.shape == (5, 7)


@pytest.mark.parametrize("model", ["poisson", "bernoulli"])
def test_counts_follow_population_and_risk(model):
    people = np.array([1e6, 3e6, 0, 2e6, 0])
    made = counts(
        range(5), [1], population=people, n_cases=120_000, relative_risk=3, model=model, rng=1
    )
    expected = np.array([1, 9, 0, 2, 0]) * 10_000
    assert (np.abs(made.data - expected) <= 4 * np.sqrt(expected)).all()
    if model == "poisson":
        assert made.data.sum() == 120_000
    else:
        np.testing.assert_array_equal(made.data + made.arguments["controls"], people)


def test_a_population_is_matched_to_the_map_by_index():
    coords = pd.DataFrame({"x": [0, 1, 2], "y": 0}, index=list("abc"))
    made = counts(coords, population=pd.Series({"c": 5, "a": 0, "b": 0}), n_cases=9)
    assert made.data.tolist() == [0, 0, 9]


@pytest.mark.parametrize("wrap", [np.asarray, pd.DataFrame])
def test_events_split_the_population_by_risk(wrap):
    people = np.column_stack([LINE, -LINE])
    made = events(wrap(people), HALF, n_cases=600, relative_risk=3, rng=1)
    cases, others = np.asarray(made.data)[:, 0], np.asarray(made.arguments["population"])[:, 0]
    assert len(cases) == 600
    np.testing.assert_array_equal(np.sort(np.r_[cases, others]), LINE)
    np.testing.assert_array_equal(made.cluster, np.flatnonzero(cases < N // 2))
    assert len(made.cluster) / 600 == pytest.approx(0.75, abs=0.05)


@pytest.mark.parametrize("name", ["values", "curves", "poisson", "bernoulli", "events"])
def test_a_seed_repeats_the_data(name):
    first, again, other = (SCANS[name][1](rng=seed).data for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert not np.array_equal(first, other)


@given(
    st.integers(0, 10_000), st.integers(1, 15), st.sampled_from(["euclidean", "sphere", "wgs84"])
)
def test_the_nearest_sites_are_a_window_of_the_scan(seed, size, metric):
    coords = np.random.default_rng(seed).uniform([170, 60], [190, 70], (30, 2))
    cluster = nearest(coords, coords[0], size, metric=metric)
    made = values(coords, cluster, intensity=1000, rng=seed)
    found = cs.scan_values(made.data, coords, method="gaussian", metric=metric, n_resamples=0)
    np.testing.assert_array_equal(found.most_likely.sites, cluster)


def test_a_row_of_a_frame_is_a_center_whatever_its_order():
    towns = pd.DataFrame({"lat": [10, 40, 41], "lon": [40, 10, 11]})
    assert nearest(towns, towns.loc[1], 2).tolist() == [1, 2]


FIVE = np.arange(10.0).reshape(5, 2)


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: values(5), TypeError, "coords must have a row"),
        (lambda: values(FIVE, 3), TypeError, "cluster must be a sequence"),
        (lambda: values(FIVE, ["a"]), TypeError, "cluster must be a sequence"),
        (lambda: values(FIVE, [5]), ValueError, "from 0 to 4, not 5"),
        (lambda: values(FIVE, [-1]), ValueError, "from 0 to 4, not -1"),
        (lambda: values(FIVE, [0, 1, 1, 0, 0]), ValueError, "pass booleans"),
        (lambda: values(FIVE, [True, False]), ValueError, "2 booleans for 5 sites"),
        (lambda: values(FIVE, distribution="cauchy"), ValueError, "distribution must be"),
        (lambda: values(FIVE, intensity=math.inf), ValueError, "intensity must be finite"),
        (lambda: values(FIVE, [0], intensity=-10, distribution="weibull"), ValueError, "positive"),
        (lambda: values(FIVE, n_variables=3, correlation=-0.6), ValueError, "positive definite"),
        (lambda: values(FIVE, correlation=math.nan), ValueError, "from -1 to 1"),
        (lambda: values(FIVE, correlation=[[1, 0.5], [0, 1]]), ValueError, "symmetric"),
        (lambda: values(FIVE, n_variables=3, correlation=np.eye(2)), ValueError, r"\(3, 3\)"),
        (lambda: curves(FIVE, distribution="chi-square", correlation=-0.2), ValueError, "negative"),
        (lambda: curves(FIVE, shift="step"), ValueError, "shift must be"),
        (lambda: counts(FIVE, population=[1, 2], n_cases=3), ValueError, r"shape \(5,\)"),
        (lambda: counts(FIVE, population=0, n_cases=3), ValueError, "nobody is at risk"),
        (lambda: counts(FIVE, population=-1, n_cases=3), ValueError, "negative"),
        (
            lambda: counts(FIVE, population=2, n_cases=11, model="bernoulli"),
            ValueError,
            "at most 1",
        ),
        (lambda: counts(FIVE, population=2.5, n_cases=1, model="bernoulli"), ValueError, "people"),
        (lambda: events(FIVE, n_cases=6), ValueError, "n_cases must be at most 5"),
        (lambda: events(FIVE, [0], n_cases=1, relative_risk=-1), ValueError, "relative_risk"),
        (lambda: nearest(FIVE, 0, 2), ValueError, r"center must be a point \(x, y\)"),
        (lambda: nearest(FIVE, (0, 0), 6), ValueError, "n_sites must be at most 5"),
    ],
)
def test_bad_input(make, error, words):
    with pytest.raises(error, match=words):
        make()


def test_booleans_with_an_index_mark_the_sites_that_they_name():
    coords = pd.DataFrame({"x": range(4), "y": 0}, index=list("abcd"))
    marked = pd.Series([True, False, False, False], index=list("dcba"))
    assert values(coords, marked).cluster.tolist() == [3]
    assert curves(coords, marked).cluster.tolist() == [3]
    assert counts(coords, marked, population=10, n_cases=5).cluster.tolist() == [3]
    assert events(coords, marked, n_cases=4).cluster.tolist() == [3]
    with pytest.raises(ValueError, match="cannot be matched by index"):
        values(coords, marked.reset_index(drop=True))
