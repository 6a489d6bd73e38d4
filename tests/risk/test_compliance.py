import numpy as np
import pandas as pd
import pytest
from scipy import stats

import catchstats as cs

Z = stats.norm.ppf(0.8)
NOISE = np.array([0.3, -0.2, 0.1, -0.4, 0.25, 0.0, -0.1, 0.35, -0.3, 0.05])


def series(attainment, river="Avon", last=2024, **columns):
    years = np.arange(last - len(attainment), last) + 1
    eggs = 1e6 * np.asarray(attainment, dtype=float)
    return pd.DataFrame({"river": river, "year": years, "eggs": eggs, "limit_eggs": 1e6, **columns})


def independent_posterior(table, draws=400_000):
    """Draws of intercept, slope and σ by the textbook route for ordinary regression."""
    random = np.random.default_rng(1)
    design = np.vander(table["year"] - 2024, 2, increasing=True)
    fit, squares, *_ = np.linalg.lstsq(design, np.log(table["eggs"] / 1e6))
    sigma = np.sqrt(squares / random.chisquare(len(table) - 2, draws))
    noise = random.multivariate_normal([0, 0], np.linalg.inv(design.T @ design), draws)
    return *(fit + sigma[:, None] * noise).T, sigma


@pytest.fixture(scope="module")
def eggs(root):
    return pd.read_csv(root / "tests/risk/reference/eggs.csv")


def test_probabilities_match_jags(eggs, root):
    jags = pd.read_csv(root / "tests/risk/reference/jags.csv")
    found = jags[["river", "year"]].merge(cs.compliance(eggs))
    assert found["probability"].to_numpy() == pytest.approx(jags["probability"], abs=0.004)


def test_every_year_of_the_window_and_five_more_has_a_row(eggs):
    result = cs.compliance(eggs)
    assert list(result.columns[:4]) == ["river", "year", "probability", "status"]
    assert result["year"].tolist() == list(range(2014, 2029)) * 10
    assert (result["projected"] == (result["year"] > 2023)).all()


def test_status_follows_the_cut_points():
    levels = np.linspace(0.5, 4, 30)
    result = cs.compliance(pd.concat(series(x * np.exp(NOISE), x) for x in levels))
    names = ["At risk", "Probably at risk", "Probably not at risk", "Not at risk"]
    expected = pd.cut(result["probability"], [0, 0.05, 0.5, 0.95, 1.1], right=False, labels=names)
    assert result["status"].tolist() == expected.tolist()
    assert set(result["status"]) == set(names)


def test_order_other_rivers_units_and_older_years_change_nothing(eggs):
    uncertain = eggs.assign(eggs_lower=eggs["eggs"] / 1.5, eggs_upper=eggs["eggs"] * 1.5)
    older = uncertain[uncertain["year"] == 2014].assign(year=2013)
    crowded = pd.concat([uncertain, older, series(np.exp(NOISE), "A", 2030)])
    before = crowded.copy()
    found = cs.compliance(crowded.sample(frac=1, random_state=1)).query("river != 'A'")
    pd.testing.assert_frame_equal(found.reset_index(drop=True), cs.compliance(uncertain))
    pd.testing.assert_frame_equal(crowded, before)
    millions = eggs.assign(eggs=eggs["eggs"] / 1e6, limit_eggs=eggs["limit_eggs"] / 1e6)
    expected = cs.compliance(eggs)["probability"]
    assert cs.compliance(millions)["probability"].to_numpy() == pytest.approx(expected)


def test_with_no_autocorrelation_the_target_and_band_are_those_of_regression():
    table = series(1.4 * np.exp(NOISE))
    level, slope, sigma = independent_posterior(table)
    ahead = cs.risk.stock_status(table, autocorrelation=(0, 0)).years.iloc[-1]
    poor_year = level + 5 * slope - Z * sigma
    assert ahead["probability"] == pytest.approx((poor_year > 0).mean(), abs=0.002)
    assert ahead["management_target"] == pytest.approx(
        1e6 * np.exp(Z * np.median(sigma)), rel=0.001
    )
    expected = 1e6 * np.exp(np.quantile(poor_year, [0.05, 0.5, 0.95]))
    assert ahead[["lower", "poor_year_eggs", "upper"]].tolist() == pytest.approx(
        expected, rel=0.005
    )


def test_errors_in_eggs_and_limit_persist_and_do_not_average_out():
    table = series(2 * np.exp(NOISE))
    level, _, sigma = independent_posterior(table)
    error = np.random.default_rng(3).normal(0, np.hypot(0.4, 0.2), len(level))
    wide, narrow = np.exp(stats.norm.ppf(0.95) * np.array([0.4, 0.2]))
    table = table.assign(eggs_lower=table["eggs"] / wide, eggs_upper=table["eggs"] * wide)
    table = table.assign(limit_lower=1e6 / narrow, limit_upper=1e6 * narrow)
    now = cs.compliance(table, autocorrelation=(0, 0)).set_index("year").loc[2024]
    assert now["probability"] == pytest.approx((level - Z * sigma + error > 0).mean(), abs=0.007)


def test_the_sea_trout_rows_of_a_table_of_runs_change_nothing(eggs):
    salmon = eggs.assign(species="salmon")
    both = pd.concat([salmon.assign(species="sea_trout", eggs=np.nan), salmon])
    pd.testing.assert_frame_equal(cs.compliance(both), cs.compliance(eggs))


def test_a_missing_year_is_a_gap_however_it_is_written():
    blank = series(np.exp(NOISE))
    blank.loc[4, "eggs"] = np.nan
    pd.testing.assert_frame_equal(cs.compliance(blank), cs.compliance(blank.dropna()))


