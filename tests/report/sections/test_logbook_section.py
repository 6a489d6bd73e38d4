"""The logbook section stays true for one year, no fish, few anglers and counts alone."""

import pandas as pd
import pytest

from catchstats.inputs import Dataset
from catchstats.report.blocks import Paragraph
from catchstats.report.cells import written_rows
from catchstats.report.outline import outline_report
from catchstats.report.section import Scope, Workings


def trips(river, year, salmon, anglers=10):
    day = {"river": river, "date": f"{year}-08-02", "hours": 4}
    return [{**day, "angler": f"A{n}", "salmon": salmon} for n in range(anglers)]


def report(year=2024, **rows):
    tables = {name: pd.DataFrame(table) for name, table in rows.items()}
    rivers = pd.DataFrame({"river": ["Kent", "Lune"], "region": "North"})
    data = Dataset.from_tables(rivers=rivers, **tables)
    return outline_report(Workings(data, year), Scope(data, year, "North"), ["logbooks"], {})


def prose(outline):
    return " ".join(b.text for b in outline.parts[0].content.body if isinstance(b, Paragraph))


@pytest.mark.parametrize(
    ("logbooks", "expected"),
    [
        (trips("Lune", 2024, 1), "caught 0.25 salmon an hour on Lune, or one in 4.0 hours."),
        (trips("Lune", 2024, 0), "caught no salmon on Lune."),
        (trips("Lune", 2024, 1) + trips("Kent", 2024, 1), "an hour on Kent and Lune,"),
        (trips("Lune", 2024, 1) + trips("Kent", 2024, 2), "hour on Lune to 0.50 on Kent."),
        (trips("Lune", 2020, 1), "The latest records of trips are from 2020."),
        (trips("Lune", 2024, 1) + trips("Lune", 2023, 5), "clearly lower on Lune."),
        (trips("Lune", 2024, 1) + trips("Lune", 2023, 1), "not clearly different on Lune."),
        (trips("Lune", 2024, 1, anglers=2), "fewer than 3 anglers are withheld (Lune)."),
    ],
)
def test_the_prose_follows_the_figures(logbooks, expected):
    outline = report(logbooks=logbooks)
    assert expected in prose(outline)
    for table in outline.results:
        assert written_rows(table, outline.scope.names)
    for figure in outline.figures:
        assert figure.draw().axes


def test_a_river_of_two_anglers_is_marked_in_every_table():
    outline = report(logbooks=trips("Lune", 2024, 1) + trips("Kent", 2024, 9, anglers=2))
    for table in outline.results:
        kent = written_rows(table, outline.scope.names)[0]
        assert kent[0] == "Kent" and set(kent[-3:]) == {"[c]"}


def test_a_river_whose_logbooks_have_stopped_is_named():
    outline = report(logbooks=trips("Lune", 2024, 1) + trips("Kent", 2019, 1))
    assert [*outline.left_out.values()] == [["Kent has no trips with hours and a catch in 2024."]]


def test_counts_alone_give_the_hours_and_say_what_they_stand_for():
    outline = report(angler_counts=[{"river": "Lune", "date": "2024-08-01", "anglers": 2}])
    assert "fished 616 hours on Lune." in prose(outline)  # 22 weekdays of 14 hours.
    assert "71% of the days" in outline.results[0].notes[0]
