"""The stated treatment of each awkward year. Each river here is one case, in 2020."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from tests.escapement.rivers import rod_rivers, rows


def estimated(data):
    with pytest.warns(cs.CatchstatsWarning) as warned:
        table = cs.estimate_runs(data)
    return table.query("year == 2020").set_index("river"), " ".join(str(w.message) for w in warned)


@pytest.fixture(scope="module")
def without_counts():
    catches = rows(
        "river year month retained",
        *(["Blank", 2020, None, 0], ["Closed", 2020, None, 0], ["Effortless", 2020, None, 150]),
        *(["Tiny", 2019, None, 3], ["Tiny", 2020, None, 0]),
        *(["Large", 2019, None, 300], ["Large", 2020, None, 0]),
        *(["Quiet", 2018, None, 90], ["Quiet", 2019, None, 90], ["Quiet", 2020, None, 0]),
        *(["Shut", 2019, None, 90], ["Unknown", 2020, None, None]),
        *(["Patchy", 2020, 6, 50], ["Patchy", 2020, 7, None]),
    )
    effort = rows(
        "river year effort",
        *(["Blank", 2020, 400], ["Closed", 2020, 0], ["Effortless", 2020, 0], ["Shut", 2020, 0]),
        *(["Quiet", 2018, 900], ["Quiet", 2019, 900], ["Quiet", 2020, 5]),
    )
    return estimated(rod_rivers(catches, effort=effort))


@pytest.fixture(scope="module")
def with_counts():
    catches = rows(
        "river retained released",
        *(["Overkilled", 100, 50], ["Recaught", 10, 300], ["Gappy", 20, 0], ["Whole", 20, 0]),
        ["Closed", 0, 0],
    )
    annual = rows(
        "river count position",
        *(["Overkilled", 60, "below_fishery"], ["Recaught", 200, "below_fishery"]),
        *(["Unrecorded", 500, "above_fishery"], ["Closed", 700, "below_fishery"]),
        year=2020,
    )
    monthly = rows(
        "river year month count",
        *(["Gappy", 2019, 6, 100], ["Gappy", 2019, 7, 100], ["Gappy", 2020, 6, 100]),
        *(["Whole", 2019, 1, 2], ["Whole", 2019, 7, 200], ["Whole", 2020, 7, 180]),
    )
    counts = pd.concat([annual, monthly.assign(position="below_fishery")], ignore_index=True)
    return estimated(rod_rivers(catches, counts=counts, effort=rows("river effort", ["Closed", 0])))


@pytest.mark.parametrize(
    ("river", "run", "note"),
    [
        ("Blank", 2, "half a fish"),
        ("Tiny", 2, "half a fish"),
        ("Large", np.nan, "nothing shows that anyone fished"),
        ("Closed", np.nan, "closed"),
        ("Quiet", np.nan, "barely fished"),
        ("Shut", np.nan, "closed"),
        ("Unknown", np.nan, "no record"),
        ("Effortless", 600, "no declared effort"),
        ("Patchy", 200, "too low"),
    ],
)
def test_no_catch_never_means_no_fish_and_each_rule_is_noted(without_counts, river, run, note):
    row = without_counts[0].loc[river]
    assert row["run"] == pytest.approx(run, nan_ok=True)
    assert row["basis"] == ("not estimated" if np.isnan(run) else "default rate")
    assert note in row["note"]


def test_a_river_with_no_estimate_in_any_year_is_named(without_counts):
    assert "leaves out 2 rivers. Closed and Unknown" in without_counts[1]


def test_a_count_below_the_kill_is_set_aside(with_counts):
    table, warned = with_counts
    assert table["basis"]["Overkilled"] != "count"
    assert table["run_lower"]["Overkilled"] >= 100
    assert "Overkilled (2020): rods kept more fish than were counted" in warned


def test_a_count_below_the_catch_stands_if_the_fish_were_released(with_counts):
    row = with_counts[0].loc["Recaught"]
    assert row[["run", "spawners"]].tolist() == pytest.approx([200, (200 - 10 - 30) * 0.9])
    assert "caught again" in row["note"]


def test_monthly_counts_stand_only_if_their_months_bring_nine_fish_in_ten(with_counts):
    table, warned = with_counts
    assert (table["basis"]["Whole"], table["run"]["Whole"]) == ("count", 180)
    assert table["basis"]["Gappy"] != "count"
    assert "Gappy (2020): the count does not cover the year" in warned


def test_a_count_serves_a_closed_or_unrecorded_fishery(with_counts):
    found = with_counts[0].loc[["Closed", "Unrecorded"], ["run", "spawners"]]
    np.testing.assert_allclose(found, [[700, 630], [np.nan, 450]])