def test_a_zero_enters_at_five_percent_of_the_limit_and_is_named():
    attainment = 2 * np.exp(NOISE)
    with pytest.warns(cs.CatchstatsWarning, match="no eggs in 2021, taken in the trend as 5%"):
        zero = cs.compliance(series(np.where(NOISE == -0.1, 0, attainment)))
    floor = cs.compliance(series(np.where(NOISE == -0.1, 0.05, attainment)))
    assert zero["probability"].to_numpy() == pytest.approx(floor["probability"])


@pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")
@pytest.mark.parametrize(
    ("level", "status"), [(0, "At risk"), (0.5, "At risk"), (2, "Not at risk")]
)
def test_a_series_with_no_scatter_has_a_sure_status(level, status):
    assert set(cs.compliance(series([level] * 10))["status"]) == {status}
    assert set(cs.risk.stock_status(series([level] * 10)).years["status"]) == {status}


def test_a_short_series_has_only_the_one_year_schemes():
    with pytest.warns(cs.CatchstatsWarning, match="Avon has eggs for 4 years of the 5"):
        result = cs.compliance(series([1.2, 0.8, 1.0, 0.9]))
    assert result["probability"].isna().all()
    assert set(result["status"]) == {"Not assessed"}
    assert result["face_value"].tolist() == ["Pass", "Fail", "Pass", "Fail"]


@pytest.mark.parametrize("limit", [np.nan, 0])
def test_a_river_with_no_limit_is_named_and_left_out(limit):
    unlimited = series(np.exp(NOISE), "Usk").assign(limit_eggs=limit)
    with pytest.warns(cs.CatchstatsWarning, match="Usk has no limit"):
        assert set(cs.compliance(pd.concat([series(np.exp(NOISE)), unlimited]))["river"]) == {
            "Avon"
        }
    assert cs.risk.stock_status(unlimited).rivers.empty


@pytest.mark.parametrize(
    ("attainment", "verdicts"),
    [
        (0.4, "Fail Fail Fail"),
        (0.6, "Pass Fail Fail"),
        (1.9, "Pass Pass Fail"),
        (2.1, "Pass Pass Pass"),
    ],
)
def test_one_year_is_judged_by_where_the_limit_lies_in_its_interval(attainment, verdicts):
    table = series([attainment], eggs_lower=attainment * 5e5, eggs_upper=attainment * 2e6)
    row = cs.risk.stock_status(table).schemes().iloc[0]
    assert row[["benefit_of_doubt", "face_value", "fail_safe"]].tolist() == verdicts.split()
    assert row["lower"] == pytest.approx(attainment / 2, rel=0.005)


def test_a_window_is_a_t_test_that_autocorrelation_weakens():
    logs = 0.15 + np.sort(NOISE)
    table = series(np.exp(logs))
    independent = cs.risk.stock_status(table, autocorrelation=(0, 0)).schemes(10).iloc[0]
    p_value = stats.ttest_1samp(logs, 0, alternative="greater").pvalue
    assert independent["chance_above_limit"] == pytest.approx(1 - p_value, abs=0.001)
    drifting = cs.risk.stock_status(table).schemes(10).iloc[0]
    assert (independent["fail_safe"], drifting["fail_safe"]) == ("Pass", "Fail")


def test_last_years_status_is_what_would_have_been_said_then():
    table = series([*(2.2 * np.exp(NOISE)), 0.4])
    now = cs.risk.stock_status(table).rivers.iloc[0]
    then = cs.compliance(table[:-1]).set_index("year").loc[2023]
    assert now["previous_probability"] == pytest.approx(then["probability"])
    assert (now["previous_status"], now["change"]) == (then["status"], "Worse")


def test_the_shortfall_is_what_gives_an_even_chance():
    table = series(0.7 * np.exp(NOISE))
    factor = cs.risk.stock_status(table).shortfalls()["factor"].item()
    raised = cs.compliance(table.assign(eggs=table["eggs"] * factor)).set_index("year")
    assert raised["probability"][2024] == pytest.approx(0.5, abs=0.002)


def test_a_river_on_the_objective_is_seldom_called_safe_despite_autocorrelation():
    covariance = 0.3**2 * 0.5 ** abs(np.subtract.outer(np.arange(10), np.arange(10)))
    logs = np.random.default_rng(1).multivariate_normal(np.full(10, 0.3 * Z), covariance, 600)
    table = pd.DataFrame(np.exp(logs)).rename_axis(index="river", columns="year").stack()
    table = table.rename("eggs").reset_index().assign(limit_eggs=1)

    def false_passes(**rules):
        last = cs.compliance(table, horizon=0, **rules).query("year == 9")
        return (last["status"] == "Not at risk").mean()

    assert false_passes() < 0.08
    assert false_passes(autocorrelation=(0, 0)) > 0.13


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (series([1, -1]), {}, r"'eggs' has .* \(row 2\). Expected 0 or more"),
        (series([1, 2]).assign(year=2020), {}, r"more than one row for 2020 \(rows 1 and 2\)"),
        (series([1]).assign(year=2020.5), {}, "whole year"),
        (series([1]).rename(columns={"eggs": "egs"}), {}, "Did you mean 'egs'"),
        (series([1], eggs_lower=2e6, eggs_upper=3e6), {}, "outside its interval"),
        (series([]), {}, "no rows"),
        (series([1]), {"windw": 5}, "Did you mean 'window'"),
        (series([1]), {"objective": 80}, "looks like a percentage"),
        (series([1]), {"cut_points": (0.5, 0.05, 0.95)}, "rising order"),
        (series([1]), {"window": 4}, "a status needs 5"),
    ],
)
def test_faults_name_the_cure(table, options, message):
    with pytest.raises(cs.InputError, match=message):
        cs.compliance(table, **options)
