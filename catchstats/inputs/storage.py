"""A dataset's folder, changed whole or not at all, by one writer at a time.

New files are written to a scratch folder, and one rename of that folder commits them all. They are
then moved into place. If that is interrupted, readers find them where they wait, and the next
writer finishes the move.
"""

import os
import shutil
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pandas as pd

from catchstats.foundation.errors import InputError
from catchstats.foundation.exporting import csv_text
from catchstats.inputs.schema import TableSchema

_SCRATCH, _COMMITTED = ".writing", ".written"


def current(folder: Path, name: str) -> Path:
    """Where the newest whole version of a dataset's file is."""
    waiting = folder / _COMMITTED / name
    return waiting if waiting.exists() else folder / name


def _lock(stack: ExitStack, folder: Path, *, writing: bool) -> bool:
    """Wait for the lock. False where the folder was removed during the wait."""
    if sys.platform != "win32":
        import fcntl

        # Locking the folder itself leaves no file in it, and a killed process lets go.
        handle = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, handle)
        with suppress(OSError):  # Some network drives lock only files.
            fcntl.flock(handle, fcntl.LOCK_EX if writing else fcntl.LOCK_SH)
            return folder.exists() and os.path.samestat(os.fstat(handle), folder.stat())
    if writing:
        from filelock import FileLock

        stack.enter_context(FileLock(folder / ".lock"))
    return True


@contextmanager
def reading(folder: Path) -> Iterator[None]:
    """Keep writers out of a folder, if it exists."""
    with ExitStack() as stack:
        with suppress(OSError):  # Whatever reads its files will say what is wrong.
            if folder.is_dir():
                _lock(stack, folder, writing=False)
        yield


@contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Keep everyone else out of a folder. One that is made here and left empty is removed."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    with ExitStack() as stack:
        try:
            while True:
                folder.mkdir(parents=True, exist_ok=True)
                with suppress(FileNotFoundError):
                    if _lock(stack, folder, writing=True):
                        break
        except OSError as error:
            raise _failure(folder, error) from error
        try:
            yield
        finally:
            for path in made:
                with suppress(OSError):
                    path.rmdir()


def _failure(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"{folder}: could not be written ({error.strerror or error}). "
        "Check that it is a folder, its permissions and the free space. Nothing was changed."
    )


def _move_into_place(folder: Path) -> None:
    if (committed := folder / _COMMITTED).is_dir():
        # The other tables name rivers, so those go first.
        for file in sorted(committed.iterdir(), key=lambda file: file.stem != "rivers"):
            file.replace(folder / file.name)
        committed.rmdir()


def commit(folder: Path, files: Mapping[str, str]) -> None:
    """Replace several files of a locked folder at once."""
    scratch = folder / _SCRATCH
    shutil.rmtree(scratch, ignore_errors=True)
    try:
        _move_into_place(folder)
        if not files:
            return
        scratch.mkdir()
        for name, text in files.items():
            with (scratch / name).open("wb") as file:
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
        scratch.rename(folder / _COMMITTED)
    except OSError as error:
        raise _failure(folder, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    try:
        _move_into_place(folder)
    except OSError as error:
        raise InputError(
            f"{folder}: the changes are saved, but a file could not be put in place "
            f"({error.strerror}). Close any program that has it open, and import again."
        ) from error


def table_text(table: pd.DataFrame, schema: TableSchema) -> str:
    """A table as its file holds it: whole numbers without a point, and no idle columns."""
    columns = {}
    for name, values in table.items():
        column = schema.columns.get(name)
        if column and not column.required and name != "released":
            idle = values.isna() | (values == (False if column.default is False else ""))
            if idle.all():
                continue
        if values.dtype.kind == "b":
            values = values.map({True: "true", False: "false"})
        elif values.dtype.kind == "f" and not (values % 1 > 0).any():
            values = values.astype("Int64")
        columns[name] = values
    return csv_text(pd.DataFrame(columns))
