"""Read a dataset's folder, and find every fault in it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from catchstats.foundation.errors import Fault, InputError, nearest, warn
from catchstats.inputs import description, storage
from catchstats.inputs.dataset import Dataset
from catchstats.inputs.nets.returns import return_faults
from catchstats.inputs.nets.totals import with_net_returns
from catchstats.inputs.own_tables import read_own_table
from catchstats.inputs.reading.cells import Dialect
from catchstats.inputs.reading.sheets import read_sheets
from catchstats.inputs.reading.sizes import as_path
from catchstats.inputs.river_names import RiverNames
from catchstats.inputs.schema import schemas

_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_FIRST_ROW = 2


@dataclass
class Inspection:
    """What is in a dataset's folder. Each table's index is the row of its file."""

    data: Dataset
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)


def load_dataset(folder: str | Path) -> Dataset:
    """Load and check a dataset.

    Parameters
    ----------
    folder
        A folder with ``dataset.yml``, ``rivers.csv`` and any other tables.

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
    tables: dict[str, pd.DataFrame] = {}
    names = None
    for name in dict.fromkeys(["rivers", "aliases", *schemas()]):
        if (file := storage.current(folder, f"{name}.csv")).exists():
            if (table := _read(found, file, name, names, to_change)) is not None:
                tables[name] = table
            if name in ("rivers", "aliases") and "rivers" in tables:
                names = RiverNames(tables["rivers"], tables.get("aliases"))
    rivers = storage.current(folder, "rivers.csv")
    if (not rivers.exists() or ("rivers" in tables and tables["rivers"].empty)) and not to_change:
        cure = "List them in rivers.csv, under the headings river and region."
        found.faults.append(Fault("The dataset has no rivers", cure, str(folder / "rivers.csv")))
    if not to_change:
        found.notes += _strays(folder)
    found.data = replace(found.data, tables=tables)
    if found.data.has("net_returns"):
        found.faults += placed(return_faults, found.data)
    return found


def placed(check: Callable[[pd.DataFrame], list[Fault]], data: Dataset) -> list[Fault]:
    """What a check of the net returns finds, at the rows of the dataset's own file."""
    returns = data.net_returns
    found = check(returns.set_axis(returns.index - _FIRST_ROW))
    return [replace(fault, file=str(Path(data.folder or "") / fault.file)) for fault in found]


def _describe(found: Inspection, folder: Path) -> None:
    try:
        path = storage.current(folder, description.FILE)
        fields, faults = description.read_description(path, folder)
    except InputError as error:
        fields, faults = {}, list(error.faults)
    found.data = replace(found.data, **fields)
    found.faults += faults


def _read(
    found: Inspection, file: Path, name: str, names: RiverNames | None, keep_others: bool
) -> pd.DataFrame | None:
    try:
        sheet = read_sheets(file, Dialect())[0]
    except InputError as error:
        found.faults += error.faults
        return None
    table = read_own_table(sheet, schemas()[name], names, keep_others=keep_others)
    found.faults += [
        replace(fault, cure=f"{fault.cure} To use that, move the file out and import it.")
        if " --" in fault.cure
        else fault
        for fault in sheet.sorted_faults()
    ]
    found.notes += sheet.notes
    return table


def _strays(folder: Path) -> list[Fault]:
    """Files that look like tables, but that nothing reads."""
    notes = []
    for file in sorted(folder.iterdir()):
        known = file.stem in schemas() and (folder / f"{file.stem}.csv").exists()
        if file.suffix.lower() in _TABLE_SUFFIXES and not (known or file.name[0] in ".~"):
            cure = "Take it in with catchstats import, or move it out of the folder."
            if (table := nearest(file.stem, schemas())) and file.suffix.lower() == ".csv":
                cure = f"Did you mean {table}.csv?"
            notes.append(Fault("This is not one of the tables, and is not read", cure, str(file)))
    return notes
