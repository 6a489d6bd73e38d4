"""Delimited text, however it was saved, reads as the clean file does."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import catchstats as cs
from catchstats.inputs.reading import delimited

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def read(tmp_path):
    def read_text(text, saved_as="utf-8", **options):
        path = tmp_path / "table.csv"
        path.write_bytes(text.encode(saved_as))
        return cs.read_table(path, **options)

    return read_text


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_any_delimiter_line_end_and_encoding(read, delimiter, end, encoding):
    text = "river,catch\nTanaelva,12\nNærøy,7\n".replace(",", delimiter).replace("\n", end)
    assert read(text, encoding).to_dict("list") == {
        "river": ["Tanaelva", "Nærøy"],
        "catch": [12, 7],
    }


@pytest.mark.parametrize(
    "cells",
    [
        ["1234.5", "0.25"],
        ["1234,5", "0,25"],
        ["1,234.5", "0.25"],
        ["1.234,5", "0,25"],
        ["1 234,5", "0,25"],
        ["1\u00a0234,5", "0,25"],
    ],
)
def test_decimal_marks_and_thousands_separators(read, cells):
    table = read("river;weight\nWye;{}\nUsk;{}\n".format(*cells))
    assert table["weight"].tolist() == [1234.5, 0.25]


def test_a_lone_comma_that_could_be_either_asks_which(read):
    text = "river;weight\nWye;1,234\n"
    with pytest.raises(cs.InputError, match=r"(?s)1,234.*decimal"):
        read(text)
    assert read(text, decimal=",")["weight"].item() == 1.234
    assert read(text, decimal=".")["weight"].item() == 1234


@pytest.mark.parametrize(
    "spelling",
    ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%b-%y", "%d %B %Y", "%B %d, %Y"],
)
def test_the_usual_spellings_of_a_date(read, spelling):
    days = pd.to_datetime(["2020-04-03", "2020-04-25"])
    table = read("date;flow\n" + "".join(f"{day:{spelling}};2\n" for day in days))
    assert table["date"].tolist() == days.tolist()


def test_a_date_that_could_be_either_asks_which(read):
    text = "date,flow\n03/04/2020,2\n"
    with pytest.raises(cs.InputError, match=r"(?s)03/04/2020.*day-first"):
        read(text)
    assert read(text, dates="day-first")["date"].item().month == 4
    assert read(text, dates="month-first")["date"].item().month == 3


def test_titles_gaps_and_footnotes_are_left_out(read):
    table = read(
        "Rod catch in 2020,,,\nSource: returns,,,\n,,,\n"
        ",river,,catch\n,Wye,,12\n,,,\n,Usk,,7\n,,,\nNote: figures are provisional.,,,\n"
    )
    assert table.to_dict("list") == {"river": ["Wye", "Usk"], "catch": [12, 7]}


def test_what_is_left_out_is_said(tmp_path):
    (path := tmp_path / "t.csv").write_text("river,catch\nWye,12\nUsk,7\nTotal,19\n")
    with pytest.warns(UserWarning, match="(?i)total"):
        cs.read_table(path)


def test_shorthand_is_missing_and_nil_is_zero(read):
    table = read("river,catch\nA,[x]\nB,[c]\nC,-\nD,nil\nE,12 [note 3]\nF,\n")
    np.testing.assert_array_equal(table["catch"], [np.nan, np.nan, np.nan, 0, 12, np.nan])


def test_subtotals_and_totals_are_checked_and_left_out(read):
    text = "river,catch\nWye,12\nUsk,7\nSubtotal,19\nExe,1\nDart,4\nSubtotal,5\nTotal,{}\n"
    assert read(text.format(24))["catch"].tolist() == [12, 7, 1, 4]
    with pytest.raises(cs.InputError, match=r"(?s)row 8.*24"):
        read(text.format(42))
    assert len(read(text.format(42), totals="drop")) == 4


def test_keys_that_look_like_something_else_stay_text(read):
    table = read("river,gauge,catch\nNA,007,1\nNone,012,2\n")
    assert table[["river", "gauge"]].values.tolist() == [["NA", "007"], ["None", "012"]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"river,catch\nWye,1\nUsk,2,3,4\nExe,5\n", "row 3"),
        (b'river,catch\n"Wye,1\nUsk,2\n', "quot"),
        (b"%PDF-1.7\n\x00\x01\x02", "table.csv"),
    ],
)
def test_a_broken_file_is_refused_with_its_place(tmp_path, content, message):
    (path := tmp_path / "table.csv").write_bytes(content)
    with pytest.raises(cs.InputError, match=message):
        cs.read_table(path)


NAMES = st.text("abcdeåøé ,;'\"", min_size=1, max_size=8).map(lambda text: f"R{text}r")
ROWS = st.lists(
    st.tuples(
        NAMES,
        st.integers(0, 5_000_000),
        st.integers(0, 900_000_000).map(lambda hundredths: hundredths / 100),
        st.dates(pd.Timestamp("1950-01-01").date(), pd.Timestamp("2030-01-01").date()),
    ),
    min_size=1,
    max_size=12,
)


@given(
    rows=ROWS,
    delimiter=st.sampled_from(",;\t"),
    marks=st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ",")]),
    spelling=st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    title=st.booleans(),
)
def test_a_known_table_survives_any_dialect(
    tmp_path_factory, rows, delimiter, marks, spelling, encoding, end, quoting, title
):
    assume(any(day.day > 12 for *_, day in rows))
    punctuation = str.maketrans({",": marks[0], ".": marks[1]})
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=end, quoting=quoting)
    writer.writerows([["Catch returns"], []] if title else [])
    writer.writerow(["river", "catch", "weight", "date"])
    for river, catch, weight, day in rows:
        figures = (figure.translate(punctuation) for figure in (f"{catch:,}", f"{weight:,.2f}"))
        writer.writerow([river, *figures, f"{day:{spelling}}"])
    (path := tmp_path_factory.mktemp("dialect") / "t.csv").write_bytes(
        text.getvalue().encode(encoding)
    )
    table = cs.read_table(path)
    table["date"] = table["date"].dt.date
    assert list(table.itertuples(index=False, name=None)) == rows


@given(
    content=st.one_of(st.binary(max_size=80), st.text('ab1.,;"\n\t -', max_size=60).map(str.encode))
)
def test_any_bytes_give_a_table_or_a_clear_error(tmp_path_factory, content):
    (path := tmp_path_factory.mktemp("bytes") / "t.csv").write_bytes(content)
    try:
        outcome = cs.read_table(path).columns.is_unique
    except cs.InputError as error:
        outcome = "t.csv" in str(error)
    assert outcome


def test_a_point_among_counts_that_could_be_either_asks_which(read):
    with pytest.raises(cs.InputError, match=r"1\.234.*decimal"):
        read("river\tcatch\nWye\t1.234\nUsk\t987\n")


@pytest.mark.parametrize("heading", ["x", "Unknown", "Closed", "None"])
def test_a_word_for_no_figure_may_head_a_column(read, heading):
    table = read(f"site,{heading}\nA,1\nB,2\n")
    assert table.to_dict("list") == {"site": ["A", "B"], heading: [1, 2]}


@pytest.mark.parametrize("levels", [["none", "none", "high"], ["closed", "unknown", "closed"]])
def test_such_words_are_labels_where_there_are_no_figures(read, levels):
    table = read("state,y\n" + "".join(f"{level},1\n" for level in levels))
    assert table["state"].tolist() == levels


def test_columns_set_apart_by_spaces(read):
    assert read("year  flow\n2019  1.5\n2020 12.5\n")["flow"].tolist() == [1.5, 12.5]
    assert read("River name\nRiver 1\nRiver 2\n").shape == (2, 1)


@pytest.mark.parametrize(
    "ending",
    ['X,"1,234",2', 'X,1,"2,5"', "X,nil,[c]", "X,007,1", "\n\nSource: returns", "X,1", "X,1,2,3"],
)
def test_a_large_file_reads_as_a_small_one_whatever_comes_at_its_end(read, monkeypatch, ending):
    rows = "".join(f"R{number % 7},{number},{number / 7:.2f}\n" for number in range(1_100))

    def outcome(small_bytes):
        monkeypatch.setattr(delimited, "SMALL_FILE_BYTES", small_bytes)
        try:
            return read(f"river,y,z\n{rows}{ending}\n").to_csv()
        except cs.InputError as error:
            return str(error)

    assert outcome(0) == outcome(10**9)


def test_keys_in_a_large_file_keep_their_spelling(read):
    rows = "".join(f"{number},{number % 9}\n" for number in range(1, 20_000))
    assert read(f"id,y\n{rows}")["id"].dtype == "int64"
    for key in ("NA", "1.10", "007"):
        assert read(f"id,y\n{rows}{key},1\n")["id"].iloc[-1] == key
