"""The analyses beside a classification, against closed forms, scipy and known truths."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import catchstats as cs
from benchmarks.planted_rivers import Catches, Traits, simulate
from catchstats.classify.standing import against_class

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")


@pytest.fixture(scope="module")
def catches():
    return simulate(Catches((4, 4), years=12), 1)[0]


def logs(catches):
    return np.log10(catches.pivot(index="year", columns="river", values="catch") + 1)


def test_two_rivers_correlate_on_the_years_that_they_share(catches):
    gappy = catches[(catches["river"] != "River 000") | (catches["year"] > 2002)]
    pair = cs.classify.river_correlations(gappy).iloc[0]
    shared = logs(gappy)[["River 000", "River 001"]].dropna()
    assert pair["years"] == 9
    assert [pair["correlation"], pair["p_value"]] == pytest.approx(stats.pearsonr(*shared.values.T))


def test_year_effects_of_a_full_table_are_its_means_and_model_b_suits_it(catches):
    models, means = cs.classify.compare_catch_models(catches), logs(catches).mean(axis=1)
    effects = cs.classify_rivers(catches, resamples=0).year_effects["effect"]
    np.testing.assert_allclose(models.year_effects["catch"], 10**means - 1)
    np.testing.assert_allclose(effects, means - means.mean())
    assert models.table["normality"].is_monotonic_increasing


def test_fisheries_that_mirror_each_other_correlate_at_minus_one(catches):
    rows = catches[["river", "year"]].assign(method="rod")
    power = 1 + rows["year"] % 3
    salmon = rows.assign(species="salmon", retained=10**power - 1)
    trout = rows.assign(species="sea_trout", retained=10 ** (4 - power) - 1)
    data = cs.inputs.Dataset.from_tables(
        rivers=rows[["river"]].drop_duplicates().assign(region="North"),
        catches=pd.concat([salmon, trout]),
    )
    found = cs.classify.fishery_correlations(data).iloc[0].tolist()
    assert found[:4] == ["salmon rod", "sea trout rod", 12, pytest.approx(-1)]
    assert cs.classify.river_correlations(data)["correlation"].min() == pytest.approx(1)


def test_a_catch_made_from_the_components_gives_back_their_weights():
    scheme = cs.classify_rivers(simulate(Traits(), 1)[0], "attributes", resamples=0)
    scores = scheme.components.scores
    catches = (500 + 40 * scores["pc1"] - 7 * scores["pc3"]).reset_index(name="catch")
    found = cs.classify.regress_on_components(scheme, catches).coefficients()["estimate"]
    assert found.tolist() == pytest.approx([500, 40, 0, -7], abs=1e-8)


def test_the_power_law_is_recovered():
    rows = [
        (f"River {mean}", 2000 + year, mean + np.sqrt(2 * mean**1.5) * step)
        for mean in (50, 400, 3000, 9000)
        for year, step in enumerate([-1, -1, 0, 1, 1])
    ]
    scheme = cs.classify_rivers(pd.DataFrame(rows, columns=["river", "year", "catch"]), "elliott")
    assert scheme.power_law()["estimate"].tolist() == pytest.approx([2, 1.5])


def test_about_one_river_in_twenty_is_marked_by_chance_and_a_collapse_always_is():
    catches, _, truth = simulate(Catches((150, 150)), 1)
    catches.loc[(catches["river"] == "River 000") & (catches["year"] == 2024), "catch"] //= 10
    found = against_class(catches, truth.filter(like="River"), 2024, 5).set_index("river")
    assert found.loc["River 000", "standing"] == "below"
    assert (found["standing"] != "in line").mean() == pytest.approx(0.05, abs=0.03)


@pytest.mark.parametrize("analysis", ["annual_catches", "fishery_correlations"])
def test_a_table_in_place_of_a_dataset_is_refused(catches, analysis):
    with pytest.raises(cs.InputError, match="must be a dataset"):
        getattr(cs.classify, analysis)(catches)
