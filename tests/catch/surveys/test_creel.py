"""Creel estimates, against the formulas of stratified sampling and a simulation's truth."""

import numpy as np
import pytest

from benchmarks.survey_coverage import creel_coverage
from catchstats.catch import creel_estimates

# August 1993 had 22 weekdays and 9 weekend days. The 7th was a Saturday.
WEEKDAYS, WEEKEND = {2: 2, 3: 4, 4: 9}, {7: 10, 8: 14}


def counts(anglers_by_day, month=8, **details):
    return [
        {"date": f"1993-{month:02}-{day:02}", "anglers": anglers, "day_hours": 10, **details}
        for day, anglers in anglers_by_day.items()
    ]


def test_effort_and_its_error_are_those_of_a_stratified_sample(survey):
    found = creel_estimates(survey(angler_counts=counts(WEEKDAYS | WEEKEND))).iloc[0]
    variance = 22**2 * np.var([20, 40, 90], ddof=1) / 3 + 9**2 * np.var([100, 140], ddof=1) / 2
    assert found["hours"] == pytest.approx(22 * 50 + 9 * 120)
    assert found["hours_std_error"] == pytest.approx(np.sqrt(variance))
    assert (found["coverage"], found["species"]) == (pytest.approx(1), "")
    assert np.isnan(found["catch"])


def test_a_days_counts_are_averaged_and_a_day_of_no_length_takes_the_setting(survey):
    twice = counts({2: 1}, day_hours=None) + counts({2: 3}, day_hours=None)
    found = creel_estimates(survey(angler_counts=twice)).iloc[0]
    assert (found["hours"], found["days_counted"]) == (2 * 14 * 22, 1)
    assert np.isnan(found["hours_upper"])


def test_days_of_a_kind_that_was_not_counted_are_not_guessed(survey):
    data = survey(angler_counts=counts(WEEKDAYS))
    assert creel_estimates(data).loc[0, ["hours", "coverage"]].tolist() == pytest.approx(
        [22 * 50, 22 / 31]
    )


def test_beats_are_added_unless_the_whole_fishery_was_counted(survey):
    beats = counts(WEEKDAYS, beat="Upper") + counts(WEEKDAYS, beat="Lower")
    whole = counts({day: 2 * anglers for day, anglers in WEEKDAYS.items()}, beat="")
    apart, both = (creel_estimates(survey(angler_counts=rows)) for rows in (beats, beats + whole))
    for column in ("hours", "hours_std_error"):
        assert apart[column].item() == pytest.approx(both[column].item())
    assert apart["hours"].item() == pytest.approx(2 * 22 * 50)


def test_catch_is_each_months_hours_times_its_interviews_rate(survey):
    # September 1993 had 22 weekdays too.
    interviews = [
        {"source": "creel", "date": "1993-08-02", "salmon": 1},
        {"source": "creel", "date": "1993-09-01", "salmon": 2},
        {"source": "logbook", "salmon": 50},
    ]
    data = survey(*interviews, angler_counts=counts(WEEKDAYS) + counts({1: 1, 2: 3}, month=9))
    assert creel_estimates(data)["catch"].item() == pytest.approx(22 * 50 / 4 + 22 * 20 / 2)


def test_a_catch_from_two_interviews_is_withheld_but_the_hours_are_not(survey):
    data = survey(*[{"source": "creel", "salmon": 1}] * 2, angler_counts=counts(WEEKDAYS), fewest=3)
    found = creel_estimates(data).iloc[0]
    assert found["withheld"] and np.isnan(found["catch"]) and found["hours"] > 0


def test_intervals_cover_the_true_hours_and_catch():
    for share in creel_coverage(days=3, seasons=300):
        assert 0.92 <= share <= 0.98
