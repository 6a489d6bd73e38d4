import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import catchstats as cs
from catchstats.report.house_style import read_house_style
from catchstats.report.pages import page_names, read_commentary
from catchstats.report.project import Project
from catchstats.report.widths import column_widths


@given(st.lists(st.text() | st.sampled_from(["Index", "CON", "A B", "a-b", "../a"]), unique=True))
def test_every_region_gets_a_safe_file_name_of_its_own(regions):
    pages = page_names(regions)
    assert sorted(region for region in pages.values() if region is not None) == sorted(regions)
    assert pages["index"] is None
    assert all(re.fullmatch(r"[\w-]+", name) and name != "con" for name in pages)


@given(st.lists(st.lists(st.text("ab ", max_size=60), min_size=3, max_size=3), min_size=2))
def test_three_columns_always_fit_the_page(rows):
    assert sum(column_widths(rows[0], rows[1:], 100)) <= 100 + 1e-9


def test_room_goes_to_figures_before_headings_and_prose():
    header = ["A heading that is long enough to need several lines", "Run", "Why"]
    heading, run, prose = column_widths(header, [["7", "1111 1111 1111 1111", "Words " * 40]], 70)
    assert run > 17.5 and prose > heading


def test_every_fault_in_the_house_style_comes_at_once(tmp_path):
    (tmp_path / "reports").mkdir()
    text = "color: red\naccent: red\nlogo: crest.png\nsections: [catchs]\n"
    (tmp_path / "reports" / "report.yml").write_text(text)
    with pytest.raises(cs.InputError) as caught:
        read_house_style(Project(tmp_path))
    for words in ("mean 'colour'", "six hex digits", "crest.png' was not found", "mean 'catches'"):
        assert words in str(caught.value)


def test_commentary_belongs_to_its_year_and_must_name_a_region(tmp_path):
    folder = tmp_path / "commentary" / "2020"
    folder.mkdir(parents=True)
    (folder / "North West.md").write_text("A dry café.", encoding="cp1252")
    assert read_commentary(tmp_path, 2020, ["north-west"]) == {"north-west": "A dry café."}
    assert read_commentary(tmp_path, 2021, ["north-west"]) == {}
    with pytest.raises(cs.InputError, match="Did you mean 'north-east'"):
        read_commentary(tmp_path, 2020, ["north-east"])
