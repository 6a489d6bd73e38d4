"""An agency's name, logo, colours and choice of sections, from ``reports/report.yml``."""

import pkgutil
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from catchstats.foundation.errors import Fault, InputError, suggestion, warn
from catchstats.report import sections
from catchstats.report.project import STARTER, Project

_LOGO_TYPES = (".png", ".jpg", ".jpeg")
_READABLE_CONTRAST = 4.5  # WCAG 2.2, criterion 1.4.3.


@dataclass(frozen=True)
class HouseStyle:
    """The choices in ``report.yml``."""

    agency: str
    title: str
    logo: Path | None
    colour: str
    accent: str
    sections: tuple[str, ...]
    profiles: bool


def section_names() -> list[str]:
    """The name of every section there is."""
    return [module.name for module in pkgutil.iter_modules(sections.__path__)]


def read_house_style(project: Project) -> HouseStyle:
    """The project's choices, over the ones shipped."""
    file = project.template("report.yml")
    shipped = _read(STARTER / "reports" / "report.yml")
    chosen = {**shipped, **_read(file)}
    if faults := [Fault(*fault, file=str(file)) for fault in _faults(chosen, shipped, file.parent)]:
        raise InputError(faults)
    if _contrast_with_white(chosen["colour"]) < _READABLE_CONTRAST:
        warn(f"{file}: colour is too pale to read as text. Use it as the accent instead.")
    return HouseStyle(
        agency=str(chosen["agency"] or ""),
        title=str(chosen["title"] or shipped["title"]),
        logo=file.parent / chosen["logo"] if chosen["logo"] else None,
        colour=chosen["colour"],
        accent=chosen["accent"],
        sections=tuple(dict.fromkeys(chosen["sections"])),
        profiles=chosen["profiles"],
    )


def _read(file: Path) -> dict[str, Any]:
    try:
        content = yaml.safe_load(file.read_bytes()) or {}
    except yaml.YAMLError as error:
        raise InputError(f"{file}: is not valid YAML. {error}") from error
    if not isinstance(content, dict):
        raise InputError(f"{file}: expected lines of the form `name: value`.")
    return content


def _faults(
    chosen: dict[str, Any], known: dict[str, Any], folder: Path
) -> Iterator[tuple[str, str]]:
    for key in chosen:
        if key not in known:
            yield f"{key!r} is not a choice", suggestion(key, known)
    for key in ("colour", "accent"):
        if not re.fullmatch(r"#[0-9a-fA-F]{6}", str(chosen[key])):
            yield f"{key} is {chosen[key]!r}", 'Expected six hex digits in quotes: "#14507A".'
    if logo := chosen["logo"]:
        if not str(logo).lower().endswith(_LOGO_TYPES):
            yield f"logo is {logo!r}", "Give a PNG or JPEG file, which Word can show too."
        elif not (folder / logo).is_file():
            yield f"logo {logo!r} was not found", f"Put it in {folder}."
    if not isinstance(chosen["profiles"], bool):
        yield f"profiles is {chosen['profiles']!r}", "Expected true or false."
    if not isinstance(chosen["sections"], list):
        yield "sections is not a list", "Put each on a line of its own, after a hyphen."
        return
    for name in chosen["sections"]:
        if name not in section_names():
            yield f"there is no section {name!r}", suggestion(name, section_names())


def _contrast_with_white(colour: str) -> float:
    channels = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    red, green, blue = (
        value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4
        for value in channels
    )
    return 1.05 / (0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
