import io

import numpy as np
import pytest

import catchstats as cs
from catchstats import catch, plots

ONE = {"river": "Aldwen", "species": "salmon"}
SEASONS = {"early": range(1, 7), "late": range(7, 13)}


@pytest.fixture(scope="module")
def results(demo):
    index = cs.abundance_index(demo, **ONE)
    days = catch.catch_flow_table(demo, step="day", **ONE)
    bands = catch.performance_bands(demo, **ONE)
    cpue = catch.standardise_cpue(days.query("effort > 0"), ["log(flow)"], family="quasipoisson")
    beats = catch.catch_flow_table(demo, by="beat", seasons=SEASONS, **ONE)
    return {
        "abstraction_effect": catch.abstraction_scenario(demo, take=1, hands_off=20, **ONE),
        "adjusted_year_means": catch.year_means(demo, **ONE).table,
        "catch_against_flow": days.query("month == 7"),
        "control_chart": bands,
        "cpue_influence": cpue,
        "cpue_steps": cpue,
        "index_against_counter": catch.compare_with_counters(demo, index),
        "index_and_catch": index,
        "index_trends": catch.recent_trends(index),
        "observed_and_expected": catch.flow_classes(days),
        "performance_grid": bands.months,
        "reach_scores": catch.reach_components(beats),
        "season_in_bands": bands,
        "standardised_cpue": cpue,
    }


def test_every_result_draws(results):
    for name, result in results.items():
        getattr(plots, name)(result).savefig(io.BytesIO(), dpi=30)


def test_the_line_of_the_index_breaks_at_a_missing_year(results):
    index = results["index_and_catch"]
    line = plots.index_and_catch(index[index["year"] != 2010]).axes[0].lines[-1]
    np.testing.assert_array_equal(line.get_ydata(), index["index"].mask(index["year"] == 2010))


def test_the_legend_of_the_year_means_names_only_the_two_means(results):
    legend = plots.adjusted_year_means(results["adjusted_year_means"]).legends[0]
    assert [text.get_text() for text in legend.texts] == ["Raw", "Adjusted for flow"]


def test_a_control_chart_of_two_species_asks_for_one(demo):
    with pytest.raises(cs.InputError, match="one river and species"):
        plots.control_chart(catch.performance_bands(demo, river="Aldwen"))


@pytest.mark.parametrize(
    "name", ["control_chart", "cpue_steps", "performance_grid", "reach_scores"]
)
def test_a_plot_refuses_another_analysis(results, name):
    with pytest.raises(cs.InputError, match=r"whole result of cs\.catch|no column"):
        getattr(plots, name)(results["index_and_catch"])
