import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from tests.risk.counted_rivers import NOISE, counted_rivers


@pytest.fixture(scope="module")
def runs():
    return cs.escapement.run_estimates(counted_rivers({"Avon": NOISE}))


def drawn(axes, label):
    return next(line for line in axes.lines if line.get_label() == label)


def test_each_years_run_is_drawn_and_counted_years_are_marked(runs):
    (axes,) = cs.plots.runs_by_year(runs).axes
    assert drawn(axes, "Counted").get_ydata() == pytest.approx(800 * NOISE)


def test_the_fates_are_shares_of_the_run_into_the_estuary(runs):
    (axes,) = cs.plots.run_fates(runs).axes
    shares = {bars.get_label(): bars.datavalues.item() for bars in axes.containers}
    assert shares == pytest.approx({"Nets": 0.2, "Rods": 0.2, "Spawners": 0.6})


def test_a_river_with_no_net_figure_is_starred_and_hundreds_are_not_named(runs):
    (axes,) = cs.plots.run_fates(runs.table.assign(net_catch=np.nan)).axes
    assert [label.get_text() for label in axes.get_yticklabels()] == ["Avon *"]
    many = runs.table.sample(700, replace=True, random_state=1).assign(river=range(700))
    assert cs.plots.run_fates(many).axes[0].get_ylabel() == "Rivers, in order"


def test_the_rivers_furthest_from_their_expected_catch_are_named():
    rivers = pd.DataFrame({"river": range(60), "expected_catch": np.geomspace(10, 1000, 60)})
    residual = np.select([rivers["river"] == 20, rivers["river"] == 40], [1.5, -1.5], 0.0)
    rivers = rivers.assign(residual=residual, rod_class="C")
    rivers["rod_catch"] = rivers["expected_catch"] * np.exp(residual)
    (axes,) = cs.plots.catch_against_expected(rivers).axes
    assert {"20", "40"} <= {text.get_text() for text in axes.texts}


def test_each_scenario_has_its_own_dashes():
    years = pd.DataFrame({"year": range(2000, 2011), "catch": 100.0, "effort": 1000.0})
    (axes,) = cs.plots.run_trend_scenarios(cs.escapement.run_trends(years)).axes
    assert len({line.get_linestyle() for line in axes.lines}) == 3
    assert drawn(axes, "Catchability rising").get_ydata()[-1] == pytest.approx(1 / 1.175)


def test_the_run_so_far_is_of_the_latest_season():
    season = pd.DataFrame({"year": [2023, 2024, 2024], "month": [6, 6, 7], "estimate": [9, 1, 2]})
    season = season.assign(river="Avon", lower=0, upper=10, cumulative_count=np.nan)
    (axes,) = cs.plots.run_so_far(season).axes
    assert axes.get_title("left") == "Avon, 2024"
    assert list(drawn(axes, "From the catch rate").get_ydata()) == [1, 2]


def test_a_species_with_no_runs_is_refused_in_words(runs):
    with pytest.raises(cs.InputError, match="nothing to draw"):
        cs.plots.run_fates(runs, species="sea_trout")
