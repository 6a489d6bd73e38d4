"""Tables laid out for the eye give their rivers' figures, or a refusal, and never lose fish."""

import pytest

import catchstats as cs

RODS = {"species": "salmon", "method": "rod"}


def by(table, *columns, figure="retained"):
    return table.groupby(list(columns) if len(columns) > 1 else columns[0])[figure].sum().to_dict()


@pytest.mark.parametrize(
    "others",
    [
        "North West,40,61,35",
        "Solway Rivers,40,61,35",
        "All,40,61,35",
        "Average,20,30.5,17.5",
        "North West,40,61,35\nEngland & Wales,40,61,35",
    ],
)
def test_totals_and_means_among_the_rivers_are_not_rivers(take, others):
    data = take(f"River,2018,2019,2020\nEden,10,20,30\nLune,30,41,5\n{others}\n", **RODS)
    assert by(data.catches, "river") == {"Eden": 60, "Lune": 76}


def test_a_row_for_all_rivers_must_add_up(take):
    with pytest.raises(cs.InputError, match=r"row 4.*'All'.*not the sum"):
        take("River,Year,Retained\nWye,2020,1\nUsk,2020,2\nAll,2020,4\n", **RODS)


def test_a_small_river_may_equal_a_sum_or_be_named_like_a_region(take):
    data = take("River,2019,2020\nEden,1,2\nLune,3,4\nKent,4,6\nWest,0,0\nNorth,9,1\n", **RODS)
    assert by(data.catches, "river") == {"Eden": 3, "Lune": 7, "Kent": 10, "West": 0, "North": 10}


def test_a_region_on_its_own_row_heads_the_rivers_under_it(take):
    text = "River,2019,2020\nNorth West,,\nEden,1,2\nEsk,3,4\nTotal,4,6\nNorth East,,\nEsk,7,8\n"
    data = take(text, **RODS)
    assert by(data.catches.merge(data.rivers, on="river"), "region") == {
        "North West": 10,
        "North East": 15,
    }


def test_a_species_on_its_own_row_does_too(take):
    data = take("River,2019,2020\nSalmon,,\nWye,1,2\nSea trout,,\nUsk,5,6\n", method="rod")
    assert by(data.catches, "species") == {"salmon": 3, "sea_trout": 11}


@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("\nRiver,2021,2022\nUsk,5,6\n", "row 4: A second table"),
        ("\nSea trout,,\nRiver,2019,2020\nUsk,5,6\n", "row 5: A second table"),
        ("Sea trout caught by rod and line,,\nUsk,5,6\n", "row 3: This line seems to give"),
    ],
)
def test_a_second_table_is_not_taken_for_more_rows(take, rest, message):
    with pytest.raises(cs.InputError, match=message):
        take(f"River,2019,2020\nWye,1,2\n{rest}", **RODS)


def test_a_header_repeated_on_each_page_is_passed_over(take):
    data = take("River,2019,2020\nWye,1,2\nRiver,2019,2020\nUsk,3,4\n", **RODS)
    assert by(data.catches, "river") == {"Wye": 3, "Usk": 7}


@pytest.mark.parametrize("heading", ["2020 (provisional)", "2020p", "2020*", "X2020"])
def test_a_marked_year_is_still_a_year(take, heading):
    data = take(f"River,2019,{heading}\nWye,1,2\n", **RODS)
    assert by(data.catches, "year") == {2019: 1, 2020: 2}


@pytest.mark.parametrize(
    "text",
    [
        "River,Year,J,J,A,S,O\nWye,2020,1,2,,,\n",
        "River,Jun-20,Jul-20\nWye,1,2\n",
        "River,Month,Retained\nWye,June 2020,1\nWye,July 2020,2\n",
        "River,Date,Retained\nWye,2020-06,1\nWye,2020-07,2\n",
        "River,Year,Month,Day,Retained\nWye,2020,6,30,1\nWye,2020,Jul,1,2\n",
    ],
)
def test_other_ways_to_write_a_month(take, text):
    data = take(text, "catch 2021.csv", **RODS)
    assert by(data.catches, "year", "month") == {(2020, 6): 1, (2020, 7): 2}


@pytest.mark.parametrize(
    "text",
    ["River,2008/09,2009/10\nWye,1,2\n", "River,Season,Retained\nWye,2008/09,1\nWye,2009/10,2\n"],
)
def test_a_season_of_two_years_is_not_taken_for_a_month(take, text):
    with pytest.raises(cs.InputError, match="2008/09"):
        take(text, **RODS)


@pytest.mark.parametrize("heading", ["Jan-Mar", "Undated", "Unknown", "Trout"])
def test_fish_that_have_no_place_are_left_out_only_on_request(take, heading):
    text = f"River,Year,Jun,Jul,{heading}\nWye,2020,1,2,4\n"
    with pytest.raises(cs.InputError, match=f"{heading}.*--ignore"):
        take(text, **RODS)
    assert take(text, ignore=heading, **RODS).catches["retained"].sum() == 3


