import numpy as np
import pytest
from scipy import stats

import catchstats as cs
from benchmarks.flow_rivers import Conditions, simulate
from catchstats.catch import performance_bands


def steady(rivers=1, **conditions):
    return simulate(Conditions(trend=0, **conditions), rivers, seed=5)[0]


def test_an_unchanged_fishery_raises_false_alarms_at_the_stated_rates():
    bands = performance_bands(steady(150))
    alerts = bands.months["alert"]
    assert (alerts != "").mean() == pytest.approx(0.05, abs=0.005)
    assert (alerts == "low").mean() == pytest.approx(0.025, abs=0.005)
    signals = int((bands.years.query("year == 2019")["alert"] != "").sum())
    assert stats.binomtest(signals, 150, 0.05).pvalue > 0.05


def test_a_band_is_the_prediction_interval_from_the_other_years():
    data = steady()
    july = cs.catch.catch_flow_table(data).query("month == 7")
    model = cs.fit("log(catch + 1) ~ log(flow)", july[:-1])
    expected = model.predict(july[-1:], interval="prediction", scale="original", level=0.8)
    found = performance_bands(data, level=0.8).months.query("month == 7")[-1:]
    np.testing.assert_allclose(
        found[["expected", "lower", "upper"]], expected[["fit", "lower", "upper"]]
    )


def test_the_cusum_is_pages_recursion():
    years = performance_bands(steady()).years
    total = 0
    for score, found in zip(years["score"], years["cusum_low"], strict=True):
        total = max(0, total - score - 0.5)
        assert found == pytest.approx(total)


def test_a_collapse_is_put_in_words():
    alerts = performance_bands(steady(fall=0.9, fall_years=1, year_noise=0)).alerts()
    assert alerts[0].startswith("river 000: the salmon rod catch")
    assert "below what its flows predict" in alerts[0]
    assert sum("2019 was below its band of" in alert for alert in alerts) == 8


def test_a_year_without_bands_is_not_passed_off_as_free_of_alerts():
    with pytest.raises(cs.InputError, match="year cannot be 1850"):
        performance_bands(steady()).alerts(1850)


def test_the_cusum_finds_a_lasting_fall_that_single_months_miss():
    bands = performance_bands(steady(20, fall=0.3, fall_years=5, year_noise=0.05))
    months, years = (
        rows.query("year == 2019")["alert"] == "low" for rows in (bands.months, bands.years)
    )
    assert months.mean() < 0.25 < 0.9 < years.mean()


def test_a_drought_that_halves_the_catch_raises_no_alert():
    data = steady(noise=0.1, year_noise=0)
    table = cs.catch.catch_flow_table(data)
    last = table["year"] == 2019
    usual = table.groupby("month")[["catch", "flow"]].transform(stats.gmean)
    dry = usual["flow"][last].set_axis(table["month"][last]) * 0.5 ** (1 / 0.6)
    dates = data.flows["date"].dt
    flows = data.flows["flow_m3s"].mask(dates.year == 2019, dates.month.map(dry))
    drought = data.with_tables(
        catches=data.catches.assign(retained=table["catch"].mask(last, usual["catch"] // 2)),
        flows=data.flows.assign(flow_m3s=flows),
    )
    assert performance_bands(drought).alerts() == []


@pytest.mark.parametrize("conditions", [{"years": 7}, {"season_catch": 8}])
def test_a_short_or_sparse_record_has_no_bands_and_is_named(conditions):
    bands = performance_bands(steady(**conditions))
    assert bands.months.empty
    assert "river 000 has no month with 8 years" in repr(bands)
