"""Transported limits against the tables of Wyatt and Barnard (1997), W65."""

import numpy as np
import pandas as pd
import pytest

from catchstats.limits import calibrate_donor, convert_stream_order, limit_estimates, river_bush
from catchstats.limits.reaches import published_table, river_reaches, with_class_values

BUSH_AREA = 77.91 / 41.06


@pytest.fixture(scope="module")
def estimates(england_wales):
    """The 75 rivers of England and Wales, and the Bush."""
    tables = {
        name: pd.concat([getattr(data, name) for data in (england_wales, river_bush())])
        for name in ("rivers", "habitat", "biology")
    }
    return limit_estimates(england_wales.with_tables(**tables).with_assumptions(limit_draws=100))


@pytest.mark.parametrize(
    ("table", "heading", "column", "factor"),
    [
        ("8_1", "length_in_model_pct", "length_in_model", 100),
        ("8_1", "max_smolt_eggs_per_100m2_gis", "max_smolt_eggs_per_100m2", 1),
        ("8_1", "max_smolt_eggs_per_100m2_bush_area", "max_smolt_eggs_per_100m2", BUSH_AREA),
        ("8_1", "max_smolts_per_100m2_gis", "max_smolts_per_100m2", 1),
        ("8_1", "max_smolts_per_100m2_bush_area", "max_smolts_per_100m2", BUSH_AREA),
        ("9_1", "marine_survival_pct", "marine_survival", 100),
        ("9_1", "eggs_per_smolt", "eggs_per_smolt", 1),
        ("9_1", "max_gain_eggs_per_100m2_gis", "eggs_per_100m2", 1),
        ("9_1", "max_gain_eggs_per_100m2_bush_area", "eggs_per_100m2_bush_area", 1),
    ],
)
def test_all_76_rivers_are_as_in_tables_8_1_and_9_1(
    estimates, printed, table, heading, column, factor
):
    expected = printed(f"w65_table_{table}").set_index("river")[heading].to_dict()
    found = (factor * estimates.table.set_index("river")[column]).to_dict()
    assert len(expected) == 76
    blank = [river for river in expected if np.isnan(expected[river])]
    assert blank == (["Gwyrfai"] if heading == "max_gain_eggs_per_100m2_gis" else [])
    # The Gwyrfai's cell is blank in print, and follows from its figure for the Bush's area.
    expected |= dict.fromkeys(blank, 706 / BUSH_AREA)
    assert found == pytest.approx(expected, rel=0.004)


def test_a_refit_to_the_bush_gives_tables_6_5_and_6_6():
    found = calibrate_donor(river_bush().with_assumptions(donor_river="Bush")).coefficients()
    assert found["estimate"].tolist() == pytest.approx([0.128, 0.0426, 0.0389, 0.436], rel=0.005)
    assert found["sum_sq"].unique() == pytest.approx([2.1592, 0.3943], abs=0.0001)


def test_the_bushs_shares_of_area_are_those_of_table_6_3(printed):
    reaches = river_reaches(
        with_class_values(river_bush().habitat, published_table("reach_classes"))
    )
    expected = printed("w65_table_6_2_and_6_3")["area_share"].to_numpy()
    assert reaches.area_shares == pytest.approx(expected, abs=0.001)
    assert reaches.area_m2 / 1e4 == pytest.approx(77.91, abs=0.05)


def test_the_curve_transported_to_the_girnock_burn_runs_through_its_counts(new_river, girnock):
    lengths = {"E2": 4398, "F1": 8962, "F2": 1528, "G1": 1341, "H1": 692}  # Table 7.1.
    reaches = [
        {"altitude_class": name[0], "stream_order": int(name[1]), "length_m": length}
        for name, length in lengths.items()
    ]
    found = limit_estimates(new_river(*reaches))
    counts = 469 * girnock[girnock["stock"] > 0]
    ratios = counts["recruits"] / found.curves["New"].predict(counts["stock"])
    assert found.table["area_ha"].item() == pytest.approx(1.83 + 2.59 + 0.64, abs=0.01)
    assert ratios.min() < 1 < ratios.max()
    assert 2 / 3 < np.median(ratios) < 3 / 2


def test_productivity_classes_are_those_of_table_9_2(estimates, printed):
    expected = printed("w65_table_9_2_rivers").set_index("river")
    found = estimates.productivity_classes().set_index("river").loc[expected.index]
    assert list(expected.index[(found != expected).any(axis="columns")]) == []


def test_stream_orders_convert_as_in_table_a_5():
    found = convert_stream_order([1, 2, 3, 4, 5], from_scale=250_000, to_scale=50_000)
    assert found == pytest.approx([2.219, 3.219, 4.219, 5.219, 6.219], abs=0.0005)
