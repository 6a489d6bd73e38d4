import io
import json

import pandas as pd
import pytest

import catchstats as cs

ONE = ("--river", "Aldwen", "--species", "salmon")


@pytest.fixture(scope="module")
def two_rivers(root, tmp_path_factory):
    """The demo's first gauged river and one without a gauge, which load quickly."""
    demo, folder = root / "data" / "demo", tmp_path_factory.mktemp("two-rivers")
    (folder / "dataset.yml").write_text("format: 1\ntitle: Two rivers\nsimulated: true\n")
    for name in ("rivers.csv", "catches.csv", "flows.csv", "counts.csv"):
        table = pd.read_csv(demo / name, dtype=str)
        table[table["river"].isin(["Aldwen", "Eskel"])].to_csv(folder / name, index=False)
    return folder


@pytest.fixture
def run(command, two_rivers):
    return lambda name, *options: command(name, two_rivers, *options)


def test_the_index_prints_what_python_gives(run, demo):
    outcome = run("index", *ONE, "--format", "csv")
    expected = cs.abundance_index(demo, river="Aldwen", species="salmon")
    pd.testing.assert_series_equal(
        pd.read_csv(io.StringIO(outcome.out))["index"], expected["index"]
    )
    assert "simulated" in outcome.err


@pytest.mark.parametrize(("option", "column"), [("--trends", "trend"), ("--counters", "measure")])
def test_the_index_has_trends_and_a_comparison_with_counters(run, option, column):
    assert column in json.loads(run("index", *ONE, option, "--format", "json").out)[0]


def test_the_bands_of_an_earlier_year_hold_that_year(run):
    rows = json.loads(run("bands", *ONE, "--year", 2015, "--format", "json").out)
    assert {row["year"] for row in rows} == {2015}


def test_a_cut_can_be_a_percentage(run):
    outcome = run("abstraction", *ONE, "--cut", "40%", "--format", "json")
    assert json.loads(outcome.out)[0]["flow_change"] == pytest.approx(-0.4)
    assert "outside the observed flows" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["abstraction", "--cut", "10"], "10% or 0.1"),
        (["abstraction"], "--cut"),
        (["index", "--river", "Aldwin"], "Did you mean 'Aldwen'"),
        (["index", "--river", "Eskel"], "Eskel has no flows"),
        (["bands", *ONE, "--year", 2030], "2024"),
        (["bands", *ONE, "--year", 1990], "begin in 2000"),
    ],
)
def test_bad_input_exits_2_with_the_cure(run, arguments, cure):
    outcome = run(*arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert cure in outcome.err
