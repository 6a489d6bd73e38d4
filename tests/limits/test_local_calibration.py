"""A donor river of the user's own, and classes refitted from surveys, against known truths."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from catchstats.limits import calibrate_donor, fit_reach_classes, limit_estimates, trout_interaction

EGGS_PER_100M2 = np.geomspace(40, 1200, 12)


def smolts(alpha, theta, capacity):
    """From the 417 hundreds of square metres of class C2 that make up the new river."""
    return 417 * theta * alpha * EGGS_PER_100M2 * np.exp(-alpha * EGGS_PER_100M2 / np.e / capacity)


@pytest.fixture
def donor(new_river):
    """The new river as its own donor, with any changes to its cohorts."""

    def build(**changes):
        cohorts = pd.DataFrame(
            {"river": "New", "year": range(2000, 2012), "eggs": 417 * EGGS_PER_100M2}
        ).assign(smolts_age1=smolts(0.1, 0.05, 17.04), smolts_older=smolts(0.03, 0.5, 7.27))
        data = new_river().with_tables(cohorts=cohorts.assign(**changes))
        return data.with_assumptions(donor_river="New")

    return build


@pytest.fixture
def surveyed(new_river):
    """Surveys up to 250 m and order 3, where trout cut fry by `trout_effect` for each ten."""

    def build(trout_effect=1.0, sites=600):
        random = np.random.default_rng(1)
        altitude, order = random.uniform(10, 250, sites), random.integers(1, 4, sites)
        trout = random.poisson(30 / order)
        juveniles = pd.DataFrame({"river": "New", "site": np.arange(sites).astype(str)}).assign(
            year=2020,
            altitude_m=altitude,
            stream_order=order,
            area_m2=200,
            width_m=2.0**order * random.lognormal(0, 0.1, sites),
            fry=random.poisson(2 * 10 * 2.0**order * trout_effect ** (trout / 20)),
            parr=random.poisson(2 * 5 * np.exp(altitude / 250)),
            trout=trout,
        )
        return new_river().with_tables(juveniles=juveniles)

    return build


def test_a_donors_survival_and_smolting_are_recovered(donor):
    found = calibrate_donor(donor()).coefficients()
    assert found["estimate"].tolist() == pytest.approx([0.1, 0.05, 0.03, 0.5])


def test_a_donors_own_curve_passes_through_its_cohorts(donor):
    cohorts = donor().cohorts
    found = limit_estimates(donor()).curves["New"].predict(cohorts["eggs"])
    assert found == pytest.approx(cohorts["smolts_age1"] + cohorts["smolts_older"])


def test_a_cold_donor_with_no_one_year_smolts_is_calibrated_on_parr(donor):
    data = donor(smolts_age1=0)
    assert calibrate_donor(data).coefficients()["estimate"].tolist() == pytest.approx([0.03, 0.5])
    assert len(cs.conservation_limits(data)) == 1


def test_a_donors_empty_cohort_is_left_out_openly(donor):
    with pytest.warns(cs.CatchstatsWarning, match="Left out for a zero or a gap.*2000"):
        cs.conservation_limits(donor(eggs=lambda table: table["eggs"] * (table["year"] > 2000)))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"eggs": 100_000}, "the likelihood is flat"),
        ({"eggs": lambda table: table["eggs"].head(4)}, "has 4 cohorts.*needs 6"),
        ({"smolts_older": smolts(0.03, 5, 7.27)}, "5.00 smolts from each of its parr"),
    ],
)
def test_a_donor_that_fixes_no_curve_is_refused(donor, changes, message):
    with pytest.raises(cs.InputError, match=message):
        cs.conservation_limits(donor(**changes))


def test_a_misspelt_donor_gets_the_nearest_name(donor):
    with pytest.raises(cs.InputError, match="Did you mean 'New'"):
        calibrate_donor(donor().with_assumptions(donor_river="Neww"))


def british(classes):
    table = classes.table.query("altitude_scheme == 'britain'")
    return table.set_index(["altitude_class", "stream_order"])


def test_surveyed_classes_are_refitted_and_the_others_keep_w65s_figures(surveyed):
    table = british(fit_reach_classes(surveyed()))[["width_m", "fry_per_100m2", "parr_per_100m2"]]
    assert table.loc["C", 2].tolist() == pytest.approx([4, 40, 5 * np.exp(0.5)], rel=0.04)
    assert table.loc["C", 4].tolist() == [13.49, 40.94, 7.59]
    assert table.loc["F", 1].tolist() == [2.89, 44.64, 7.02]


def test_orders_from_a_finer_map_are_converted_first(surveyed):
    table = british(fit_reach_classes(surveyed().with_assumptions(survey_map_scale=50_000)))
    assert table.loc[("C", 1), "width_m"] == pytest.approx(2**2.219, rel=0.03)


def test_limits_use_the_surveys_only_when_asked(surveyed, new_river):
    measured = new_river({"width_m": 4, "fry_per_100m2": 40, "parr_per_100m2": 5 * np.exp(0.5)})
    asked = surveyed().with_assumptions(reach_classes="surveys")
    refitted, true, unasked, national = (
        cs.conservation_limits(data)["limit_eggs"].item()
        for data in (asked, measured, surveyed(), new_river())
    )
    assert refitted == pytest.approx(true, rel=0.04)
    assert unasked == national


def test_too_few_surveys_refit_nothing(surveyed, new_river):
    with pytest.raises(cs.InputError, match="10 surveys, and needs 20"):
        fit_reach_classes(surveyed(sites=10))
    with pytest.raises(cs.InputError, match=r"Add juveniles\.csv"):
        fit_reach_classes(new_river())


@pytest.mark.parametrize("effect", [1.0, 0.7])
def test_the_effect_of_trout_is_told_from_their_liking_for_small_streams(surveyed, effect):
    ratios = trout_interaction(surveyed(effect)).set_index(["stage", "adjusted"])["ratio"]
    assert ratios["fry", True] == pytest.approx(effect, abs=0.05)
    assert ratios["fry", False] < 0.6 * effect
