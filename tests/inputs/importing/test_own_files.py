"""An officer's own files, recognised by their headings."""

import pytest

import catchstats as cs

RODS = {"region": "Wales", "species": "salmon", "method": "rod"}


def rows(table, *columns):
    return sorted(map(tuple, table[list(columns)].values.tolist()))


@pytest.mark.parametrize(
    "text",
    [
        "river,year,month,retained\nWye,2020,6,12\nWye,2020,7,7\n",
        "RETAINED,Month,YEAR,River Name\n12,June,2020,Wye\n7,Jul,2020,Wye\n",
        "River,Season,Month,Number killed\nWye,2020,6,12\nWye,2020,7,7\n",
        "River,Year,Jun,Jul,Total\nWye,2020,12,7,19\n",
        "River,Month,2020\nWye,June,12\nWye,July,7\n",
        "River,Date,Retained\nWye,2020-06-01,5\nWye,2020-06-20,7\nWye,2020-07-02,7\n",
    ],
)
def test_headings_in_any_wording_order_or_direction(take, text):
    catches = take(text, **RODS).catches
    assert rows(catches, "river", "year", "month", "retained") == [
        ("Wye", 2020, 6, 12),
        ("Wye", 2020, 7, 7),
    ]


def test_a_total_column_that_is_wrong_is_refused(take):
    with pytest.raises(cs.InputError, match="91"):
        take("River,Year,Jun,Jul,Total\nWye,2020,12,7,91\n", **RODS)


def test_the_usual_names_of_fish(take):
    text = (
        "river,year,species,retained\nWye,2020,grilse,1\nWye,2020,Sea Trout,2\nUsk,2020,sewin,3\n"
    )
    catches = take(text, region="Wales", method="rod").catches
    assert rows(catches, "retained", "species", "sea_age") == [
        (1, "salmon", "1SW"),
        (2, "sea_trout", ""),
        (3, "sea_trout", ""),
    ]


def test_a_two_row_header_gives_species_and_fate(take):
    text = (
        "River,Year,Salmon,,Sea trout,\n,,Retained,Released,Retained,Released\nWye,2020,1,2,3,4\n"
    )
    catches = take(text, region="Wales", method="rod").catches
    assert rows(catches, "species", "retained", "released") == [
        ("salmon", 1, 2),
        ("sea_trout", 3, 4),
    ]


@pytest.mark.parametrize(("heading", "kg"), [("Weight (lb)", 45.359), ("Weight kg", 100)])
def test_pounds_become_kilograms(take, heading, kg):
    data = take(f"river,year,retained,{heading}\nWye,2020,12,100\n", **RODS)
    assert data.catches["weight_kg"].item() == pytest.approx(kg, abs=0.001)


def test_a_weight_with_no_unit_names_the_option(take, tmp_path):
    data = take("river,year,retained,weight\nWye,2020,12,100\n", unit="lb", **RODS)
    assert data.catches["weight_kg"].item() == pytest.approx(45.359, abs=0.001)
    done = cs.inputs.import_files(tmp_path / "returns.csv", tmp_path / "other", **RODS)
    assert "--unit lb" in str(done.notes)


def test_a_total_stands_for_the_year_where_no_month_is_given(take):
    catches = take("River,Year,Jun,Jul,Total\nWye,2019,,,30\nWye,2020,12,7,19\n", **RODS).catches
    assert catches.groupby("year")["retained"].sum().tolist() == [30, 19]


def test_a_catch_beside_released_fish_asks_what_it_includes(take):
    text = "river,year,catch,released\nWye,2020,12,5\n"
    with pytest.raises(cs.InputError, match="--catch"):
        take(text, **RODS)
    assert take(text, catch="all", **RODS).catches["retained"].item() == 7


def test_missing_is_not_zero(take):
    catches = take("river,year,retained\nWye,2019,[x]\nWye,2020,nil\n", **RODS).catches
    assert catches.dropna(subset="retained")[["year", "retained"]].values.tolist() == [[2020, 0]]


def test_every_fault_comes_at_once_with_its_row(take, folder):
    with pytest.raises(cs.InputError, match=r"(?s)row 2.*row 3.*row 4"):
        take("river,year,month,retained\nWye,2020,13,1\nWye,2020,6,-2\nWye,2020,7,1O\n", **RODS)
    assert not folder.exists()


