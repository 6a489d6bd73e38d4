"""The 1993 dataset against the totals and examples that W64 and W65 print."""

import pytest

from catchstats.catch.totals import catch_totals
from catchstats.inputs.publishing import publishable
from catchstats.report.provenance import data_notes
from catchstats.report.section import Scope


def test_rod_catches_add_up_to_w64s_regional_totals(england_wales):
    rods = catch_totals(england_wales, ["region", "method"]).query("method == 'rod'")
    expected = {"North West": 3376, "South West": 2666, "Welsh": 3988}
    assert dict(zip(rods["region"], rods["catch"], strict=True)) == expected


def test_a_river_with_no_1993_catch_has_no_row(england_wales):
    assert england_wales.catches["river"].nunique() == 52
    assert "Tyne" in england_wales.names
    assert "Tyne" not in set(england_wales.catches["river"])


def test_the_wyes_effort_is_that_of_w64_section_5_2_2(england_wales):
    effort = england_wales.effort.set_index("river")["effort"]
    assert effort["Wye"] == round(8565 * 798 / 471)


def test_the_known_runs_are_those_past_the_nets(england_wales):
    # W64 Table 5.12 adds the net catch to the run for the Lune's β of 0.1602.
    run = england_wales.counts.set_index("river").loc["Lune"]
    nets = england_wales.catches.query("river == 'Lune' and method == 'net'")["retained"].item()
    parr = england_wales.rivers.set_index("river").loc["Lune", "parr_index"]
    assert run["position"] == "below_fishery"
    assert round((run["count"] + nets) / parr, 4) == 0.1602


@pytest.mark.parametrize(
    ("region", "river", "doubt"),
    [
        ("North West", "Esk (Cumbrian)", "Border Esk"),
        ("Welsh", "Cleddau (Eastern and Western)", "mean of the two"),
        ("Welsh", "Conwy", "258 51"),
        ("Welsh", "Nevern", "36%"),
        ("Welsh", "Tawe", "reads 120"),
    ],
)
def test_each_doubtful_cell_is_in_the_notes_of_its_reports(england_wales, region, river, doubt):
    data = publishable(england_wales)
    for scope, expected in [(region, True), (None, True), ("South West", False)]:
        notes = data_notes(Scope(data, 1993, scope))
        assert any(note.startswith(river) and doubt in note for note in notes) == expected


def test_w65s_75_rivers_have_habitat_and_biology(england_wales):
    mapped, described = set(england_wales.habitat["river"]), set(england_wales.biology["river"])
    assert len(described) == 75
    assert mapped - described == {"Calder"}
    assert "Bush" not in england_wales.names
