"""Checks, intervals and errors, on simulated data whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from scipy import signal, stats

import catchstats as cs
from catchstats.formula.tukey import range_tail

DRAW = {
    "poisson": lambda mu, rng: rng.poisson(mu),
    "quasipoisson": lambda mu, rng: rng.negative_binomial(mu / 2, 1 / 3),
    "negative_binomial": lambda mu, rng: rng.negative_binomial(2, 2 / (2 + mu)),
    "gamma": lambda mu, rng: rng.gamma(3, mu / 3),
    "tweedie": lambda mu, rng: rng.gamma(rng.poisson(np.sqrt(mu) / 2), 2 * np.sqrt(mu)),
}


def simulated(family, size=1500, seed=1, mean=3.0):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=size)
    return pd.DataFrame({"x": x, "y": DRAW[family](mean * np.exp(0.5 * x), rng)})


def failed(model, **order):
    table = model.check(**order).table
    return list(table["check"][~table["passed"]])


def autoregressive(rho, size, seed=1):
    noise = np.random.default_rng(seed).normal(size=size)
    return pd.DataFrame({"day": range(size), "y": signal.lfilter([1], [1, -rho], noise)})


@pytest.mark.parametrize("family", DRAW)
def test_the_true_family_passes_every_check_and_has_normal_quantile_residuals(family):
    model = cs.fit("y ~ x", simulated(family), family)
    assert failed(model) == []
    assert repr(model.check()).startswith("No problem")
    assert stats.kstest(model.residuals("quantile"), "norm").pvalue > 0.01


@pytest.mark.parametrize("family", DRAW)
def test_a_prediction_interval_holds_its_share_of_new_observations(family):
    model = cs.fit("y ~ x", simulated(family, mean=60), family)
    limits = model.predict(pd.DataFrame({"x": [0]}), interval="prediction", level=0.9)
    new = DRAW[family](np.full(20_000, 60.0), np.random.default_rng(2))
    covered = np.mean((limits["lower"][0] <= new) & (new <= limits["upper"][0]))
    assert covered == pytest.approx(0.9, abs=0.025)


def test_theta_and_the_power_are_recovered():
    theta = cs.fit("y ~ x", simulated("negative_binomial"), "negative_binomial").theta
    assert theta == pytest.approx(2, rel=0.15)
    assert cs.fit("y ~ x", simulated("tweedie"), "tweedie").power == pytest.approx(1.5, abs=0.04)


def test_overdispersion_is_found_and_its_cure_named():
    model = cs.fit("y ~ x", simulated("quasipoisson", mean=50), "poisson")
    assert failed(model) == ["overdispersion"]
    assert "quasipoisson or negative_binomial" in repr(model.check())


def test_closed_days_are_found_as_excess_zeros():
    table = simulated("poisson", mean=20)
    table.loc[table.sample(frac=0.1, random_state=1).index, "y"] = 0
    assert failed(cs.fit("y ~ x", table, "negative_binomial")) == ["excess zeros"]


def test_collinearity_is_found_between_columns_but_not_in_a_square():
    table = simulated("gamma").eval("twin = x + y.sample(frac=1, random_state=1).values / 100")
    assert failed(cs.fit("log(y) ~ x + twin", table)) == ["collinearity"]
    assert failed(cs.fit("log(y) ~ I(x + 50) + I((x + 50)^2)", table)) == []


def test_serial_correlation_is_found_in_the_order_of_time():
    table = autoregressive(0.5, 300).sample(frac=1, random_state=1)
    assert failed(cs.fit("y ~ 1", table)) == []
    assert failed(cs.fit("y ~ 1", table), time="day") == ["serial correlation"]


def test_ar1_errors_recover_the_correlation_although_a_factor_absorbs_some():
    model = cs.fit("y ~ factor(day %/% 8)", autoregressive(0.5, 1600)).robust("AR1")
    assert model.autocorrelation == pytest.approx(0.5, abs=0.08)
    covariance = 0.5 ** np.abs(np.subtract.outer(range(8), range(8))) / (1 - 0.5**2)
    error = model.coefficients()["std_error"][0]
    assert error == pytest.approx(np.sqrt(covariance.mean()), rel=0.12)


def test_newey_west_links_only_rows_of_one_series_that_are_close_in_time():
    table = autoregressive(0.5, 60).assign(river=[0, 1] * 30).sample(45, random_state=1)
    model = cs.fit("y ~ 1", table).robust("HAC", by="river", time="day", lags=4)
    day, river, residual = (x.to_numpy() for x in (table["day"], table["river"], model.residuals()))
    bartlett = np.maximum(1 - abs(day[:, None] - day) / 5, 0) * (river[:, None] == river)
    expected = np.sqrt(residual @ bartlett @ residual) / 45
    assert model.coefficients()["std_error"][0] == pytest.approx(expected)


def test_unusual_rows_are_named_with_the_reason():
    table = pd.DataFrame({"x": [*range(19), 90], "y": [*np.sin(range(19)), 0]})
    table.loc[6, "y"] = 9
    found = cs.fit("y ~ x", table).unusual()
    assert dict(zip(found["row"], found["reason"], strict=True)) == {
        7: "large residual",
        20: "high leverage",
    }


@pytest.mark.parametrize(("means", "df"), [(3, 2), (10, 30), (70, 5000), (5, np.inf)])
def test_the_studentised_range_agrees_with_scipy(means, df):
    q = np.array([0.5, 3, 6])
    expected = stats.studentized_range.sf(q, means, df)
    np.testing.assert_allclose(range_tail(q, means, df), expected, 1e-6, 1e-9)
