import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from benchmarks.flow_rivers import Conditions, simulate, true_index
from catchstats.catch import compare_with_counters, index_estimates, recent_trends, year_means
from catchstats.catch.scatter import _restricted_fit

EXACT = Conditions(years=8, season_catch=1e7, noise=0, counts="rounded", curvature=-0.2)


@pytest.fixture(scope="module")
def exact():
    return simulate(EXACT, 2, seed=1)


def changed(data, rows, **values):
    catches = data.catches.copy()
    for name, value in values.items():
        catches.loc[catches.eval(rows), name] = value
    return data.with_tables(catches=catches)


@pytest.mark.parametrize(
    "conditions",
    [
        Conditions(),
        Conditions(noise=0.3, counts="negative_binomial", gaps=0.2),
        Conditions(season_catch=20),
        Conditions(noise=0.4, serial_correlation=0.4),
    ],
    ids=["usual", "overdispersed with gaps", "many zeros", "serially correlated"],
)
def test_the_intervals_cover_the_truth_and_the_index_beats_raw_catch(conditions):
    data, truth = simulate(conditions, 40, seed=7)
    rows = cs.abundance_index(data).merge(true_index(conditions, truth))
    assert 0.92 <= rows["truth"].between(rows["lower"], rows["upper"]).mean() <= 0.98
    errors = np.log(rows[["index", "catch"]].clip(lower=0.5).div(rows["truth"], axis=0)).std()
    assert errors["index"] < 0.8 * errors["catch"]


def test_without_noise_the_index_is_the_truth(exact):
    data, truth = exact
    index = cs.abundance_index(data)
    np.testing.assert_allclose(index["index"], true_index(EXACT, truth)["truth"], rtol=1e-4)


def test_the_effect_of_flow_is_the_true_catch_over_that_at_standard_flows(exact):
    data, truth = exact
    caught = truth.groupby(["river", "year"])["expected"].sum().to_numpy()
    ratio = caught / true_index(EXACT, truth)["truth"]
    np.testing.assert_allclose(cs.abundance_index(data)["flow_effect"], ratio - 1, atol=1e-4)


def test_fish_without_a_month_are_counted_as_left_out(exact):
    data = exact[0]
    undated = data.catches[:1].assign(month=pd.NA, retained=12)
    found = index_estimates(data.with_tables(catches=pd.concat([data.catches, undated])))
    assert found.series["left_out"].tolist() == ["12 fish without a month", ""]


def test_a_missing_month_does_not_lower_the_index(exact):
    data, _ = exact
    gap = changed(data, "year == 2003 and month == 8", retained=np.nan)
    found = index_estimates(gap)
    assert found.series["left_out"].tolist() == ["1 month without a catch figure"] * 2
    np.testing.assert_allclose(found.table["index"], cs.abundance_index(data)["index"], rtol=0.05)


def test_a_fall_that_wetter_years_hide_shows_in_the_trend():
    hidden = Conditions(trend=-0.05, flow_trend=0.2, year_noise=0, noise=0, season_catch=1e6)
    trend = recent_trends(cs.abundance_index(simulate(hidden, 1, seed=2)[0]), years=20).iloc[0]
    assert trend["trend"] == pytest.approx(np.expm1(-0.05), abs=0.001)
    assert trend["catch_trend"] > 0


def test_the_trends_of_index_and_catch_are_over_the_same_years():
    fish = 1024 * 0.5 ** np.arange(6)
    index = pd.DataFrame({"year": range(2000, 2006), "index": fish, "catch": fish})
    index = index.assign(river="A", species="salmon", method="net", months=[7, 7, 7, 7, 3, 3])
    trend = recent_trends(index).iloc[0]
    assert [trend["trend"], trend["catch_trend"]] == pytest.approx([-0.5, -0.5])


def test_a_trend_needs_five_years(exact):
    with pytest.warns(cs.CatchstatsWarning, match="none for river 000 and river 001"):
        assert recent_trends(cs.abundance_index(exact[0].until(2003))).empty


def test_a_year_without_a_fish_has_a_finite_interval_from_zero():
    data = changed(simulate(Conditions(season_catch=30), 1, seed=3)[0], "year == 2004", retained=0)
    empty = cs.abundance_index(data).set_index("year").loc[2004]
    assert 0 == empty["lower"] < empty["index"] < 2 < empty["upper"] < 20


def test_a_rivers_index_depends_on_neither_other_rivers_nor_the_order_of_rows():
    data, _ = simulate(Conditions(years=6), 2, seed=4)
    shuffled = data.with_tables(catches=data.catches[::-1], flows=data.flows[::-1])
    both = cs.abundance_index(shuffled).query("river == 'river 001'").reset_index(drop=True)
    pd.testing.assert_frame_equal(both, cs.abundance_index(data, river="river 001"))


@pytest.mark.parametrize(
    ("rows", "values", "reason"),
    [
        ("year > 2001", {"retained": np.nan}, "fewer than 3 years"),
        ("year > 0", {"retained": 0}, "no salmon rod catch by month"),
        ("month != 8", {"retained": 0}, "nearly all of its salmon rod catch in one month"),
        ("year > 0", {"method": "net"}, "no rod catch by month"),
    ],
)
def test_a_river_with_too_little_data_is_named_and_the_others_go_on(exact, rows, values, reason):
    data = changed(exact[0], f"river == 'river 000' and {rows}", **values)
    with pytest.warns(cs.CatchstatsWarning, match=f"river 000 has {reason}"):
        assert set(cs.abundance_index(data)["river"]) == {"river 001"}


