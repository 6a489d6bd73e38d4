"""A dataset's own tables, kept as workbooks or in other shapes."""

import pandas as pd
import pytest

import catchstats as cs
from catchstats.inputs.checking import check_dataset

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HEAD = ["river", "year", "species", "method", "retained"]
WIDE = "River,Year,Species,Method,Jun,Jul,Total\nR. Wye,2020,Sewin,Rod,1,2,3\n"


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "dataset").mkdir()
    (folder / "dataset.yml").write_text("format: 1\ntitle: Test\n")
    (folder / "rivers.csv").write_text("river,region\nWye,Wales\nUsk,Wales\n")
    return folder


def save(path, **sheets):
    with pd.ExcelWriter(path) as book:
        for name, rows in sheets.items():
            pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)


def test_tables_may_be_workbooks_with_a_sheet_for_each_year(folder):
    (folder / "rivers.csv").unlink()
    save(folder / "Rivers.xlsx", list=[["river", "region"], ["Wye", "Wales"]])
    years = {str(y): [HEAD, ["Wye", y, "salmon", "rod", n]] for y, n in [(2019, 9), (2020, 900)]}
    save(folder / "catches.xlsx", **years)
    assert cs.load_dataset(folder).catches["retained"].tolist() == [9, 900]
    [jump] = check_dataset(folder).warnings
    assert (jump.file, jump.row) == (str(folder / "catches.xlsx"), 2)


def test_two_sheets_with_the_same_fish_are_a_fault(folder):
    rows = [HEAD, ["Wye", 2020, "salmon", "rod", 3]]
    save(folder / "catches.xlsx", one=rows, two=rows)
    with pytest.raises(cs.InputError, match=r"Two sheets overlap \(Wye, 2020"):
        cs.load_dataset(folder)


def test_an_import_carries_a_workbooks_rows_into_the_csv_file_that_takes_its_place(folder):
    save(folder / "catches.xlsx", one=[HEAD, ["Wye", 2020, "salmon", "rod", 3]])
    (new := folder.parent / "new.csv").write_text(",".join(HEAD) + "\nUsk,2020,salmon,rod,4\n")
    assert "catches.csv takes its place" in cs.inputs.import_files(new, folder).notes[-1]
    with pytest.warns(UserWarning, match="catches.xlsx: This is not read, since there is catches"):
        assert cs.load_dataset(folder).catches["retained"].tolist() == [4, 3]


def test_a_table_may_have_its_months_across_the_top(folder):
    (folder / "catches.csv").write_text(WIDE)
    found = cs.load_dataset(folder).catches[["river", "month", "species", "retained"]]
    assert found.values.tolist() == [["Wye", 6, "sea_trout", 1], ["Wye", 7, "sea_trout", 2]]
    assert not check_dataset(folder).faults


def test_faults_in_a_table_of_another_shape_have_their_place(folder):
    (folder / "catches.csv").write_text(WIDE + "Uks,2020,salmon,rod,-1,2,1\n")
    found = {(fault.row, fault.problem) for fault in check_dataset(folder).faults}
    assert found == {(3, "Found '-1'"), (3, "Found the river 'Uks'")}


def test_an_import_never_writes_over_a_table_of_another_shape(folder):
    (folder / "catches.csv").write_text(WIDE)
    (new := folder.parent / "new.csv").write_text(",".join(HEAD) + "\nUsk,2020,salmon,rod,4\n")
    with pytest.raises(cs.InputError, match="would write over it"):
        cs.inputs.import_files(new, folder)
    assert (folder / "catches.csv").read_text() == WIDE


def test_a_datasets_own_flows_respect_flags_and_become_daily_means(folder):
    readings = [("00:00", 1, "Good"), ("08:00", 900, "Suspect"), ("16:00", 3, "Good")]
    rows = "".join(f"Wye,2020-04-13 {time},{flow},{flag}\n" for time, flow, flag in readings)
    (folder / "flows.csv").write_text("river,date,flow_m3s,quality\n" + rows)
    assert cs.load_dataset(folder).flows["flow_m3s"].tolist() == [2]


def test_check_reports_a_river_that_is_listed_twice(folder):
    (folder / "rivers.csv").write_text("river,region\nDee,Wales\nDee,Scotland\n")
    assert [(f.row, f.problem) for f in check_dataset(folder).faults] == [
        (3, "This repeats row 2 (Dee)")
    ]
