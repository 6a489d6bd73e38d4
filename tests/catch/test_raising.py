"""Raising for missing returns, against W27's formulas and W64's Wye."""

import numpy as np
import pandas as pd
import pytest

from catchstats.catch import raised_catch, raised_effort
from catchstats.inputs import Dataset

SEASON = {"river": "Wye", "year": 1993, "method": "rod"}


def wye(*effort, **tables):
    catches = {"species": ["salmon", "sea_trout"], "retained": [700, 100], "released": [98, 0]}
    return Dataset.from_tables(
        rivers=pd.DataFrame({"river": ["Wye"], "region": "Welsh"}),
        catches=pd.DataFrame(catches | SEASON),
        effort=pd.DataFrame([SEASON | row for row in effort]),
        **tables,
    )


def test_half_the_returns_raise_salmon_by_30_and_trout_by_50_percent():
    raised = raised_catch(wye({"licences": 200, "returns": 100}))
    assert raised["declared_catch"].tolist() == [798, 100]
    assert raised["total_catch"].tolist() == pytest.approx([798 * 1.3, 150])
    assert raised["upper"].iloc[1] == pytest.approx(100 + 50 * np.exp(1.96 * 0.3), rel=1e-4)
    assert set(raised["basis"]) == {"licence returns"}


@pytest.mark.parametrize("returns", [200, 250])
def test_a_full_return_adds_nothing(returns):
    raised = raised_catch(wye({"licences": 200, "returns": returns}))
    assert raised.loc[0, ["lower", "total_catch", "upper"]].tolist() == [798] * 3


@pytest.mark.parametrize("effort", [[], [{"licences": 200}], [{"licences": 200, "returns": 0}]])
def test_a_declared_catch_is_never_passed_off_as_a_total(effort):
    raised = raised_catch(wye(*effort))
    assert raised["total_catch"].isna().all() and set(raised["basis"]) == {"not raised"}


def test_the_closest_stated_factor_comes_before_the_returns():
    factors = pd.DataFrame(
        {"year": 1993, "river": ["", "Wye"], "species": ["", "salmon"], "factor": [2, 1.1]}
    )
    raised = raised_catch(wye({"licences": 200, "returns": 100}, raising_factors=factors))
    assert raised["raising_factor"].tolist() == [1.1, 2]
    assert set(raised["basis"]) == {"stated factor"}


def test_the_wyes_effort_is_that_of_w64_section_5_2_2():
    given = {"effort": 8565, "catch_with_effort": 471, "licences": 200, "returns": 100}
    effort = raised_effort(wye(given)).iloc[0]
    assert (effort["declared_effort"], round(effort["effort_of_returns"])) == (8565, 14511)
    assert effort["total_effort"] == pytest.approx(1.3 * effort["effort_of_returns"])


def test_a_month_without_effort_is_a_gap_and_a_row_of_licences_is_not():
    june = {"month": 6, "effort": 10}
    assert raised_effort(wye(june, {"month": 7}))["incomplete"].item()
    assert not raised_effort(wye(june, {"licences": 9, "returns": 9}))["incomplete"].item()
