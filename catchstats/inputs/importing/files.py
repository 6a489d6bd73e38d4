"""Import files into a dataset: all of them, or none."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import pandas as pd

from catchstats.foundation.errors import Fault, InputError, require_choice, suggestion
from catchstats.foundation.results import Result
from catchstats.foundation.wording import listed
from catchstats.inputs import description, storage
from catchstats.inputs.consistency import inconsistencies
from catchstats.inputs.dataset import Dataset
from catchstats.inputs.importing.by_layout import recognised
from catchstats.inputs.importing.draft import Draft
from catchstats.inputs.importing.layouts import Layout, layouts_in, publishers_layouts, read_layout
from catchstats.inputs.importing.parts import Options, checked_values
from catchstats.inputs.loading import Inspection, inspect_folder
from catchstats.inputs.nets.forms import is_form
from catchstats.inputs.reading.cells import Dialect, Sheet
from catchstats.inputs.reading.sheets import read_sheets
from catchstats.inputs.reading.sizes import as_path
from catchstats.inputs.river_names import UNASSIGNED
from catchstats.inputs.schema import schemas
from catchstats.inputs.wordings import plain

_FATES = ["added", "changed", "unchanged", "left_out"]


@dataclass(frozen=True, repr=False, eq=False)
class Imported(Result):
    """What an import did, or in a dry run would do.

    Attributes
    ----------
    rows
        file, table, added, changed, unchanged and left_out: numbers of the dataset's rows.
    notes
        Everything that was left out, converted or taken from a title.
    saved
        Whether the dataset's folder was changed.
    """

    rows: pd.DataFrame
    notes: tuple[str, ...]
    saved: bool

    def _summary(self) -> list[str | pd.DataFrame]:
        return ["Imported" if self.saved else "Nothing was changed", self.rows, *self.notes]


def import_files(
    files: str | Path | Iterable[str | Path],
    into: str | Path,
    *,
    dry_run: bool = False,
    on_conflict: Literal["replace", "keep"] | None = None,
    layout: str | Path | None = None,
    table: str | None = None,
    river: str | None = None,
    region: str | None = None,
    species: str | None = None,
    method: str | None = None,
    year: int | None = None,
    unit: str | None = None,
    area: float | None = None,
    catch: Literal["all", "retained"] | None = None,
    rename: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    aliases: Mapping[str, str] | None = None,
    new_rivers: bool = False,
    add_up: bool = False,
    sheet: str | None = None,
    decimal: Literal[".", ","] | None = None,
    dates: Literal["day-first", "month-first"] | None = None,
    encoding: str | None = None,
    totals: Literal["check", "drop"] = "check",
) -> Imported:
    """Add files of catches, effort, flows or any other table to a dataset, making it if need be.

    Importing a file twice changes nothing. If any file has a fault, nothing is written.

    Parameters
    ----------
    files, into
        Text files or workbooks, and the dataset's folder.
    dry_run
        Report what would happen, and write nothing.
    on_conflict
        Where a file and the dataset disagree, whether to replace or keep the dataset's figure.
    layout, table
        A layout's file or name, or the table to fill, where the headings do not show it.
    river, region, species, method, year
        The value for every row, where the files have no such column.
    unit, area
        The unit of a bare flow or weight, and the catchment in km² for a flow in mm a day.
    catch
        Whether a catch beside the released fish is all that were caught, or those retained.
    rename, ignore
        New headings for old ones, and headings of columns to leave out.
    aliases
        The river's key for each other name. They are saved in the dataset.
    new_rivers
        Add a river even though its name is close to one that the dataset has.
    add_up
        Add together rows with the same key, such as the beats of a river.
    sheet, decimal, dates, encoding, totals
        As for `read_table`.

    Returns
    -------
    The rows added, changed and left out for each file and table, and the notes.

    Examples
    --------
    >>> import catchstats as cs
    >>> done = cs.inputs.import_files("data/england-wales-1993/counts.csv", "new", dry_run=True)
    >>> done.rows[["table", "added"]].values.tolist()
    [['rivers', 6], ['counts', 6]]
    """
    require_choice("on_conflict", on_conflict, (None, "replace", "keep"))
    require_choice("table", table, (None, *schemas()))
    require_choice("catch", catch, (None, "all", "retained"))
    require_choice("totals", totals, ("check", "drop"))
    given = {"river": river, "region": region, "species": species, "method": method, "year": year}
    options = Options(
        Dialect(sheet, decimal, dates, encoding, totals),
        checked_values(given | {"unit": unit, "catchment_area_km2": area}),
        table,
        rename or {},
        (ignore,) if isinstance(ignore, str) else tuple(ignore),
        catch,
        add_up,
        new_rivers,
        on_conflict,
    )
    several = isinstance(files, Iterable) and not isinstance(files, str | pd.DataFrame)
    paths = [as_path(file, "files") for file in (list(files) if several else [files])]  # type: ignore[arg-type]
    if not paths:
        raise InputError("There are no files to import. Check their names and their folder.")
    folder = as_path(into, "into")
    with storage.reading(folder) if dry_run else storage.writing(folder):
        found = inspect_folder(folder, to_change=True)
        if found.faults:
            raise InputError([*found.faults, Fault("Mend the dataset before importing into it")])
        draft = Draft(found.data, options, aliases=dict(aliases or {}))
        sheets = _take_all(draft, paths, folder, layout)
        texts = _changed_files(found.data, draft, [one for _, one in sheets if one], folder)
        _refuse_to_overwrite(found, texts)
        if not dry_run:
            storage.commit(folder, texts)
    rows = [(*place, *(tally[f] for f in _FATES)) for place, tally in draft.tallies.items()]
    summary = pd.DataFrame(rows, columns=["file", "table", *_FATES])
    superseded = tuple(
        f"{file}: {name}.csv takes its place, with its rows. Move it out of the folder."
        for name, file in found.files.items()
        if f"{name}.csv" in texts and file.name != f"{name}.csv"
    )
    return Imported(summary, _notes(sheets, draft.data) + superseded, bool(texts) and not dry_run)


def _named_layout(name: str | Path, own: dict[str, Layout]) -> Layout:
    known = publishers_layouts() | own
    if str(name) in known:
        return known[str(name)]
    if Path(name).exists() or Path(name).suffix:
        return read_layout(Path(name))
    raise InputError(f"There is no layout {str(name)!r}. {suggestion(name, known, 20)}")


def _with_headings(sheet: Sheet, options: Options) -> Sheet:
    """The sheet with the columns that the user has renamed or left out."""
    renamed = {plain(old): new for old, new in options.rename.items()}
    columns = [
        replace(column, heading=new, parts=(new,))
        if (new := renamed.get(plain(column.heading)))
        else column
        for column in sheet.columns
        if plain(column.heading) not in map(plain, options.ignore)
    ]
    return replace(sheet, columns=columns)


def _read_all(paths: list[Path], options: Options) -> tuple[list[Sheet], list[Path], list[Fault]]:
    """The sheets of ordinary files, the files that are net return forms, and the faults."""
    sheets, forms = [], []
    faults: list[Fault] = []
    for path in dict.fromkeys(paths):
        try:
            if is_form(path):
                forms.append(path)
            else:
                sheets += read_sheets(path, options.dialect)
        except InputError as error:
            faults += error.faults or [Fault(str(error))]
    headings = {plain(column.heading): column.heading for s in sheets for column in s.columns}
    for heading in (*options.rename, *options.ignore):
        if sheets and plain(heading) not in headings:
            cure = suggestion(heading, headings.values())
            faults.append(Fault(f"No file has a column {heading!r}", cure))
    return [_with_headings(sheet, options) for sheet in sheets], forms, faults


def _turn(sheet: Sheet, layout: Layout | None) -> int:
    """Lists of rivers go first. Files that lean on others, as flows do, go last."""
    if layout is None:
        return int("rivers" not in (plain(sheet.name), plain(Path(sheet.file).stem)))
    tables = {table.table for table in layout.tables}
    if "flows" in tables or any(table.on_conflict for table in layout.tables):
        return 3
    return 1 if tables != {"rivers"} else 0 if layout.adds_rivers else 2


def _take_all(
    draft: Draft, paths: list[Path], folder: Path, named: str | Path | None
) -> list[tuple[Sheet, Layout | None]]:
    """Put every sheet into the draft, or raise all of their faults."""
    own = layouts_in(folder)
    chosen = _named_layout(named, own) if named else None
    read, forms, faults = _read_all(paths, draft.options)
    sheets = [
        (s, chosen or recognised(s, own.values()) or recognised(s, publishers_layouts().values()))
        for s in read
    ]
    sheets.sort(key=lambda pair: _turn(*pair))
    for sheet, layout in sheets:
        if len(sheet.rows):
            draft.take(sheet, layout)
        elif not sheet.faults:
            sheet.fault("The table has no rows", "Check that it is the right file.")
    draft.take_dated_rows()
    faults += [fault for sheet, _ in sheets for fault in sheet.sorted_faults()]
    faults += [fault for form in forms for fault in draft.take_form(form)]
    if faults or (faults := draft.take_aliases()):
        raise InputError([*faults, Fault("Nothing was imported")])
    return sheets


def _changed_files(
    before: Dataset, draft: Draft, layouts: list[Layout], folder: Path
) -> dict[str, str]:
    """The new text of each file that the import changes."""
    changed = {t for (_, t), tally in draft.tallies.items() if tally["added"] or tally["changed"]}
    texts = {}
    for name in changed:
        schema, table = schemas()[name], draft.data.tables[name]
        if name != "rivers" and schema.key:
            table = table.sort_values(list(schema.key), kind="stable")
        if faults := list(inconsistencies(table, schema)):
            place = f"{folder / name}.csv, with the new rows"
            raise InputError(replace(fault, file=place, row=None) for fault in faults)
        texts[f"{name}.csv"] = storage.table_text(table, schema)
    if texts:
        path = storage.current(folder, description.FILE)
        title = _title(before, layouts, is_new=not path.exists())
        sources = [layout.source for layout in layouts if layout.source]
        notes = [note for layout in layouts if layout.tables for note in layout.notes]
        texts |= description.credited(path, title, sources, notes)
    return texts


def _refuse_to_overwrite(found: Inspection, texts: dict[str, str]) -> None:
    """A table in a shape of its own holds more than the tidy rows that would take its place."""
    files = [found.files[name] for name in sorted(found.reshaped)]
    problem = "This is not a tidy table, and the import would write over it"
    cure = "Move it out of the folder, and import it with the other files."
    if faults := [Fault(problem, cure, str(file)) for file in files if file.name.lower() in texts]:
        raise InputError(faults)


def _title(before: Dataset, layouts: list[Layout], *, is_new: bool) -> str:
    """A dataset is named after its catches, even if its flows or rivers were imported first."""
    credited = [layout for layout in layouts if layout.source]
    of_catches = [one for one in credited if any(t.table == "catches" for t in one.tables[:1])]
    borrowed = before.title in (layout.title for layout in publishers_layouts().values())
    if is_new and credited:
        return (of_catches or credited)[0].title
    renamed = of_catches and borrowed and not before.has("catches")
    return of_catches[0].title if renamed else before.title


def _notes(sheets: list[tuple[Sheet, Layout | None]], data: Dataset) -> tuple[str, ...]:
    notes = []
    for sheet, layout in sheets:
        if layout:
            notes += [f"{sheet.file}: Read as {layout.title}.", *layout.notes]
        notes += map(str, sheet.notes)
    if unplaced := list(data.rivers.loc[data.rivers["region"] == UNASSIGNED, "river"]):
        notes.append(
            f"No region is known for {listed(unplaced, 6)}. Replace {UNASSIGNED!r} in rivers.csv, "
            "or import a list of rivers and regions."
        )
    return tuple(dict.fromkeys(notes))
