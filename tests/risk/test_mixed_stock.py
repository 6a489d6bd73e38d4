import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import catchstats as cs


def alike(count, limit=1000, share=0.8, **columns):
    rivers = [f"R{number}" for number in range(count)]
    return pd.DataFrame({"river": rivers, "limit_fish": limit, "female_share": share, **columns})


@pytest.fixture(scope="module")
def welsh(root):
    return pd.read_csv(root / "analyses/tables/chaput_welsh_rivers.csv")


@pytest.fixture(scope="module")
def atlantic(root):
    table = pd.read_csv(root / "tests/risk/reference/chaput_neac_rivers.csv")
    names = {"cl_fish": "limit_fish", "productivity_recruits_per_spawner": "productivity"}
    return table.rename(columns=names).assign(female_share=0.56)


def sampled_females(stocks, fish, cv, draws=100_000):
    """Chaput's own method: draw each fish's river, then its sex."""
    random = np.random.default_rng(4)
    weights = stocks["limit_fish"] * stocks.get("productivity", 1)
    arrivals = random.multinomial(fish, weights / weights.sum(), draws)
    shares = stocks["female_share"].to_numpy() * (
        1 + cv * random.triangular(-1, 0, 1, arrivals.shape)
    )
    return random.binomial(arrivals, np.minimum(shares, 1))


@pytest.mark.parametrize(("count", "paper"), [(3, 0.91), (5, 0.84), (10, 0.67)])
def test_more_rivers_lower_the_chance_in_all_as_in_chaputs_figure_4(count, paper):
    risk = cs.mixed_stock_risk(alike(count), escapement=1.1, cv=0.1)
    assert risk.all_rivers == pytest.approx(paper, abs=0.01)
    assert risk.rivers["probability"].to_numpy() == pytest.approx(0.97, abs=0.01)


def test_unequal_productivity_needs_125_percent_and_the_weakest_binds():
    risk = cs.mixed_stock_risk(alike(5, productivity=[1, 1, 0.8, 1, 1.2]), escapement=1.25, cv=0.1)
    assert risk.escapement_needed(0.5) == pytest.approx(1.25, abs=0.005)
    assert risk.binding_river == "R2"
    assert risk.all_rivers == pytest.approx(risk.rivers["probability"][2], abs=0.001)


def test_the_welsh_rivers_need_110_to_115_percent(welsh):
    risk = cs.mixed_stock_risk(welsh, cv=0.1)
    assert risk.escapement_needed(0.5) == pytest.approx(1.145, abs=0.005)
    assert risk.at_least(8) > 0.5 > risk.at_least(10)
    widths = risk.rivers.set_index("river").eval("upper - lower")
    assert (widths.idxmax(), widths.idxmin()) == ("Dwyryd", "Wye")


def test_fourteen_atlantic_rivers_need_160_percent(atlantic):
    risk = cs.mixed_stock_risk(atlantic, cv=0)
    assert risk.escapement_needed(0.5, rivers=14) == pytest.approx(1.6, abs=0.02)
    assert 1 - risk.at_least(6) == pytest.approx(0.5, abs=0.05)


def test_the_faughan_is_first_to_its_limit_a_little_over_the_papers_50_percent(atlantic):
    risk = cs.mixed_stock_risk(atlantic, escapement=0.55, cv=0)
    assert risk.rivers.set_index("river")["probability"].idxmax() == "Faughan"
    needed = atlantic.eval("limit_fish * productivity").sum() / 5.03 / risk.limit_fish
    assert risk.escapement_needed(0.5, rivers=1) == pytest.approx(needed, abs=0.005)


def test_the_girnock_has_the_binomial_chance_a_little_under_the_papers_half(atlantic):
    risk = cs.mixed_stock_risk(atlantic, cv=0)
    girnock = risk.river_profiles([1.2, 1.25]).query("river == 'Girnock Burn'")["probability"]
    weight = 64 * 2.13 / (atlantic["limit_fish"] * atlantic["productivity"]).sum()
    fish = np.rint(np.array([1.2, 1.25]) * atlantic["limit_fish"].sum())
    assert girnock.to_numpy() == pytest.approx(stats.binom.sf(35, fish, weight * 0.56), abs=1e-9)
    assert girnock.iloc[0] < 0.5 < girnock.iloc[1]


