"""`catchstats classify build` and `catchstats classify assign`."""

import io
import json

import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

from benchmarks.planted_rivers import STRANGER, Catches, simulate


@pytest.fixture
def planted(tmp_path, monkeypatch):
    """Members in old.csv, as a continental spreadsheet saves them, and new rivers in new.csv."""
    monkeypatch.chdir(tmp_path)
    members, new, truth = simulate(Catches((4, 4)), 1, 3, 1)
    members.rename(columns=str.title).to_csv("old.csv", index=False, sep=";")
    new.to_csv("new.csv", index=False)
    return truth


def test_a_scheme_is_built_and_saved_and_places_new_rivers(command, planted):
    built = command("classify", "build", "old.csv", "--save", "s.json", "--format", "json")
    placed = command("classify", "assign", "s.json", "new.csv", "--format", "csv")
    new = pd.read_csv(io.StringIO(placed.out))
    stranger = new["river"].map(planted) == STRANGER
    rivers = pd.concat([pd.DataFrame(json.loads(built.out)), new[~stranger]])
    assert "8 rivers in 2 clusters" in built.err
    assert len(rivers) == 11
    assert new["fits"][stranger].tolist() == [False]
    assert adjusted_rand_score(rivers["cluster"], rivers["river"].map(planted)) == 1


def test_text_describes_each_cluster_and_names_the_rivers_left_out(command, planted, tmp_path):
    with (tmp_path / "old.csv").open("a") as file:
        file.write("Brief;2000;12\n")
    outcome = command("classify", "build", "old.csv", "--by", "elliott")
    assert all(words in outcome.out for words in ("Medium catch", "index_river", "River 007"))
    assert "Left out. Brief has too few years" in outcome.err


def test_months_across_the_columns_are_read_by_name(command, planted):
    months = {"River": list("ABCD"), "Year": 2020, "May": [90, 80, 9, 8], "Sept": [9, 8, 90, 80]}
    pd.DataFrame(months).to_csv("wide.csv", index=False)
    outcome = command("classify", "build", "wide.csv", "--by", "timing", "--table", "clusters")
    assert "Peaks in September, with 9% of the catch before June" in outcome.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["build", "old.csv", "--by", "timing"], "no column 'month'"),
        (["build", "old.csv", "--clusters", 8], "2 to 7"),
        (["build", "old.csv", "--remove-flow"], "no column 'flow'"),
        (["build", "old.csv", "--linkage", "wards"], "Did you mean 'ward'"),
        (["build", "old.csv", "--minimum-years", 30], "at least 30 years"),
        (["build", "old.csv", "--species", "salmon"], "among a dataset's catches"),
        (["build", "old.csv", "--by", "elliott", "--table", "evidence"], "no evidence"),
        (["assign", "new.csv", "old.csv"], "is not JSON"),
    ],
)
def test_bad_input_prints_no_table(command, planted, arguments, message):
    outcome = command("classify", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
