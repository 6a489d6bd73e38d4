"""W64's rod-catch models give the printed figures."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import catchstats as cs

REFERENCE = Path(__file__).parent / "reference"
MODEL_4_BETA = {"North West": 0.071, "South West": 0.13, "Welsh": 0.031}
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def fit(data, model, **options):
    return cs.escapement.fit_rod_catch(data, model, use_counts=False, **options)


@pytest.mark.parametrize(
    ("model", "beta", "printed", "residual_ss"),
    [
        (1, None, [0.34, 0.761, 0.044], 34.65),
        (2, None, [0.338, 0.761, 0.044], 34.65),
        (3, None, [0.469, 0.761, 0.0374, 0.067, 0.0213], 22.76),
        (4, MODEL_4_BETA, [0.3032, 0.761, 0.071, 0.13, 0.031], 28.26),
    ],
)
def test_models_1_to_4(england_wales, model, beta, printed, residual_ss):
    found = fit(england_wales, model, beta=beta)
    assert found.converged
    assert found.residual_ss == pytest.approx(residual_ss, abs=0.005)
    # W64 prints as few as two significant figures.
    np.testing.assert_allclose(found.coefficients()["estimate"], printed, rtol=0.012)


@pytest.mark.parametrize(("model", "beta"), [(3, None), (4, MODEL_4_BETA)])
def test_every_rank_and_class_of_table_5_14(england_wales, model, beta):
    printed = pd.read_csv(REFERENCE / "w64_table_5_14.csv")
    both = fit(england_wales, model, beta=beta).rivers.merge(printed, on="river")
    assert len(both) == 52
    assert both["rank"].tolist() == both[f"rank_model_{model}"].tolist()
    assert both["rod_class"].tolist() == both[f"class_model_{model}"].tolist()


def test_table_5_12(england_wales):
    printed = pd.read_csv(REFERENCE / "w64_table_5_12.csv").query("statistic == 'river'")
    found = fit(england_wales, 2).known_runs().set_index("river").loc[printed["river"]]
    columns = ["alpha", "beta_with_nets", "beta_without_nets"]
    np.testing.assert_allclose(found[columns], printed[columns], atol=1e-4)


def test_catch_alone_cannot_tell_a_large_run_from_catchable_fish(england_wales):
    assert fit(england_wales, 2).correlations().loc["alpha", "beta"] < -0.998
    free = fit(england_wales, 4)
    assert not free.converged
    assert np.isnan(free.coefficients().set_index("term").loc["alpha", "estimate"])


def test_counted_rivers_separate_them(england_wales):
    found = cs.escapement.fit_rod_catch(england_wales, 4)
    alpha = found.coefficients().set_index("term").loc["alpha"]
    assert found.converged
    assert alpha["std_error"] < alpha["estimate"] / 3


def test_the_two_estimators_move_apart_with_the_residual_and_warn(england_wales):
    found = fit(england_wales, 3)
    with pytest.warns(UserWarning, match="opposite"):
        table = found.escapement()
    ratio = table["if_usual_catchability"] / table["if_usual_run"].replace(0, np.nan)
    assert ratio.corr(found.rivers["residual"], method="spearman") > 0.99


def settled_rivers(alpha, beta, kappa):
    """Thirty rivers, each fished for generations until its Beverton-Holt stock has settled."""
    random = np.random.default_rng(1)
    parr, length = random.lognormal(10, 0.8, 30), random.lognormal(11, 0.5, 30)
    effort, nets = length**0.761 * random.uniform(0.2, 3, 30), parr * random.uniform(0, 0.01, 30)
    rate, run = -np.expm1(-alpha * effort / length**0.761), beta * parr
    for _ in range(300):
        left = run * (1 - rate)
        run = beta * parr * left / (left + kappa * parr) - nets
    table = {"rod_effort": effort, "parr_index": parr, "river_length_m": length, "net_catch": nets}
    catch = run * rate * random.lognormal(0, 0.002, 30)
    return pd.DataFrame({"river": range(30), "rod_catch": catch, "run": run, **table})


def test_model_5_recovers_the_curve_of_settled_stocks():
    found = cs.escapement.fit_rod_catch(settled_rivers(0.3, 0.1, 0.015), 5).coefficients()
    np.testing.assert_allclose(found["estimate"], [0.3, 0.761, 0.015, 0.1], rtol=0.02)


def test_rivers_that_a_model_cannot_use_are_named():
    rivers = settled_rivers(0.3, 0.1, 0)
    rivers.loc[0, "rod_catch"], rivers.loc[1, "rod_effort"] = 0, np.nan
    found = cs.escapement.fit_rod_catch(rivers, 4)
    assert len(found.rivers) == 28
    assert "0 caught no salmon" in repr(found)
    assert "1 has no rod effort" in repr(found)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([0, 1], {}, "needs 4 usable rivers"),
        ([0, 0, 1, 2, 3], {}, "one year at a time"),
        (range(9), {"model": 6}, "model cannot be 6"),
        (range(9), {"model": 4, "beta": 1e-5}, "nets take every fish"),
    ],
)
def test_faults_name_the_cure(rows, options, message):
    with pytest.raises(cs.InputError, match=message):
        cs.escapement.fit_rod_catch(settled_rivers(0.3, 0.1, 0).loc[rows], **options)
