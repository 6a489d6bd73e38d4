"""The options for reading a file, which every command that takes one has."""

import inspect
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    import pandas as pd

# Keyword arguments of `read_table`.
Reading = dict[str, Any]

_OPTIONS = {
    "sheet": ("NAME", "Read only this sheet of a workbook."),
    "decimal": (".|,", "The decimal mark, where the file does not show it."),
    "dates": ("day-first|month-first", "How to read 03/04/2020, where the file does not show it."),
    "encoding": ("NAME", "A text encoding other than UTF-8, UTF-16 and Windows-1252."),
    "totals": ("check|drop", "Check total rows against their sums, or just drop them."),
}


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options for reading, gathered in its argument ``reading``."""

    @wraps(command)
    def with_options(**given: Any) -> None:
        chosen = {name: given.pop(name) for name in _OPTIONS}
        command(**given, reading={name: value for name, value in chosen.items() if value})

    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    added = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[str | None, typer.Option(metavar=metavar, help=meaning)],
        )
        for name, (metavar, meaning) in _OPTIONS.items()
    ]
    vars(with_options)["__signature__"] = inspect.Signature([*own, *added])
    with_options.__annotations__ = {p.name: p.annotation for p in [*own, *added]}
    return with_options


def open_table(
    file: Path, reading: Reading, columns: Sequence[str] = (), value: str = ""
) -> "pd.DataFrame":
    """Read a file, finding `columns` under any usual heading. See `with_named_columns`."""
    from catchstats.inputs import read_table
    from catchstats.inputs.named_columns import with_named_columns

    return with_named_columns(read_table(file, **reading), columns, value)
