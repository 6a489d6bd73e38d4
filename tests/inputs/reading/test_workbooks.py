"""Spreadsheets read as the clean text file does."""

import datetime

import pandas as pd
import pytest
import xlsxwriter
import xlwt

import catchstats as cs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DAY = datetime.datetime(2020, 4, 3)
CLEAN = pd.DataFrame({"river": ["Wye", "Usk"], "date": [DAY, DAY], "flow": [1.234, 20.0]})


def save_xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Flows")
    for row, cells in enumerate([list(CLEAN), *CLEAN.values.tolist()]):
        for column, cell in enumerate(cells):
            dated = isinstance(cell, datetime.datetime)
            sheet.write(row, column, cell, xlwt.easyxf(num_format_str="D/M/YY" if dated else ""))
    book.save(path)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_each_format_keeps_its_dates_and_numbers(tmp_path, suffix):
    path = tmp_path / f"flows.{suffix}"
    save_xls(path) if suffix == "xls" else CLEAN.to_excel(path, index=False)
    assert cs.read_table(path).to_dict("list") == CLEAN.to_dict("list")


def test_merged_cells_and_a_two_row_header(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "catch.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.merge_range("A1:D1", "Declared catch")
        sheet.merge_range("A3:A4", "River")
        sheet.merge_range("B3:B4", "Year")
        sheet.merge_range("C3:D3", "Salmon")
        sheet.merge_range("E3:F3", "Sea trout")
        sheet.write_row("C4", ["retained", "released"] * 2)
        sheet.merge_range("A5:A6", "Wye")
        sheet.write_row("B5", [2019, 10, 3, 1, 5])
        sheet.write_row("B6", [2020, 12, 4, 2, 6])
    assert cs.read_table(path).to_dict("list") == {
        "River": ["Wye", "Wye"],
        "Year": [2019, 2020],
        "Salmon retained": [10, 12],
        "Salmon released": [3, 4],
        "Sea trout retained": [1, 2],
        "Sea trout released": [5, 6],
    }


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def test_like_sheets_are_stacked_and_the_cover_is_passed_over(tmp_path):
    path = workbook(
        tmp_path / "catch.xlsx",
        Cover=[["Rod catches"], ["Published each spring."]],
        Wye=[["year", "catch"], [2020, 12]],
        Usk=[["year", "catch"], [2020, 7]],
    )
    table = cs.read_table(path)
    assert dict(zip(table["sheet"], table["catch"], strict=True)) == {"Wye": 12, "Usk": 7}
    assert cs.read_table(path, sheet="Usk")["catch"].tolist() == [7]


def test_unlike_sheets_need_a_choice(tmp_path):
    path = workbook(
        tmp_path / "both.xlsx",
        Catch=[["year", "catch"], [2020, 12]],
        Effort=[["year", "days"], [2020, 70]],
    )
    with pytest.raises(cs.InputError, match=r"(?s)Catch.*Effort"):
        cs.read_table(path)
    with pytest.raises(cs.InputError, match="Effort"):
        cs.read_table(path, sheet="Efort")


def test_a_truncated_workbook_is_refused(tmp_path):
    path = workbook(tmp_path / "cut.xlsx", Catch=[["year", "catch"], [2020, 12]])
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(cs.InputError, match=r"cut\.xlsx"):
        cs.read_table(path)


def test_a_formula_with_an_error_is_missing_and_is_named(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "sums.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["river", "Wye", "Usk"])
        sheet.write("B1", "catch")
        sheet.write_formula("B2", "=1+2", None, 3)
        sheet.write_formula("B3", "=1/0", None, "#DIV/0!")
    with pytest.warns(cs.CatchstatsWarning, match="missing: B3\\."):
        assert cs.read_table(path)["catch"].fillna(-1).tolist() == [3, -1]
