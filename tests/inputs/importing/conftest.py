import pytest
import xlsxwriter

import catchstats as cs


@pytest.fixture
def folder(tmp_path):
    """Where the dataset goes."""
    return tmp_path / "dataset"


@pytest.fixture
def take(tmp_path, folder):
    """Import some text, or the rows of a workbook's sheets, and give the dataset that results."""

    def import_text(text, name="returns.csv", **options):
        if isinstance(text, str):
            (path := tmp_path / name).write_text(text, encoding="utf-8")
        else:
            with xlsxwriter.Workbook(path := (tmp_path / name).with_suffix(".xlsx")) as book:
                for title, rows in text.items():
                    sheet = book.add_worksheet(title)
                    for number, row in enumerate(rows):
                        sheet.write_row(number, 0, row)
        cs.inputs.import_files(path, folder, **options)
        return cs.load_dataset(folder)

    return import_text


@pytest.fixture
def snapshot(folder):
    """Every file of the dataset, byte for byte."""
    return lambda: {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