def test_the_oir_has_the_binomial_chance_and_not_the_papers_25_percent(atlantic):
    risk = cs.mixed_stock_risk(atlantic, escapement=2, cv=0)
    weight = 23 * 1.26 / (atlantic["limit_fish"] * atlantic["productivity"]).sum()
    exact = stats.binom.sf(12, 2 * atlantic["limit_fish"].sum(), weight * 0.56)
    assert risk.binding_river == "Oir"
    assert risk.rivers["probability"].min() == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize(
    ("limit", "share", "escapement", "females"),
    [
        (100, 0.55, 1.0, 55),
        (23, 0.56, 1.3, 13),
        (1, 0.5, 3, 1),
        (50, 1.0, 1.0, 50),
        (50, 0.5, 0, 25),
    ],
)
def test_one_river_is_binomial(limit, share, escapement, females):
    risk = cs.mixed_stock_risk(alike(1, limit, share), escapement=escapement, cv=0)
    binomial = stats.binom(round(limit * escapement), share)
    assert risk.all_rivers == pytest.approx(binomial.sf(females - 1), abs=1e-12)
    spread = risk.rivers[["lower", "attainment", "upper"]].iloc[0] * females
    assert spread.tolist() == pytest.approx(binomial.ppf([0.05, 0.5, 0.95]))


@pytest.mark.parametrize(("share", "cv"), [(0.8, 0.1), (0.5, 1.0), (0.95, 0.3), (0.6, 0.0002)])
def test_a_varying_female_share_is_the_binomial_averaged_over_a_triangle(share, cv):
    def integrand(step):
        chance = min(1, share * (1 + cv * step))
        return (1 - abs(step)) * stats.binom.sf(round(400 * share) - 1, 420, chance)

    risk = cs.mixed_stock_risk(alike(1, 400, share), escapement=1.05, cv=cv)
    assert risk.all_rivers == pytest.approx(
        integrate.quad(integrand, -1, 1, points=[0])[0], abs=1e-5
    )


def test_two_small_rivers_match_every_outcome_added_up():
    stocks = alike(2, [6, 10], [0.5, 0.7], productivity=[1.5, 1])
    first, second = np.meshgrid(np.arange(3, 25), np.arange(7, 25))
    outcomes = np.column_stack([first.ravel(), second.ravel(), 24 - (first + second).ravel()])
    cells = [9 / 19 * 0.5, 10 / 19 * 0.7, 9 / 19 * 0.5 + 10 / 19 * 0.3]
    exact = stats.multinomial.pmf(outcomes[outcomes[:, 2] >= 0], 24, cells).sum()
    assert cs.mixed_stock_risk(stocks, 1.5, 0).all_rivers == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize("cv", [0, 0.1, 0.9])
def test_at_least_k_rivers_matches_sampling(welsh, cv):
    risk = cs.mixed_stock_risk(welsh, escapement=1.06, cv=cv)
    females = sampled_females(welsh, round(1.06 * risk.limit_fish), cv)
    met = females >= risk.rivers["limit_females"].to_numpy()
    sampled = [(met.sum(axis=1) >= count).mean() for count in range(1, 18)]
    assert [risk.at_least(count) for count in range(1, 18)] == pytest.approx(sampled, abs=0.005)
    assert risk.rivers["probability"].to_numpy() == pytest.approx(met.mean(axis=0), abs=0.005)


@given(
    st.lists(st.tuples(st.floats(0.5, 3e5), st.floats(0.05, 1)), min_size=2, max_size=6),
    st.floats(0, 2.5),
    st.sampled_from([0, 0.01, 0.1, 0.6, 1]),
)
def test_the_joint_answer_expects_as_many_successes_as_the_rivers_do(rivers, escapement, cv):
    limits, shares = zip(*rivers, strict=True)
    risk = cs.mixed_stock_risk(alike(len(rivers), limits, shares), escapement, cv)
    expected = risk.profile([escapement]).iloc[0, 2:].sum()
    assert expected == pytest.approx(risk.rivers["probability"].sum(), abs=1e-4)


def test_the_profile_rises_from_nothing_to_certainty_whatever_the_row_order(welsh):
    profile = cs.mixed_stock_risk(welsh, cv=0.1).profile()
    assert profile["all_rivers"].iloc[0] < 0.01
    assert profile["all_rivers"].iloc[-1] > 0.98
    assert (profile["all_rivers"].diff().dropna() > -1e-9).all()
    pd.testing.assert_frame_equal(cs.mixed_stock_risk(welsh[::-1], cv=0.1).profile(), profile)