def test_drifting_names_are_one_river(take):
    text = "river,year,retained\nWye,2017,1\nR. Wye,2018,1\nRiver Wye,2019,1\nWYE,2020,1\n"
    assert take(text, **RODS).rivers["river"].tolist() == ["Wye"]


def test_a_near_miss_is_suggested_and_an_alias_settles_it_for_good(take):
    take("river,year,retained\nRibble,2018,1\n", **RODS)
    with pytest.raises(cs.InputError, match=r"(?s)Ribbel.*Ribble"):
        take("river,year,retained\nRibbel,2019,1\n", **RODS)
    take("river,year,retained\nRibbel,2019,1\n", aliases={"Ribbel": "Ribble"}, **RODS)
    data = take("river,year,retained\nRibbel,2020,1\n", **RODS)
    assert data.catches["river"].tolist() == ["Ribble"] * 3


def test_two_rivers_of_one_name_are_never_merged(take):
    text = "river,region,year,retained\nEsk,North West,2020,1\nEsk,North East,2020,2\n"
    data = take(text, species="salmon", method="rod")
    both = data.catches.merge(data.rivers, on="river")
    assert rows(both, "region", "retained") == [("North East", 2), ("North West", 1)]
    with pytest.raises(cs.InputError, match="Esk"):
        take("river,year,retained\nEsk,2021,5\n", species="salmon", method="rod")


def test_repeated_rows_are_added_only_on_request(take):
    text = "river,year,retained\nWye,2020,1\nWye,2020,2\n"
    with pytest.raises(cs.InputError, match="--add-up"):
        take(text, **RODS)
    assert take(text, add_up=True, **RODS).catches["retained"].item() == 3


LAYOUT = """
title: Club book
recognise: [Afon, Blwyddyn]
table: catches
columns: {river: Afon, year: Blwyddyn, species: Math, retained: Nifer}
values: {method: rod, region: Wales}
translate:
  species: {Eog: salmon, Sewin: sea_trout}
"""
CLUB = "Afon,Blwyddyn,Math,Nifer\nTeifi,2020,Eog,4\nTeifi,2020,Sewin,9\n"


def test_a_layout_of_the_users_own(take, tmp_path):
    (layout := tmp_path / "club.yml").write_text(LAYOUT)
    catches = take(CLUB, layout=layout).catches
    assert rows(catches, "species", "retained") == [("salmon", 4), ("sea_trout", 9)]


def test_a_layout_kept_in_the_dataset_is_recognised(take, folder):
    take("river,region\nTeifi,Wales\n")
    (folder / "layouts").mkdir()
    (folder / "layouts" / "club.yml").write_text(LAYOUT)
    assert take(CLUB).catches["retained"].sum() == 13


def test_a_fault_in_a_layout_has_its_line_and_the_nearest_name(take, tmp_path):
    (layout := tmp_path / "club.yml").write_text(LAYOUT.replace("retained", "retaind"))
    with pytest.raises(cs.InputError, match=r"(?s)club.yml.* 5.*retaind.*retained"):
        take(CLUB, layout=layout)


def test_a_heading_may_say_again_what_a_column_says(take):
    data = take("River,Year,Method of capture,Rod days\nWye,2020,Rod,30\n")
    assert data.effort[["method", "effort", "unit"]].values.tolist() == [["rod", 30, "days"]]
    with pytest.raises(cs.InputError, match="both give method"):
        take("River,Year,Method,Rod days\nWye,2021,Net,30\n")


def test_the_scottish_sea_ages_may_be_headed_salmon_and_grilse(take):
    data = take(
        "District,Method,Year,Month,Wild Salmon Number,Wild Grilse Number,Sea Trout Number,"
        "Farmed Salmon Number\nTay,Fixed Engine: Retained,2020,May,1,2,3,4\n"
    )
    found = data.catches[["sea_age", "retained"]].values.tolist()
    assert found == [["1SW", 2], ["MSW", 1], ["", 3]]


def test_a_total_under_a_month_is_checked_with_points_between_thousands(take):
    text = "River;Jun;Jul\nWye;2.480;1\nUsk;37;2\nTotal;2.517;3\n"
    assert take(text, year=2020, **RODS).catches["retained"].tolist() == [37, 2, 2480, 1]
    with pytest.raises(cs.InputError, match="its rows add up to 2517"):
        take(text.replace("2.517", "2.518"), year=2020, **RODS)
