"""Read a dataset's folder, and find every fault in it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from catchstats.foundation.errors import Fault, InputError, nearest, warn
from catchstats.inputs import description, storage
from catchstats.inputs.consistency import identity, inconsistencies
from catchstats.inputs.dataset import Dataset
from catchstats.inputs.importing.reshaping import holds_readings, reshaped
from catchstats.inputs.nets.returns import return_faults
from catchstats.inputs.nets.totals import with_net_returns
from catchstats.inputs.own_tables import read_own_table
from catchstats.inputs.reading.cells import Dialect
from catchstats.inputs.reading.sheets import read_sheets
from catchstats.inputs.reading.sizes import as_path
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.schema import TableSchema, schemas

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_FIRST_ROW = 2


@dataclass
class Inspection:
    """What is in a dataset's folder. Each table's index is the row of its file.

    `files` has each table's file, and `reshaped` names the tables whose file is not tidy.
    """

    data: Dataset
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    files: dict[str, Path] = field(default_factory=dict)
    reshaped: set[str] = field(default_factory=set)

    def placed(self, fault: Fault) -> Fault:
        """A fault that names a table as ``catches.csv``, with the file that the table came from."""
        return replace(fault, file=str(self.files.get(Path(fault.file).stem, fault.file)))

    def in_returns(self, check: Callable[[pd.DataFrame], list[Fault]]) -> list[Fault]:
        """What a check of the net returns finds, at the rows of the dataset's own file."""
        if not self.data.has("net_returns"):
            return []
        rows = self.data.net_returns.index
        # The check counts rows from the first under the header, and sheets share row numbers.
        return [
            replace(self.placed(f), row=f.row and int(rows[f.row - _FIRST_ROW]))
            for f in check(self.data.net_returns.reset_index(drop=True))
        ]


def load_dataset(folder: str | Path) -> Dataset:
    """Load and check a dataset.

    Parameters
    ----------
    folder
        A folder with ``dataset.yml``, ``rivers.csv`` and any other tables. A table may
        also be a workbook, such as ``catches.xlsx``.

    Returns
    -------
    The dataset, with each table as an attribute. Net returns are summed into its catches and
    effort.

    Raises
    ------
    InputError
        With every fault in the folder, by file, row and column.

    Examples
    --------
    >>> import catchstats as cs
    >>> data = cs.load_dataset("data/england-wales-1993")
    >>> rods = data.catches[data.catches["method"] == "rod"]
    >>> int(rods["retained"].sum())
    10030
    """
    folder = as_path(folder, "folder")
    with storage.reading(folder):
        found = inspect_folder(folder)
    if found.faults:
        raise InputError(found.faults)
    if found.notes:
        warn("\n".join(map(str, found.notes)))
    tables = {name: table.reset_index(drop=True) for name, table in found.data.tables.items()}
    return with_net_returns(replace(found.data, tables=tables))


def _is_dataset(folder: Path) -> bool:
    """Whether a folder has a ``dataset.yml``."""
    return storage.current(folder, description.FILE).exists()


def inspect_folder(folder: Path, *, to_change: bool = False) -> Inspection:
    """Read as much of a dataset as can be read.

    One that is about `to_change` may be unfinished, and keeps the columns that no schema names,
    so that rewriting a table loses none of them.
    """
    found = Inspection(Dataset(folder.resolve().name, {}, folder=folder))
    if not (to_change or folder.is_dir()):
        cure = "Give the folder that holds dataset.yml and rivers.csv."
        problem = "This is not a folder" if folder.exists() else "There is no such folder"
        raise InputError([Fault(problem, cure, str(folder))])
    if _is_dataset(folder):
        _describe(found, folder)
    elif not to_change:
        cure = "Add one with the lines 'format: 1' and 'title: My rivers'."
        found.faults.append(Fault(f"There is no {description.FILE}", cure, str(folder)))
    found.files = _table_files(folder)
    names = None
    for name in dict.fromkeys(["rivers", "aliases", *schemas()]):
        if name in found.files and (table := _read(found, name, names, to_change)) is not None:
            found.data = replace(found.data, tables={**found.data.tables, name: table})
            if name in ("rivers", "aliases") and "rivers" in found.data.tables:
                names = RiverNames(found.data.rivers, found.data.aliases)
    listless = "rivers" in found.data.tables and not found.data.has("rivers")
    if ("rivers" not in found.files or listless) and not to_change:
        cure = "List them in rivers.csv, under the headings river and region."
        found.faults.append(Fault("The dataset has no rivers", cure, str(folder / "rivers.csv")))
    if not to_change:
        found.notes += _strays(folder, found.files)
    found.faults += found.in_returns(return_faults)
    return found


