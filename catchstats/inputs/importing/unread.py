"""Columns and sheets that no table takes, where passing them over would lose figures."""

from difflib import get_close_matches

from catchstats.foundation.wording import listed
from catchstats.inputs.headings import MEASURES, mentions
from catchstats.inputs.importing.context import says
from catchstats.inputs.reading.cells import Column, Sheet
from catchstats.inputs.reading.numbers import share_of_numbers
from catchstats.inputs.schema import schemas
from catchstats.inputs.wordings import (
    heading_kind,
    is_additive,
    plain,
    wordings,
    words,
)


def _holds_fish(column: Column) -> bool:
    heading = " ".join(column.parts)
    if not is_additive(heading) or says(heading, [*wordings().set_aside, "total"]):
        return False
    about_fish = mentions(words(heading))[1].keys() - {"method"} or says(
        heading, wordings().unplaced
    )
    counted = heading_kind(heading) in ("", "count") and not says(heading, ["weight"])
    return bool(about_fish) and counted and share_of_numbers(column) > 0.5


def refuse_near_misses(sheet: Sheet, unread: list[Column], tables: list[str]) -> None:
    """A misspelt column, or one such as 'Jan-Mar' or 'Undated', would otherwise lose its fish."""
    known = [names[0] for names in wordings().months] + ["salmon", "sea trout", "grilse"]
    known += [name for table in tables for name in schemas()[table].columns]
    for column in unread:
        close = "".join(get_close_matches(plain(column.heading), known, 1, 0.8))
        if close and plain(close) not in plain(column.heading) and column.filled().any():
            cure = f"Did you mean {close!r}? Correct it, or leave it out with --ignore."
            sheet.fault("This heading is not known", cure, sheet.header_row, column.heading)
        elif MEASURES.keys() & tables and _holds_fish(column):
            problem = "These look like fish, but the heading is not one month, year or species"
            cure = "Say what they are with --rename, or leave them out with --ignore."
            sheet.fault(problem, cure, sheet.header_row, column.heading)


def refuse_sheet(sheet: Sheet) -> None:
    headings = [" ".join(column.parts) or column.heading for column in sheet.columns]
    if other := next((h for h in headings if says(h, wordings().not_flow)), None):
        cure = "Only flow can be imported. Download the station's flow instead."
        sheet.fault("This is not flow", cure, sheet.header_row, other)
    else:
        sheet.fault(
            f"No table is recognised in the headings {listed(map(repr, headings), 8)}",
            "Give a heading such as retained, effort, count or flow with --rename 'OLD=NEW', "
            "or describe the file with --layout. If these are rivers, import a list of them first.",
            sheet.header_row,
        )