def test_a_dataset_without_flows_gives_no_rows_and_says_why(england_wales):
    with pytest.warns(cs.CatchstatsWarning, match="has no flows"):
        assert cs.abundance_index(england_wales).empty


def test_nets_are_the_default_where_there_are_no_rods(exact):
    assert set(cs.abundance_index(changed(exact[0], "year > 0", method="net"))["method"]) == {"net"}


def test_a_dataset_can_index_catch_per_effort(exact):
    data, _ = exact
    effort = data.catches[["river", "year", "month", "method"]].assign(
        effort=data.catches["retained"], unit="days"
    )
    formula = "catch ~ log(flow) + factor(month) + factor(year) + offset(log(effort))"
    own = data.with_tables(effort=effort).with_assumptions(index_formula=formula)
    index = cs.abundance_index(own, river="river 000")["index"]
    np.testing.assert_allclose(index, index[0])


def test_a_dataset_can_set_the_formula_of_its_year_means(exact):
    formula = "log(catch) ~ log(flow) + I(log(flow)^2) + factor(month) + factor(year)"
    slopes = year_means(exact[0].with_assumptions(flow_formula=formula)).slopes
    assert slopes["estimate"][1] == pytest.approx(EXACT.curvature, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "rods"}, "Did you mean 'rod'"),
        ({"level": 95}, "0.95"),
        ({"formula": "catch ~ log(flw) + factor(year)"}, "Did you mean 'flow'"),
        ({"formula": "catch ~ log(flow) + year"}, r"Add factor\(year\)"),
        ({"formula": "log(catch) ~ log(flow) + factor(year)"}, "must begin 'catch ~'"),
    ],
)
def test_a_bad_request_names_its_cure(exact, options, message):
    with pytest.raises(cs.InputError, match=message):
        cs.abundance_index(exact[0], **options)


@pytest.mark.parametrize("position", ["below_fishery", "above_fishery"])
def test_the_index_follows_a_counter_that_catch_does_not(exact, position):
    data, truth = exact
    years = truth.groupby(["river", "year"], as_index=False).agg(
        run=("abundance", "first"), taken=("retained", "sum")
    )
    passing = 10 * years["run"] - (years["taken"] if position == "above_fishery" else 0)
    counts = years[["river", "year"]].assign(
        species="salmon", count=(0.8 * passing).round(), efficiency=0.8, position=position
    )
    table = compare_with_counters(data.with_tables(counts=counts)).table
    errors = table.groupby("measure")["error"].max()
    assert errors["index"] < 1e-3 < 0.1 < errors["catch"]


def test_a_year_in_which_the_counter_missed_a_month_is_not_compared(demo):
    index = cs.abundance_index(demo, river="Aldwen", species="salmon")
    counts = demo.counts.query("river == 'Aldwen' and not (year == 2010 and month == 7)")
    found = compare_with_counters(demo.with_tables(counts=counts), index)
    assert set(index["year"]) - set(found.years["year"]) == {2010}
    assert found.table["measure"].tolist() == ["catch", "cpue", "index"]


def test_the_restricted_likelihood_is_that_of_the_full_matrices():
    random = np.random.default_rng(0)
    root_mean, (covariate, residual) = random.uniform(1, 5, (3, 4, 1)), random.normal(size=(2, 12))
    columns = np.column_stack([np.ones(12), covariate, residual]).reshape(3, 4, 3) * root_mean
    correlation = 0.4 ** np.abs(np.subtract.outer(range(4), range(4)))
    found = _restricted_fit(columns, root_mean, correlation[None], np.array([0.3]))

    scale = root_mean.reshape(-1, 1)
    precision = np.linalg.inv(np.eye(12) + 0.3 * scale * scale.T * np.kron(np.eye(3), correlation))
    design = scale * np.column_stack([np.kron(np.eye(3), np.ones((4, 1))), covariate])
    information, response = design.T @ precision @ design, scale[:, 0] * residual
    left = response - design @ np.linalg.solve(information, design.T @ precision @ response)
    determinant = np.log(np.linalg.det(information) / np.linalg.det(precision))
    np.testing.assert_allclose(np.ravel(found), [determinant, left @ precision @ left])


def test_a_year_with_a_catch_but_no_index_is_named(exact):
    data = exact[0]
    flows = data.flows.query("river != 'river 001' or date.dt.year != 2003")
    with pytest.warns(cs.CatchstatsWarning, match=r"no abundance index: river 001 \(2003\)\.$"):
        index = cs.abundance_index(data.with_tables(flows=flows))
    assert index.query("year == 2003")["river"].tolist() == ["river 000"]


def test_a_year_whose_fish_mostly_lack_a_month_is_named(exact):
    data = exact[0]
    undated = data.catches.query("year == 2004")[:1].assign(month=pd.NA, retained=10**8)
    with pytest.warns(cs.CatchstatsWarning, match=r"river 000 \(2004\)\. It may be too low"):
        cs.abundance_index(data.with_tables(catches=pd.concat([data.catches, undated])))
