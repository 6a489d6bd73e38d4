"""The forms, filled in by another spreadsheet library as a licensee would, and read back."""

import json

import openpyxl
import pandas as pd
import pytest

import catchstats as cs
from catchstats.inputs.nets import read_form, write_form
from catchstats.inputs.nets.forms import is_form

RIVERS = pd.DataFrame({"river": ["Wye", "Usk"], "region": "Welsh", "name": ""})
DETAILS = {"licence": "007", "river": "Wye", "gear": "Drift Net", "year": 2024, "months": [6]}
BLANK_DAY = {
    "Tides fished": 2,
    "Hours fished": 6.5,
    "Salmon total": "nil",
    "Sea trout total": "Nil",
}
GOOD_DAY = {**BLANK_DAY, "Salmon total": 3, "salmon 4 to 5": 2, "salmon 20 or over": 1}


def headings(sheet):
    """Each column's number, with the species in front of each weight class."""
    columns, species = {}, ""
    for cell in sheet[11]:
        words = " ".join(cell.value.split())
        if words.endswith("total"):
            species, columns[words] = words.removesuffix("total").lower(), cell.column
        else:
            columns[species + words] = cell.column
    return columns


@pytest.fixture
def filled(tmp_path):
    """Write a form, then fill in its first sheet's days and any other cells."""

    def fill(days, cells=None, name="return.xlsx", **details):
        write_form(path := tmp_path / name, **{**DETAILS, **details})
        book = openpyxl.load_workbook(path)
        sheet, columns = book.worksheets[0], headings(book.worksheets[0])
        for day, entries in days.items():
            for heading, value in entries.items():
                sheet.cell(11 + day, columns[heading], value)
        for place, value in (cells or {}).items():
            sheet[place] = value
        book.save(path)
        return path

    return fill


def faults_of(path):
    with pytest.raises(cs.InputError) as refusal:
        read_form(path, rivers=RIVERS)
    return refusal.value.faults


def test_the_standard_form_has_w27s_classes_and_can_be_typed_in(filled):
    sheet = openpyxl.load_workbook(filled({}))["June"]
    columns = headings(sheet)
    assert [name for name in columns if name.startswith("salmon") and "Weight" not in name] == [
        *(f"salmon {lb} to {lb + 1}" for lb in range(2, 20)),
        "salmon 20 or over",
    ]
    assert {"sea trout 1 to 2", "sea trout 10 or over"} <= set(columns)
    assert not any(
        sheet.cell(12, column).protection.locked for column in range(2, len(columns) + 1)
    )
    assert sheet["B11"].protection.locked


def test_a_filled_form_reads_back_as_net_returns(filled):
    path = filled({3: GOOD_DAY, 4: BLANK_DAY, 5: {"Tides fished": 0}}, river="R. WYE")
    table = read_form(path, rivers=RIVERS)
    assert is_form(path)
    assert table[["licence", "river", "gear"]].drop_duplicates().to_numpy().tolist() == [
        ["007", "Wye", "Drift Net"]
    ]
    assert table["date"].dt.strftime("%Y%m%d").tolist() == [f"2024060{d}" for d in (3, 3, 4, 5)]
    assert table[["tides", "species", "weight_class", "count"]].to_numpy().tolist() == [
        [2, "salmon", "4-5", 2],
        [2, "salmon", "20+", 1],
        [2, "", "", 0],
        [0, "", "", 0],
    ]


def test_the_large_fisheries_form_keeps_its_wide_classes(filled):
    day = {**BLANK_DAY, "Sea trout total": 120, "sea trout 4 to 7": 120, "Hours fished": "6,5"}
    table = read_form(filled({1: day}, wide_classes=True))
    assert table[["hours", "weight_class", "count"]].to_numpy().tolist() == [[6.5, "4-7", 120]]


@pytest.mark.parametrize("weights", ["21; 23.5", "21, 23,5", "21 lb 23.5 lb"])
def test_listed_weights_place_the_heaviest_fish(filled, weights):
    heavy = {"salmon 20 or over": 2, "salmon Weight of each of 20 lb or over": weights}
    table = read_form(filled({1: {**BLANK_DAY, "Salmon total": 2, **heavy}}))
    assert table["weight_class"].tolist() == ["21-22", "23-24"]


def test_a_nil_month_is_a_return_and_a_blank_month_is_not(filled):
    with pytest.warns(cs.CatchstatsWarning, match="nothing is filled in on 'July'"):
        table = read_form(filled({}, {"E8": "NIL"}, months=[6, 7]))
    assert table[["tides", "count"]].to_numpy().tolist() == [[0, 0]]
    assert "Nothing is filled in" in faults_of(filled({}))[0].problem


def test_effort_that_is_unknown_is_missing(filled):
    table = read_form(filled({1: {**BLANK_DAY, "Hours fished": "unknown"}}))
    assert table["hours"].isna().all()


