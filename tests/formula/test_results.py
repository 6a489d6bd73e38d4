"""Each result agrees with the R call of the same name in `reference/results.R`."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.formula import compare

NEW = pd.DataFrame(
    {
        "flow": [2, 30, 400],
        "month": [3, 7, 10],
        "year": [2001, 2005, 2014],
        "rod days": [10, 100, 1000],
    }
)
MODELS = ["classic", "weighted", "rate", "quasi", "negbin", "weight", "landed"]


@pytest.fixture(scope="module")
def m(one_river, monthly, logbook):
    rivers, book = monthly.dropna(), logbook.dropna().query("hooked > 0")
    rate = "catch ~ log(flow) + factor(month) + offset(log(`rod days`))"
    curves = "sqrt(catch) ~ ns(flow, 3) + poly(month, 2) + scale(year)"
    return SimpleNamespace(
        classic=cs.fit(
            "log10(catch + 1) ~ log10(flow) + factor(month) + factor(year)", one_river, quiet=True
        ),
        weighted=cs.fit(curves, one_river, weights="rod days"),
        slopes=cs.fit("log(catch + 1) ~ log(flow) * river + factor(month)", rivers),
        cells=cs.fit("log(catch + 1) ~ log(flow) + river * factor(month)", rivers, quiet=True),
        rate=cs.fit(rate, one_river, "poisson"),
        quasi=cs.fit(rate, one_river, "quasipoisson"),
        negbin=cs.fit(rate, one_river, "negative_binomial"),
        weight=cs.fit("mean_kg ~ month + river", rivers, "gamma", "catch", quiet=True),
        landed=cs.fit("cbind(caught, missed) ~ height + method", book, "binomial"),
    )


def errors(model, *kind, **options):
    return model.robust(*kind, **options).coefficients()[:4]


RESULTS = {
    "means_of_two": lambda m: m.cells.means(["river", "month"]),
    "means_overall": lambda m: m.classic.means(),
    "means_of_logs": lambda m: m.slopes.means("river", scale="response"),
    "means_of_roots": lambda m: m.classic.update("sqrt(catch) ~ flow + factor(month)").means(
        "month", scale="response"
    ),
    "means_at": lambda m: m.slopes.means("river", at={"flow": [5, 20], "month": [6, 7]}),
    "means_along": lambda m: m.weighted.means("flow", at={"flow": [5, 20, 60]}, level=0.9),
    "means_per_day": lambda m: m.quasi.means("month", at={"rod days": 1}, scale="response"),
    "means_of_counts": lambda m: m.negbin.means("month", scale="response"),
    "means_of_shares": lambda m: m.landed.means("method", scale="response"),
    "means_robust": lambda m: m.slopes.robust().means("river"),
    "contrasts_of_years": lambda m: m.classic.contrasts("year"),
    "contrasts_within": lambda m: m.slopes.contrasts("river", within="month", at={"month": [3, 4]}),
    "slopes_by_river": lambda m: m.slopes.slopes("log(flow)", "river"),
    "slopes_by_column": lambda m: m.slopes.slopes("flow", "river"),
    "slopes_of_counts": lambda m: m.slopes.update(
        "catch ~ month * river", family="poisson", quiet=True
    ).slopes("month", "river"),
    "confidence": lambda m: m.classic.predict(NEW),
    "prediction": lambda m: m.classic.predict(NEW, interval="prediction", level=0.9),
    "prediction_unlogged": lambda m: m.classic.predict(
        NEW, interval="prediction", scale="original"
    ),
    "prediction_weighted": lambda m: m.weighted.predict(NEW, interval="prediction"),
    "prediction_of_counts": lambda m: m.negbin.predict(NEW),
    "prediction_on_link": lambda m: m.rate.predict(NEW, scale="link"),
    "contributions": lambda m: m.classic.contributions(NEW),
    "intervals": lambda m: m.classic.coefficients(level=0.9),
    "intervals_of_counts": lambda m: m.rate.coefficients(),
    "newey_west": lambda m: errors(m.classic, "HAC", lags=3),
    "newey_west_of_counts": lambda m: errors(m.rate, "HAC"),
    "clustered": lambda m: errors(m.slopes, "cluster", by="year"),
    "clustered_weighted": lambda m: errors(m.weighted, "cluster", by="year"),
    "clustered_counts": lambda m: errors(m.quasi, "cluster", by="year"),
    "wald_2": lambda m: m.slopes.robust().anova(2),
    "wald_3": lambda m: m.slopes.robust().anova(3),
    "compare_squares": lambda m: compare(
        m.classic.update(". ~ log10(flow)"), m.classic.update("~ . - factor(year)"), m.classic
    ),
    "compare_quasi": lambda m: compare(m.quasi.update(". ~ . - log(flow)"), m.quasi),
    "compare_quasi_by_ratio": lambda m: compare(
        m.quasi.update(". ~ . - log(flow)"), m.quasi, test="LR"
    ),
    "compare_counts": lambda m: compare(m.rate.update(". ~ . - factor(month)"), m.rate),
    "compare_thetas": lambda m: compare(m.negbin.update(". ~ . - factor(month)"), m.negbin),
    "compare_families": lambda m: compare(m.rate, m.negbin),
    "theta_given": lambda m: m.negbin.update(theta=2).coefficients(),
    "power_given": lambda m: m.rate.update(family="tweedie", power=1.2).coefficients(),
}


def assert_agrees(table, expected):
    for column, values in expected.items():
        floor = 1e-7 if column == "p_value" else 1e-10  # R's studentised range is no finer.
        wanted = np.array(values, dtype=float)
        np.testing.assert_allclose(table[column], wanted, 1e-5, floor, err_msg=column)


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_agrees_with_r(name, m, r_results):
    assert_agrees(RESULTS[name](m), r_results[name])


@pytest.mark.parametrize("name", MODELS)
def test_errors_for_unequal_variance_agree_with_sandwich(name, m, r_results, storage):
    model = getattr(m, name).update()
    found = pd.concat(errors(model, f"HC{kind}") for kind in range(4))
    assert_agrees(found, r_results[f"sandwich_{name}"])


@pytest.mark.parametrize("name", MODELS)
def test_each_kind_of_residual_agrees_with_r(name, m, r_results):
    expected = r_results[f"residuals_{name}"]
    assert_agrees({kind: getattr(m, name).residuals(kind)[:4] for kind in expected}, expected)


@pytest.mark.parametrize("name", ["rate", "negbin", "landed"])
def test_a_quantile_residual_lies_on_the_step_of_its_count(name, m, r_results):
    step = pd.DataFrame(r_results[f"step_{name}"]).astype(float).clip(-6, 6)
    found = getattr(m, name).residuals("quantile", seed=3).to_numpy()[:30].clip(-6, 6)
    assert ((step["low"] - 1e-5 <= found) & (found <= step["high"] + 1e-5)).all()


def test_the_tweedie_power_has_the_greatest_likelihood_by_the_density_of_mgcv(m, r_results):
    model, expected = m.rate.update(family="tweedie"), r_results["power"]
    assert [model.power] == pytest.approx(expected["power"], abs=1e-4)
    assert [model.log_likelihood] == pytest.approx(expected["log_likelihood"], abs=1e-5)


def test_collinearity_is_the_generalised_inflation_of_car(m, r_results):
    found = m.classic.check().table.set_index("check").loc["collinearity", "statistic"]
    assert [found] == pytest.approx(r_results["inflation"]["worst"])


@pytest.mark.parametrize("name", MODELS)
def test_the_statsmodels_result_has_the_same_estimates_and_errors(name, m):
    ours, theirs = getattr(m, name).coefficients(), getattr(m, name).to_statsmodels()
    assert list(theirs.params.index) == list(ours["term"])
    assert_agrees(ours, {"estimate": theirs.params, "std_error": theirs.bse})


@pytest.mark.parametrize("family", ["poisson", "quasipoisson"])
def test_an_aliased_term_adds_no_deviance_and_has_no_test_as_in_r(one_river, family):
    model = cs.fit("catch ~ flow + I(2 * flow)", one_river, family=family, quiet=True)
    aliased = model.anova(type=1).iloc[1]
    assert (aliased["df"], aliased["deviance"]) == (0, 0)
    assert np.isnan(aliased["p_value"])
