"""Curves and targets against the tables of Wyatt and Barnard (1997), W64."""

from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.limits import (
    BevertonHolt,
    Ricker,
    Shepherd,
    age_curve,
    bush_series,
    fit_habitat_curve,
    fit_reach_classes,
    habitat_curve,
)
from catchstats.limits.resampling import normal_approximation

pytestmark = pytest.mark.filterwarnings("ignore::catchstats.CatchstatsWarning")

EGGS_PER_SMOLT = 644.64
ESTIMATES = {"beverton_holt": "2_4", "ricker": "2_5", "shepherd": "2_6"}
PERCENTILES = {"ricker": "2_8", "beverton_holt": "2_9", "shepherd": "2_10"}
# Enough that the percentiles compared are the method's own, and not those of one seed.
DRAWS = 400_000
each_error = pytest.mark.parametrize("errors", ["normal", "poisson", "lognormal"])
each_curve = pytest.mark.parametrize("curve", ESTIMATES)


@cache
def fitted(curve, errors):
    return cs.fit_stock_recruitment(bush_series(), curve, errors, draws=100)


@pytest.fixture
def row(printed, errors):
    return lambda table: printed(f"w64_table_{table}").set_index("error").loc[errors]


def parameters(row):
    """A row of Tables 2.4 to 2.6 as estimates, standard errors and a correlation matrix."""
    pairs = row.drop("curve").filter(regex="^(?!corr)").to_numpy(float).reshape(-1, 2)
    correlation = np.eye(len(pairs))
    for place, value in zip(
        combinations(range(len(pairs)), 2), row.filter(like="corr"), strict=True
    ):
        correlation[place] = correlation[place[::-1]] = value
    return *pairs.T, correlation


def percentiles(row):
    return row.filter(regex=r"^p\d").to_numpy(float)


@each_curve
@each_error
def test_estimates_are_those_of_tables_2_4_to_2_6(row, curve, errors):
    estimates, _, correlation = parameters(row(ESTIMATES[curve]))
    fit = fitted(curve, errors)
    assert fit.coefficients()["estimate"].to_numpy() == pytest.approx(estimates, rel=0.006)
    assert fit.correlation().to_numpy() == pytest.approx(correlation, abs=0.002)


@pytest.mark.parametrize(
    ("curve", "tolerance", "rounding"),
    [("ricker", 0.004, 0), ("shepherd", 0.004, 0), ("beverton_holt", 0.09, 0.00005)],
)
@each_error
def test_standard_errors_are_those_of_tables_2_4_to_2_6(row, curve, errors, tolerance, rounding):
    # Beverton-Holt's 0.0294 is 9.2% out as printed, and within 9% of what rounds to it.
    _, expected, _ = parameters(row(ESTIMATES[curve]))
    found = fitted(curve, errors).coefficients()["std_error"].to_numpy()
    assert found == pytest.approx(expected + rounding, rel=tolerance)


def test_all_54_targets_are_those_of_table_2_7(printed):
    table, found = printed("w64_table_2_7"), []
    for line in table.itertuples():
        targets = fitted(line.curve, line.error).reference_points(EGGS_PER_SMOLT)
        name = "max_smolts" if line.p == 1 else line.target
        chosen = (targets["target"] == name) & (
            targets["share"].isna() | (targets["share"] == line.p)
        )
        found.append(targets["stock"][chosen].item())
    assert len(found) == 54
    assert found == pytest.approx(table["eggs_per_100m2"].tolist(), rel=0.009)


@each_error
def test_shepherd_targets_are_those_of_table_2_10(row, errors):
    found = fitted("shepherd", errors).curve.max_gain(EGGS_PER_SMOLT)
    assert found == pytest.approx(row("2_10")["point_eggs_per_100m2"], rel=0.009)


@pytest.mark.parametrize(
    ("curve", "kind", "tolerance"),
    [("ricker", Ricker, 0.02), ("beverton_holt", BevertonHolt, 0.04), ("shepherd", Shepherd, 0.1)],
)
@each_error
def test_draws_about_the_printed_estimates_give_tables_2_8_to_2_10(row, curve, kind, tolerance):
    estimates, spread, correlation = parameters(row(ESTIMATES[curve]))
    curves, lines = normal_approximation(
        kind,
        estimates,
        correlation * np.outer(spread, spread),
        np.full(DRAWS, EGGS_PER_SMOLT),
        np.random.default_rng(1),
    )
    found = np.quantile(curves._max_gain(lines), [0.025, 0.5, 0.975])
    assert found == pytest.approx(percentiles(row(PERCENTILES[curve])), rel=tolerance)


@each_error
def test_the_normal_method_gives_table_2_8_from_the_cohorts(row, errors):
    fit = cs.fit_stock_recruitment(bush_series(), "ricker", errors, draws=DRAWS)
    gain = fit.reference_points(EGGS_PER_SMOLT, level=0.95, method="normal", smolt_shares=[]).iloc[
        0
    ]
    assert [gain["lower"], gain["upper"]] == pytest.approx(percentiles(row("2_8"))[::2], rel=0.02)


def test_table_2_26_has_the_fitted_capacity_but_not_the_fitted_b(bush):
    grades = pd.DataFrame({"area_share": [0.569, 0.431], "capacity": [2, 1]})
    found = fit_habitat_curve(bush, grades, errors="normal").sections
    assert found["capacity"].tolist() == pytest.approx([7.26, 3.63], abs=0.01)
    assert found["b"].tolist() == pytest.approx([10.05, 10.05], abs=0.005)  # Printed as 17.3.


def test_targets_by_mix_of_habitat_are_those_of_table_2_27(printed):
    for a, b, target in printed("w64_table_2_27").itertuples(index=False):
        grades = pd.DataFrame({"area_share": [a, b], "capacity": [7.26, 3.63], "b": 17.3})
        assert habitat_curve(grades).max_gain(EGGS_PER_SMOLT) == pytest.approx(target, abs=1)


def test_targets_from_three_ages_are_those_of_table_4_10(printed):
    for b, eggs_per_smolt, *capacities, _, target in printed("w64_table_4_10").to_numpy():
        assert round(age_curve(capacities, [b] * 3).max_gain(eggs_per_smolt)) == target


def test_the_most_smolts_follow_table_4_10s_formula_and_not_its_column():
    assert age_curve([200, 100, 10], [3, 3, 3]).predict(1e12) == pytest.approx(5.71, abs=0.005)


def test_a_target_is_transported_by_height_as_in_section_2_6_1():
    curve = BevertonHolt(0.0495, 0.0083)
    assert round(curve.max_gain(EGGS_PER_SMOLT)) == 560
    assert round(curve.scaled(7.15 / 7.38).max_gain(EGGS_PER_SMOLT)) == 543


def test_the_widths_of_table_g_3_follow_table_g_1_with_a_constant_of_1_5117(printed, new_river):
    sites = printed("w64_table_g_3").rename(columns={"altitude_mid_m": "altitude_m"})
    sites = sites.drop(columns="altitude_class").assign(
        river="New", site=sites.index.astype(str), year=1997, area_m2=100
    )
    order = "(1.2115 * stream_order + 0.0923 - 3.37)"
    terms = f"I(altitude_m - 141.9) + I{order} + I({order}^2)"
    model = fit_reach_classes(new_river().with_tables(juveniles=sites), terms=terms).models[
        "width_m"
    ]
    constant, *slopes = model.coefficients()["estimate"]
    assert constant == pytest.approx(1.5117, abs=0.002)  # Printed as 1.5177.
    assert slopes == pytest.approx([-0.000357, 0.4314, 0.1013], rel=0.01)
