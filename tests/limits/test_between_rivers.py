"""The test for differences between rivers, against R's nls on the Bush and the Girnock Burn."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import catchstats as cs
from catchstats.limits import BevertonHolt, compare_rivers

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


@pytest.fixture
def both(bush, girnock):
    return pd.concat([bush.assign(river="Bush"), girnock.assign(river="Girnock")])


@pytest.mark.parametrize("errors", ["normal", "lognormal"])
def test_the_four_models_and_their_f_tests_are_rs(both, printed, errors):
    found = compare_rivers(both, errors=errors)
    models = printed("between_rivers").query("errors == @errors").groupby("model")
    for model, rows in models:
        terms = ["estimate", "std_error"]
        assert found.coefficients(model)[terms].to_numpy() == pytest.approx(rows[terms], rel=1e-4)
    left = models["deviance"].first()
    pairs = ["common", "separate_a", "separate_both"], ["common", "separate_b", "separate_both"]
    ratios = np.concatenate([-np.diff(left[order]) for order in pairs]) / (
        left["separate_both"] / 30
    )
    tests = found.anova().iloc[:4]
    assert tests["statistic"].to_numpy() == pytest.approx(ratios, abs=1e-5)
    assert tests["p_value"].to_numpy() == pytest.approx(stats.f.sf(ratios, 1, 30), abs=1e-4)


def test_the_tests_do_not_depend_on_the_unit_of_stock(both):
    plain, millions = (
        compare_rivers(both.assign(stock=both["stock"] / unit), errors="poisson").anova()
        for unit in (1, 1e6)
    )
    pd.testing.assert_frame_equal(plain, millions, atol=1e-6)


def test_rivers_that_differ_in_height_alone_are_found_to():
    random, stock = np.random.default_rng(1), np.geomspace(20, 2000, 25)
    table = pd.concat(
        pd.DataFrame({"river": river, "stock": stock}).assign(
            recruits=BevertonHolt(0.04, 0.04 / most).predict(stock) * random.lognormal(0, 0.2, 25)
        )
        for river, most in {"A": 4, "B": 8, "C": 12}.items()
    )
    found = compare_rivers(table)
    chances = found.anova().set_index("term")["p_value"]
    assert chances["separate_a_after_b"] < 0.001 < 0.05 < chances["separate_b_after_a"]
    assert found.curve("B", "separate_a").predict(1e9) == pytest.approx(8, rel=0.15)


def test_a_comparison_needs_two_rivers_each_with_a_range_of_stock(both):
    with pytest.raises(cs.InputError, match="two or more"):
        compare_rivers(both[both["river"] == "Bush"])
    with pytest.raises(cs.InputError, match="Girnock has under two levels"):
        compare_rivers(both.iloc[:19])
