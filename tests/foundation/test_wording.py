import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catchstats.foundation import wording


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (wording.number, 2.5, "3"),
        (wording.number, 1234567, "1,234,567"),
        (wording.number, -0.4, "0"),
        (wording.significant, 12345, "12,300"),
        (wording.significant, 0.045649, "0.0456"),
        (wording.significant, 999.7, "1,000"),
        (wording.estimate, 7.4, "7"),
        (wording.percent, 0.001, "<1%"),
        (wording.percent, 0.999, ">99%"),
        (wording.percent, 1, "100%"),
        (wording.percent, 0.145, "15%"),
        (wording.probability, 1, ">99%"),
        (wording.change, -0.034, "−3%"),
        (wording.change, 0.001, "0%"),
        (wording.p_value, 0.0004, "<0.001"),
    ],
)
def test_numbers_read_as_a_statistician_would_write_them(write, value, text):
    assert write(value) == text


@pytest.mark.parametrize("value", [None, math.nan, math.inf, pd.NA])
def test_a_missing_number_is_marked_and_is_never_zero(value):
    writers = [wording.number, wording.significant, wording.percent, wording.change]
    assert {write(value) for write in writers} == {"[x]"}


@given(st.floats(-1e12, 1e12).filter(lambda value: abs(value) > 1e-9))
def test_three_significant_figures_read_back_within_half_a_percent(value):
    text = wording.significant(value).replace(",", "").replace("−", "-")
    assert float(text) == pytest.approx(value, rel=0.00501)


def test_a_long_list_says_how_many_more_there_are():
    assert wording.listed("abcde", most=2) == "a, b and 3 more"
    assert wording.listed("abc", most=2) == "a, b and c"
