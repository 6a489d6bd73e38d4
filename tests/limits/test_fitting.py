"""Fitting a curve: any units, no starting values, and a message where there is no answer."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import catchstats as cs
from catchstats.limits import BevertonHolt, Cushing, Ricker, Shepherd, bush_series, compare_curves

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")

TRUTHS = {
    "cushing": Cushing(0.4, 0.6),
    "beverton_holt": BevertonHolt(0.03, 0.004),
    "ricker": Ricker(0.022, 0.0015),
    "shepherd": Shepherd(0.016, 0.0015, 2.3),
}
DEVIANCES = {
    "normal": lambda found, mean: (found - mean) ** 2,
    "poisson": lambda found, mean: 2 * (found * np.log(found / mean) - found + mean),
    "lognormal": lambda found, mean: np.log(found / mean) ** 2,
}
STOCK = np.geomspace(50, 2000, 20)
each_fit = pytest.mark.parametrize(("curve", "errors"), [(c, e) for c in TRUTHS for e in DEVIANCES])


def series(recruits, stock=STOCK):
    return pd.DataFrame({"stock": stock, "recruits": recruits})


@each_fit
def test_a_series_with_no_scatter_gives_back_its_curve(curve, errors):
    fit = cs.fit_stock_recruitment(series(TRUTHS[curve].predict(STOCK)), curve, errors, draws=100)
    expected = list(vars(TRUTHS[curve]).values())
    assert fit.coefficients()["estimate"].tolist() == pytest.approx(expected, rel=1e-6)
    assert fit.coefficients()["term"].tolist() == ["alpha", "beta", "lambda"][: len(expected)]


@each_fit
def test_no_general_search_from_the_truth_finds_a_better_fit(curve, errors):
    truth = TRUTHS[curve]
    recruits = truth.predict(STOCK) * np.random.default_rng(2).lognormal(0, 0.3, len(STOCK))

    def deviance(logs):
        return DEVIANCES[errors](recruits, type(truth)(*np.exp(logs)).predict(STOCK)).sum()

    searched = minimize(deviance, np.log(list(vars(truth).values())))
    fit = cs.fit_stock_recruitment(series(recruits), curve, errors)
    assert fit.deviance == pytest.approx(searched.fun, rel=1e-7)


@each_fit
def test_eggs_and_millions_of_eggs_give_the_same_targets_and_intervals(bush, curve, errors):
    def targets(unit):
        table = bush.assign(stock=4106 * bush["stock"] / unit, recruits=4106 * bush["recruits"])
        fit = cs.fit_stock_recruitment(table, curve, errors, draws=100)
        return unit * fit.reference_points(644.64 / unit)[["stock", "lower", "upper"]].to_numpy()

    assert targets(1e6) == pytest.approx(targets(1), rel=1e-4)


@given(st.sampled_from(list(TRUTHS)), st.sampled_from(list(DEVIANCES)), *[st.integers(-9, 9)] * 2)
def test_the_curve_is_the_same_in_any_units(curve, errors, stock_power, recruit_power):
    bush, across, up = bush_series(), 10.0**stock_power, 10.0**recruit_power
    plain = cs.fit_stock_recruitment(bush, curve, errors)
    scaled = cs.fit_stock_recruitment(
        series(up * bush["recruits"], across * bush["stock"]), curve, errors
    )
    assert scaled.predict(across * STOCK) / up == pytest.approx(plain.predict(STOCK), rel=1e-5)


def test_a_lognormal_ricker_curve_is_a_regression_of_log_survival_on_stock(bush):
    slope, intercept = np.polyfit(bush["stock"], np.log(bush["recruits"] / bush["stock"]), 1)
    fit = cs.fit_stock_recruitment(bush)
    assert fit.coefficients()["estimate"].tolist() == pytest.approx([np.exp(intercept), -slope])


def test_bias_correction_raises_the_median_to_the_mean(bush):
    median, mean = (cs.fit_stock_recruitment(bush, bias_correction=on) for on in (False, True))
    variance = (median.residuals()["residual"] ** 2).sum() / 16
    assert mean.predict(500) == pytest.approx(median.predict(500) * np.exp(variance / 2))


def test_the_girnocks_empty_cohort_is_left_out_openly(girnock):
    with pytest.warns(cs.CatchstatsWarning, match=r"1 cohort \(row 13\): the stock is zero"):
        fit = cs.fit_stock_recruitment(girnock)
    assert len(fit.residuals()) == 16
    assert "row 13" in repr(fit)


def test_a_gap_is_left_out_openly(bush):
    bush.loc[2, "recruits"] = np.nan
    with pytest.warns(cs.CatchstatsWarning, match=r"\(row 3\): the stock or the recruits are miss"):
        cs.fit_stock_recruitment(bush)


def test_a_failed_cohort_needs_poisson_errors(bush):
    bush.loc[0, "recruits"] = 0
    with pytest.raises(cs.InputError, match=r"zero in row 1.*errors='poisson'"):
        cs.fit_stock_recruitment(bush)
    assert len(cs.fit_stock_recruitment(bush, errors="poisson").residuals()) == 18


@pytest.mark.parametrize(
    ("table", "curve", "message"),
    [
        (series(0.01 * STOCK), "beverton_holt", "flat.*no sign of levelling off"),
        (series(np.linspace(6, 5, 20)), "beverton_holt", "flat.*barely rise with stock"),
        (series(np.full(20, 5.0)), "shepherd", "flat"),
        (series([3, 4, 5, 6], 400), "ricker", "only 1 level of stock.*flat"),
        (series([3, 4], [100, 200]), "ricker", "2 cohorts.*at least 3"),
        (series([], []), "ricker", "0 cohorts"),
        (series(0 * STOCK), "ricker", "zero in every row"),
        (series([3, -4, 5], [1, 2, 3]), "ricker", r"'recruits' has '-4' \(row 2\)"),
        (series([3, 4, 5], [1, "many", 3]), "ricker", r"'stock' has 'many' \(row 2\)"),
        (series(STOCK).rename(columns={"stock": "stocks"}), "ricker", "Did you mean 'stocks'"),
        (series(STOCK), "Rickers", "Did you mean 'ricker'"),
        ([1, 2, 3], "ricker", "must be a DataFrame"),
    ],
)
def test_a_series_that_fixes_no_curve_is_refused_with_the_reason(table, curve, message):
    with pytest.raises(cs.InputError, match=message):
        cs.fit_stock_recruitment(table, curve)


def test_a_nearly_flat_likelihood_is_warned_of(bush):
    with pytest.warns(cs.CatchstatsWarning, match="nearly flat"):
        cs.fit_stock_recruitment(bush, "beverton_holt")


@pytest.mark.parametrize("curve", ["ricker", "cushing"])
@pytest.mark.parametrize("power", [1, 1.2])
def test_survival_that_does_not_fall_with_the_stock_gives_no_target(curve, power):
    with pytest.raises(cs.InputError, match=r"no target|flat"):
        cs.fit_stock_recruitment(series(0.01 * STOCK**power), curve).reference_points(644.64)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"eggs_per_smolt": 6.4464}, "cannot replace itself"),
        ({"eggs_per_smolt": -1}, "above 0"),
        ({"level": 90}, "looks like a percentage.*0.9"),
        ({"eggs_per_smolt_cv": 20}, "looks like a percentage.*0.2"),
        ({"smolt_shares": [95]}, "looks like a percentage"),
        ({"method": "profile"}, "'bootstrap', 'normal'"),
    ],
)
def test_a_target_that_makes_no_sense_is_refused(bush, options, message):
    with pytest.raises(cs.InputError, match=message):
        cs.fit_stock_recruitment(bush).reference_points(**{"eggs_per_smolt": 644.64} | options)


def test_the_comparison_has_all_twelve_fits_and_their_likelihoods(bush):
    table = compare_curves(bush, 644.64, draws=100).table.set_index(["curve", "errors"])
    assert table["max_gain"].notna().sum() == 12
    # From R: AIC(nls(recruits ~ a * stock * exp(-b * stock))), and of the fit to log(recruits)
    # plus 2 * sum(log(recruits)).
    assert table.loc["ricker", "aic"].tolist() == pytest.approx(
        [76.6089, np.nan, 74.1808], abs=0.001, nan_ok=True
    )


def test_one_failed_fit_does_not_stop_the_comparison(bush):
    bush.loc[0, "recruits"] = 0
    table = compare_curves(bush, 644.64, curves="ricker", draws=100).table.set_index("errors")
    assert table["max_gain"].isna().tolist() == [False, False, True]
    assert "logarithm" in table.loc["lognormal", "note"]


@pytest.mark.parametrize("curve", ["ricker", "beverton_holt"])
def test_the_order_of_rows_changes_no_interval(bush, curve):
    def targets(table):
        found = cs.fit_stock_recruitment(table, curve, draws=200).reference_points(644.64)
        return found[["stock", "lower", "upper"]].to_numpy()

    assert targets(bush.sample(frac=1, random_state=1)) == pytest.approx(targets(bush), rel=1e-5)
