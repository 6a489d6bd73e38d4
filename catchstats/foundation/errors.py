"""The one error and the one warning that users see."""

import difflib
import sys
import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

_PACKAGE = str(Path(__file__).parent.parent)


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: where it is, what it is, and how to mend it.

    `row` is the row that a spreadsheet or editor shows, with the header as row 1.
    """

    problem: str
    cure: str = ""
    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        place = [
            self.file,
            self.sheet and f"sheet {self.sheet!r}",
            "" if self.row is None else f"row {self.row}",
            self.column and f"column {self.column!r}",
        ]
        where = ", ".join(part for part in place if part)
        what = f"{self.problem.rstrip('.')}. {self.cure}".strip()
        return f"{where}: {what}" if where else what


class InputError(ValueError):
    """A fault in a user's input. The message names the place and the cure.

    Attributes
    ----------
    faults
        Each fault separately, where the input was a file or a dataset.
    """

    def __init__(self, problem: str | Iterable[Fault]) -> None:
        self.faults: tuple[Fault, ...] = () if isinstance(problem, str) else tuple(problem)
        super().__init__(problem if isinstance(problem, str) else "\n".join(map(str, self.faults)))


class CatchstatsWarning(UserWarning):
    """Something was left out or assumed, or a result needs care."""


def warn(message: str) -> None:
    """Issue a `CatchstatsWarning` that points at the user's own line."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, CatchstatsWarning, stacklevel=level)


def nearest(name: object, valid: Iterable[object]) -> str | None:
    """The valid name that `name` is most likely a misspelling of, if any."""
    folded = {str(option).casefold(): str(option) for option in valid}
    match = difflib.get_close_matches(str(name).casefold(), folded, n=1, cutoff=0.6)
    return folded[match[0]] if match else None


def suggestion(name: object, valid: Collection[object], most: int = 12) -> str:
    """The cure for an unknown name: the nearest valid one, or else the choices."""
    if match := nearest(name, valid):
        return f"Did you mean {match!r}?"
    choices = [repr(str(option)) for option in valid]
    if not choices:
        return "There are none to choose from."
    more = f" and {len(choices) - most} more" if len(choices) > most else ""
    return f"Choose from {', '.join(choices[:most])}{more}."


def require_choice(argument: str, value: object, valid: Collection[object]) -> None:
    """Refuse a `value` that is not one of `valid`."""
    if not any(value == option for option in valid):
        raise InputError(f"{argument} cannot be {value!r}. {suggestion(value, valid)}")
