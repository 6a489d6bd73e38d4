"""The named settings of a dataset, as described by the files in ``settings/``."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import yaml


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


@cache
def settings() -> dict[str, Setting]:
    """Every setting, by name."""
    found = {}
    for file in sorted(files("catchstats.inputs").joinpath("settings").iterdir(), key=str):
        for name, detail in yaml.safe_load(file.read_text(encoding="utf-8")).items():
            choices = tuple(detail.pop("choices", ()))
            found[name] = Setting(name, file.name.removesuffix(".yml"), choices=choices, **detail)
    return found


def default(name: str) -> Any:
    """A setting's default, for a function that takes a table rather than a dataset."""
    return settings()[name].default
