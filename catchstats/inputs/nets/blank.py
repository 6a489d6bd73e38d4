"""Write the national net return forms as workbooks to fill in (W27 2.3 and Appendix 2)."""

import calendar
import io
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from catchstats.foundation.atomic import replacing
from catchstats.foundation.errors import InputError
from catchstats.foundation.wording import label, listed
from catchstats.inputs.nets import layout
from catchstats.inputs.nets.gears import REQUIRED_EFFORT
from catchstats.inputs.nets.returns import checked_months
from catchstats.inputs.nets.weights import POUND_CLASSES, WIDE_CLASSES, classes

_A3 = 8
_HEADER_ROW = 10
_FIRST_ROW = _HEADER_ROW + 1
_LAST_ROW = _HEADER_ROW + 31
_BOX = {"border": 1, "border_color": "#888888", "align": "center", "valign": "vcenter"}
_STYLES = {
    "title": {"bold": True, "font_size": 16},
    "bold": {"bold": True},
    "field": {**_BOX, "align": "left", "locked": False, "num_format": "@"},
    "heading": {**_BOX, "bold": True, "text_wrap": True, "bg_color": "#E4EAF0"},
    "entry": {**_BOX, "locked": False},
    "list": {**_BOX, "locked": False, "num_format": "@"},
    "total": {**_BOX, "locked": False, "bold": True, "bg_color": "#F5F7FA"},
    "wrong": {"bg_color": "#FFD9D0", "font_strikeout": True},
}
_INSTRUCTIONS = (
    "Send one sheet for each month of the season, even if you did not fish.",
    "For each day fished, give the effort that your net needs (see below). If you cannot, write "
    f"{layout.UNKNOWN}.",
    "A tide runs from one high water to the next, so a day has at most two.",
    f"Give the day's total of salmon and of sea trout. If there were none, write {layout.NIL}.",
    "Count each fish in its weight class. A fish of exactly a class's lower weight goes in it.",
    "A fish lighter than the first class goes in the first class.",
    "For fish in the heaviest class, also list their weights in pounds, like this: 21; 23.5",
    "A total is struck through until its classes add up to it.",
)


def write_form(
    path: str | Path,
    *,
    wide_classes: bool = False,
    licence: str = "",
    river: str = "",
    gear: str = "",
    year: int | None = None,
    months: Iterable[int] | None = None,
) -> None:
    """Write a blank monthly net return, to fill in on screen or to print on A3.

    Parameters
    ----------
    path
        The workbook to write, ending in ``.xlsx``.
    wide_classes
        Write the form for large fisheries, which has fewer weight classes.
    licence, river, gear, year
        Details to fill in beforehand.
    months
        Write a sheet for each of these months. By default there is one, with no month.

    References
    ----------
    Champion et al. (1998), W27, section 2.3 and Appendix 2.
    """
    from xlsxwriter import Workbook

    if Path(path).suffix.lower() != ".xlsx":
        raise InputError(f"{path}: a form is an Excel workbook. Give a name that ends in .xlsx.")
    names = [""] if months is None else [calendar.month_name[m] for m in checked_months(months)]
    details = {"licence": licence, "river": river, "gear": gear, "year": str(year or "")}
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        styles = {name: book.add_format(style) for name, style in _STYLES.items()}
        for month in names:
            sheet = book.add_worksheet(month or "Return")
            _write_details(sheet, styles, {**details, "month": month})
            _write_days(sheet, styles, WIDE_CLASSES if wide_classes else POUND_CLASSES)
        _write_guidance(book.add_worksheet("How to fill in"), styles)
    with replacing(path) as scratch:
        scratch.write_bytes(content.getvalue())


