"""Intervals for targets, against a simulation's truth and against theory."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import catchstats as cs
from catchstats.limits import BevertonHolt, Cushing, Ricker, Shepherd

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


def max_gain(fit, **options):
    return fit.reference_points(644.64, replacement_shares=[], smolt_shares=[], **options).iloc[0]


@pytest.mark.parametrize(
    ("curve", "truth", "errors", "cohorts"),
    [
        ("ricker", Ricker(0.022, 0.0015), "lognormal", 8),
        ("ricker", Ricker(0.022, 0.0015), "poisson", 40),
        ("beverton_holt", BevertonHolt(0.03, 0.004), "lognormal", 20),
        ("cushing", Cushing(0.4, 0.6), "normal", 20),
        ("shepherd", Shepherd(0.016, 0.0015, 2.3), "lognormal", 25),
    ],
)
def test_90_percent_intervals_cover_the_true_target_85_to_95_percent_of_the_time(
    curve, truth, errors, cohorts
):
    random, covered = np.random.default_rng(1), []
    for _ in range(300):
        stock = np.exp(random.uniform(np.log(80), np.log(1600), cohorts))
        mean = truth.predict(stock)
        recruits = {
            "normal": np.maximum(random.normal(mean, 0.7), 0),
            "poisson": 0.4 * random.poisson(mean / 0.4),
            "lognormal": mean * random.lognormal(0, 0.3, cohorts),
        }
        table = pd.DataFrame({"stock": stock, "recruits": recruits[errors]})
        try:
            gain = max_gain(cs.fit_stock_recruitment(table, curve, errors, draws=200))
        except cs.InputError:
            continue
        covered.append(gain["lower"] <= truth.max_gain(644.64) <= gain["upper"])
    assert len(covered) >= 285
    assert 0.85 <= np.mean(covered) <= 0.95


def test_where_the_curve_is_linear_the_interval_is_students(bush):
    line = stats.linregress(bush["stock"], np.log(bush["recruits"] / bush["stock"]))
    beta = cs.fit_stock_recruitment(bush, draws=20_000).coefficients().iloc[1]
    expected = stats.t.interval(0.95, 16, -line.slope, line.stderr)
    assert (beta["lower"], beta["upper"]) == pytest.approx(expected, rel=0.02)


def test_with_no_scatter_the_interval_is_that_of_the_replacement_line():
    truth, stock = BevertonHolt(0.03, 0.004), np.geomspace(50, 2000, 10)
    table = pd.DataFrame({"stock": stock, "recruits": truth.predict(stock)})
    fit = cs.fit_stock_recruitment(table, "beverton_holt", draws=10_000)
    gain = max_gain(fit, eggs_per_smolt_cv=0.3)
    lines = stats.lognorm.interval(0.9, np.sqrt(np.log(1.09)), scale=644.64)
    expected = [truth.max_gain(line) for line in lines]
    assert [gain["lower"], gain["upper"]] == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("curve", ["cushing", "beverton_holt", "ricker", "shepherd"])
def test_every_target_lies_within_its_interval(bush, curve):
    table = cs.fit_stock_recruitment(bush, curve).reference_points(644.64)
    assert list(table)[:4] == ["target", "stock", "lower", "upper"]
    assert table["stock"].between(table["lower"], table["upper"], inclusive="neither").all()


def test_an_end_that_the_data_leave_open_is_said_to_be_so(bush):
    fit = cs.fit_stock_recruitment(bush, "beverton_holt")
    with pytest.warns(cs.CatchstatsWarning, match="no lower bound on max gain"):
        assert max_gain(fit)["lower"] == 0


def test_a_target_beyond_the_series_is_said_to_be_so(bush):
    with pytest.warns(cs.CatchstatsWarning, match="outside the stocks of the series"):
        max_gain(cs.fit_stock_recruitment(bush, "cushing", "normal"))


@pytest.mark.parametrize("curve", ["cushing", "beverton_holt", "ricker", "shepherd"])
def test_a_scattered_straight_line_gives_no_target(curve):
    luck = np.exp(0.2 * (-1) ** np.arange(18))
    stock = np.repeat(np.geomspace(100, 1000, 9), 2)
    table = pd.DataFrame({"stock": stock, "recruits": 0.01 * luck * stock**0.99})
    with pytest.raises(cs.InputError, match="flat"):
        max_gain(cs.fit_stock_recruitment(table, curve, draws=100))


def test_recruits_that_ignore_the_stock_are_refused_or_warned_of(bush):
    with pytest.raises(cs.InputError, match="the same in every row"):
        cs.fit_stock_recruitment(bush.assign(recruits=5))
    with pytest.warns(cs.CatchstatsWarning, match="A level line fits better"):
        cs.fit_stock_recruitment(bush.assign(recruits=[4.9, 5.1] * 9))


def test_runs_of_good_years_are_warned_of_whatever_the_order_of_rows():
    stock, luck = np.tile([100, 400, 900, 1500], 6), np.repeat([0.8, 1.25, 0.8], 8)
    recruits = Ricker(0.022, 0.0015).predict(stock) * luck
    table = pd.DataFrame({"year": range(2000, 2024), "stock": stock, "recruits": recruits})
    assert "come in runs" in cs.fit_stock_recruitment(table.sort_values("stock")).notes[0]
    assert not cs.fit_stock_recruitment(table.drop(columns="year")).notes


def test_the_normal_method_says_how_many_draws_it_leaves_out(bush):
    fit = cs.fit_stock_recruitment(bush, "beverton_holt")
    with pytest.warns(cs.CatchstatsWarning, match=r"\d+% of the draws"):
        max_gain(fit, method="normal")


def test_the_seed_alone_decides_the_interval(bush):
    first, again, other = (max_gain(cs.fit_stock_recruitment(bush, seed=s)) for s in (1, 1, 2))
    assert first["upper"] == again["upper"] != other["upper"]


def test_the_band_and_the_equilibrium_catch_hold_their_estimates(bush):
    fit = cs.fit_stock_recruitment(bush)
    band, settled = fit.band([0, 300, 900]), fit.equilibrium(644.64)
    assert band["fit"].between(band["lower"], band["upper"]).all()
    assert settled["catch"].between(settled["lower"], settled["upper"]).all()