def _describe(found: Inspection, folder: Path) -> None:
    try:
        path = storage.current(folder, description.FILE)
        fields, faults = description.read_description(path, folder)
    except InputError as error:
        fields, faults = {}, list(error.faults)
    found.data = replace(found.data, **fields)
    found.faults += faults


def _tabular(folder: Path) -> list[Path]:
    """The files that look like tables, with the likeliest kind of file first."""
    files = sorted(folder.iterdir()) if folder.is_dir() else []
    shown = [file for file in files if file.name[0] not in ".~"]
    return [file for suffix in _TABLE_SUFFIXES for file in shown if file.suffix.lower() == suffix]


def _table_name(file: Path) -> str:
    return file.stem.lower().replace(" ", "_")


def _table_files(folder: Path) -> dict[str, Path]:
    """Each table's file: its CSV file, or else another of that name, such as a workbook."""
    others = {_table_name(file): file for file in reversed(_tabular(folder))}
    usual = {name: storage.current(folder, f"{name}.csv") for name in schemas()}
    found = others | {name: file for name, file in usual.items() if file.exists()}
    return {name: file for name, file in found.items() if name in usual}


def _read(
    found: Inspection, name: str, names: RiverNames | None, keep_others: bool
) -> pd.DataFrame | None:
    file, schema = found.files[name], schemas()[name]
    try:
        sheets = read_sheets(file, Dialect())
    except InputError as error:
        found.faults += error.faults
        return None
    tables, known = [], len(found.faults)
    for given in sheets:
        sheet = replace(given, faults=list(given.faults), notes=list(given.notes))
        table = read_own_table(sheet, schema, names, keep_others=keep_others)
        untidy = table is None or (name == "flows" and holds_readings(given))
        if untidy and names and (other := reshaped(given, schema, names, found.data.rivers)):
            sheet, table = other
            found.reshaped.add(name)
        found.faults += map(_with_a_way_to_use_options, sheet.sorted_faults())
        found.notes += sheet.notes
        tables += [] if table is None else [table]
    if len(tables) < 2:
        return tables[0] if tables else None
    whole = pd.concat(tables)
    if len(found.faults) == known:
        found.faults += _between_sheets(whole, schema, file)
    return whole


def _between_sheets(table: pd.DataFrame, schema: TableSchema, file: Path) -> list[Fault]:
    numbered = table.reset_index(drop=True)
    return [
        Fault(f"Two sheets overlap ({identity(numbered.iloc[f.row], schema)})", f.cure, str(file))
        for f in inconsistencies(numbered, schema)
        if f.row is not None
    ]


def _with_a_way_to_use_options(fault: Fault) -> Fault:
    if " --" not in fault.cure:
        return fault
    return replace(fault, cure=f"{fault.cure} To use that, move the file out and import it.")


def _strays(folder: Path, read: dict[str, Path]) -> list[Fault]:
    """Files that look like tables, but that nothing reads."""
    notes = []
    for file in _tabular(folder):
        if not (own := read.get(_table_name(file))):
            cure = "Take it in with catchstats import, or move it out of the folder."
            if table := nearest(file.stem, schemas()):
                cure = f"Did you mean {table}{file.suffix}?"
            notes.append(Fault("This is not one of the tables, and is not read", cure, str(file)))
        elif own.name != file.name and not own.samefile(file):
            cure = "Import it if it has more, and move it out of the folder."
            notes.append(Fault(f"This is not read, since there is {own.name}", cure, str(file)))
    return notes
