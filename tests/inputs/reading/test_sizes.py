"""A file beyond a stated limit is refused before it is loaded."""

import tracemalloc
import zipfile

import pytest
import xlsxwriter

import catchstats as cs


def refusal(path):
    """The message, which must come without much memory being spent."""
    read_table = cs.read_table
    tracemalloc.start()
    try:
        with pytest.raises(cs.InputError) as caught:
            read_table(path)
        assert tracemalloc.get_traced_memory()[1] < 150e6
    finally:
        tracemalloc.stop()
    return str(caught.value)


def test_too_many_bytes(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as file:
        file.truncate(301_000_000)
    assert "300 megabytes" in refusal(path)


def test_too_many_rows(tmp_path):
    (path := tmp_path / "long.csv").write_text("a,b\n" + "1,2\n" * 5_000_100)
    assert "5,000,000 rows" in refusal(path)


def test_too_many_columns(tmp_path):
    (path := tmp_path / "wide.csv").write_text(("1," * 2_500 + "1\n") * 3)
    assert "2,000 columns" in refusal(path)


def test_a_stray_cell_far_from_the_table(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "stray.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["river", "catch"])
        sheet.write(1_000_000, 1_500, 1)
    assert "stray cells" in refusal(path)


def test_a_small_workbook_that_unpacks_to_too_much(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "packed.xlsx") as book:
        book.add_worksheet()
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings.xml", "w") as member,
    ):
        for _ in range(301):
            member.write(b" " * 1_000_000)
    assert "megabytes unpacked" in refusal(path)
