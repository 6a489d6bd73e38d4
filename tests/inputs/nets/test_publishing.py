"""Nothing that rests on too few licensees is left in a publishable dataset."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catchstats.catch.totals import catch_totals
from catchstats.inputs import load_dataset, publishable

STATED = {"river": "Wye", "year": 2024, "species": "salmon", "method": "net"}


def crew(licences, **details):
    return [{"licence": licence, **details} for licence in licences]


def salmon(data):
    rows = data.catches.query("species == 'salmon'")
    return {(None if pd.isna(r.month) else r.month, r.gear): r.retained for r in rows.itertuples()}


def test_three_licensees_are_shown_in_full(fishery):
    shown = publishable(fishery(*crew("ABC")))
    assert salmon(shown) == {(6, "T-Net"): 3}
    assert not shown.has("net_returns")


def test_two_licensees_are_withheld_and_left_out_of_totals(fishery):
    shown = publishable(fishery(*crew("AB", count=50), *crew("CDE", river="Usk")))
    for table, figures in [(shown.catches, ["retained", "weight_kg"]), (shown.effort, ["effort"])]:
        wye = table[table["river"] == "Wye"]
        assert wye["withheld"].all() and wye[figures].isna().all(axis=None)
    region = catch_totals(shown, ["region", "species"]).iloc[0]
    assert (region["catch"], region["withheld"], region["incomplete"]) == (3, True, False)


def test_a_nil_return_does_not_make_up_the_number(fishery):
    nil = {"licence": "C", "tides": 0, "species": "", "weight_class": "", "count": 0}
    assert publishable(fishery(*crew("AB"), nil)).catches["withheld"].all()
    assert not publishable(fishery(nil)).catches["withheld"].any()


def test_a_rare_gear_is_added_to_the_others(fishery):
    shown = publishable(fishery(*crew("ABC"), *crew("D", gear="Putts", count=7)))
    assert salmon(shown) == {(6, ""): 10}
    assert shown.effort[["gear", "effort", "licences"]].to_numpy().tolist() == [["", 4, 4]]
    assert "few licensees" in shown.catches["note"].iloc[0]


def test_a_thin_month_takes_every_month_of_the_year_with_it(fishery):
    shown = publishable(fishery(*crew("ABC"), *crew("A", date="2024-07-01", count=7)))
    assert salmon(shown) == {(None, "T-Net"): 10}
    assert shown.effort["month"].isna().tolist() == [True]
    assert shown.effort[["effort", "licences"]].to_numpy().tolist() == [[4, 3]]


def test_effort_in_a_rare_gears_own_unit_is_withheld(fishery):
    shown = publishable(fishery(*crew("ABC"), *crew("D", gear="haaf", tides=None, hours=5)))
    assert salmon(shown) == {(6, ""): 4}
    assert shown.effort["withheld"].all() and shown.effort["effort"].isna().all()


def test_monthly_effort_is_coarsened_under_a_stated_annual_catch(fishery):
    stated = [{**STATED, "species": species, "retained": 9} for species in ("salmon", "sea_trout")]
    shown = publishable(fishery(*crew("ABC"), *crew("A", date="2024-07-01"), catches=stated))
    assert shown.effort["month"].isna().tolist() == [True]


def test_a_stated_number_of_licensees_withholds_that_year_alone(fishery):
    catches = [
        {**STATED, "retained": 40, "licensees": 2, "note": "Of the 40 fish, 3 were tagged."},
        {**STATED, "year": 2023, "retained": 50, "licensees": 3},
        {**STATED, "year": 2022, "retained": 60},
        {**STATED, "method": "rod", "retained": 70, "licensees": 1},
    ]
    effort = [{"river": "Wye", "year": 2024, "method": "net", "effort": 9, "catch_with_effort": 40}]
    shown = publishable(fishery(catches=catches, effort=effort))
    assert sorted(shown.catches["retained"].dropna()) == [50, 60, 70]
    assert "40" not in shown.catches.to_csv() + shown.effort.to_csv()


@pytest.mark.parametrize(
    ("holders", "withheld"),
    [
        ({"licences": 2}, True),
        ({"licences": 9, "returns": 2}, True),
        ({"licences": 3}, False),
        ({"licences": 2, "method": "rod"}, False),
        ({}, False),
    ],
)
def test_the_effort_tables_licences_stand_in_for_licensees(fishery, holders, withheld):
    effort = [{"river": "Wye", "year": 2024, "method": "net", "effort": 9, **holders}]
    catches = [{**STATED, "month": 6, "gear": "Putts", "retained": 40}]
    shown = publishable(fishery(catches=catches, effort=effort))
    assert shown.catches["withheld"].tolist() == [withheld]
    assert shown.effort["effort"].isna().tolist() == [withheld]


def test_a_gear_with_one_licence_is_added_to_the_others(fishery):
    gears = {"gear": ["Putts", "T-Net"]}
    effort = {"river": "Wye", "year": 2024, "method": "net", "licences": [1, 4], **gears}
    shown = publishable(fishery(catches={**STATED, "retained": [7, 30], **gears}, effort=effort))
    assert salmon(shown) == {(None, ""): 37}
    assert salmon(publishable(shown)) == salmon(shown)


def test_a_row_flagged_by_hand_loses_its_figures(fishery):
    row = {**STATED, "retained": 40, "withheld": True, "note": "All 40 were grilse."}
    assert "40" not in publishable(fishery(catches=[row])).catches.to_csv()


@pytest.mark.parametrize(("fewest", "withheld"), [(1, False), (4, False), (5, True)])
def test_the_setting_is_the_fewest_that_may_be_shown(fishery, fewest, withheld):
    data = fishery(*crew("ABCD"), assumptions={"minimum_licensees": fewest})
    assert publishable(data).catches["withheld"].all() == withheld


@settings(max_examples=20)
@given(
    st.sets(
        st.tuples(st.sampled_from("ABCDE"), st.sampled_from(["T-Net", "Putts"]), st.integers(6, 7)),
        min_size=1,
    )
)
def test_each_published_figure_is_the_whole_of_a_cell_of_three_or_more(fishery, outings):
    rows = [{"licence": who, "gear": gear, "date": f"2024-0{m}-03"} for who, gear, m in outings]
    shown = publishable(fishery(*rows))
    if len({who for who, _, _ in outings}) < 3:
        assert shown.catches["retained"].isna().all() and shown.effort["effort"].isna().all()
        return
    assert sum(salmon(shown).values()) == shown.effort["effort"].sum() == len(outings)
    for (month, gear), fish in salmon(shown).items():
        behind = [who for who, g, m in outings if gear in ("", g) and month in (None, m)]
        assert fish == len(behind) and len(set(behind)) >= 3


def test_the_demo_loses_its_licences_and_codes_and_nothing_else(demo):
    shown = publishable(demo)
    withheld = shown.catches[shown.catches["withheld"]]
    assert set(zip(withheld["river"], withheld["year"], strict=True)) == {
        ("Culver", year) for year in range(2020, 2025)
    }
    before, after = (
        catch_totals(data).query("river != 'Culver'")["catch"] for data in (demo, shown)
    )
    assert before.equals(after)
    assert not (set(shown.logbooks["angler"]) & set(demo.logbooks["angler"])) - {""}
    assert shown.logbooks["angler"].nunique() == demo.logbooks["angler"].nunique()
    assert demo.has("net_returns") and not demo.catches["withheld"].any()

    again = publishable(shown)
    assert all(table.equals(again.tables[name]) for name, table in shown.tables.items())


def test_no_output_depends_on_what_is_hidden(command, tmp_path):
    """Reports and commands start from `publishable`, so what leaves it alone leaves them alone."""

    def published(name, on_the_usk, in_july, weight_class):
        # Two men net the Usk. On the Wye, one man's putts and one man's July must not show.
        days = [
            f"A,Wye,T-Net,2024-06-03,1,salmon,5-6,{20 - in_july}",
            *(f"{who},Wye,T-Net,2024-06-03,1,salmon,5-6,4" for who in "BC"),
            f"D,Wye,Putts,2024-07-03,1,salmon,5-6,{in_july}",
            *(f"{who},Usk,Putts,2024-06-03,2,salmon,{weight_class},{on_the_usk}" for who in "EF"),
        ]
        (folder := tmp_path / name).mkdir()
        header = "licence,river,gear,date,tides,species,weight_class,count"
        (folder / "net_returns.csv").write_text("\n".join([header, *days]))
        (folder / "rivers.csv").write_text("river,region\nWye,Welsh\nUsk,Welsh\n")
        (folder / "dataset.yml").write_text("format: 1\ntitle: Nets\n")
        tables = publishable(load_dataset(folder)).tables.values()
        return [table.to_csv() for table in tables], command("nets", "totals", folder).out

    tables, printed = published("one", 3, 2, "5-6")
    assert (tables, printed) == published("other", 17, 9, "12-13")
    assert " 28 " in printed and "[c]" in printed
