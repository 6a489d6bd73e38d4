"""Find a sheet's parts from its headings alone: which table it is, and what is across the top."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from catchstats.inputs.headings import MEASURES, Meaning, column_named, meaning_of, mentions
from catchstats.inputs.importing.context import captions, says, stated_unit
from catchstats.inputs.importing.overlaps import bare_totals, without_overlaps
from catchstats.inputs.importing.parts import RIVER_DETAILS, Options, Part, readable_columns
from catchstats.inputs.importing.unread import refuse_near_misses, refuse_sheet
from catchstats.inputs.own_tables import attribute_schema
from catchstats.inputs.reading.cells import Column, Sheet
from catchstats.inputs.reading.dates import share_of_dates
from catchstats.inputs.reading.numbers import share_of_numbers
from catchstats.inputs.schema import schemas
from catchstats.inputs.wordings import (
    is_total,
    plain,
    split_unit,
    unit_named,
    wordings,
    words,
)

Meanings = dict[Column, Meaning]

# A sheet is one of these tables only if it has one of their figures.
FIGURES = {
    "catches": ("retained", "released", "weight_kg", "caught"),
    "effort": ("effort", "licences", "returns"),
    "counts": ("count",),
    "flows": ("flow_m3s",),
}


def _unstored(column: Column, table: str) -> str | None:
    """The column that a heading is, among those that are read for a table but not kept in it."""
    heading = plain(column.heading)
    named = {
        "fate": heading in wordings().fate_headings,
        "quality": heading in wordings().quality_headings,
        "measure": heading in wordings().measure_headings,
        "time": heading in ("time", "hour", "time gmt", "time utc"),
        "unit": heading in ("unit", "units", "weight unit", "weight units", "flow unit"),
        "date": column_named(heading, schemas()["flows"]) == "date"
        and share_of_dates(column, numbers=True) > 0,
    }
    found = next((name for name in named if named[name]), None)
    detail = column_named(column.heading, schemas()["rivers"])
    if detail == "region" and heading == "area":
        return None  # Beside a catch, an area may as well be a beat.
    found = found or (detail if detail in RIVER_DETAILS and detail != "name" else None)
    return found if found in readable_columns(table) else None


def _meanings(sheet: Sheet, table: str) -> Meanings:
    schema, found = schemas()[table], {}
    numbered = sum(column.parts[-1].isdecimal() for column in sheet.columns if column.parts) > 1
    for column in sheet.columns:
        meaning = meaning_of(column, schema, months_by_number=numbered)
        if not meaning and (name := _unstored(column, table)):
            meaning = Meaning(name, {})
        if meaning and (column.filled().any() or meaning.name in FIGURES.get(table, ())):
            found[column] = meaning
    return found


def _is_possible(table: str, meanings: Meanings, sheet: Sheet) -> bool:
    names = {meaning.name for meaning in meanings.values()}
    if table in FIGURES:
        return bool(names & set(FIGURES[table])) and (table != "flows" or "date" in names)
    if table == "rivers":
        periods = {m.name for m in _meanings(sheet, "catches").values()} & {"year", "date"}
        return "river" in names and len(names) > (len(sheet.columns) > 1) and not periods
    required = {name for name, column in schemas()[table].columns.items() if column.required}
    return required - {"river"} <= names


def _subject(sheet: Sheet, options: Options) -> str | None:
    """The table that a unit of flow, or a sheet's name, title or file's name, announces."""
    unit = unit_named(options.given.get("unit", ""))
    if unit and wordings().units[unit]["of"] in ("flow", "runoff"):
        return "flows"
    for _, text in captions(sheet):
        if (name := plain(text).replace(" ", "_")) in schemas():
            return name
        topics = [table for table, found in wordings().subjects.items() if says(text, found)]
        if topics:
            return topics[0] if len(topics) == 1 else None
    return None


def _tables(sheet: Sheet, options: Options) -> dict[str, Meanings]:
    """The table that explains the most columns, and any whose figures stand beside its own."""
    every = {table: _meanings(sheet, table) for table in dict.fromkeys([*FIGURES, *schemas()])}
    if options.table:
        chosen = every[options.table]
        wanted = options.table not in FIGURES or _is_possible(options.table, chosen, sheet)
        return {options.table: chosen} if wanted else {}
    possible = {t: meanings for t, meanings in every.items() if _is_possible(t, meanings, sheet)}
    subject = _subject(sheet, options)

    def merit(table: str) -> tuple[bool, int, bool, int]:
        meanings = possible[table].values()
        named = table == plain(Path(sheet.file).stem).replace(" ", "_")
        vague = all(m.vague for m in meanings if m.name in FIGURES.get(table, [m.name]))
        announced = table == subject and all(_only_vague(possible, other) for other in FIGURES)
        return named or announced, len(meanings), not vague, table == subject

    if not possible:
        return {}
    best = max(possible, key=merit)
    found = {best: possible[best]}
    for table in ("catches", "effort", "counts") if best in MEASURES and best != "flows" else ():
        taken = {
            c for t in found for c, m in found[t].items() if m.name in FIGURES[t] and not m.vague
        }
        own = {
            column: meaning
            for column, meaning in possible.get(table, {}).items()
            if meaning.name not in FIGURES[table] or not (meaning.vague or column in taken)
        }
        if table == "catches" and best == "effort" and subject != "effort":
            own = {c: m for c, m in possible.get(table, {}).items() if c not in taken}
        figures = [column for column in own if own[column].name in FIGURES[table]]
        lone_count = table == "counts" and not any(
            m.name == "retained" and not m.vague for m in found.get("catches", {}).values()
        )
        if table != best and figures and not lone_count:
            found = {t: {c: m for c, m in found[t].items() if c not in figures} for t in found}
            found[table] = own
    return found


def _only_vague(possible: dict[str, Meanings], table: str) -> bool:
    return all(m.vague for m in possible.get(table, {}).values() if m.name in FIGURES[table])


def _as_captioned(sheet: Sheet, meanings: Meanings) -> Meanings:
    """Bare figures under a title such as 'Salmon released' or 'Weight (lb)' are what it says."""
    if not _only_vague({"catches": meanings}, "catches"):
        return meanings
    for place, text in captions(sheet):
        rates = says(text, ["mean", "average", "cpue", "percentage", "%", "per unit effort"])
        if rates and place != "the file's name":
            problem = f"From {place}, these seem to be means or rates, and not numbers of fish"
            sheet.fault(problem, "If they are numbers, say so with --catch retained.")
        if says(text, ["thousands", "000s", "hundreds"]):
            problem = f"From {place}, these figures are rounded, and are not numbers of fish"
            sheet.fault(problem, "Write each in full, and correct the title.")
        kinds = {
            "retained": says(text, [*wordings().fates["retained"], "number"]),
            "released": says(text, ["released", "put back"]),
            "weight_kg": says(text, ["weight"]) or split_unit(text)[1] in ("kg", "lb", "tonnes"),
        }
        stated = [name for name in kinds if kinds[name]]
        if says(text, ["number"]) and not says(text, wordings().fates["retained"]):
            stated = [name for name in stated if name == "released"] or stated
        if stated:
            if len(stated) > 1 or says(text, ["including", "incl", "excluding", "and released"]):
                break
            sheet.note(f"The figures are read as {stated[0]}, from {place}")
            return {
                column: replace(meaning, name=stated[0], vague=False) if meaning.vague else meaning
                for column, meaning in meanings.items()
            }
    return meanings


def _may_hold_released(sheet: Sheet) -> bool:
    """Whether a title, or a column such as '% released', speaks of released fish."""
    texts = [text for _, text in captions(sheet)] + [c.heading for c in sheet.columns]
    return any(
        says(text, ["released", "release"]) and not says(text, ["excluding", "excl", "not"])
        for text in texts
    )


def _catch_or_retained(sheet: Sheet, meanings: Meanings, options: Options) -> Meanings:
    """'Catch' beside 'Released' may include the released fish, or not. Only the user knows."""
    names = {(meaning.name, meaning.vague) for meaning in meanings.values()}
    vague = [column for column, meaning in meanings.items() if meaning.vague]
    if not vague or ("retained", False) in names or ("fate", False) in names:
        return meanings
    if ("released", False) not in names and not options.catch and _may_hold_released(sheet):
        sheet.fault(
            "This catch seems to include released fish, and no column gives their number",
            "Add a column 'released'. If these fish were all killed, say so with --catch retained.",
            sheet.header_row,
            vague[0].heading,
        )
    elif ("released", False) not in names:
        sheet.note("Nothing says that any fish were released, so the catch is stored as retained")
    elif options.catch == "all":
        return meanings | {column: replace(meanings[column], name="caught") for column in vague}
    elif not options.catch:
        sheet.fault(
            "That is ambiguous: this catch may or may not include the released fish",
            "Say which with --catch all or --catch retained.",
            sheet.header_row,
            vague[0].heading,
        )
    return meanings


def _one_of_each(sheet: Sheet, meanings: Meanings) -> dict[str, list[Column]]:
    """The columns that describe every figure in a row. Of two, the better worded is taken."""
    rivals = defaultdict(list)
    for column, meaning in meanings.items():
        rivals[meaning.name].append(column)
    for name, columns in rivals.items():
        exact = [column for column in columns if plain(column.heading) == plain(name)]
        if name == "date":
            exact = [column for column in columns if "time" in plain(column.heading)] or exact
        elif name in ("month", "river") and not exact:
            exact = [c for c in columns if "name" in words(c.heading)] or columns[: name == "month"]
        if len(columns) > 1 and name != "quality":
            if len(exact) != 1:
                problem = f"This and {columns[0].heading!r} both give {name}"
                cure = "Leave one out with --ignore, or rename it."
                sheet.fault(problem, cure, sheet.header_row, columns[1].heading)
            rivals[name] = (exact or columns)[:1]
    return dict(rivals)


def _says_only(column: Column, name: str, value: object) -> bool:
    """Whether a column agrees with a heading in every row, as 'Rod' does with 'Rod days'."""
    return all(mentions(words(text))[1].get(name) == {value} for text in set(column.texts()))


def _parts(sheet: Sheet, table: str, meanings: Meanings, options: Options) -> list[Part]:
    if table == "catches":
        meanings = meanings if options.catch else _as_captioned(sheet, meanings)
        meanings = _catch_or_retained(sheet, meanings, options)
    figures = {c: m for c, m in meanings.items() if m.name in FIGURES.get(table, ()) or m.fixed}
    shared = _one_of_each(sheet, {c: m for c, m in meanings.items() if c not in figures})
    parts: dict[frozenset[object], Part] = {}
    for column, meaning in without_overlaps(sheet, figures, options.dialect.totals).items():
        fixed = {name: value for name, value in meaning.fixed.items() if name != "unit"}
        part = parts.setdefault(frozenset(fixed.items()), Part(sheet, table, dict(shared)))
        part.columns.setdefault(meaning.name, []).append(column)
        for name, value in meaning.fixed.items():
            if name not in shared or name == "unit":
                part.fix(name, value)
            elif _says_only(shared[name][0], name, value):
                continue
            elif name != "species" or "sea_age" not in fixed:
                problem = (
                    f"This heading and the column {shared[name][0].heading!r} both give {name}"
                )
                sheet.fault(
                    problem, "Leave one out with --ignore.", sheet.header_row, column.heading
                )
    found = list(parts.values()) or [Part(sheet, table, shared)]
    for part in found:
        if "weight_kg" in part.columns and "unit" not in part.columns and table == "catches":
            bare = not any(split_unit(" ".join(c.parts))[1] for c in part.columns["weight_kg"])
            if bare and (unit := stated_unit(sheet, ("weight",))):
                part.fix("unit", unit)
            elif bare and "unit" not in options.given:
                sheet.note("The weight has no unit, and is read as kg. For pounds, give --unit lb")
    return found


def parts_by_headings(sheet: Sheet, options: Options) -> tuple[list[Part], list[Column]]:
    """A sheet's parts, and the columns that are in none of them."""
    if not (tables := _tables(sheet, options)):
        refuse_sheet(sheet)
        return [], []
    for table in tables.keys() & FIGURES.keys() if len(tables) == 1 else ():
        figures = {c: m for c, m in tables[table].items() if m.name in FIGURES[table]}
        tables[table] = bare_totals(sheet, figures) | tables[table]
    parts = [p for table in tables for p in _parts(sheet, table, tables[table], options)]
    unread = [c for c in sheet.columns if not any(c in meanings for meanings in tables.values())]
    if "rivers" in tables:
        attributes = [c for c in unread if attribute_schema(c, schemas()["rivers"])]
        parts[0].columns |= {column.heading: [column] for column in attributes}
        unread = [column for column in unread if column not in attributes]
    totals = [c for c in unread if is_total(c.heading) and share_of_numbers(c) > 0.5]
    refuse_near_misses(sheet, [c for c in unread if c not in totals], list(tables))
    return parts, unread
