"""Write the manual's reference pages from what they describe: ``make reference``."""

import re
import sys
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from types import ModuleType
from typing import Any

import jinja2
import typer

import catchstats
from catchstats.cli.app import build_app
from catchstats.inputs.assumptions import settings
from catchstats.inputs.schema import schemas
from catchstats.report.provenance import setting_text

_TEMPLATES = Path(__file__).parent / "reference_pages"


def reference_pages() -> dict[str, str]:
    """Each page's Markdown, by its file name."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(value=setting_text, prose=_prose, code=_code)
    topics = groupby(settings().values(), key=lambda setting: setting.topic)
    values = {
        "tables": schemas(),
        "topics": {topic: list(group) for topic, group in topics},
        "modules": dict(_modules(catchstats)),
        "commands": dict(command_summaries(typer.main.get_command(build_app()))),
    }
    return {
        name: environment.get_template(name).render(values) for name in environment.list_templates()
    }


def _modules(module: ModuleType) -> Iterator[tuple[str, dict[str, str]]]:
    """Each public module, with the summary of every name that it is the first to offer."""
    members = {name: getattr(module, name) for name in module.__all__}
    inner = [member for member in members.values() if isinstance(member, ModuleType)]
    summaries = {
        name: _summary(member.__doc__)
        for name, member in members.items()
        if member not in inner and (module is catchstats or name not in catchstats.__all__)
    }
    yield module.__name__.replace("catchstats", "cs"), summaries
    for member in inner:
        yield from _modules(member)


def command_summaries(group: Any, words: str = "") -> Iterator[tuple[str, str]]:
    """The words of every command under a group, with the first line of its help."""
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from command_summaries(command, f"{words}{name} ")
        else:
            yield f"{words}{name}", _summary(command.help)


def _summary(docstring: str | None) -> str:
    return (docstring or "").split("\n\n")[0].replace("``", "`")


def _prose(text: str) -> str:
    """Text for a cell of a table. What is in backticks is code, and needs no escapes."""
    return re.sub(r"(`[^`]*`)|[|*<~^$]", lambda m: m[1] or f"\\{m[0]}", " ".join(text.split()))


def _code(words: Iterable[str]) -> str:
    return ", ".join(f"`{word}`" for word in words)


if __name__ == "__main__":
    for name, page in reference_pages().items():
        Path(sys.argv[1], name).write_bytes(page.encode())
