"""What a sheet's name, its titles and its file's name say of columns that it does not have."""

import re
from collections.abc import Iterator
from pathlib import Path

from catchstats.foundation.wording import label
from catchstats.inputs.headings import mentions
from catchstats.inputs.importing.parts import Options, Part, readable_columns
from catchstats.inputs.reading.cells import Sheet
from catchstats.inputs.river_names import UNASSIGNED, RiverNames, bare, is_region_name
from catchstats.inputs.schema import schemas
from catchstats.inputs.wordings import plain, split_unit, wordings, words

_DATE = re.compile(r"\d{1,4}[-/._]\d\d?[-/._]\d{1,4}|\b\d\d?(?:st|nd|rd|th)? [A-Za-z]{3,9} \d{4}")
_DEFAULT_SHEET = re.compile(r"(?:sheet|table|data|ark|page|part|tab|week|wk|q)? ?\d*")
_STATION = re.compile(r" (?:at|@) .*")
_CAPTIONED = ("species", "method", "year")
_OPTIONS = {
    "river": "--river NAME",
    "species": "--species salmon or --species sea_trout",
    "method": "--method rod or --method net",
    "year": "--year",
}


def captions(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """The texts that describe a sheet, nearest first, each with its place in words."""
    lines = [" ".join(line) for line in sheet.titles]
    titles = [line for line in lines if not set(words(line)) & set(wordings().publishing_words)]
    yield "the sheet's name", sheet.name
    yield "the title", _DATE.sub("", "\n".join(titles))
    yield "the file's name", _DATE.sub("", Path(sheet.file).stem)


def says(text: str, phrases: list[str]) -> bool:
    """Whether a text has any of some words or phrases."""
    padded = f" {' '.join(words(text))} "
    return any(f" {' '.join(words(phrase))} " in padded for phrase in phrases)


def stated_unit(sheet: Sheet, kinds: tuple[str, ...]) -> str:
    """The unit of weight or flow that a sheet's captions give, or ''."""
    for place, text in (*captions(sheet), ("a footnote", "\n".join(sheet.remarks.values()))):
        for line in text.splitlines():
            unit = split_unit(line)[1]
            if unit and len(unit) > 1 and wordings().units[unit]["of"] in kinds:
                sheet.note(f"The unit is {unit}, from {place}")
                return unit
    return ""


def _mentioned(sheet: Sheet, name: str) -> str | None:
    """The one year, month, species or method that the nearest caption to mention any gives."""
    for place, text in captions(sheet):
        rest, mentioned = mentions(words(text))
        if name in ("month", "sea_age") and (rest or place != "the sheet's name"):
            continue
        if found := mentioned.get(name):
            if len(found) > 1:
                return None
            sheet.note(f"The {label(name)} is {label(str(min(found)))}, from {place}")
            return str(min(found))
    return None


def _labelled(sheet: Sheet, name: str) -> str | None:
    """The value in a line such as 'River: Wye' above the table."""
    for line in sheet.titles:
        heading, _, value = ":".join(cell.rstrip(":") for cell in line).partition(":")
        if plain(heading) in (name, f"{name} name") and value.strip() and ":" not in value:
            sheet.note(f"The {name} is {value.strip()!r}, from the title")
            return value.strip()
    return None


def _known(sheet: Sheet, name: str, known: set[str]) -> str | None:
    """The one river or region of the dataset that the nearest caption names."""
    for place, text in captions(sheet):
        found = {one for one in known if f" {bare(one)} " in f" {plain(text)} "}
        longest = {a for a in found if not any(a != b and bare(a) in bare(b) for b in found)}
        if found:
            if len(longest) != 1:
                return None
            sheet.note(f"The {name} is {min(longest)!r}, from {place}")
            return min(longest)
    return None


def _own_name(sheet: Sheet, name: str) -> str | None:
    """The name of one sheet among several, where it can be nothing but a river or a region."""
    rest, mentioned = mentions(words(sheet.name))
    subjects = [phrase for phrases in wordings().subjects.values() for phrase in phrases]
    topical = says(sheet.name, [*subjects, *schemas(), "weight", "flow", "returns"])
    if not sheet.has_siblings or mentioned or topical or _DEFAULT_SHEET.fullmatch(" ".join(rest)):
        return None
    sheet.note(f"The {name} is {sheet.name!r}, from the sheet's name")
    return sheet.name


def _fill_river(part: Part, names: RiverNames) -> None:
    """Find the river of a file that has no column of rivers."""
    sheet, gauges = part.sheet, part.texts("gauge")
    gauged = [key for key, gauge in names.gauges.items() if [gauge] == gauges]
    if len(gauged) == 1:
        part.fix("river", gauged[0])
    elif part.table == "flows" and part.texts("river"):
        column = next(column for column in part.columns["river"] if column.cell(0))
        river = _STATION.sub("", column.cell(0))
        # A district is a fishery's own name for the river, so it cannot be a namesake elsewhere.
        certain = says(column.heading, ["district"]) and river in names.regions
        if bare(river) in wordings().shared_names and names.namesakes(river) and not certain:
            problem = f"The gauge is on a river {river!r}, and several rivers have that name"
            sheet.fault(problem, "Say which it is with --river NAME.")
        sheet.note(f"The river is {river!r}, from the gauge's name")
        part.fix("river", river)
    elif not part.texts("river"):
        part.columns.pop("river", None)
        known = set(names.regions)
        stated = _labelled(sheet, "river") or _known(sheet, "river", known)
        if found := stated or _own_name(sheet, "river"):
            part.fix("river", found)


def _fill_region(part: Part, names: RiverNames) -> None:
    sheet, regions = part.sheet, set(names.regions.values()) - {UNASSIGNED}
    listed = any(column in sheet.columns for column in part.columns.get("river", ()))
    region = _labelled(sheet, "region")
    if listed and not region:
        region = _known(sheet, "region", regions)
    if listed and not region and (names.is_new or is_region_name(sheet.name)):
        region = _own_name(sheet, "region")
    if region:
        part.fix("region", region)


def _from_the_file(part: Part, name: str) -> bool:
    return any(column in part.sheet.columns for column in part.columns.get(name, ()))


def _fill_given(part: Part, options: Options) -> None:
    """An option stands in for a column, and never overrules one."""
    for name, value in options.given.items():
        if name == "unit" or name not in readable_columns(part.table):
            continue
        if _from_the_file(part, name) or (name == "year" and "date" in part.columns):
            if [bare(text) for text in part.texts(name)] != [bare(value)]:
                problem = f"The file gives its own {name}, and {value!r} was given as well"
                if part.texts(name):
                    part.sheet.fault(problem, "Leave the option out, or --ignore that column.")
                elif name != "year":
                    part.fix(name, value)
        elif name not in _CAPTIONED:
            part.fix(name, value)
        elif name not in part.columns:
            part.fix(name, _given_or_captioned(part.sheet, name, value))


def _given_or_captioned(sheet: Sheet, name: str, given: str) -> str:
    """One option cannot speak for sheets whose names tell them apart. It does overrule a title."""
    for place, text in captions(sheet):
        found = mentions(words(text))[1].get(name, set())
        if len(found) == 1 and found != mentions(words(given))[1].get(name):
            own = str(min(found))
            if place == "the sheet's name" and sheet.has_siblings:
                sheet.note(f"The {name} is {label(own)}, from {place}, and not {given} as given")
                return own
            sheet.note(f"The {name} is {given}, as given, although {place} has {label(own)}")
        if found:
            break
    return given


def _refuse_subheadings(sheet: Sheet, name: str) -> None:
    """A line such as 'Sea trout caught by rod and line' changes the meaning of the rows below."""
    for row, text in sheet.remarks.items():
        if row < sheet.rows.max() and name in mentions(words(text))[1]:
            problem = f"This line seems to give the {name} of the rows under it"
            sheet.fault(problem, f"Put the {name} in a column. If it is a note, delete it.", row)


def complete(part: Part, options: Options, names: RiverNames) -> bool:
    """Fill in what a part's columns leave unsaid. False, with a fault, where nothing says."""
    sheet, schema = part.sheet, schemas()[part.table]
    dated = {"year", "month"} if "date" in part.columns else set()
    for name in _CAPTIONED:
        if name in schema.key and name not in {*part.columns, *dated}:
            _refuse_subheadings(sheet, name)
    _fill_given(part, options)
    named = "river" in options.given or _from_the_file(part, "river")
    if schema.columns["river"].required and not named:
        _fill_river(part, names)
    if "region" not in part.columns:
        _fill_region(part, names)
    geared = {"method"} if "gear" in part.columns else set()
    for name in ("species", "method", "year", "month", "sea_age"):
        unsaid = name in schema.key and name not in {*part.columns, *dated}
        if unsaid and (value := _mentioned(sheet, name)):
            part.fix(name, value)
    required = [name for name, column in schema.columns.items() if column.required is True]
    absent = [name for name in required if name not in {*part.columns, *dated, *geared, "region"}]
    for name in absent:
        option = f", or give it with {_OPTIONS[name]}" if name in _OPTIONS else ""
        cure = f"Add a column {name!r}{option}. If it has one, use --rename 'HEADING={name}'."
        sheet.fault(f"Nothing says which {name} this is", cure)
    return not absent
