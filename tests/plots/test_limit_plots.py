"""Figures of curves and limits show the numbers that they were given."""

import pandas as pd
import pytest

import catchstats as cs
from catchstats.limits import bush_series, compare_curves, compare_rivers, limit_estimates

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


@pytest.fixture(scope="module")
def estimates(demo):
    return limit_estimates(demo.with_assumptions(limit_draws=100))


def drawn(figure):
    """Each labelled line's points, once the figure has been laid out."""
    figure.draw_without_rendering()
    return {line.get_label(): line.get_xydata() for axes in figure.axes for line in axes.lines}


def test_a_fit_is_drawn_with_its_cohorts_line_and_maximum_gain():
    fit = cs.fit_stock_recruitment(bush_series())
    lines = drawn(cs.plots.stock_recruitment_fit(fit, 644.64))
    eggs, smolts = lines["Replacement line"][-1]
    assert len(lines["Cohorts"]) == 18
    assert eggs / smolts == pytest.approx(644.64)
    assert "Maximum gain, at 548" in lines
    assert "Most catch, at 84%" in drawn(cs.plots.equilibrium_catch(fit.equilibrium(644.64)))


@pytest.mark.parametrize(("eggs_per_smolt", "without"), [(644.64, 0), (5, 2)])
def test_a_comparison_marks_the_curves_that_have_no_target(eggs_per_smolt, without):
    found = compare_curves(
        bush_series(), eggs_per_smolt, curves=["beverton_holt", "ricker"], errors="normal"
    )
    figure = cs.plots.stock_recruitment_comparison(found)
    assert {"Beverton-Holt", "Ricker"} <= set(drawn(figure))
    assert [text.get_text() for text in figure.axes[-1].texts] == ["No target"] * without


@pytest.mark.parametrize(("rivers", "panels"), [(2, 1), (5, 5)])
def test_a_few_rivers_share_a_panel_and_more_have_one_each(rivers, panels):
    table = pd.concat(bush_series().assign(river=f"River {n}") for n in range(rivers))
    figure = cs.plots.stock_recruitment_by_river(compare_rivers(table))
    assert "Common curve" in drawn(figure)
    assert len(figure.axes) == panels


def test_a_rivers_panel_marks_its_limit_and_its_counts(estimates, demo):
    lines = drawn(cs.plots.limit_curves(estimates, rivers="Merrow", cohorts=demo.cohorts))
    limit = estimates.table.set_index("river").loc["Merrow", "limit_eggs"]
    assert lines["Maximum gain"][0, 0] == pytest.approx(limit / 1e6)
    assert len(lines["Counted cohorts"]) == len(demo.cohorts)


def test_many_rivers_curves_share_one_panel(estimates):
    assert len(drawn(cs.plots.limit_curves(estimates))["Its maximum gain"]) == len(estimates.curves)


def test_stated_limits_are_told_from_transported_ones(estimates, demo):
    lines = drawn(cs.plots.limit_intervals(estimates.table))
    assert sorted(lines["Stated"][:, 0]) == pytest.approx(sorted(demo.limits["limit_eggs"] / 1e6))
