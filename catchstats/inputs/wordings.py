"""The ways that people write headings, months, units and choices, from ``wordings.yml``."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from catchstats.inputs.packaged import packaged
from catchstats.inputs.reading.cells import NOTE_MARK, Cell, text_of

_TOTAL = re.compile(
    r"(?:grand |sub ?)?totals?(?: \w+){0,4}|(?:\w+ ){1,4}(?:sub ?)?totals?|sum|totalt|i alt"
    r"|all (?:rivers|regions|districts|areas|species|methods|months|years)"
)
_KINDS = {
    "key": ("river", "region", "name", "gauge", "species", "method", "gear", "sea_age", "unit"),
    "period": ("year", "month"),
    "date": ("date",),
    "note": ("note",),
}


@dataclass(frozen=True)
class Wordings:
    """The contents of ``wordings.yml``, which explains each field."""

    missing: list[str]
    lost: list[str]
    zero: list[str]
    cover_sheets: list[str]
    months: list[list[str]]
    whole_year: list[str]
    same_words: dict[str, list[str]]
    idle_words: list[str]
    headings: dict[str, list[str]]
    catch_headings: list[str]
    effort_units: dict[str, list[str]]
    quality_headings: list[str]
    not_flow: list[str]
    key_words: list[str]
    count_words: list[str]
    not_additive: list[str]
    values: dict[str, dict[str, list[str]]]
    flags: dict[bool, list[str]]
    quality: dict[str, list[str]]
    units: dict[str, dict[str, Any]]
    fates: dict[str, list[str]]
    fate_headings: list[str]
    gears: dict[str, list[str]]
    measure_headings: list[str]
    flow_words: list[str]
    not_daily_means: list[str]
    subjects: dict[str, list[str]]
    publishing_words: list[str]
    unplaced: list[str]
    set_aside: list[str]
    wholes: list[str]
    statistics: list[str]
    region_words: list[str]
    shared_names: list[str]


@cache
def wordings() -> Wordings:
    """Every known wording."""
    return Wordings(**packaged("wordings.yml"))


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Text in lower case, without accents, punctuation or note marks."""
    letters = unicodedata.normalize("NFKD", NOTE_MARK.sub("", text)).casefold()
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|%", bare))


@lru_cache(maxsize=4096)
def words(heading: str) -> tuple[str, ...]:
    """A heading's words in their standard forms: 'No. of FishCaught' is number, fish, catch."""
    standard = {other: word for word, others in wordings().same_words.items() for other in others}
    found = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)).split()
    return tuple(standard.get(word, word) for word in found if word not in wordings().idle_words)


@cache
def _units() -> dict[str, str]:
    units = wordings().units
    return {plain(text): unit for unit in units for text in (unit, *units[unit]["written"])}


def unit_named(text: str) -> str | None:
    """The unit that `text` spells, if it does."""
    return _units().get(plain(text))


def split_unit(heading: str) -> tuple[tuple[str, ...], str]:
    """A heading's words without its unit of measure, and that unit or ''."""
    found = words(heading)
    for length in (3, 2, 1):
        for start in range(len(found) - length, -1, -1):
            unit = _units().get(" ".join(found[start : start + length]))
            if unit and wordings().units[unit]["of"] != "things":
                return found[:start] + found[start + length :], unit
    return found, ""


def month_named(text: str) -> int | None:
    """The month that `text` names, from 1."""
    name = plain(text)
    return next((n for n, names in enumerate(wordings().months, 1) if name in names), None)


def year_named(cell: Cell) -> int | None:
    """The year that a cell could be."""
    found = re.fullmatch(r"(1[89]\d\d|20\d\d)(?:\.0)?(?: ?\[.*\]|\*+)?", text_of(cell))
    return int(found[1]) if found else None


@cache
def choices(column: str, allowed: tuple[str, ...]) -> dict[str, str]:
    """Each plain spelling of a column's choices, and the choice that it means."""
    others = wordings().values.get(column, {})
    return {plain(text): choice for choice in allowed for text in (choice, *others.get(choice, ()))}


@cache
def spellings(column: str) -> frozenset[tuple[str, ...]]:
    """The headings that mean a column, as words."""
    return frozenset(map(words, (column, *wordings().headings.get(column, ()))))


@lru_cache(maxsize=4096)
def heading_kind(heading: str) -> str:
    """What a heading says its column holds: key, period, date, note, count, measure or ''."""
    found = words(heading)
    if found in (("day",), ("week",), ("hour",)):
        return "period"
    if found == ("area",) or not found:
        return ""
    for kind, columns in _KINDS.items():
        if any(found in spellings(column) for column in columns):
            return kind
    if plain(heading) in wordings().quality_headings:
        return "note"
    if found[-1] in wordings().key_words:
        return "key"
    bare, unit = split_unit(heading)
    if unit or any(bare in spellings(name) for name in ("weight_kg", "flow_m3s", "effort")):
        return "measure"
    counts = set(found) & set(wordings().count_words) and "weight" not in found
    return "count" if counts and is_additive(heading) else ""


def is_additive(heading: str) -> bool:
    """Whether a total row would hold a column's sum, as it would not for a mean or a rate."""
    return not set(words(heading)) & {"%", *wordings().not_additive}


def is_total(label: str) -> bool:
    """Whether a cell or a heading announces a total."""
    return len(label) < 60 and bool(_TOTAL.fullmatch(plain(label)))
