"""The reports' section on river classes, with and without a pinned scheme."""

from dataclasses import replace

import pandas as pd
import pytest

import catchstats as cs
from benchmarks.planted_rivers import STRANGER, Catches, simulate
from catchstats.inputs import Dataset
from catchstats.report.blocks import Caution, Paragraph
from catchstats.report.section import NotAssessedError, Scope, Workings
from catchstats.report.sections.river_classes import SECTION

MEMBERS, NEW, TRUTH = simulate(Catches((5, 5)), 1, 1, 1)


def dataset(catches, **assumptions):
    return Dataset.from_tables(
        assumptions=assumptions,
        rivers=catches[["river"]].drop_duplicates().assign(region="North"),
        catches=catches.rename(columns={"catch": "retained"}).assign(
            species="salmon", method="rod"
        ),
    )


def content(data, region="North"):
    return SECTION.show(Workings(data, data.year).result(SECTION), Scope(data, data.year, region))


def prose(content):
    return " ".join(b.text for b in content.body if isinstance(b, Paragraph | Caution))


@pytest.fixture(scope="module")
def pinned(tmp_path_factory):
    """A scheme of the members up to 2023, and a dataset with another year and two more rivers."""
    folder = tmp_path_factory.mktemp("pinned")
    scheme = cs.classify_rivers(MEMBERS[MEMBERS["year"] < 2024], resamples=20)
    scheme.save(folder / "scheme.json")
    data = dataset(pd.concat([MEMBERS, NEW]), class_scheme="scheme.json")
    return scheme, replace(data, folder=folder)


def test_a_pinned_scheme_keeps_its_classes_and_assigns_new_rivers(pinned):
    scheme, data = pinned
    north = content(data)
    facts = {fact.river: fact.value for fact in north.facts}
    stranger, newcomer = TRUTH.filter(like="New").sort_values().index
    for member in scheme.members.itertuples():
        assert facts[member.river].startswith(f"{member.cluster} (stability")
        if TRUTH[member.river] == TRUTH[newcomer]:
            assert facts[newcomer].startswith(f"{member.cluster} (assigned")
    assert TRUTH[stranger] == STRANGER
    assert f"{stranger}, not in the scheme, is unlike every class" in prose(north)


def test_an_earlier_years_report_does_not_use_a_later_scheme(pinned):
    text = prose(content(pinned[1].until(2015)))
    assert "over 2000 to 2015" in text
    assert "rests on years after 2015" in text


def test_a_pinned_scheme_that_is_not_there_is_a_fault(pinned):
    with pytest.raises(cs.InputError, match=r"lost\.json"):
        content(pinned[1].with_assumptions(class_scheme="lost.json"))


def test_a_river_that_collapses_alone_is_named_and_the_evidence_is_in_the_annex():
    fallen = (MEMBERS["river"] == "River 003") & (MEMBERS["year"] == 2024)
    national = content(dataset(MEMBERS.assign(catch=MEMBERS["catch"].mask(fallen, 1))), None)
    assert "In 2024, catch was unusually low for its class on River 003" in prose(national)
    assert {"class-tree", "class-evidence", "class-models"} <= {
        getattr(block, "name", "") for block in national.annex
    }


def test_1993_is_classified_by_habitat_and_biology_with_a_caution(england_wales):
    national = content(england_wales, None)
    assert "75 rivers by their attributes (fecundity" in prose(national)
    assert "There is no structure" in prose(national)
    assert "class-regression" in {getattr(block, "name", "") for block in national.annex}


def test_elliotts_bands_can_be_chosen():
    assert "Elliott's bands" in prose(content(dataset(MEMBERS, class_by="elliott")))


def test_too_little_data_is_not_assessed():
    with pytest.raises(NotAssessedError, match="Four rivers with 5 years"):
        content(dataset(MEMBERS[MEMBERS["year"] == 2000]))