def test_a_certain_forecast_allows_what_is_left_after_the_escapement_needed():
    needed = next(n for n in range(100, 200) if stats.binom.sf(49, n, 0.5) >= 0.9)
    risk = cs.mixed_stock_risk(alike(1, 100, 0.5), cv=0)
    assert risk.escapement_needed(0.9) == needed / 100
    assert risk.allowed_catch(300, probability=0.9).catch == 300 - needed


def test_an_uncertain_forecast_allows_the_catch_that_sampling_confirms():
    stocks = alike(3, [200, 50, 900], 0.6, productivity=[1, 0.9, 1.2])
    advice = cs.mixed_stock_risk(stocks, cv=0).allowed_catch(
        3000, forecast_cv=0.3, probability=0.75
    )
    random = np.random.default_rng(2)
    runs = random.lognormal(np.log(3000), np.sqrt(np.log(1.09)), 200_000)
    left = np.maximum(runs - advice.catch, 0).astype(int)
    females = random.binomial(random.multinomial(left, np.array([200, 45, 1080]) / 1325), 0.6)
    met = females >= [120, 30, 540]
    assert met.all(axis=1).mean() == pytest.approx(0.75, abs=0.004)
    assert advice.rivers["probability"].to_numpy() == pytest.approx(met.mean(axis=0), abs=0.005)
    assert advice.binding_river == "R1"


@pytest.mark.parametrize(("forecast", "spread"), [(0, 0.2), (2000, 0), (2000, 0.2)])
def test_a_poor_forecast_allows_no_catch(forecast, spread):
    advice = cs.mixed_stock_risk(alike(3)).allowed_catch(forecast, forecast_cv=spread)
    assert advice.catch == 0
    assert advice.probability < 0.05


def test_where_one_river_may_fail_the_second_weakest_binds():
    risk = cs.mixed_stock_risk(alike(3, productivity=[0.8, 0.5, 1.2]))
    assert [risk.allowed_catch(9000, rivers=n).binding_river for n in (3, 2)] == ["R1", "R0"]


def test_a_hopeless_river_allows_no_catch_and_has_no_escapement_that_would_do():
    risk = cs.mixed_stock_risk(alike(2, productivity=[1, 1e-5]))
    assert risk.allowed_catch(5000, forecast_cv=0.3).catch == 0
    with pytest.raises(cs.InputError, match="No escapement up to 1,000 times"):
        risk.escapement_needed()


@given(st.floats(0, 3000), st.sampled_from([0.001, 0.3, 2]), st.sampled_from([0, 0.1, 1]))
def test_for_one_river_the_catch_allowed_leaves_the_chance_sought(forecast, spread, cv):
    risk = cs.mixed_stock_risk(alike(1, 40, 0.5), cv=cv)
    advice = risk.allowed_catch(forecast, forecast_cv=spread)
    assert advice.catch == 0 or advice.probability >= 0.75
    assert advice.probability == pytest.approx(advice.rivers["probability"][0], abs=0.01)


def test_a_river_with_no_limit_is_named_and_left_out():
    with pytest.warns(cs.CatchstatsWarning, match="R1 has no limit in fish"):
        risk = cs.mixed_stock_risk(alike(3, [1000, np.nan, 1000]), 1.1)
    assert risk.all_rivers == cs.mixed_stock_risk(alike(2), 1.1).all_rivers


@pytest.mark.parametrize(
    ("stocks", "options", "message"),
    [
        (alike(2, share=[0.5, 55]), {}, r"'55.0' \(row 2\). Expected a fraction"),
        (alike(2, share=55).assign(river="Usk"), {}, "one row.\n.*Expected a fraction"),
        (alike(2, limit=[5, -1]), {}, "0 or more"),
        (alike(2).assign(river="Usk"), {}, "one row"),
        (alike(2, productivity=[2, None]), {}, "empty for R1"),
        (alike(2).drop(columns="limit_fish"), {}, "no column 'limit_fish'"),
        (alike(0), {}, "no rows"),
        (alike(2), {"escapement": 110}, "looks like a percentage"),
        (alike(2), {"escapement": -1}, "0 or more"),
        (alike(2), {"cv": 10}, "looks like a percentage"),
    ],
)
def test_faults_name_the_cure(stocks, options, message):
    with pytest.raises(cs.InputError, match=message):
        cs.mixed_stock_risk(stocks, **options)
