"""Simulated rivers in planted classes are found, and new ones are placed."""

import numpy as np
import pandas as pd
import pytest

import catchstats as cs
from benchmarks.planted_rivers import Catches, Seasons, Traits, judge, simulate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def assignments(design, seeds, **options):
    tables = []
    for seed in range(seeds):
        members, new, truth = simulate(design, seed)
        tables.append(judge(cs.classify_rivers(members, design.by, **options), new, truth))
    return pd.concat(tables)


@pytest.mark.parametrize("design", [Catches(), Catches(gaps=0.15), Seasons(), Traits()])
def test_newcomers_are_placed_and_strangers_do_not_fit(design):
    placed = assignments(design, 3, resamples=50)
    newcomers, strangers = placed[~placed["stranger"]], placed[placed["stranger"]]
    assert newcomers["right"].mean() >= 0.95
    assert newcomers["fits"].mean() > 0.85
    assert strangers["fits"].mean() < 0.3


@pytest.mark.parametrize("design", [Catches(signal=0.12, noise=0.2), Seasons(wander=0.9)])
def test_confidence_is_the_chance_of_being_right(design, monkeypatch):
    monkeypatch.setattr("catchstats.classify.evidence.NOISE_TABLES", 1)  # They play no part in it.
    placed = assignments(design, 20, clusters=3, resamples=30)  # Confidence uses 30 of them.
    about_80 = placed[~placed["stranger"] & placed["confidence"].between(0.7, 0.9)]
    assert len(about_80) > 60
    assert about_80["right"].mean() == pytest.approx(0.8, abs=0.1)


def test_noise_has_no_structure_and_planted_classes_have():
    noise, planted = (simulate(Catches(signal=signal), 1)[0] for signal in (0, 0.25))
    with pytest.warns(UserWarning, match="(?i)no structure"):
        unstructured = cs.classify_rivers(noise)
    assert unstructured.structure == "none"
    with pytest.warns(UserWarning, match="confidence is too high"):
        unstructured.assign(planted)
    scheme = cs.classify_rivers(planted)
    assert (scheme.structure, len(scheme.clusters)) == ("clear", 3)
    assert scheme.members["stability"].min() > 0.9
    assert cs.classify.leave_one_out(scheme, planted)["rejoins"].all()


def test_small_rivers_scattered_about_one_season_are_not_taken_for_structure():
    rows = pd.MultiIndex.from_product([range(30), range(2000, 2010), range(3, 11)])
    table = rows.to_frame(index=False, name=["river", "year", "month"])
    for seed in range(3):
        random = np.random.default_rng(seed)
        sizes = random.lognormal(3.4, 1.2, 30)[table["river"]]
        table["catch"] = random.poisson(sizes * np.exp(-((table["month"] - 7) ** 2) / 6))
        assert cs.classify_rivers(table, "timing", resamples=1).structure == "none"


def test_two_near_classes_are_not_merged_because_a_third_is_far():
    members = simulate(Seasons(peaks=(4, 8, 9.5)), 0)[0]
    assert cs.classify_rivers(members, "timing", resamples=0).clusters["rivers"].eq(10).all()


def test_each_class_is_described_by_its_course():
    catches = simulate(Catches(shape="smooth"), 1)[0]
    words = " ".join(cs.classify_rivers(catches, clusters=3, resamples=0).clusters["description"])
    for phrase in ("Gaining on", "Falling behind", "until 2012, and then fell back"):
        assert phrase in words
