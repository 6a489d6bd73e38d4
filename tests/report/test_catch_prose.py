"""Computed sentences stay true for one year, a zero, a tie and a gap."""

import pytest

from catchstats.report.cells import written_rows


@pytest.fixture
def report(outline_of, rod_catches):
    return lambda catches: outline_of(rod_catches(catches), "North", ["catches"])


def test_one_year_is_compared_with_nothing(report):
    outline = report({"Eden": {2020: 1200}})
    assert outline.headlines("catches") == ["Rods declared 1,200 salmon in 2020."]
    assert outline.headlines("change") == []
    assert [column.label for column in outline.results[0].columns] == ["River", "2020"]


@pytest.mark.parametrize(
    ("last_year", "this_year", "words"),
    [
        (80, 100, "25% above the 80 of 2019"),
        (80, 0, "100% below the 80 of 2019"),
        (0, 7, "up from the 0 of 2019"),
        (0, 0, "the same as the 0 of 2019"),
        (1000, 1001, "within 1% of the 1,000 of 2019"),
    ],
)
def test_the_change_is_worded_for_every_case(report, last_year, this_year, words):
    outline = report({"Eden": {2019: last_year, 2020: this_year}})
    assert outline.headlines("change") == [f"The rod catch of salmon was {words}."]


def test_a_river_that_has_not_reported_does_not_pass_for_a_fall(report):
    outline = report({"Eden": {2019: 100, 2020: 110}, "Lune": {2019: 100}})
    assert "with a figure in both years, it was 10% above" in outline.headlines("change")[0]
    assert written_rows(outline.results[0], {})[1] == ["Lune", "[x]", "100", "[x]"]


def test_a_tie_names_both_rivers(report):
    outline = report({"Eden": {2020: 5}, "Lune": {2020: 5}})
    assert "Eden and Lune had the largest catch" in outline.parts[0].content.body[1].text


def test_a_record_low_is_said_and_an_equal_low_is_not(report):
    years = dict.fromkeys(range(2015, 2020), 10)
    assert "lowest total in the 6" in report({"Eden": {**years, 2020: 9}}).headlines("catches")[0]
    assert "lowest" not in report({"Eden": {**years, 2020: 10}}).headlines("catches")[0]


def test_a_section_without_its_table_names_the_table(outline_of, rod_catches):
    outline = outline_of(rod_catches({"Eden": {2020: 5}}), "North")
    assert "effort.csv" in outline.not_assessed["Effort and catch rates"][0]


def test_doubtful_cells_of_1993_are_in_their_own_regions_notes(outline_of, england_wales):
    notes = outline_of(england_wales, "Welsh", ["catches"]).data_notes
    assert any(note.startswith("Conwy: ") for note in notes)
    assert not any(note.startswith("Esk") for note in notes)


def test_the_first_page_gives_a_change_only_between_the_same_rivers(report):
    (same,) = report({"Eden": {2019: 100, 2020: 1100}}).key_figures
    (fewer,) = report({"Eden": {2019: 100, 2020: 110}, "Lune": {2019: 100}}).key_figures
    assert (same.value, same.label, same.detail) == ("1,100", "salmon by rod", "+1,000% on 2019")
    assert (fewer.value, fewer.detail) == ("110", "")


def test_a_river_that_never_caught_a_fish_gets_no_empty_figure(report):
    years = range(2015, 2021)
    outline = report({"Eden": dict.fromkeys(years, 5), "Lune": dict.fromkeys(years, 0)})
    assert [profile.figure is not None for profile in outline.profiles] == [True, False]


def test_one_river_needs_no_total(report):
    assert written_rows(report({"Eden": {2020: 5}}).results[0], {}) == [["Eden", "5"]]