def _write_details(sheet: Any, styles: dict[str, Any], details: dict[str, str]) -> None:
    sheet.write_string(0, 0, layout.TITLE, styles["title"])
    sheet.write_string(1, 0, "This return is confidential. The last sheet says how to fill it in.")
    choices = {"gear": list(REQUIRED_EFFORT), "month": calendar.month_name[1:], "nil": [layout.NIL]}
    for row, (field, words) in enumerate(layout.FIELDS.items(), start=2):
        sheet.write_string(row, 0, words, styles["bold"])
        sheet.merge_range(row, 4, row, 9, "", styles["field"])
        sheet.write_string(row, 4, details.get(field, ""), styles["field"])
        if field in choices:
            rule = {"validate": "list", "source": choices[field], "show_error": field != "gear"}
            sheet.data_validation(row, 4, row, 4, rule)


def _write_days(sheet: Any, styles: dict[str, Any], edges: dict[str, tuple[int, ...]]) -> None:
    from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

    def add_column(column: int, heading: str, width: float, style: str, rule: str = "") -> None:
        sheet.set_column(column, column, width)
        sheet.write_string(_HEADER_ROW, column, heading, styles["heading"])
        for row in range(_FIRST_ROW, _LAST_ROW + 1):
            sheet.write_blank(row, column, None, styles[style])
        if rule:
            test = "=" + rule.format(xl_rowcol_to_cell(_FIRST_ROW, column))
            check = {"validate": "custom", "value": test, "error_message": "See the last sheet."}
            sheet.data_validation(_FIRST_ROW, column, _LAST_ROW, column, check)

    def number_or(word: str, most: float) -> str:
        return f'OR({{0}}="{word}",AND(ISNUMBER({{0}}),{{0}}>=0,{{0}}<={most}))'

    add_column(0, layout.DAY, 5, "heading")
    sheet.write_column(_FIRST_ROW, 0, range(1, 32), styles["heading"])
    for column, (heading, most) in enumerate(
        zip(layout.EFFORT.values(), (2, 24, 999), strict=True)
    ):
        add_column(column + 1, heading, 8.5, "entry", number_or(layout.UNKNOWN, most))
    total = 1 + len(layout.EFFORT)
    for species, heading in layout.TOTALS.items():
        last = total + len(edges[species])
        banner = f"{label(species).capitalize()}: number in each weight class (lb)"
        sheet.merge_range(
            _HEADER_ROW - 1, total, _HEADER_ROW - 1, last + 1, banner, styles["heading"]
        )
        add_column(total, heading, 8.5, "total", number_or(layout.NIL, 99999))
        for column, (lower, upper) in enumerate(classes(edges[species]), start=total + 1):
            words = layout.class_heading(lower, upper).replace(" ", "\n")
            add_column(column, words, 5, "entry", number_or(layout.NIL, 99999))
        add_column(last + 1, f"{layout.WEIGHTS} of {edges[species][-1]} lb or over", 12, "list")
        day = xl_range(_FIRST_ROW, total + 1, _FIRST_ROW, last)
        unequal = f"=N({xl_rowcol_to_cell(_FIRST_ROW, total)})<>SUM({day})"
        warning = {"type": "formula", "criteria": unequal, "format": styles["wrong"]}
        sheet.conditional_format(_FIRST_ROW, total, _LAST_ROW, total, warning)
        total = last + 2

    sheet.set_default_row(18)
    sheet.set_row(0, 26)
    sheet.set_row(_HEADER_ROW, 48)
    sheet.freeze_panes(_FIRST_ROW, 1)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(_A3)
    sheet.fit_to_pages(1, 1)
    sheet.protect()


def _write_guidance(sheet: Any, styles: dict[str, Any]) -> None:
    sheet.set_column(0, 0, 24)
    sheet.write_string(0, 0, "How to fill in the return", styles["title"])
    sheet.write_column(2, 0, _INSTRUCTIONS)
    top = len(_INSTRUCTIONS) + 3
    sheet.write_row(top, 0, ["Net", "Effort to give"], styles["bold"])
    for row, (gear, units) in enumerate(REQUIRED_EFFORT.items(), start=top + 1):
        sheet.write_row(row, 0, [gear, listed(units) or "any that apply"])
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
