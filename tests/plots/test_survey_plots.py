"""The figures of logbooks and creel surveys draw what they are given."""

import pandas as pd
import pytest

from catchstats import CatchstatsWarning, InputError, catch, plots


@pytest.fixture(scope="module")
def rates(demo):
    return catch.angler_catch_rates(demo)


def test_rates_are_drawn_for_each_river_that_is_not_withheld(rates):
    figure = plots.angler_rates(rates, species="sea_trout")
    assert [axes.get_title("left") for axes in figure.axes] == ["Aldwen", "Bewlin", "Merrow"]
    bewlin = rates.query("river == 'Bewlin' and species == 'sea_trout'")
    assert figure.axes[1].lines[0].get_ydata().tolist() == bewlin["fish_per_hour"].tolist()


def test_a_top_tenth_that_is_withheld_has_no_line(demo):
    figure = plots.angler_shares(catch.angler_spread(demo))
    assert [len(axes.lines) for axes in figure.axes] == [3, 2, 3]


def test_creel_totals_have_a_bar_for_each_year(demo):
    creel = catch.creel_estimates(demo)
    bars = plots.creel_totals(creel).axes[1].patches
    expected = creel.query("river == 'Aldwen' and species == 'salmon'")["catch"]
    assert [bar.get_height() for bar in bars] == expected.tolist()


def test_of_many_rivers_a_page_is_drawn_and_the_rest_are_owned_up_to(rates):
    one = rates.query("river == 'Bewlin' and year == 2024")
    with pytest.warns(CatchstatsWarning, match="12 rivers .* of 40"):
        figure = plots.angler_rates(pd.concat(one.assign(river=f"R{n}") for n in range(40)))
    assert len(figure.axes) == 12


def test_a_table_that_cannot_be_drawn_is_refused_with_the_cure(rates):
    with pytest.raises(InputError, match="by river and year"):
        plots.angler_rates(rates.assign(month=6))
    with pytest.raises(InputError, match="no figures of salmon"):
        plots.angler_rates(rates[rates["withheld"]])
