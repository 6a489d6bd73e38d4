"""The named settings of a dataset, as described by the files in ``settings/``."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from numbers import Real
from os import PathLike, fspath
from pathlib import PureWindowsPath
from typing import Any, cast

from catchstats.foundation.errors import Fault, InputError, suggestion
from catchstats.inputs.packaged import packaged_folder

_EXPONENT = re.compile(r"\d+(\.\d*)?[eE][+-]?\d+")
_OTHER_TYPES: dict[str, tuple[type, str]] = {
    "flag": (bool, "true or false"),
    "text": (str, "text"),
    "mapping": (Mapping, "lines of the form 'name: value'"),
}


@dataclass(frozen=True)
class Setting:
    """An assumption that ``dataset.yml`` can change, with its default and where that is from.

    `type` is integer, number, share, flag, text, choice, file (a path inside the dataset's
    folder), list or mapping.
    """

    name: str
    topic: str
    type: str
    default: Any
    meaning: str
    origin: str
    choices: tuple[str, ...] = ()
    minimum: float | None = None
    maximum: float | None = None

    def accept(self, value: Any) -> Any:
        """`value` as this setting holds it. One that it cannot hold raises the cure."""
        if value is None and self.default is None:
            return None
        if self.type in ("integer", "number", "share"):
            return self._number(value)
        if self.type == "list":
            return self._list(value)
        if self.type == "choice":
            if not any(value == choice for choice in self.choices):
                raise InputError(suggestion(value, self.choices))
            return value
        if self.type == "file":
            return _inside_folder(value)
        if self.type == "text" and type(value) is int:  # A river whose key is a number.
            return str(value)
        kind, expected = _OTHER_TYPES[self.type]
        if not isinstance(value, kind):
            raise InputError(f"Expected {expected}.")
        return value

    def _number(self, value: Any) -> float:
        share, whole = self.type == "share", self.type == "integer"
        low = self.minimum if self.minimum is not None else 0 if share else -math.inf
        high = self.maximum if self.maximum is not None else 1 if share else math.inf
        # YAML reads 1e6 as text.
        number = float(value) if isinstance(value, str) and _EXPONENT.fullmatch(value) else value
        if isinstance(number, Real) and not isinstance(number, bool):
            number = cast(float, number)
            if low <= number <= high and abs(number) < 1e300 and not (whole and number % 1):
                return int(number) if whole else number
            if share and 1 < number <= 100:
                raise InputError(f"Give it as a fraction: {float(number) / 100:g}.")
        noun = "a whole number" if whole else "a fraction" if share else "a number"
        raise InputError(f"Expected {noun}{range_in_words(low, high)}.")

    def _list(self, value: Any) -> list[Any]:
        if not isinstance(value, list | tuple):
            raise InputError(f"Expected a list, such as {self.default or '[a, b]'}.")
        if self.choices:
            return [replace(self, type="choice").accept(item) for item in value]
        if self.default and all(isinstance(item, Real) for item in self.default):
            return [self._number(item) for item in value]
        return list(value)


def _inside_folder(value: Any) -> str:
    path = PureWindowsPath(value) if isinstance(value, str | PathLike) else None
    if path is None or path.anchor or ".." in path.parts:
        raise InputError("Expected the name of a file inside the dataset's folder.")
    return str(fspath(value))


def range_in_words(low: float, high: float) -> str:
    """The end of 'Expected a number': ' from 0 to 1', ' of 0 or more', or nothing."""
    if math.isfinite(low):
        return f" from {low:g} to {high:g}" if math.isfinite(high) else f" of {low:g} or more"
    return f" of {high:g} or less" if math.isfinite(high) else ""


@cache
def settings() -> dict[str, Setting]:
    """Every setting, by name."""
    found = {}
    for topic, entries in packaged_folder("settings").items():
        for name, detail in entries.items():
            choices = tuple(detail.pop("choices", ()))
            found[name] = Setting(name, topic, choices=choices, **detail)
    return found


def default(name: str) -> Any:
    """A setting's default, for a function that takes a table rather than a dataset."""
    return settings()[name].default


def checked(assumptions: Mapping[Any, Any]) -> tuple[dict[str, Any], dict[str, Fault]]:
    """The assumptions that are valid, and what is wrong with each of the others."""
    valid, faults = {}, {}
    for name, value in assumptions.items():
        if name not in settings():
            faults[name] = Fault(f"There is no setting {name!r}", suggestion(name, settings()))
            continue
        try:
            valid[name] = settings()[name].accept(value)
        except InputError as cure:
            faults[name] = Fault(f"The setting {name} is {value!r}", str(cure))
    return valid, faults
