"""Catch rates and their spread, against W27, closed forms and a simulation's truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from benchmarks.survey_coverage import logbook_coverage
from catchstats import InputError
from catchstats.catch import angler_catch_rates, angler_spread, compare_surveys
from catchstats.demo.anglers import VOLUNTEER_SKILL


def test_the_lune_creel_survey_gives_w27s_table_3(survey):
    # 1,337 interviews and 4,059 hours, in which 119 anglers had 146 salmon.
    catches = [2] * 27 + [1] * 92 + [0] * 1218
    data = survey(*({"source": "creel", "hours": 4059 / 1337, "salmon": n} for n in catches))
    rate = angler_catch_rates(data).iloc[0]
    assert (round(rate["fish_per_hour"], 3), round(rate["hours_per_fish"], 1)) == (0.036, 27.8)
    assert round(1 - angler_spread(data)["share_with_none"].item(), 2) == 0.09


def test_finished_trips_give_the_ratio_of_means(survey):
    rate = angler_catch_rates(survey({"hours": 1, "salmon": 1}, {"hours": 9, "salmon": 2})).iloc[0]
    assert (rate["fish_per_hour"], rate["fish_per_visit"]) == pytest.approx((3 / 10, 3 / 2))


def test_unfinished_trips_give_the_mean_of_ratios_without_those_under_half_an_hour(survey):
    trips = [{"hours": h, "salmon": 1, "complete": False} for h in (0.25, 0.5, 4)]
    rate = angler_catch_rates(survey(*trips)).iloc[0]
    assert rate["fish_per_hour"] == pytest.approx((2 + 0.25) / 2)
    assert (rate["trips"], rate["left_out"]) == (2, 1)
    assert np.isnan(rate["fish_per_visit"])


def test_a_trip_with_no_hours_or_no_catch_is_counted_as_left_out(survey):
    trips = [{"salmon": 1}, {"hours": None, "salmon": 5}, {"hours": 0}, {"salmon": None}]
    rates = angler_catch_rates(survey(*trips))
    assert rates[["species", "fish_per_hour", "left_out"]].to_numpy().tolist() == [
        ["salmon", 0.25, 3]
    ]


def test_fish_caught_at_random_get_jeffreys_poisson_interval(survey):
    data = survey(*({"angler": f"A{n}", "salmon": int(n < 1000)} for n in range(2000)))
    rate = angler_catch_rates(data).iloc[0]
    expected = stats.gamma.ppf([0.025, 0.975], 1000.5) / 8000
    assert [rate["lower"], rate["upper"]] == pytest.approx(expected, rel=1e-4)


def test_more_trips_by_the_same_anglers_do_not_hide_their_differences(survey):
    trips = [{"angler": f"A{n}", "salmon": fish} for n, fish in enumerate([0, 0, 0, 1, 9, 20])]
    once, often = (angler_catch_rates(survey(*trips * n)).iloc[0] for n in (1, 30))
    assert [often["lower"], often["upper"]] == pytest.approx([once["lower"], once["upper"]])


def test_no_fish_still_has_an_upper_end(survey):
    rate = angler_catch_rates(survey(*({"angler": who} for who in "ABCDEF"))).iloc[0]
    assert rate["lower"] == rate["fish_per_hour"] == 0 < rate["upper"]
    assert np.isnan(rate["hours_per_fish"])


def test_intervals_cover_the_true_rate_where_anglers_differ():
    assert 0.92 <= logbook_coverage(anglers=30, seasons=400) <= 0.98


def test_the_top_tenth_is_of_anglers_and_not_of_trips(survey):
    trips = [{"angler": f"A{n}", "salmon": int(n < 5)} for n in range(10)]
    spread = angler_spread(survey(*trips, *[{"angler": "A0", "salmon": 1}] * 5)).iloc[0]
    assert spread[["share_with_none", "top_tenth_share", "blank_visits"]].tolist() == pytest.approx(
        [5 / 10, 6 / 10, 5 / 15]
    )


def test_two_anglers_are_withheld_however_often_they_fish(survey):
    data = survey(*[{"angler": who, "salmon": 1} for who in "AB"] * 20, {"angler": ""}, fewest=3)
    for table in (angler_catch_rates(data), angler_spread(data), compare_surveys(data)):
        assert table["withheld"].all()
        assert table.select_dtypes("number").drop(columns="year").isna().all(axis=None)


def test_interviews_without_codes_count_beside_one_with_a_code(survey):
    data = survey(*({"source": "creel", "angler": who} for who in ("A", "", "")), fewest=3)
    assert angler_catch_rates(data)["anglers"].tolist() == [3]


def test_the_top_tenth_of_twenty_anglers_are_too_few_to_show(survey):
    for anglers, withheld in [(20, True), (21, False)]:
        data = survey(*({"angler": f"A{n}", "salmon": n} for n in range(anglers)), fewest=3)
        spread = angler_spread(data).iloc[0]
        assert spread["top_tenth_share_withheld"] == np.isnan(spread["top_tenth_share"]) == withheld


@settings(max_examples=25)
@given(st.sets(st.tuples(st.sampled_from("ABCDE"), st.sampled_from("xyz")), min_size=1))
def test_a_season_less_the_beats_shown_never_leaves_one_or_two_anglers(survey, outings):
    data = survey(*({"angler": who, "beat": beat} for who, beat in outings), fewest=3)
    beats = angler_catch_rates(data, by=["river", "year", "beat"]).set_index("beat")["withheld"]
    for beat in beats.index[~beats]:
        assert len({who for who, own in outings if own == beat}) >= 3
    hidden = {who for who, beat in outings if beats[beat]}
    assert beats.all() or len(hidden) not in (1, 2)


def test_the_order_of_trips_changes_nothing(demo):
    shuffled = demo.with_tables(logbooks=demo.logbooks.sample(frac=1, random_state=1))
    pd.testing.assert_frame_equal(angler_catch_rates(demo), angler_catch_rates(shuffled))


def test_sources_are_compared_over_the_months_that_both_cover(survey):
    trips = [
        *({"angler": who, "salmon": 3} for who in "ABC"),
        {"angler": "A", "date": "1993-04-01", "salmon": 11},
        *({"source": "creel", "date": f"1993-08-0{day}", "salmon": 1} for day in (1, 2)),
    ]
    declared = [{"year": 1993, "species": "salmon", "method": "rod", "retained": 80}]
    found = compare_surveys(survey(*trips, catches=declared)).iloc[0]
    assert found[["ratio", "logbook_share", "creel_share"]].tolist() == [3, 20 / 80, 2 / 80]
    assert found["lower"] < 3 < found["upper"]


def test_months_are_correlated_as_pearsons_r(survey):
    logged, declared = [0, 2, 1, 5, 9], [10, 14, 30, 41, 60]
    trips = [{"date": f"1993-0{m}-01", "salmon": n} for m, n in enumerate(logged, start=4)]
    catches = {"month": range(4, 9), "retained": declared}
    catches |= {"year": 1993, "species": "salmon", "method": "rod"}
    found = compare_surveys(survey(*trips, catches=catches))["correlation"].item()
    assert found == pytest.approx(stats.pearsonr(logged, declared).statistic)


def test_the_demos_volunteers_are_found_to_be_as_skilled_as_they_were_made(demo):
    ratios = compare_surveys(demo).dropna(subset="lower")
    assert ((ratios["lower"] < VOLUNTEER_SKILL) & (ratios["upper"] > VOLUNTEER_SKILL)).mean() > 0.8


@pytest.mark.parametrize(
    ("options", "message"),
    [({"by": "angler"}, "confidential"), ({"by": "mnth"}, "'month'"), ({"level": 95}, "0.95")],
)
def test_a_bad_argument_is_refused_with_its_cure(survey, options, message):
    with pytest.raises(InputError, match=message):
        angler_catch_rates(survey({}), **options)


@pytest.mark.parametrize("call", [angler_catch_rates, angler_spread, compare_surveys])
def test_the_table_that_is_lacking_is_named(call, england_wales):
    with pytest.raises(InputError, match=r"logbooks\.csv"):
        call(england_wales)
