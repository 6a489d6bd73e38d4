"""The largest files that are read. Each limit is tested before memory is spent on the file."""

from os import PathLike
from pathlib import Path

from catchstats.foundation.errors import Fault, InputError

MOST = {
    "megabytes": 300,
    "megabytes unpacked": 300,
    "rows": 5_000_000,
    "columns": 2_000,
    "cells": 50_000_000,
    "cells in a sheet": 10_000_000,
    "characters in a line": 1_000_000,
}
MEGABYTE = 1_000_000


def require_within(path: Path, what: str, found: float) -> None:
    """Refuse a file with more of something than `MOST` allows."""
    if found > MOST[what]:
        cure = "Split the file, or delete any stray cells far outside the table."
        raise refusal(path, f"The file is over the limit of {MOST[what]:,} {what}", cure)


def as_path(given: object, argument: str = "path") -> Path:
    """The name of a file or a folder, refusing anything else."""
    if not isinstance(given, str | PathLike):
        kind = type(given).__name__
        raise InputError(f"{argument} must be the name of a file or a folder, not {kind}.")
    return Path(given).expanduser()


def refusal(path: Path, problem: str, cure: str, row: int | None = None) -> InputError:
    """The error for a file that cannot be read at all."""
    return InputError([Fault(problem, cure, str(path), row=row)])


def file_bytes(path: Path, most: int = -1) -> bytes:
    """A file's bytes, or the first `most` of them."""
    try:
        if not path.is_file():
            problem = "This is not a file" if path.exists() else "There is no such file"
            raise refusal(path, problem, "Check its name and its folder.")
        require_within(path, "megabytes", path.stat().st_size / MEGABYTE)
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        problem = f"The file could not be read ({error.strerror})"
        raise refusal(path, problem, "Check its permissions, and close it elsewhere.") from error
