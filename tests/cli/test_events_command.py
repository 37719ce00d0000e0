"""clusterscan events."""

import json

import numpy as np
import pandas as pd
import pytest

import clusterscan as cs
import events_by_definition as definition
from clusterscan.cli import main

TEST = ["--resamples", "39", "--seed", "3"]


@pytest.fixture
def write(tmp_path):
    def write(name, points, columns="xyz", /, **more):
        frame = pd.DataFrame({**more, **dict(zip(columns, points.T, strict=False))})
        frame.to_csv(tmp_path / name, index=False)
        return str(tmp_path / name)

    return write


@pytest.mark.parametrize(
    ("n_axes", "columns", "options", "arguments"),
    [
        (2, "xy", "", {}),
        (3, "xyz", "--start 2", {"start": 2}),
        (2, ["lon", "lat"], "", {"metric": "wgs84"}),
        (2, "ab", "--coords a,b --metric sphere --id name", {"metric": "sphere"}),
        (2, "xy", "--bounds -1,2,-.5,1", {"bounds": [(-1, 2), (-0.5, 1)]}),
        (2, "xy", "--max-breaks 2 --min-segment 0.2", {"max_breaks": 2, "min_segment": 0.2}),
    ],
)
@pytest.mark.parametrize("uniform", [False, True])
def test_same_answer_as_python(write, capsys, n_axes, columns, options, arguments, uniform):
    cases, people = definition.planted(1, n_axes)
    names = [f"c{row}" for row in range(len(cases))]
    files = [write("cases.csv", cases, columns, name=names)]
    files += [] if uniform else ["--population-file", write("people.csv", people, columns)]
    assert main(["events", *files, *options.split(), *TEST, "--alpha", "1", "--json"]) == 0
    out, err = capsys.readouterr()
    found = json.loads(out)
    expected = cs.scan_events(
        cases, None if uniform else people, **arguments, n_resamples=39, rng=3, alpha=1
    )
    assert (found["statistic"], found["pvalue"]) == (expected.statistic, expected.pvalue)
    assert found["clusters"][0]["ids"] == [names[row] for row in expected.most_likely.sites]
    assert ("population is uniform" in err) == uniform


def test_saved_result_loads_back(write, tmp_path):
    cases, _ = definition.planted(1)
    assert main(["events", write("c.csv", cases), *TEST, "--out", str(tmp_path / "r.json")]) == 0
    expected = cs.scan_events(cases, n_resamples=0)
    pd.testing.assert_frame_equal(cs.load(tmp_path / "r.json").trajectory, expected.trajectory)


def test_a_column_of_counts_is_not_dropped_in_silence(write, capsys):
    cases, people = definition.planted(1)
    counted = write("p.csv", people, population=np.arange(len(people)))
    assert main(["events", write("c.csv", cases), "--population-file", counted, *TEST]) == 0
    assert "each row counts as one person" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--bounds 0,1,0", "a min and a max for each axis"),
        ("--bounds 0,0.5,0,1", "outside the bounds"),
        ("--min-segment 0.01", "Raise --min-segment"),
        ("--population-file nowhere.csv", "nowhere.csv"),
    ],
)
def test_bad_input(write, capsys, options, message):
    assert main(["events", write("c.csv", definition.planted(1)[0]), *options.split()]) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err