@pytest.mark.parametrize("heading", ["Salmon and grilse", "Salmon (incl. grilse)"])
def test_salmon_and_grilse_together_have_no_sea_age(take, heading):
    data = take(f"River,Year,{heading},Sewin\nWye,2020,5,2\n", method="rod")
    assert by(data.catches, "species", "sea_age") == {("salmon", ""): 5, ("sea_trout", ""): 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("River,Year,Catch,% released\nWye,2020,50,80\n", "include released"),
        ("Catch including released fish\nRiver,2019,2020\nWye,1,2\n", "include released"),
        ("Catch in thousands\nRiver,2019,2020\nWye,1.2,2.5\n", "not numbers of fish"),
    ],
)
def test_a_catch_that_is_not_the_fish_killed_is_refused(take, text, message):
    with pytest.raises(cs.InputError, match=message):
        take(text, **RODS)


def test_a_share_or_a_weight_is_never_a_number_released(take):
    text = "River,Year,Retained,Retained (kg),Released (kg),% released\nWye,2020,1,4,9,50\n"
    row = take(text, **RODS).catches.fillna({"released": -1}).iloc[0]
    assert row[["retained", "weight_kg", "released"]].tolist() == [1, 4, -1]


def test_a_footnote_may_give_the_unit(take):
    data = take("River,Year,Retained,Weight\nWye,2020,1,10\nNote: weights are in pounds.\n", **RODS)
    assert data.catches["weight_kg"].item() == pytest.approx(4.5359, abs=1e-4)


def test_marks_in_a_grid_keep_their_meaning(take):
    catches = take("River,Year,Jun,Jul,Aug,Sep\nWye,2020,[c],[x],,4\n", **RODS).catches
    assert catches["month"].tolist() == [6, 7, 9]
    assert catches["withheld"].tolist() == [True, False, False]
    assert catches["retained"].isna().tolist() == [True, True, False]


def test_effort_beside_each_species_was_fished_once(take):
    text = "River,Year,Species,Retained,Days fished\nWye,2020,salmon,1,100\nWye,2020,sewin,2,100\n"
    assert take(text, method="rod", add_up=True).effort["effort"].tolist() == [100]


def test_licences_are_not_added_over_days(take):
    text = "River,Date,Effort,Licences\nWye,2020-06-01,1,5\nWye,2020-06-02,2,5\n"
    assert take(text, method="net").effort[["effort", "licences"]].values.tolist() == [[3, 5]]


def test_rivers_across_the_top(take):
    take("river,region\nWye,Wales\nUsk,Wales\n")
    data = take("Year,Wye,R. Usk,Taff,Total\n2019,1,2,4,7\n2020,8,,16,24\n", **RODS)
    assert by(data.catches, "river") == {"Wye": 9, "Usk": 2, "Taff": 20}
    flows = take("Date,Wye,Usk\n2020-06-01,1.5,2\n", "flows.csv").flows
    assert by(flows, "river", figure="flow_m3s") == {"Wye": 1.5, "Usk": 2}


def test_a_footnote_mark_makes_no_new_river(take):
    text = "River,Year,Retained\nWye*,2018,1\nWye,2019,1\nWye¹,2020,1\nWye [2],2021,1\n"
    assert by(take(text, **RODS).catches, "river") == {"Wye": 4}


def test_a_sheet_for_each_river_and_a_summary(take):
    sheets = {"Wye": 1, "Usk": 2, "Summary": 3}
    data = take({name: [["Year", "Retained"], [2020, n]] for name, n in sheets.items()}, **RODS)
    assert by(data.catches, "river") == {"Wye": 1, "Usk": 2}


def test_a_sheet_for_each_year_whose_columns_and_rivers_differ(take):
    sheets = {
        "2019": [["River", "Jun", "Jul"], ["Wye", 1, 2]],
        "2020": [["River", "Aug", "Jul"], ["R. Wye", 4, 8], ["Usk", 16, 32]],
    }
    catches = take(sheets, year=2021, **RODS).catches
    assert by(catches, "year", "month") == {
        (2019, 6): 1,
        (2019, 7): 2,
        (2020, 7): 40,
        (2020, 8): 20,
    }


def test_a_namesake_on_another_regions_sheet_is_not_merged(take):
    take("river,region\nDee,Wales\n")
    sheets = {
        name: [["River", year], ["Dee", 1]]
        for name, year in (("Wales", "Catch 2019"), ("Scotland", "Catch 2020"))
    }
    with pytest.raises(cs.InputError, match="This one is in Scotland"):
        take(sheets, **RODS)


def test_a_fraction_under_a_percentage_heading_asks_which(take):
    text = "river,year,species,count,efficiency %\nWye,2020,salmon,100,{}\n"
    with pytest.raises(cs.InputError, match="looks like a fraction"):
        take(text.format(0.85))
    assert take(text.format(85)).counts["efficiency"].item() == 0.85
