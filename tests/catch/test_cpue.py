import numpy as np
import pandas as pd
import pytest
from scipy.stats import gmean

import catchstats as cs
from catchstats.catch import standardise_cpue

STOCK = np.exp(-0.1 * np.arange(8))
TRUTH = STOCK / gmean(STOCK)
TERMS = ["angler", "log(flow)"]


def logbooks(seed, trips=1600):
    """A falling stock, hidden because skilled anglers take over."""
    random = np.random.default_rng(seed)
    year = random.integers(0, 8, trips)
    skilled = random.random(trips) < 0.1 + 0.11 * year
    flow, effort = random.lognormal(0, 0.5, trips), random.uniform(1, 8, trips)
    mean = 0.15 * STOCK[year] * np.where(skilled, 3, 1) * flow**0.5 * effort
    columns = {
        "year": 2000 + year,
        "angler": np.where(skilled, "skilled", "novice"),
        "flow": flow,
        "effort": effort,
        "catch": random.negative_binomial(3, 3 / (3 + mean)),
    }
    return pd.DataFrame(columns)


@pytest.mark.parametrize(
    "family", ["negative_binomial", "quasipoisson", "tweedie", "delta_gamma", "delta_lognormal"]
)
def test_the_index_finds_the_fall_that_the_nominal_rate_hides(family):
    trips = logbooks(1)
    if family == "tweedie":  # Weights: a sum of gamma variables.
        trips["catch"] = np.random.default_rng(1).gamma(4 * trips["catch"], 0.8)
    table = standardise_cpue(trips, TERMS, family=family).table
    errors = np.log(table[["index", "nominal"]].div(TRUTH, axis=0)).std()
    assert errors["index"] < errors["nominal"] / 2.5


@pytest.mark.parametrize("family", ["negative_binomial", "delta_gamma"])
def test_the_intervals_cover_the_truth(family):
    tables = [
        standardise_cpue(logbooks(seed, 600), TERMS, family=family).table for seed in range(40)
    ]
    covered = [(table["lower"] < TRUTH) & (table["upper"] > TRUTH) for table in tables]
    assert 0.92 <= np.mean(covered) <= 0.98


def test_with_no_terms_a_poisson_index_is_the_nominal_rate():
    table = standardise_cpue(logbooks(2), [], family="poisson").table
    np.testing.assert_allclose(table["index"], table["nominal"])


@pytest.mark.parametrize("kind", [str, float, "category"])
def test_years_are_numbers_however_the_table_holds_them(kind):
    table = standardise_cpue(logbooks(2).astype({"year": kind}), [], family="poisson").table
    assert table["year"].tolist() == list(range(2000, 2008))


def test_a_terms_influence_is_its_mean_contribution_in_the_year():
    trips = logbooks(3)
    found = standardise_cpue(trips, TERMS)
    slope = found.models[0].coefficients().set_index("term")["estimate"]["log(flow)"]
    logs = np.log(trips["flow"])
    expected = np.exp(slope * (logs.groupby(trips["year"]).mean() - logs.mean()))
    np.testing.assert_allclose(found.influence.query("term == 'log(flow)'")["influence"], expected)


def test_the_steps_add_one_term_at_a_time_and_end_at_the_index():
    found = standardise_cpue(logbooks(3), TERMS)
    assert found.steps["term"].unique().tolist() == ["factor(year)", *TERMS]
    np.testing.assert_allclose(found.steps["index"][-8:], found.table["index"])


def test_clustering_widens_the_intervals_of_repeated_records():
    trips = logbooks(4, 400).rename_axis("trip").reset_index()
    plain, clustered = (
        standardise_cpue(pd.concat([trips] * 4), TERMS, family="quasipoisson", cluster=by).table
        for by in (None, "trip")
    )
    ratio = np.log(clustered["upper"] / clustered["index"]) / np.log(
        plain["upper"] / plain["index"]
    )
    assert ratio.mean() == pytest.approx(2, rel=0.15)


def test_rows_and_years_that_cannot_be_used_are_named():
    trips = logbooks(5)
    trips.loc[trips["year"] == 2003, "catch"] = 0
    trips.loc[trips["year"] == 2005, "flow"] = np.nan
    trips.loc[0, "effort"] = 0
    with pytest.warns(cs.CatchstatsWarning) as caught:
        table = standardise_cpue(trips, TERMS).table
    messages = " ".join(str(warning.message) for warning in caught)
    assert all(
        words in messages for words in ("1 row with no effort", "in 2003", "flow is missing")
    )
    assert table["year"].tolist() == [2000, 2001, 2002, 2004, 2006, 2007]


@pytest.mark.filterwarnings("ignore:Aliased")
@pytest.mark.parametrize(
    ("terms", "options", "message"),
    [
        (["factor(year)"], {}, "in the model already"),
        (["era"], {}, "cannot be told apart"),
        ([], {"effort": "hours"}, "no column 'hours'"),
        ([], {"family": "delta"}, "delta_gamma"),
    ],
)
def test_a_bad_request_names_its_cure(terms, options, message):
    trips = logbooks(6, 300).assign(era=lambda trips: trips["year"] > 2003)
    with pytest.raises(cs.InputError, match=message):
        standardise_cpue(trips, terms, **options)
