"""Known catches, written in a random shape, wording and format, import as they were."""

import calendar
import csv
import io

import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import catchstats as cs

YEARS, MONTHS = (2019, 2020), (6, 7, 8)
CELLS = [(river, year, month) for river in ("Wye", "Nærøy") for year in YEARS for month in MONTHS]


def laid_out(catches, shape, heading, month_name, river_name):
    """The header and the rows, with each row's labels apart from its figures."""
    if shape == "long":
        rows = [([river_name(r), y, month_name(m)], [n]) for (r, y, m), n in catches.items()]
        return ["River", "Year", "Month", heading], rows
    rivers = dict.fromkeys(river for river, _, _ in catches)
    if shape == "months across":
        rows = [
            ([river_name(r), y], [catches[r, y, m] for m in MONTHS]) for r in rivers for y in YEARS
        ]
        return ["River name", "Season", *map(month_name, MONTHS)], rows
    rows = [
        ([river_name(r), month_name(m)], [catches[r, y, m] for y in YEARS])
        for r in rivers
        for m in MONTHS
    ]
    return ["RIVER", "month", *YEARS], rows


def save(path, rows, style):
    if style == "xlsx":
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 1, row)
    else:
        delimiter, encoding = style
        csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
        path.write_bytes(text.getvalue().encode(encoding))


@settings(max_examples=30)
@given(
    fish=st.lists(st.integers(0, 30_000), min_size=len(CELLS), max_size=len(CELLS)),
    shape=st.sampled_from(["long", "months across", "years across"]),
    heading=st.sampled_from(["Retained", "No. killed", "KEPT [note 2]"]),
    month_name=st.sampled_from(
        [int, calendar.month_name.__getitem__, calendar.month_abbr.__getitem__]
    ),
    river_name=st.sampled_from([str, str.upper, "R. {}".format, "River {} ".format]),
    written=st.sampled_from([int, "{:,}".format, lambda n: n or "nil"]),
    style=st.sampled_from(["xlsx", (",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")]),
    extras=st.sets(st.sampled_from(["title", "total", "footnote"])),
)
def test_known_catches_survive_any_layout(
    tmp_path_factory, fish, shape, heading, month_name, river_name, written, style, extras
):
    catches = dict(zip(CELLS, fish, strict=True))
    header, lines = laid_out(catches, shape, heading, month_name, river_name)
    if "total" in extras:
        sums = [sum(column) for column in zip(*(figures for _, figures in lines), strict=True)]
        lines.append((["Total", *[""] * (len(lines[0][0]) - 1)], sums))
    rows = [header, *([*labels, *map(written, figures)] for labels, figures in lines)]
    above = [["Declared catches"], []] if "title" in extras else []
    below = [[], ["Source: statutory returns"]] if "footnote" in extras else []
    folder = tmp_path_factory.mktemp("layout")
    save(folder / "returns", [*above, *rows, *below], style)
    (folder / "rivers.csv").write_text("river,region\nWye,West\nNærøy,North\n", encoding="utf-8")

    files = [folder / "returns", folder / "rivers.csv"]
    cs.inputs.import_files(files, folder / "data", species="salmon", method="rod")
    stored = cs.load_dataset(folder / "data").catches
    assert stored.set_index(["river", "year", "month"])["retained"].to_dict() == catches
