"""The figures of a formula model draw the model's own tables."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats import plots

FILE = Path(__file__).parent.parent / "formula" / "reference" / "data" / "monthly.csv"


@pytest.fixture(scope="module")
def monthly():
    return pd.read_csv(FILE)


@pytest.fixture(scope="module")
def model(monthly):
    return cs.fit("log(catch + 1) ~ log(flow) + river * factor(month)", monthly, quiet=True)


def legend(figure):
    return [text.get_text() for text in figure.legends[0].texts]


@pytest.mark.parametrize(
    ("family", "kind"), [("gaussian", "standardised"), ("negative_binomial", "quantile")]
)
def test_diagnostics_show_each_residual_and_name_the_influential_rows(family, kind, monthly):
    model = cs.fit("catch ~ log(flow) + river", monthly, family, quiet=True)
    figure = plots.model_diagnostics(model)
    np.testing.assert_allclose(figure.axes[1].lines[0].get_ydata(), np.sort(model.residuals(kind)))
    worst = model.influence()["cooks_distance"].nlargest(3).index + 1
    assert legend(figure) == [f"Row {row}" for row in worst]
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_effects_have_a_panel_for_each_predictor(monthly):
    model = cs.fit("catch ~ log(flow) + river", monthly, "quasipoisson", quiet=True)
    flow, river = plots.model_effects(model).axes
    np.testing.assert_allclose(flow.lines[0].get_ydata(), model.effect("flow")["mean"])
    assert [label.get_text() for label in river.get_xticklabels()] == sorted(set(monthly["river"]))


def test_an_effect_has_a_line_for_each_level(model):
    assert legend(plots.model_effects(model, "month", by="river"))[0] == "river: Brathy"


def test_a_mean_that_cannot_be_estimated_is_owned_up_to(model):
    axes = plots.model_means(model.means("river")).axes[0]
    assert axes.get_xlabel() == "river (1 mean cannot be estimated)"


def test_the_means_of_each_river_run_along_the_years(monthly):
    means = cs.fit_each("catch ~ factor(year)", monthly, quiet=True).means("year")
    axes = plots.model_means(means).axes[0]
    assert (axes.get_xlabel(), len(axes.lines)) == ("year", 5)


def test_an_interval_without_end_does_not_flatten_the_others(monthly):
    model = cs.fit("I(catch * (month > 3)) ~ factor(month)", monthly, "poisson", quiet=True)
    means = model.means("month", scale="response")
    assert plots.model_means(means).axes[0].get_ylim()[1] < 2 * means["mean"].max()


def test_what_cannot_be_drawn_is_refused(model, monthly):
    with pytest.raises(cs.InputError, match="for 0 factors"):
        plots.model_means(model.means())
    with pytest.raises(cs.InputError, match="no other predictor"):
        plots.model_effects(model.update(". ~ 1"))
    with pytest.raises(cs.InputError, match="fits every row exactly"):
        plots.model_diagnostics(cs.fit("catch ~ Q", monthly[:2], quiet=True))
