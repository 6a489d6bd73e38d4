"""What stands under and beside a table's rows."""

import pytest

import catchstats as cs

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def read(tmp_path):
    def read_text(text):
        (path := tmp_path / "table.csv").write_text(text)
        return cs.read_table(path)

    return read_text


@pytest.mark.parametrize(
    "foot",
    [
        "Source: Environment Agency, 2021\n",
        "\nNotes,,\n1,Provisional figures,\n2,Excludes nets,\n",
        "\n[note 1],Provisional figures,\n[x],not available,\n",
        ",,7\n",
    ],
)
def test_notes_in_several_cells_and_a_total_with_no_label_are_left_out(read, foot):
    table = read("River,Year,Catch\nWye,2020,3\nUsk,2020,4\n" + foot)
    assert table.values.tolist() == [["Wye", 2020, 3], ["Usk", 2020, 4]]


def test_a_row_with_no_label_that_is_no_sum_is_kept(read):
    assert read("River,Catch\nWye,3\nUsk,4\n,8\n")["Catch"].tolist() == [3, 4, 8]


def test_a_wrong_subtotal_is_not_excused_by_the_group_under_it(read):
    with pytest.raises(cs.InputError, match="row 4, column 'Catch': The total is 9"):
        read("River,Catch\nWye,3\nUsk,4\nWales total,9\nTyne,5\nWear,4\nEast total,9\n")


@pytest.mark.parametrize(
    ("heading", "cell", "month"),
    [("dateTime", "2005-02-12T09:00:00", 2), ("Month", "December", 12), ("Month", "2", 2)],
)
def test_another_column_can_settle_the_order_of_day_and_month(read, heading, cell, month):
    table = read(f"{heading},date,flow\n{cell},12/02/2005,1.5\n")
    assert table["date"].dt.month.tolist() == [month]
