import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.risk import LifeCycle, compare_options, scheme_error_rates, stock_status
from tests.risk.counted_rivers import NOISE

LEVELS = {"A": 0.3, "B": 1.05, "C": 1.25, "D": 3}


def eggs(levels):
    return pd.concat(
        pd.DataFrame({"river": river, "year": range(2014, 2025), "eggs": level * NOISE})
        for river, level in levels.items()
    ).assign(limit_eggs=1)


@pytest.fixture(scope="module")
def status():
    return stock_status(eggs(LEVELS))


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_each_panel_shows_its_eggs_and_says_its_status_in_words(status):
    figure = cs.plots.eggs_against_limit(status, names={"A": "Avon"})
    assert [axes.get_title("left") for axes in figure.axes] == ["Avon", "B", "C", "D"]
    assert figure.axes[0].texts[0].get_text() == "At risk (<1%)"
    points = next(line for line in figure.axes[3].lines if line.get_label() == "Eggs")
    assert points.get_ydata()[:10] == pytest.approx(300 * NOISE[1:])
    assert {"Conservation limit", "Trend", "Its 90% interval"} <= set(legend(figure))


def test_no_status_is_told_by_colour_alone(status):
    marks = cs.plots.status_by_river(status).axes[0].collections[1:-1]
    assert len({mark.get_paths()[0].vertices.tobytes() for mark in marks}) == 4
    bars = cs.plots.status_by_year(status).axes[0].containers
    assert len({bar[0].get_hatch() for bar in bars}) == 4
    assert np.sum([bar.datavalues for bar in bars], axis=0).tolist() == [4] * 15


def test_a_year_with_no_eggs_is_marked_on_the_log_scale():
    status = stock_status(eggs({"A": 0, "B": 2}))
    assert "No eggs" in legend(cs.plots.eggs_against_limit(status))
    assert "No eggs" in legend(cs.plots.attainment_by_river(status.schemes()))


def test_seven_hundred_rivers_fit_a_page_or_are_refused_with_the_cure(status):
    rivers = status.rivers.sample(700, replace=True, random_state=1).assign(river=range(700))
    assert cs.plots.status_by_river(rivers).get_figheight() < 5
    with pytest.raises(cs.InputError, match="use status_by_river"):
        cs.plots.eggs_against_limit(rivers)


def test_a_profile_names_the_weakest_rivers():
    stocks = pd.DataFrame({"river": list("ABCDE"), "limit_fish": 500, "female_share": 0.5})
    risk = cs.mixed_stock_risk(stocks.assign(productivity=[1, 0.7, 1.2, 0.8, 0.9]))
    names = ["All rivers together", "B", "D", "E", "Each other river"]
    assert legend(cs.plots.risk_profile(risk)) == names
    assert legend(cs.plots.risk_profile(cs.mixed_stock_risk(stocks[:1]))) == ["A"]
    assert "90% of years" in legend(cs.plots.attainment_spread(risk))


def test_of_equally_productive_rivers_the_smallest_is_named_first():
    stocks = pd.DataFrame({"river": list("ABCD"), "limit_fish": [900, 30, 300, 5000]})
    risk = cs.mixed_stock_risk(stocks.assign(female_share=0.5))
    assert legend(cs.plots.risk_profile(risk))[1:4] == ["B", "C", "A"]


def test_options_get_a_panel_each_and_schemes_a_line_each():
    river = LifeCycle(
        smolts=lambda eggs: 0.02 * eggs / (1 + eggs / 1e6),
        limit_eggs=1e6,
        returns_per_smolt=[0.1],
        eggs_per_spawner=[2000],
    )
    assert len(cs.plots.option_paths(compare_options(river, runs=20)).axes) == 6
    assert len(legend(cs.plots.scheme_pass_rates(scheme_error_rates(river, runs=20)))) == 4
