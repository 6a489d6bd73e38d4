"""`fit_each` gives each river the model that it would have alone."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs

FORMULA = "log(catch + 1) ~ log(flow) + factor(month)"


@pytest.fixture(scope="module")
def rivers(monthly):
    return monthly.dropna().sample(frac=1, random_state=1).reset_index(drop=True)


@pytest.mark.parametrize(
    "table_of",
    [
        lambda model: model.coefficients(),
        lambda model: model.anova(3),
        lambda model: model.sums_of_squares(),
        lambda model: model.means("month", scale="response"),
        lambda model: model.contrasts("month"),
        lambda model: model.slopes("log(flow)"),
        lambda model: model.robust("HC1").coefficients(),
    ],
)
def test_the_tables_are_those_of_each_river_stacked(table_of, rivers):
    stacked = table_of(cs.fit_each(FORMULA, rivers))
    alone = table_of(cs.fit(FORMULA, rivers.query("river == 'Tavy'")))
    assert list(stacked["river"].unique()) == sorted(set(rivers["river"]))
    found = stacked.query("river == 'Tavy'").drop(columns="river").reset_index(drop=True)
    pd.testing.assert_frame_equal(found, alone)


def test_one_failure_is_reported_by_its_row_in_the_whole_table_and_the_rest_go_on(rivers):
    row = np.flatnonzero(rivers["river"] == "Wyre")[-1]
    table = rivers.assign(flow=rivers["flow"].mask(rivers.index == row, 0))
    with pytest.warns(cs.CatchstatsWarning, match=f"Wyre could not be fitted.*row {row + 1}\\b"):
        models = cs.fit_each(FORMULA, table)
    assert list(models) == ["Brathy", "Calder", "Tavy", "Élorn"]
    assert [entry.river for entry in models.skipped] == ["Wyre"]
    assert "Wyre could not be fitted" in repr(models)
    with pytest.raises(cs.InputError, match="It could not be fitted"):
        models["Wyre"]


def test_a_fault_that_every_river_has_is_raised(rivers):
    with pytest.raises(cs.InputError, match="Did you mean 'flow'"):
        cs.fit_each("catch ~ flwo", rivers)
    with pytest.raises(cs.InputError, match="No river could be fitted"):
        cs.fit_each("catch ~ region", rivers)


def test_rows_without_a_river_are_owned_up_to(rivers):
    with pytest.warns(cs.CatchstatsWarning, match="Left out row 2: river is missing"):
        cs.fit_each(FORMULA, rivers.assign(river=rivers["river"].mask(rivers.index == 1)))


def test_a_dot_leaves_out_the_column_of_rivers(rivers):
    assert cs.fit_each("catch ~ .", rivers[["river", "catch", "Q"]])["Tavy"].terms == ("Q",)


def test_each_new_row_is_predicted_by_its_own_river(rivers):
    models = cs.fit_each(FORMULA, rivers)
    new = pd.DataFrame({"river": ["Wyre", "Nile", "Tavy"], "flow": 9, "month": 6}, index=[7, 7, 2])
    with pytest.warns(cs.CatchstatsWarning, match="no prediction for row 2"):
        found = models.predict(new)
    wyre, tavy = (models[river].predict(new)["fit"].iloc[0] for river in ("Wyre", "Tavy"))
    np.testing.assert_allclose(found["fit"], [wyre, np.nan, tavy])
    assert list(found.index) == [7, 7, 2]
