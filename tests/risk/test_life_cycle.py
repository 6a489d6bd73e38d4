from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import catchstats as cs
from catchstats.risk import Fishery, LifeCycle, Option, compare_options, scheme_error_rates

ALPHA, BETA = 0.05, 2e-6
RIVER = LifeCycle(
    smolts=lambda eggs: ALPHA * eggs / (1 + BETA * eggs),
    limit_eggs=8e5,
    returns_per_smolt=[0.04, 0.02, 0.01],
    eggs_per_spawner=[2000, 4000, 6000],
    nets=Fishery(15, 0.07, 0.8),
    rods=Fishery(100, 0.01, 0.7),
    start_eggs=3e5,
)
STEADY = replace(RIVER, freshwater_sd=0, marine_sd=0)
NETTED, HOOKED = 0.8 * (1 - 0.93**15), 0.7 * (1 - 0.99**100)
# Eggs per smolt: 0.04 × 2000 + 0.02 × 4000 + 0.01 × 6000 = 220, less the catch.
EGGS_PER_SMOLT = 220 * (1 - NETTED) * (1 - HOOKED)


@pytest.mark.parametrize(
    ("smolts", "equilibrium"),
    [
        (RIVER.smolts, (ALPHA * EGGS_PER_SMOLT - 1) / BETA),
        (lambda eggs: ALPHA * eggs * np.exp(-BETA * eggs), np.log(ALPHA * EGGS_PER_SMOLT) / BETA),
    ],
    ids=["beverton_holt", "ricker"],
)
def test_with_no_error_it_settles_on_the_analytical_equilibrium(smolts, equilibrium):
    river = replace(STEADY, smolts=smolts)
    last = river.simulate(years=200, runs=1).iloc[-1]
    assert last["eggs"] == pytest.approx(equilibrium, rel=1e-9)
    assert river.equilibrium_eggs() == pytest.approx(equilibrium, rel=1e-9)
    assert last["net_catch"] == pytest.approx(NETTED * last["run"])
    assert last["rod_catch"] == pytest.approx(HOOKED * (last["run"] - last["net_catch"]))


def test_a_stock_that_cannot_replace_itself_dies_out():
    river = replace(STEADY, nets=Fishery(1, 0.95))
    assert river.equilibrium_eggs() == 0
    assert river.simulate(years=200, runs=1)["eggs"].iloc[-1] < 1


def test_extra_eggs_come_back_after_a_year_in_the_gravel_two_in_the_river_and_one_at_sea():
    river = replace(STEADY, smolt_ages=[0, 1], returns_per_smolt=[0.1, 0, 0])
    run = river.simulate(years=6, runs=1)["run"]
    assert run[:4].nunique() == 1
    assert run[4] != run[3]


def test_released_fish_spawn_unless_they_die():
    river = replace(STEADY, release_share=0.5, release_mortality=0.2, in_river_survival=0.9)
    year = river.simulate(years=1, runs=1).iloc[0]
    assert year["rod_killed"] == pytest.approx(0.6 * year["rod_catch"])
    assert year["spawners"] == pytest.approx(
        0.9 * (year["run"] - year["net_catch"] - year["rod_killed"])
    )


def test_marine_error_has_the_stated_mean_spread_and_memory():
    river = replace(
        STEADY, returns_per_smolt=[0.1, 0, 0], marine_sd=0.4, marine_autocorrelation=0.6
    )
    paths = river.simulate(years=3, runs=20_000).pivot(index="simulation", columns="year")
    survival = paths["run"][[2, 3]].to_numpy() / paths["smolts"][[1, 2]].to_numpy()
    assert survival.mean() == pytest.approx(0.1, rel=0.01)
    assert np.log(survival).std() == pytest.approx(0.4, rel=0.02)
    assert np.corrcoef(np.log(survival).T)[0, 1] == pytest.approx(0.6, abs=0.02)


def test_options_meet_the_same_years_and_rank_as_they_should():
    options = compare_options(RIVER, runs=200).options.set_index("option")
    alone = compare_options(RIVER, {"Fewer": Option(nets=0.5)}, runs=200).options.iloc[0]
    assert alone["probability"] == options["probability"]["Half the nets"]
    order = ["Survival at sea down a fifth", "No change", "Half the nets", "No fishing"]
    assert options["probability"][order].is_monotonic_increasing
    assert options.loc["No fishing", ["net_catch", "rod_catch"]].tolist() == [0, 0]
    assert options["rod_killed"]["Release every rod fish"] == 0


def test_recovery_is_the_first_year_that_the_stock_reaches_its_limit_and_stays():
    river = replace(STEADY, limit_eggs=3e6, start_eggs=5e4)
    closed = replace(river, nets=Fishery(), rods=Fishery()).simulate(runs=1)
    options = compare_options(river, runs=1).options.set_index("option")
    assert options["years_to_recovery"]["No fishing"] == (closed["eggs"] < 3e6).sum() > 0
    assert np.isnan(options["years_to_recovery"]["No change"])


def test_scheme_errors_follow_the_normal_curve_for_a_steady_stock():
    errors = scheme_error_rates(
        STEADY, persistent_sd=0.4, annual_sd=0.3, attainments=[0.8, 1.5], runs=5000
    )
    rates, z = errors.rates.set_index("scheme"), stats.norm.ppf(0.95)
    for scheme, cut in {"benefit_of_doubt": -z, "face_value": 0, "fail_safe": z}.items():
        expected = stats.norm.sf(cut - np.log(0.8) / 0.5), stats.norm.cdf(cut - np.log(1.5) / 0.5)
        assert rates.loc[scheme].tolist() == pytest.approx(expected, abs=0.02)
    assert rates["false_pass"]["four_in_five"] < rates["false_pass"]["face_value"]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(RIVER, smolt_ages=[0.5, 0.2]), "adds up to 0.7"),
        (lambda: replace(RIVER, returns_per_smolt=[11, 5, 1]), "looks like a percentage"),
        (lambda: replace(RIVER, eggs_per_spawner=[1, 2]), "3 sea ages"),
        (lambda: Option(nets=50), "a multiple of the present level"),
        (lambda: compare_options(RIVER, {"Longer": Option(net_season=2)}), "160% of the run"),
        (lambda: compare_options(RIVER, [Option()]), "options by name"),
    ],
)
def test_faults_name_the_cure(make, message):
    with pytest.raises(cs.InputError, match=message):
        make()
