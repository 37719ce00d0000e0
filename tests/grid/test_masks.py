from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clusterscan import masks
from grids_by_definition import DATA

points = st.tuples(st.integers(-12, 12), st.integers(-12, 12))


@pytest.mark.parametrize(
    ("name", "mask"),
    [
        ("triangle", masks.polygon([(13, 0), (0, 9), (13, 17)])),
        ("rectangle", masks.rectangle(11, 12)),
        ("quadrilateral", masks.polygon([(9, 0), (3, 8), (0, 17), (13, 13)])),
        ("circle", masks.circle(6)),
        ("ellipse", masks.ellipse(9, 4)),
        ("annulus", masks.annulus(5, 8)),
    ],
)
def test_the_papers_masks(name, mask):
    expected = np.loadtxt(DATA / "masks" / f"{name}.txt").astype(bool)
    np.testing.assert_array_equal(mask, expected, strict=True)


@given(st.integers(1, 60), st.integers(1, 60))
def test_ellipse_follows_the_midpoint_rule(a, b):
    i, j = np.abs(np.mgrid[-a : a + 1, -b : b + 1])

    def f(i, j):
        return b * b * i * i + a * a * j * j - a * a * b * b

    inside = f(i, j) + np.minimum(f(np.maximum(i - 1, 0), j), f(i, np.maximum(j - 1, 0))) < 0
    np.testing.assert_array_equal(masks.ellipse(a, b), inside)


def nearest_cells(start, end):
    along = int(abs(end[1] - start[1]) >= abs(end[0] - start[0]))
    steps = max(abs(end[along] - start[along]), 1)
    cells = set()
    for step in range(steps + 1):
        row, col = (a + Fraction(step, steps) * (b - a) for a, b in zip(start, end, strict=True))
        cells |= {
            (r, c)
            for r in (row // 1, row // 1 + 1)
            for c in (col // 1, col // 1 + 1)
            if max(abs(r - row), abs(c - col)) <= Fraction(1, 2)
        }
    return cells


def cells_of(mask, corners):
    return set(map(tuple, (np.argwhere(mask) + np.min(corners, axis=0)).tolist()))


@given(points, points)
def test_line_takes_the_nearest_cells(start, end):
    assert cells_of(masks.line(start, end), [start, end]) == nearest_cells(start, end)


@given(st.lists(points, min_size=3, max_size=8))
def test_polygon_is_its_edges_and_what_they_wind_around(vertices):
    edges = list(zip(vertices, vertices[1:] + vertices[:1], strict=True))
    expected = set().union(*(nearest_cells(*edge) for edge in edges))
    cells = np.mgrid[-12:13, -12:13].reshape(2, -1).T
    z = cells @ [1, 1j]
    turn = sum(np.angle((complex(*b) - z) * np.conj(complex(*a) - z)) for a, b in edges)
    expected |= set(map(tuple, cells[np.abs(turn) > 6].tolist()))
    assert cells_of(masks.polygon(vertices), vertices) == expected


def test_a_notch_stays_empty():
    expected = np.ones((7, 9), dtype=bool)
    expected[:4, 3:6] = False
    u_shape = [(0, 0), (6, 0), (6, 8), (0, 8), (0, 6), (4, 6), (4, 2), (0, 2)]
    np.testing.assert_array_equal(masks.polygon(u_shape), expected)


@pytest.mark.parametrize(
    ("shape", "arguments", "message"),
    [
        (masks.circle, (0,), "radius must be at least 1"),
        (masks.circle, (2.5,), "radius must be a whole number"),
        (masks.circle, (10**6,), "at most 100,000,000 cells"),
        (masks.rectangle, (3, -1), "cols must be at least 1"),
        (masks.annulus, (5, 5), "less than outer"),
        (masks.line, ((0, 0), (1, 2, 3)), "end must be a .row, column. pair"),
        (masks.line, ((0, np.nan), (1, 2)), "start must hold whole numbers"),
        (masks.polygon, ([(0, 0), (1, 1)],), "at least 3 vertices"),
        (masks.polygon, ([(0, 0), (1, 1), (0.5, 3)],), "not 0.5"),
        (masks.polygon, ([(0, 0), (2**31, 1), (0, 2**31)],), "at most 100,000,000 cells"),
    ],
)
def test_bad_sizes_are_refused(shape, arguments, message):
    with pytest.raises(ValueError, match=message):
        shape(*arguments)