def test_every_fault_in_the_days_comes_at_once_with_its_cell(filled):
    days = {
        1: {**GOOD_DAY, "Salmon total": 4},
        2: {**BLANK_DAY, "Tides fished": 3},
        3: {**BLANK_DAY, "Hours fished": None},
        4: {**BLANK_DAY, "Sea trout total": None},
        5: {**GOOD_DAY, "salmon 4 to 5": 1.5},
        6: {**GOOD_DAY, "Tides fished": 0, "Hours fished": 0},
        7: {**GOOD_DAY, "salmon Weight of each of 20 lb or over": "12"},
        8: {**BLANK_DAY, "Salmon total": "lots"},
        9: {**BLANK_DAY, "salmon 4 to 5": "x"},
        10: {**GOOD_DAY, "Tides fished": 0},
        31: BLANK_DAY,
    }
    faults = faults_of(filled(days))
    assert {fault.sheet for fault in faults} == {"June"}
    assert [(fault.row - 11, fault.column) for fault in faults] == [
        (1, "Salmon total"),
        (2, "Tides fished"),
        (3, "Hours fished"),
        (4, "Sea trout total"),
        (5, "4 to 5"),
        (6, ""),
        (7, "Weight of each of 20 lb or over"),
        (8, "Salmon total"),
        (9, "4 to 5"),
        (10, ""),
        (31, "Day"),
    ]
    assert faults[0].problem == "The total is 4, but the weight classes add up to 3"


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"E3": None}, "'Licence number' is empty"),
        ({"E5": "Wyre"}, "'Wye'"),
        ({"E6": "24"}, "Expected a year"),
        ({"E7": "Juin"}, "Expected a month"),
        ({"E8": "nil"}, "only if no day was fished"),
        ({"B11": "Trips"}, "one column for each of 'Tides fished'"),
        ({"A1": "Accounts"}, "not a net return form"),
        ({"F11": "small", "F12": 2}, "'small'"),
    ],
)
def test_a_fault_above_the_days_is_named(filled, cells, message):
    assert message in str(faults_of(filled({1: GOOD_DAY}, cells))[0])


def test_one_month_twice_in_a_workbook_is_refused(filled):
    book = openpyxl.load_workbook(path := filled({1: GOOD_DAY}))
    book.copy_worksheet(book["June"])
    book.save(path)
    assert "the same return as sheet 'June'" in faults_of(path)[0].problem


def test_details_are_written_as_text_and_never_as_formulas(filled):
    path = filled({1: BLANK_DAY}, river="=1+1")
    assert read_form(path)["river"].tolist() == ["=1+1"]


def test_the_commands_take_a_form_from_blank_to_published_totals(command, filled, tmp_path):
    blank, folder = tmp_path / "blank.xlsx", tmp_path / "rivers"
    assert command("nets", "form", blank, "--months", "5-8").code == 0
    assert len(openpyxl.load_workbook(blank).sheetnames) == 5
    assert "already exists" in command("nets", "form", blank).err

    forms = [filled({3: GOOD_DAY}, name=f"{who}.xlsx", licence=who) for who in ("A1", "B2", "C3")]
    checked = command("nets", "check", forms[0], blank)
    assert checked.code == 2 and "1 monthly return," in checked.out and "blank.xlsx" in checked.err

    RIVERS[["river", "region"]].to_csv(tmp_path / "rivers.csv", index=False)
    assert command("import", tmp_path / "rivers.csv", *forms[:2], "--into", folder).code == 0
    assert "[c]" in command("nets", "totals", folder).out
    assert command("import", forms[2], "--into", folder).code == 0
    totals = json.loads(command("nets", "totals", folder, "--format", "json").out)
    assert [(row["species"], row["retained"]) for row in totals] == [
        ("salmon", 9),
        ("sea_trout", 0),
    ]

    assert command("nets", "check", folder).code == 0
    (tmp_path / "issued.csv").write_text("Licence,River,Gear\n007,Wye,drift net\n")
    options = ["--licences", tmp_path / "issued.csv", "--format", "csv"]
    missing = command("nets", "missing", folder, *options)
    assert missing.out.splitlines()[1:] == ["007,Wye,Drift Net,2024,6"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["form", "return.csv"], "ends in .xlsx"),
        (["form", "return.xlsx", "--months", "8-5"], "such as 5-8"),
        (["check", "absent.xlsx"], "absent.xlsx"),
    ],
)
def test_the_commands_refuse_bad_arguments(command, monkeypatch, tmp_path, arguments, message):
    monkeypatch.chdir(tmp_path)
    outcome = command("nets", *arguments)
    assert outcome.code == 2 and message in outcome.err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("suffix", [".ods", ".csv"])
def test_a_form_saved_in_another_format_reads_the_same(filled, suffix):
    path = filled({3: GOOD_DAY, 4: BLANK_DAY})
    cells = pd.read_excel(path, header=None, dtype=object, engine="calamine")
    other = path.with_suffix(suffix)
    (cells.to_csv if suffix == ".csv" else cells.to_excel)(other, index=False, header=False)
    assert is_form(other)
    assert read_form(other).equals(read_form(path))
